#pragma once

#include "geostat/counting/tonnage_curve.h"
#include "io/metadata.h"

namespace orestat {

/// The realisations' curve, which travels in the metadata of a resource's blocks, since the blocks
/// alone are too smooth to give it back.
struct StoredCurve {
  static constexpr auto kKey = "curve";

  /// Nothing if the metadata holds none.
  static std::optional<StoredCurve> in(const Metadata& metadata);
  [[nodiscard]] std::string text() const;

  TonnageCurve curve;
  /// The band that the cutoffs apply to.
  std::string band;
  /// Of the blocks that have an estimate. A layer that has neither count was clipped or filtered.
  std::size_t inRaster = 0;
  std::size_t inLayer = 0;
};

}  // namespace orestat
