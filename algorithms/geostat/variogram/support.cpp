#include "geostat/variogram/support.h"

#include "geostat/search/target.h"

namespace orestat {
namespace {

constexpr int kSteps = 200;

}  // namespace

double meanGammaWithin(const VariogramModel& model, double width, double height) {
  // The difference of two uniform points has a triangular density along each axis.
  double sum = 0;
  for (const Point step : Support::ofCell(2 * width, 2 * height, kSteps).offsets) {
    sum += model.gamma(step) * (1 - std::abs(step.x) / width) * (1 - std::abs(step.y) / height);
  }
  return 4 * sum / square(kSteps);
}

double extensionVariance(const VariogramModel& model, double width, double height,
                         const std::vector<Point>& samples) {
  const Support block = Support::ofCell(width, height, kSteps);
  double toBlock = 0;
  double between = 0;
  for (const Point sample : samples) {
    for (const Point point : block.offsets) toBlock += model.gamma(point - sample) / square(kSteps);
    for (const Point other : samples) between += model.gamma(other - sample);
  }
  const double count = real(samples.size());
  return std::max(
      0.0, 2 * toBlock / count - meanGammaWithin(model, width, height) - between / square(count));
}

}  // namespace orestat
