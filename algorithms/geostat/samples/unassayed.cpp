#include "geostat/samples/unassayed.h"

#include "geostat/geometry/point_index.h"

namespace orestat {

bool fillGrades(std::span<Sample* const> samples) {
  constexpr std::size_t kNeighbours = 8;
  Samples assayed;
  for (const Sample* sample : samples) {
    if (hasGrade(*sample)) assayed.push_back(*sample);
  }
  if (assayed.empty()) return false;
  assayed = sorted(std::move(assayed));
  const PointIndex index(locationsOf(assayed));
  for (Sample* sample : samples) {
    if (sample->rows > 0) continue;
    Samples near;
    for (const PointIndex::Hit hit : index.nearest(sample->at, kNeighbours))
      near.emplace_back(assayed[hit.index]).weight = 1 / std::max(hit.squaredDistance, 1e-12);
    sample->value = meanOf(near).value;
  }
  return true;
}

}  // namespace orestat
