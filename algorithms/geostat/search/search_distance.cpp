#include "geostat/search/search_distance.h"

#include <algorithm>
#include <utility>

namespace orestat {

SearchDistance::SearchDistance(SharedSamples samples, Anisotropy ellipse)
    : samples_(std::move(samples)), metric_(ellipse) {
  if (const Fabric* fabric = fabricOf(*samples_)) {
    places_ = std::make_shared<const Places>(*samples_);
    squaredDetour_ = fabric->squaredDetour(ellipse);
  }
}

void SearchDistance::measure(Point from, std::span<const std::uint32_t> samples,
                             std::vector<double>& squares) {
  squares.resize(samples.size());
  if (!places_) {
    for (std::size_t i = 0; i < samples.size(); ++i)
      squares[i] = squaredLength(metric_((*samples_)[samples[i]].at - from));
    return;
  }
  from_.assign(fabricOf(*samples_), {&from, 1});
  for (std::size_t i = 0; i < samples.size(); ++i) {
    squares[i] = squaredLength(metric_((*places_)[samples[i]] - from_[0])) +
                 (places_->areParted(samples[i], from_, 0) ? squaredDetour_ : 0);
  }
}

std::vector<PointIndex::Hit> nearestAmongFaults(
    const PointIndex& index, Point query, std::size_t count, std::size_t below,
    double squaredDetour, const std::function<bool(std::uint32_t)>& isParted) {
  std::vector<PointIndex::Hit> hits;
  for (const std::size_t asked : {count, 3 * count, 9 * count}) {
    hits = index.nearest(query, asked, below);
    if (hits.empty()) break;
    const bool isAll = hits.size() < asked;
    const double searched = hits.back().squaredDistance;
    for (PointIndex::Hit& hit : hits)
      hit.squaredDistance += isParted(hit.index) ? squaredDetour : 0;
    std::ranges::stable_sort(hits, {}, &PointIndex::Hit::squaredDistance);
    hits.resize(std::min(count, hits.size()));
    if (isAll || hits.back().squaredDistance <= searched) break;
  }
  return hits;
}

}  // namespace orestat
