#pragma once

#include "geostat/geometry/space.h"
#include "io/layers/layer.h"

namespace orestat {

/// In degrees. Two planes that differ by more give volumes that differ by over 1.5%.
inline constexpr double kNoticeableTilt = 10;

/// Turns the lengths down the hole that `intercepts` gives without a dip into true thickness.
class SectionThickness {
 public:
  /// Logs what will be done. Nothing is, to any other layer, or if the holes run along the plane.
  /// `fitted` is the plane that the points themselves follow, if they follow one.
  SectionThickness(const Layer& layer, const Plane& plane, const std::optional<Plane>& fitted,
                   Monitor& monitor);

  [[nodiscard]] bool converts() const { return converts_; }
  /// The mean true thickness over the mean length.
  [[nodiscard]] double ratio() const { return ratio_; }
  /// The feature with its thickness, accumulation and orebody's attitude brought up to date.
  [[nodiscard]] Feature operator()(const Feature& feature) const;

 private:
  /// True thickness over length; no value if the thickness is true already.
  [[nodiscard]] double factorOf(const Feature& feature) const;

  Plane plane_;
  std::size_t thickness_ = 0;
  std::size_t holeAzimuth_ = 0;
  std::size_t holeDip_ = 0;
  std::size_t oreDip_ = 0;
  std::size_t oreDipDirection_ = 0;
  std::optional<std::size_t> accumulation_;
  bool converts_ = false;
  double ratio_ = 1;
};

}  // namespace orestat
