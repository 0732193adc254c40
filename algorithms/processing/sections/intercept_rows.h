#pragma once

#include "geostat/surface/surface_fit.h"
#include "io/layers/layer.h"
#include "processing/inputs/sample_history.h"

namespace orestat {

/// Reads and changes the columns that `intercepts` writes.
class InterceptRows {
 public:
  /// Nothing for any other layer.
  static std::optional<InterceptRows> of(const Layer& layer, const SampleHistory& history);

  [[nodiscard]] double thicknessOf(const Feature& feature) const;
  [[nodiscard]] bool isDiluted(const Feature& feature) const;
  /// The plane that the thickness is square to. Nothing if it is a length down the hole.
  [[nodiscard]] std::optional<Plane> attitudeOf(const Feature& feature) const;
  [[nodiscard]] Pierce pierceOf(const Feature& feature, Point3 at) const;

  /// The feature with a thickness that is square to the section, or with none. Its accumulation and
  /// its waste follow. `dilution` is the factor by which barren rock has thickened it.
  [[nodiscard]] Feature withThickness(const Feature& feature, double thickness, double dilution,
                                      const Section& section) const;

 private:
  std::size_t thickness_ = 0;
  std::size_t holeAzimuth_ = 0;
  std::size_t holeDip_ = 0;
  std::size_t oreDip_ = 0;
  std::size_t oreDipDirection_ = 0;
  std::optional<std::size_t> accumulation_;
  std::optional<std::size_t> waste_;
  std::optional<std::size_t> length_;
  std::optional<std::size_t> from_;
  std::optional<std::size_t> partial_;
  std::optional<std::size_t> diluted_;
  std::vector<std::size_t> grades_;
};

}  // namespace orestat
