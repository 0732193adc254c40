#include "geostat/variogram/batch_variogram.h"

namespace orestat {

BatchVariogram::BatchVariogram(std::span<const VariogramModel> models) {
  constexpr float kJitterOfSmoothShapes = 2e-4F;
  for (std::size_t s = 0; s < models.front().structures.size(); ++s) {
    simd::BatchStructure lanes{models.front().structures[s].shape};
    for (std::size_t lane = 0; lane < kBatch; ++lane) {
      const Structure& part = models[lane % models.size()].structures[s];
      const Metric metric = part.metric();
      lanes.sill.set(lane, part.sill());
      lanes.alongX.set(lane, metric.along().x);
      lanes.alongY.set(lane, metric.along().y);
      lanes.acrossX.set(lane, metric.across().x);
      lanes.acrossY.set(lane, metric.across().y);
    }
    if (lanes.shape == Shape::kGaussian || lanes.shape == Shape::kHole)
      jitter += Floats::all(kJitterOfSmoothShapes) * lanes.sill;
    if (lanes.shape == Shape::kNugget) {
      nugget += lanes.sill;
    } else {
      structures.push_back(lanes);
    }
  }
}

}  // namespace orestat
