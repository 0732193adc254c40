#include "geostat/mining/mean_covariance.h"

#include <utility>

namespace orestat {

MeanCovariance::MeanCovariance(std::span<const VariogramModel> models, double scale)
    : scale_(static_cast<float>(scale)) {
  constexpr std::size_t kMostModels = 32;
  const std::size_t count = std::min(models.size(), kMostModels);
  std::vector<std::pair<Structure, Metric>> structures;
  Point stretch;
  for (std::size_t i = 0; i < count; ++i) {
    const VariogramModel& model = models[i * models.size() / count];
    for (const Structure& part : model.standardised().scaled(1 / real(count)).structures) {
      if (part.shape == Shape::kNugget) nugget_ += part.sill();
      if (part.shape != Shape::kNugget) structures.emplace_back(part, part.metric());
    }
    const Anisotropy axes = model.anisotropy();
    stretch = stretch - std::log(axes.ratio) / real(count) * heading(2 * axes.azimuth);
  }
  anisotropy_ = {std::exp(-length(stretch)),
                 std::atan2(stretch.x, stretch.y) / 2 / kRadiansPerDegree};
  fill([&](Point step) {
    double sum = 0;
    for (const auto& [part, metric] : structures)
      sum += part.sills.front() * (1 - part.unitGamma(length(metric(step))));
    return sum;
  });
}

MeanCovariance MeanCovariance::averagedOver(Point size) const {
  MeanCovariance averaged = *this;
  averaged.fill([&](Point step) {
    double sum = 0;
    for (const double x : {-0.375, -0.125, 0.125, 0.375}) {
      for (const double y : {-0.375, -0.125, 0.125, 0.375})
        sum += at(step + Point{x * size.x, y * size.y});
    }
    return sum / 16;
  });
  return averaged;
}

void MeanCovariance::fill(const std::function<double(Point)>& covariance) {
  const auto lagOf = [&](int index) {
    const double along = std::clamp(real(index) / kSteps, -0.9999, 0.9999);
    return scale_ * along / (1 - std::abs(along));
  };
  table_.clear();
  for (int row = 0; row <= kSteps; ++row) {
    for (int column = -kSteps; column <= kSteps; ++column)
      table_.push_back(static_cast<float>(covariance({lagOf(column), lagOf(row)})));
  }
}

}  // namespace orestat
