#pragma once

#include <string>
#include <vector>

#include "geostat/counting/tonnage_curve.h"

namespace orestat {

/// A result's curve for each of its elements. All have the same cutoffs and tonnes.
struct ElementCurves {
  struct Curve {
    /// Such as "Zn". Empty if it is not known, and for tonnes alone.
    std::string element;
    TonnageCurve curve;
  };

  /// The main grade's is the first.
  std::vector<Curve> all{};
  /// What follows the number of a cutoff, such as "% Zn".
  std::string cutoffUnit{};
};

}  // namespace orestat
