#include "geostat/resources/drill_spacing.h"

#include "geostat/estimate/engine.h"
#include "geostat/kriging/linear_kriging.h"

namespace orestat {

double standardErrorOnPattern(const VariogramModel& model, double spacing, double blockSize,
                              Monitor& monitor) {
  // Beyond this many holes across, the variance simply falls with their number.
  constexpr double kMostAcross = 8;
  const double size = std::min(blockSize, kMostAcross * spacing);
  const int reach = static_cast<int>(std::ceil(size / spacing / 2)) + 2;
  Samples holes;
  for (int x = -reach; x < reach; ++x) {
    for (int y = -reach; y < reach; ++y)
      holes.push_back({spacing * Point{x + 0.5, y + 0.5}, real(x)});
  }
  const SharedSamples samples = shared(std::move(holes));
  const SearchOptions all{.maxSamples = 0};
  Silent silent(monitor);
  const auto estimator = std::make_shared<LinearKriging>(
      KrigingSolver({samples, model}, all, silent), LinearKrigingOptions{});
  const Support block = Support::ofCell(size, size, 48);
  const Target target{{0, 0}, &block};
  return std::sqrt(estimateTargets({{{samples, all, estimator}}}, {&target, 1}, silent)
                       .band("variance")
                       .front()) *
         size / blockSize;
}

}  // namespace orestat
