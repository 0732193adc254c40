#pragma once

#include "geostat/geometry/space.h"

namespace orestat {

/// A collar whose coordinates were probably mistyped.
struct FarCollar {
  std::size_t index;
  /// From the middle of the others.
  double distance;
  /// It would lie among the others with its X and Y swapped.
  bool swapped = false;
  /// Two other far collars lie near it, as on a second prospect.
  bool inGroup = false;
};

/// The collars that lie over ten times as far from the middle as all the nearer ones do, where
/// those are the majority. `reach` is how far apart collars may always be, such as a hole's length.
std::vector<FarCollar> findFarCollars(const std::vector<Point3>& collars, double reach);

}  // namespace orestat
