#include "geostat/validate/neighbourhood.h"

#include "geostat/estimate/engine.h"
#include "geostat/kriging/linear_kriging.h"

namespace orestat {

std::vector<NeighbourhoodScore> scoreNeighbourhoods(
    const SharedSamples& samples, const VariogramModel& model, SearchOptions search,
    const Polygon& area, Point blockShape, const std::vector<double>& counts, Monitor& monitor) {
  const Support block = Support::ofCell(blockShape.x, blockShape.y, 4);
  std::vector<Target> targets;
  // An odd count of places avoids falling into step with a regular drill pattern.
  const Point centre = area.bounds().centre();
  for (const Point offset : Support::ofPolygon(area, centre, 37).offsets)
    targets.push_back({centre + offset, &block});
  Silent silent(monitor);
  std::vector<NeighbourhoodScore> scores;
  for (const double count : counts) {
    search.maxSamples = static_cast<std::size_t>(count);
    const auto estimator = std::make_shared<LinearKriging>(
        KrigingSolver({samples, model}, search, silent), LinearKrigingOptions{});
    const Estimates estimates =
        estimateTargets({{{samples, search, estimator}}, true}, targets, silent);
    const auto meanOf = [&](const char* band) {
      const Distribution values(estimates.band(band));
      return values.empty() ? kNoValue : values.mean();
    };
    scores.push_back({blockShape.x, search.maxSamples, meanOf("slope"), meanOf("efficiency"),
                      meanOf("negative_weights"), meanOf("variance")});
  }
  return scores;
}

const NeighbourhoodScore& enoughSamples(const std::vector<NeighbourhoodScore>& scores) {
  const NeighbourhoodScore& best = scores.back();
  return *std::ranges::find_if(scores, [&](const NeighbourhoodScore& score) {
    return !(score.slope < std::min(best.slope, 1.0) - 0.02) &&
           !(score.variance > best.variance * 1.02);
  });
}

}  // namespace orestat
