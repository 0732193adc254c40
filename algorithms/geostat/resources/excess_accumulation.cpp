#include "geostat/resources/excess_accumulation.h"

namespace orestat {

ExcessAccumulation::ExcessAccumulation(const Samples& declustered) : mean_(meanOf(declustered)) {
  for (const Sample& sample : declustered) {
    if (sample.thickness == 0) continue;
    lowest_ = std::min(lowest_, sample.value);
    highest_ = std::max(highest_, sample.value);
  }
}

Samples ExcessAccumulation::of(Samples samples) const {
  for (Sample& sample : samples)
    sample.value = mean_.value + (sample.value - mean_.value) * sample.thickness / mean_.thickness;
  return samples;
}

void ExcessAccumulation::toGrades(std::span<double> values, double thickness) const {
  for (double& value : values)
    value = std::clamp(mean_.value + (value - mean_.value) * mean_.thickness / thickness, lowest_,
                       highest_);
}

}  // namespace orestat
