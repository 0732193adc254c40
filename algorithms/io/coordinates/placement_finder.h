#pragma once

#include <vector>

#include "io/coordinates/crs.h"

namespace orestat {

/// Finds a Placement from the points themselves.
class PlacementFinder {
 public:
  /// `known` gives the name and the CRS, and serves as it is if no point is added.
  explicit PlacementFinder(Placement known) : known_(std::move(known)) {}

  void add(Point point) {
    x_.push_back(point.x);
    y_.push_back(point.y);
  }
  [[nodiscard]] Placement placement();

 private:
  Placement known_;
  std::vector<double> x_;
  std::vector<double> y_;
};

}  // namespace orestat
