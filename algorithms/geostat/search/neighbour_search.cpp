#include "geostat/search/neighbour_search.h"

#include "geostat/geometry/rank_key.h"
#include "geostat/search/quotas.h"

namespace orestat {
namespace {

/// Widens a bound past the rounding of rank keys.
double loosened(double distance) { return distance * (1 + 1e-7); }

}  // namespace

NeighbourSearch::NeighbourSearch(SharedSamples samples, SearchOptions options)
    : samples_(std::move(samples)),
      fabric_(fabricOf(*samples_)),
      options_(std::move(options)),
      metric_(options_.ellipse),
      origin_(boundsOf(*samples_).low),
      reach_(std::min(options_.radius * options_.passes.back(), 1e150)),
      takesAll_(options_.takesAll(*samples_)) {
  options_.validate();
  const int variables = samples_->empty() ? 0 : samples_->back().variable + 1;
  if (hasFaults(fabric_) && !takesAll_) amongFaults_ = std::make_shared<const Places>(*samples_);
  std::uint32_t first = 0;
  for (int v = 0; v < variables && !takesAll_; ++v) {
    std::vector<Point> points = locationsOf(ofVariable(*samples_, v));
    for (Point& point : points) point = inEllipse(point);
    const std::size_t count = points.size();
    if (count == 0) continue;
    variables_.push_back({first,
                          options_.maxSamples > 0 ? std::min(options_.maxSamples, count) : count,
                          std::make_shared<const PointIndex>(std::move(points))});
    first += static_cast<std::uint32_t>(count);
  }
}

Point NeighbourSearch::inEllipse(Point place) const {
  return metric_((fabric_ != nullptr ? fabric_->straightened(place) : place) - origin_);
}

void NeighbourSearch::find(std::span<const Target> targets, std::span<Neighbours> found) {
  bool plain = options_.sectorQuota() == 0 && options_.maxPerHole == 0;
  queries_.clear();
  for (std::size_t i = 0; i < targets.size(); ++i) {
    found[i].indices.clear();
    found[i].pass = 1;
    if (takesAll_) findAll(targets[i], found[i]);
    queries_.push_back(inEllipse(targets[i].at));
    plain = plain && targets[i].leftOut == kNone;
  }
  for (const Variable& variable : variables_) {
    if (plain) findForGroup(variable, queries_, found);
    for (std::size_t i = 0; !plain && !amongFaults_ && i < targets.size(); ++i)
      findWithQuotas(variable, queries_[i], targets[i].leftOut, found[i]);
  }
  for (std::size_t i = 0; amongFaults_ && i < targets.size(); ++i)
    findAmongFaults(targets[i], queries_[i], plain, found[i]);
}

// The plain search is far quicker, and is right wherever it took nothing from beyond a fault.
void NeighbourSearch::findAmongFaults(const Target& target, Point query, bool isFoundPlainly,
                                      Neighbours& found) {
  target_.assign(fabric_, target.points());
  const auto isBeyond = [&](std::uint32_t i) { return amongFaults_->isPartedFromAll(i, target_); };
  if (isFoundPlainly && std::ranges::none_of(found.indices, isBeyond)) return;
  found = {};
  for (const Variable& variable : variables_)
    findWithQuotas(variable, query, target.leftOut, found);
}

void NeighbourSearch::findAll(const Target& target, Neighbours& found) const {
  std::size_t primary = 0;
  for (std::uint32_t i = 0; i < samples_->size(); ++i) {
    const Sample& sample = (*samples_)[i];
    if (target.leftOut != kNone && sample.fold == target.leftOut) continue;
    found.indices.push_back(i);
    if (sample.variable == 0) ++primary;
  }
  if (primary < std::max<std::size_t>(options_.minSamples, 1)) found.indices.clear();
}

// One tree search serves a compact group: if the centre's neighbours lie within r, then those of
// a target within g of it lie within r + g of that target, and so within r + 2g of the centre.
void NeighbourSearch::findForGroup(const Variable& variable, std::span<const Point> queries,
                                   std::span<Neighbours> found) {
  Box box;
  for (const Point query : queries) box.include(query);
  const double spread = box.diagonal() / 2;
  const bool limited = variable.wanted < variable.index->points().size();
  Point known = box.centre();
  double needed = kInfinity;  // holds the wanted number of samples around `known`
  if (limited) {
    needed = std::sqrt(variable.index->nearest(known, variable.wanted).back().squaredDistance);
  }
  if (queries.size() > 1 && spread > 0.6 * std::min(needed, reach_)) {
    const std::size_t half = queries.size() / 2;
    findForGroup(variable, queries.first(half), found.first(half));
    findForGroup(variable, queries.subspan(half), found.subspan(half, queries.size() - half));
    return;
  }
  nearby_.clear();
  variable.index->within(known, loosened(std::min(needed + spread, reach_) + spread), nearby_);
  gatherCandidates(variable);

  for (std::size_t i = 0; i < queries.size(); ++i) {
    const double bound = std::min(loosened(needed + length(queries[i] - known)), reach_);
    const std::size_t count = simd::rankCandidates(candidates_, queries[i], keyLimit(bound),
                                                   scratch_.data(), keys_.data());
    accept(variable, std::span(keys_).first(std::min(count, variable.wanted)), found[i]);
    if (limited && count >= variable.wanted) {
      known = queries[i];
      needed = std::sqrt(squaredDistanceOfKey(keys_[variable.wanted - 1]));
    }
  }
}

void NeighbourSearch::gatherCandidates(const Variable& variable) {
  const std::size_t padded = (nearby_.size() + kLanes - 1) / kLanes * kLanes;
  candidates_.x.assign(padded, kInfinity);
  candidates_.y.assign(padded, 0);
  candidates_.index.assign(padded, 0);
  const std::vector<Point>& points = variable.index->points();
  for (std::size_t i = 0; i < nearby_.size(); ++i) {
    candidates_.x[i] = points[nearby_[i]].x;
    candidates_.y[i] = points[nearby_[i]].y;
    candidates_.index[i] = nearby_[i];
  }
  scratch_.resize(padded + 4 * kLanes);
  keys_.resize(padded + 4 * kLanes);
}

void NeighbourSearch::findWithQuotas(const Variable& variable, Point query, int leftOut,
                                     Neighbours& found) {
  Quotas quotas(options_);
  keys_.clear();
  const std::int64_t limit = keyLimit(reach_);
  const auto offer = [&](std::int64_t key) {
    const Sample& sample = (*samples_)[variable.first + indexOfKey(key)];
    const bool usable = leftOut == kNone || sample.fold != leftOut;
    if (usable && quotas.admit(variable.index->points()[indexOfKey(key)] - query, sample.hole))
      keys_.push_back(key);
  };
  // Samples beyond a fault wait for their turn. All make the same detour, so they stay in order.
  beyondFaults_.clear();
  std::size_t next = 0;
  const auto offerWaiting = [&](std::int64_t upTo) {
    while (next < beyondFaults_.size() && beyondFaults_[next] <= upTo &&
           keys_.size() < variable.wanted)
      offer(beyondFaults_[next++]);
    return keys_.size() < variable.wanted;
  };
  variable.index->walkOutwards(
      query,
      [&](const Box& box) {
        return quotas.hasRoomIn({box.low - query, box.high - query});
      },
      [&](std::int64_t key) {
        if (key > limit || !offerWaiting(key)) return false;
        const std::uint32_t index = indexOfKey(key);
        if (amongFaults_ && amongFaults_->isPartedFromAll(variable.first + index, target_)) {
          beyondFaults_.push_back(
              rankKey(squaredDistanceOfKey(key) + fabric_->squaredDetour(options_.ellipse), index));
        } else {
          offer(key);
        }
        return keys_.size() < variable.wanted;
      });
  offerWaiting(limit);
  accept(variable, keys_, found);
}

// `keys` reach as far as the last pass. An earlier pass would have found a prefix of them.
void NeighbourSearch::accept(const Variable& variable, std::span<const std::int64_t> keys,
                             Neighbours& found) const {
  const auto limitOf = [&](int pass) {
    return keyLimit(options_.radius * options_.passes[static_cast<std::size_t>(pass - 1)]);
  };
  if (variable.first == 0) {
    const std::size_t least = std::max<std::size_t>(options_.minSamples, 1);
    if (keys.size() < least) return;
    while (keys[least - 1] > limitOf(found.pass)) ++found.pass;
  } else if (found.indices.empty()) {
    return;
  }
  const std::int64_t limit = limitOf(found.pass);
  while (!keys.empty() && keys.back() > limit) keys = keys.first(keys.size() - 1);
  const std::size_t start = found.indices.size();
  found.indices.resize(start + keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    found.indices[start + i] = variable.first + indexOfKey(keys[i]);
  }
}

}  // namespace orestat
