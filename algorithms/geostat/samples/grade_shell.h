#pragma once

#include "geostat/geometry/polygon.h"
#include "geostat/samples/samples.h"

namespace orestat {

/// Two areas that share their contact and together make up the ground. Either may be empty.
struct GradeShell {
  Polygon ore;
  Polygon waste;
  std::size_t oreSamples = 0;
  /// The ore samples that have only waste around them.
  std::size_t loneOreSamples = 0;
};

/// Ore is the part of `ground` whose nearest sample is above the cutoff, so the contact runs half
/// way between ore and waste holes, and every sample lies in its own domain. A hole without
/// thickness is waste. The samples must be tidy.
GradeShell gradeShell(std::span<const Sample> samples, double cutoff, const Polygon& ground,
                      const Monitor& monitor);

}  // namespace orestat
