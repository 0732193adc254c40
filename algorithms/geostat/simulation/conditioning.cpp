#include "geostat/simulation/conditioning.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include "geostat/base/parallel.h"
#include "geostat/geometry/point_index.h"
#include "geostat/search/search_distance.h"
#include "geostat/search/sequential_path.h"

namespace orestat {

/// Halves a set of nodes until each part is small beside its search. It works in the space where
/// the search ellipse is a circle.
class Conditioning::Divider {
 public:
  Divider(const Fabric* fabric, const Places& samples, const Places& nodes,
          const SearchOptions& search, const Monitor& monitor)
      : search_(search),
        monitor_(monitor),
        samplePlaces_(samples),
        nodePlaces_(nodes),
        squaredDetour_(hasFaults(fabric) ? fabric->squaredDetour(search.ellipse) : 0),
        nodes_(transformed(nodes.points(), samples[0])),
        index_(transformed(samples.points(), samples[0]), &monitor) {}

  /// Reorders that range of `order`, and appends its patches.
  void divide(std::vector<std::uint32_t>& order, std::size_t first, std::size_t end,
              std::vector<Patch>& patches) const {
    constexpr double kWidestShareOfReach = 0.3;
    monitor_.stopIfCancelled();
    Box box;
    for (std::size_t i = first; i < end; ++i) box.include(nodes_[order[i]]);
    std::vector<PointIndex::Hit> hits = index_.nearest(box.centre(), search_.maxSamples);
    const bool takesAll = hits.size() == index_.points().size();
    const double reach =
        std::min(takesAll ? kInfinity : std::sqrt(hits.back().squaredDistance), search_.radius);
    // The odd share keeps the nodes of a regular grid off the cut, where round-off would rule.
    const auto axis = box.width() > 1.001 * box.height() ? &Point::x : &Point::y;
    const double cut = std::lerp(box.low.*axis, box.high.*axis, 0.5 + kPi / 1000);
    if (box.diagonal() > kWidestShareOfReach * reach && box.low.*axis < cut &&
        cut < box.high.*axis) {
      const auto middle =
          std::partition(order.data() + first, order.data() + end,
                         [&](std::uint32_t node) { return nodes_[node].*axis < cut; });
      divide(order, first, middle - order.data(), patches);
      divide(order, middle - order.data(), end, patches);
      return;
    }
    if (nodePlaces_.hasFaults()) {
      const std::uint32_t leader = order[first];
      const auto beyond = std::stable_partition(
          order.data() + first, order.data() + end,
          [&](std::uint32_t node) { return !nodePlaces_.areParted(node, nodePlaces_, leader); });
      if (beyond != order.data() + end) {
        divide(order, first, beyond - order.data(), patches);
        divide(order, beyond - order.data(), end, patches);
        return;
      }
      hits = nearestAmongFaults(index_, box.centre(), search_.maxSamples, SIZE_MAX, squaredDetour_,
                                [&](std::uint32_t sample) {
                                  return samplePlaces_.areParted(sample, nodePlaces_, leader);
                                });
    }
    Patch patch{first, end, {}};
    for (const PointIndex::Hit& hit : hits) {
      if (hit.squaredDistance <= square(search_.radius + box.diagonal() / 2))
        patch.samples.push_back(hit.index);
    }
    if (!patch.samples.empty()) patches.push_back(std::move(patch));
  }

 private:
  [[nodiscard]] std::vector<Point> transformed(std::vector<Point> points, Point origin) const {
    const Metric metric(search_.ellipse);
    for (Point& point : points) point = metric(point - origin);
    return points;
  }

  const SearchOptions& search_;
  const Monitor& monitor_;
  const Places& samplePlaces_;
  const Places& nodePlaces_;
  double squaredDetour_;
  std::vector<Point> nodes_;
  PointIndex index_;
};

Conditioning::Conditioning(const Fabric* fabric, std::vector<Point> samples, const Places& nodes,
                           const SearchOptions& search, Monitor& monitor)
    : samples_(fabric, std::move(samples)), order_(nodes.size()) {
  constexpr std::size_t kNodesInChunk = 32768;
  std::iota(order_.begin(), order_.end(), 0);
  const Divider divider(fabric, samples_, nodes, search, monitor);
  std::vector<std::vector<Patch>> chunks(nodes.size() / kNodesInChunk + 1);
  parallelChunks(nodes.size(), kNodesInChunk, monitor, [&](std::size_t first, std::size_t end) {
    divider.divide(order_, first, end, chunks[first / kNodesInChunk]);
  });
  for (std::vector<Patch>& chunk : chunks) std::ranges::move(chunk, std::back_inserter(patches_));
}

// In the dual form the system is solved for the differences, once, and not for each node.
void Conditioning::addKriged(const BatchVariogram& variogram, const Places& nodes,
                             const std::vector<std::vector<Floats>>& differences,
                             std::vector<std::vector<Floats>>& fields,
                             const Monitor& monitor) const {
  if (variogram.structures.empty()) return;
  simd::BatchKriging kriging = variogram.ofSamples();
  std::vector<Point> sites;
  std::vector<PairStep> steps;
  std::vector<Floats> covariances;
  std::vector<Floats> duals;
  for (const Patch& patch : patches_) {
    const std::size_t size = patch.samples.size();
    sites.clear();
    for (const std::uint32_t sample : patch.samples) sites.push_back(samples_[sample]);
    listPairSteps(sites, steps);
    for (std::size_t i = 0; i < size && samples_.hasFaults(); ++i) {
      for (std::size_t j = 0; j < i; ++j)
        steps[rowStart(i) + j] =
            stepBetween(samples_, patch.samples[j], samples_, patch.samples[i]);
    }
    kriging.factorise(steps);
    steps.resize(size);
    covariances.resize(size);
    duals.clear();
    for (const std::vector<Floats>& own : differences) {
      for (const std::uint32_t sample : patch.samples) duals.push_back(own[sample]);
      kriging.solve(&duals[duals.size() - size]);
    }
    for (std::size_t i = patch.first; i < patch.end; ++i) {
      if (i % 1024 == 0) monitor.stopIfCancelled();
      const Point node = nodes[order_[i]];
      for (std::size_t k = 0; k < size; ++k) steps[k] = PairStep(sites[k] - node);
      for (std::size_t k = 0; k < size && samples_.hasFaults(); ++k)
        steps[k].factor = static_cast<float>(nodes.link(order_[i], samples_, patch.samples[k]));
      kriging.covariances(steps, covariances.data());
      for (std::size_t f = 0; f < fields.size(); ++f)
        fields[f][order_[i]] += simd::dot(covariances.data(), &duals[f * size], size);
    }
  }
}

}  // namespace orestat
