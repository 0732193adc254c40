#pragma once

#include <cmath>

#include "io/coordinates/crs.h"

namespace orestat {

/// Metres in the unit of length that a CRS's definition gives, whatever it calls that unit.
std::optional<double> linearUnitOf(const std::string& wkt);
bool isProjection(const std::string& wkt);

/// A scale within 1% of true is taken as true, as a UTM zone's is by every surveyor.
inline bool isDistorted(double scale) { return std::abs(scale - 1) > 0.01; }

/// Measures a projection against its own ellipsoid. No name or code of the CRS is trusted.
class GroundScale {
 public:
  /// Ground for each unit on the map.
  struct Local {
    double area;
    /// Of lengths, over all directions.
    double shortest;
    double longest;
  };

  explicit GroundScale(const Crs& crs);
  GroundScale(const GroundScale&) = delete;
  GroundScale& operator=(const GroundScale&) = delete;
  ~GroundScale();

  /// Nothing for a mine grid, or where the projection cannot be undone.
  [[nodiscard]] std::optional<Local> at(Point point) const;
  /// The scale of areas, or 1 where there is none. Quick for many points, as it measures once for
  /// each kilometre square.
  [[nodiscard]] double areaNear(Point point);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace orestat
