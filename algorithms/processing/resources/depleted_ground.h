#pragma once

#include "processing/inputs/block_model.h"

namespace orestat {

/// The ground of each domain that is mined out, and what it leaves of each block.
class DepletedGround {
 public:
  /// DEPLETION need not be set.
  DepletedGround(Run& run, const Frame& frame, const Domains& domains);

  /// Empty if nothing is mined out.
  [[nodiscard]] const Polygon& polygon() const { return polygon_; }
  /// What is left of block.areas[domain].
  double areaLeft(const Block& block, std::size_t domain);
  /// Says how much was taken out, and warns where that is none or is not exact.
  void report(double tonnes, Monitor& monitor) const;

 private:
  const Domains& domains_;
  bool given_;
  Polygon polygon_;
  /// For each domain, its own part of the polygon; not bounded where it has none.
  std::vector<Domains> parts_;
  /// Blocks whose ore could lie on either side of the polygon's edge.
  std::size_t doubtful_ = 0;
};

}  // namespace orestat
