#pragma once

#include <map>

#include "io/metadata.h"
#include "processing/inputs/study.h"

namespace orestat {

/// How far each sample lies out of its section. The estimate has no use for that, but a drawing
/// needs it to put each hole where it truly is.
class HoleOffsets {
 public:
  /// Adds them to the run's open outputs, if its samples lie on a section.
  static void record(Run& run, const Study& study);

  explicit HoleOffsets(const Metadata& metadata);
  /// No value for a place that has no record.
  [[nodiscard]] double at(Point place) const;

 private:
  std::map<Point, double> offsets_;
};

}  // namespace orestat
