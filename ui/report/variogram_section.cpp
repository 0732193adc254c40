#include "ui/report/variogram_section.h"

#include "ui/report/map.h"

namespace orestat {

std::string directionName(const Direction& direction) {
  return direction.azimuth ? compose("%1°", *direction.azimuth) : i18n("All directions");
}

Chart variogramChart(const ExperimentalVariogram& variogram, const VariogramModel* model,
                     std::size_t a, std::size_t b) {
  constexpr int kCurveSteps = 100;
  Chart chart{i18n("Distance"), i18n("Semivariance"), {}, kFromOrigin};
  double farthest = 0;
  for (std::size_t i = 0; i < variogram.size(); ++i) {
    Series dots{model != nullptr ? Series::kDots : Series::kLineAndDots,
                {},
                directionName(variogram[i]),
                i};
    for (const Lag& lag : variogram[i].lags) {
      dots.points.push_back({lag.distance, lag.gamma});
      dots.sizes.push_back(real(lag.pairs));
      farthest = std::max(farthest, lag.distance);
    }
    chart.series.push_back(dots);
  }
  for (std::size_t i = 0; model != nullptr && i < variogram.size(); ++i) {
    Series curve{Series::kLine, {}, {}, i};
    for (int step = 0; step <= kCurveSteps; ++step) {
      const double distance = farthest * std::max(1e-6, real(step) / kCurveSteps);
      curve.points.push_back(
          {distance, model->gamma(distance * heading(variogram[i].azimuth.value_or(0)), a, b)});
    }
    chart.series.push_back(curve);
  }
  return chart;
}

void addVariogramMap(Report& report, const VariogramMap& map) {
  Map picture(map.grid);
  picture.paintRows(0, map.gamma);
  report.map(picture.svg(i18n("Semivariance"), Ramp::kVariance),
             i18n("Semivariance by the separation of the pairs. A dark trough through the centre "
                  "points along the direction in which grades are most continuous."));
}

void explainDeclusteredSill(Report& report) {
  report.paragraph(
      i18n("The model comes from the likelihood of the samples' scores and from their declustered "
           "variance, and is not fitted to the dots. Those follow a few extreme assays and any "
           "infill drilling, so they can lie above or below it."));
}

}  // namespace orestat
