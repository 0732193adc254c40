#pragma once

#include <span>

#include "geostat/base/matrix.h"
#include "geostat/base/monitor.h"
#include "geostat/surface/fault_blocks.h"

// The kriging of a surface's offsets. The variogram models of grades do not serve here: a width
// needs the surface's slope, and so a covariance that is smooth at the origin.
namespace orestat {

/// How a surface bends: a Matérn covariance of its offsets (Stein 1999), and noise.
struct Bending {
  enum Smoothness { kKinked, kSmooth, kVerySmooth };

  /// The standard deviations of the bends, and of a hole's error in position.
  double height = 1;
  double noise = 0;
  /// Along the axis of the folds.
  double range = 1;
  Anisotropy shape{};
  Smoothness smoothness = kSmooth;
};

/// A place at which a surface is known, or is wanted.
struct Control {
  Point at;
  FaultSide side{};
  double offset = 0;
  /// A standard deviation beyond the usual noise.
  double doubt = 0;
};

/// The kriging of some neighbouring controls, which must outlive it.
class SurfacePatch {
 public:
  /// What the other controls predict of one: its error, and that error's standard deviation.
  struct Miss {
    double error;
    double deviation;
  };

  SurfacePatch(std::vector<const Control*> controls, const Bending& bending);

  [[nodiscard]] double offsetAt(const Control& place) const;
  /// These need the factor, which `shrink` frees.
  [[nodiscard]] double logLikelihood() const;
  [[nodiscard]] Miss leaveOut(std::size_t index) const;
  /// The standard deviation of the offset at one place less that at another.
  [[nodiscard]] double doubtOfRise(const Control& from, const Control& to) const;
  void shrink();

 private:
  [[nodiscard]] double covariance(const Control& a, const Control& b) const;

  std::vector<const Control*> controls_;
  Bending bending_;
  Metric metric_;
  double mean_ = 0;
  Matrix factor_;
  std::vector<double> weights_;
};

/// The likeliest bending of controls that lie about `spacing` apart and have no trend.
Bending fitBending(std::span<const Control> controls, double spacing, const Monitor& monitor);

}  // namespace orestat
