#pragma once

#include "geostat/base/monitor.h"
#include "geostat/geometry/polygon.h"

namespace orestat {

/// Joins blocks into one area.
class OreOutline {
 public:
  /// A rectangle that carries on the last one's row merely lengthens it, which spares the union
  /// most of its work.
  void add(const Box& rectangle);
  void add(const Polygon& polygon);

  [[nodiscard]] Polygon finish(const Monitor& monitor);

 private:
  Box run_;
  std::vector<Polygon> pieces_;
};

}  // namespace orestat
