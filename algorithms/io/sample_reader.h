#pragma once

#include "geostat/samples/samples.h"
#include "io/layer.h"
#include "io/number_column.h"

namespace orestat {

/// All but the value may be empty.
struct SampleFields {
  std::string value;
  std::string thickness{};
  std::string weight{};
  std::string hole{};
};

struct SampleReading {
  /// In the layer's order, not yet tidy.
  Samples samples;
  /// Sample::hole counts along these, which are sorted.
  std::vector<std::string> holes;
  /// For every point of the layer in turn; no value where it was skipped.
  std::vector<double> pointValues;
  std::size_t skipped = 0;
  bool hasZ = false;
};

/// Each point of a multipoint is a sample. Logs all that is skipped, and throws an Error if
/// nothing is left.
SampleReading readSamples(const Layer& layer, const Reprojection& reprojection,
                          const SampleFields& fields, const NumberRules& rules, Monitor& monitor);

}  // namespace orestat
