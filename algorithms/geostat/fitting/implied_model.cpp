#include "geostat/fitting/implied_model.h"

#include "geostat/fitting/fit.h"

namespace orestat {

VariogramModel impliedGradeModel(const VariogramModel& scores, const Anamorphosis& anamorphosis) {
  if (scores.range() == 0) return neatened({{{Shape::kNugget, {anamorphosis.variance()}}}});
  const VariogramModel unit = scores.standardised();
  const Anisotropy axes = scores.anisotropy();
  std::vector<FitPoint> points;
  for (const auto& [turn, scale] : {std::pair(0.0, 1.0), std::pair(90.0, axes.ratio)}) {
    for (int i = 1; i <= 40; ++i) {
      const Point step =
          (2 * scale * scores.range() * square(i / 40.0)) * heading(axes.azimuth + turn);
      points.push_back(
          {step, anamorphosis.variance() - anamorphosis.covariance(1 - unit.gamma(step)), 1});
    }
  }
  return neatened(fitModel(points, {{Shape::kNugget, Shape::kExponential, Shape::kSpherical},
                                    axes.ratio < 1,
                                    axes.azimuth})
                      .model);
}

}  // namespace orestat
