#include "geostat/classes/drill_spacing_at.h"

#include <array>
#include <set>

#include "geostat/geometry/rank_key.h"

namespace orestat {

/// One entry for each location. A location without a hole id gets a negative one of its own.
struct HoleSpacing::Places {
  explicit Places(std::span<const Sample> samples) {
    std::vector<std::pair<Point, int>> all;
    for (const Sample& sample : samples) all.emplace_back(sample.at, sample.hole);
    std::sort(all.begin(), all.end());
    int unnamed = kNone;
    for (const auto& [at, hole] : all) {
      if (!points.empty() && points.back() == at) continue;
      points.push_back(at);
      holes.push_back(hole == kNone ? --unnamed : hole);
    }
  }

  std::vector<Point> points;
  std::vector<int> holes;
};

HoleSpacing::HoleSpacing(std::span<const Sample> samples) : HoleSpacing(Places(samples)) {}

HoleSpacing::HoleSpacing(Places places)
    : holes_(std::move(places.holes)),
      holeCount_(std::set(holes_.begin(), holes_.end()).size()),
      index_(std::move(places.points)) {}

double HoleSpacing::spacingAt(Point place) const {
  constexpr std::size_t kHoles = 3;
  if (holeCount_ < kHoles) return kInfinity;
  std::array<int, kHoles> seen{kNone, kNone, kNone};
  std::size_t count = 0;
  double sum = 0;
  const auto take = [&](std::uint32_t point) {
    if (std::ranges::count(seen, holes_[point]) == 0) {
      seen[count++] = holes_[point];
      sum += length(index_.points()[point] - place);
    }
    return count < kHoles;
  };
  if (holeCount_ == holes_.size()) {
    for (const PointIndex::Hit& hit : index_.nearest(place, kHoles)) take(hit.index);
  } else {
    index_.walkOutwards(
        place, [](const Box&) { return true; },
        [&](std::int64_t key) { return take(indexOfKey(key)); });
  }
  return std::sqrt(2.0) * sum / kHoles;
}

double HoleSpacing::distanceAt(Point place) const {
  return holes_.empty() ? kInfinity : std::sqrt(index_.nearest(place, 1).front().squaredDistance);
}

}  // namespace orestat
