#pragma once

#include "geostat/samples/samples.h"
#include "io/layers/layer.h"
#include "io/tables/number_column.h"

namespace orestat {

/// Any of these may be empty. Without a value, every sample's is 0.
struct SampleFields {
  std::string value;
  std::string thickness{};
  std::string weight{};
  std::string hole{};
  std::string group{};
  /// A row that repeats another with rounded coordinates is moved onto it, to be merged.
  bool findsCopies = false;
  /// A row with a thickness but no value is kept, with no `rows`, for its grade to be filled in.
  bool keepsUnassayed = false;
  /// Is 1 where a hole saw only a part of the body. With it, a blank thickness is one that the hole
  /// could not show, and both kinds are filled from the holes around them.
  std::string partial{};
  /// The value is what such a hole saw only a part of, as an accumulation is.
  bool valueIsPartial = false;
};

struct SampleReading {
  /// Where a sample came from, and what it has that a Sample does not hold.
  struct Source {
    /// Its place among all the points of the layer.
    std::size_t point;
    /// kNoValue if it has none.
    double z;
    /// An index into `groups`; 0 without a group field.
    int group;
    /// For a thickness that was filled in, what the hole did see, or 0. Otherwise kNoValue.
    double leastThickness = kNoValue;
  };

  /// In the layer's order, not yet tidy.
  Samples samples;
  /// One for each sample.
  std::vector<Source> sources;
  /// Sample::hole counts along these, which are sorted.
  std::vector<std::string> holes;
  /// Sorted; empty without a group field.
  std::vector<std::string> groups;
  /// How many points the layer has, used or not.
  std::size_t points = 0;
  std::size_t skipped = 0;
  bool hasZ = false;
};

/// Each point of a multipoint is a sample. Strays are skipped, except at places that `isVouchedFor`
/// accepts. Logs all that is skipped, and throws an Error if nothing is left.
SampleReading readSamples(const Layer& layer, const Reprojection& reprojection,
                          const SampleFields& fields, const NumberRules& rules, Monitor& monitor,
                          const std::function<bool(Point)>& isVouchedFor = {});

/// The first column with a usual name for the hole id; empty if there is none.
std::string usualHoleField(const Layer& layer);

/// A further field's number at every point of the layer in turn, read and logged as a grade is.
/// It is kNoValue where the field was not assayed.
std::vector<double> readPointValues(const Layer& layer, const Reprojection& reprojection,
                                    const std::string& field, const NumberRules& rules,
                                    Monitor& monitor);

}  // namespace orestat
