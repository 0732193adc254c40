#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "geostat/variogram/model.h"

namespace orestat {

/// The mean covariance of many drawn variograms, without their nugget. It is read from a table, so
/// it costs no more than one variogram would.
class MeanCovariance {
 public:
  /// The models have sills. The table is finest for steps of up to about `scale`.
  MeanCovariance(std::span<const VariogramModel> models, double scale);

  /// With one end of each step spread over a box of this size.
  [[nodiscard]] MeanCovariance averagedOver(Point size) const;

  [[nodiscard]] float at(Point step) const {
    const auto x = static_cast<float>(step.y < 0 ? -step.x : step.x);
    const auto y = static_cast<float>(std::abs(step.y));
    const float across = kSteps + kSteps * x / (std::abs(x) + scale_);
    const float up = kSteps * y / (y + scale_);
    const int column = std::min(static_cast<int>(across), 2 * kSteps - 1);
    const int row = std::min(static_cast<int>(up), kSteps - 1);
    const float* below = &table_[row * kColumns + column];
    const float* above = below + kColumns;
    const float right = across - static_cast<float>(column);
    const float low = below[0] + right * (below[1] - below[0]);
    const float high = above[0] + right * (above[1] - above[0]);
    return low + (up - static_cast<float>(row)) * (high - low);
  }

  [[nodiscard]] double nugget() const { return nugget_; }
  /// The mean of the models' ellipses.
  [[nodiscard]] Anisotropy anisotropy() const { return anisotropy_; }

 private:
  static constexpr int kSteps = 64;
  static constexpr int kColumns = 2 * kSteps + 1;

  void fill(const std::function<double(Point)>& covariance);

  float scale_;
  std::vector<float> table_;
  double nugget_ = 0;
  Anisotropy anisotropy_;
};

}  // namespace orestat
