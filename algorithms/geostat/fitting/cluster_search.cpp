#include "geostat/fitting/cluster_search.h"

#include <cmath>
#include <memory>
#include <numeric>
#include <vector>

#include "geostat/estimate/engine.h"
#include "geostat/geometry/point_index.h"
#include "geostat/kriging/linear_kriging.h"

namespace orestat {

SearchOptions guardedAgainstClusters(const SharedSamples& samples, const VariogramModel& model,
                                     SearchOptions search, Monitor& monitor) {
  // An odd count of places avoids falling into step with a regular drill pattern.
  constexpr int kPlacesAcross = 37;
  constexpr double kHarmfulGap = 0.05;
  if (search.sectors > 1 || search.maxPerHole > 0 || search.maxSamples == 0 ||
      search.maxSamples >= samples->size() || search.maxSamples > kMostSideBySide ||
      samples->back().variable > 0 || model.isFlat()) {
    return search;
  }
  const PointIndex index(locationsOf(*samples), &monitor);
  const Box box = boundsOf(*samples);
  const double reach = 1.5 * typicalSpacing(*samples);
  std::vector<Target> targets;
  double nearestMean = 0;
  for (const Point offset : Support::ofCell(box.width(), box.height(), kPlacesAcross).offsets) {
    const PointIndex::Hit hit = index.nearest(box.centre() + offset, 1).front();
    if (hit.squaredDistance > square(reach)) continue;
    targets.push_back({box.centre() + offset});
    nearestMean += ((*samples)[hit.index].value - nearestMean) / real(targets.size());
  }
  const std::vector<double> values = valuesOf(*samples);
  const double plainMean = std::accumulate(values.begin(), values.end(), 0.0) / real(values.size());
  const double harmful = kHarmfulGap * std::abs(nearestMean);
  if (targets.empty() || !(std::abs(plainMean - nearestMean) > 2 * harmful)) return search;

  Silent silent(monitor);
  const auto gapWith = [&](std::size_t sectors) {
    SearchOptions trial = search;
    trial.sectors = sectors;
    const auto estimator = std::make_shared<LinearKriging>(
        KrigingSolver({samples, model}, trial, silent), LinearKrigingOptions{});
    return std::abs(
        Distribution(
            estimateTargets({{{samples, trial, estimator}}}, targets, silent).band("estimate"))
            .mean() -
        nearestMean);
  };
  double gap = gapWith(1);
  for (const std::size_t sectors : {4, 8, 12, 24}) {
    if (gap < harmful || sectors > search.maxSamples ||
        2 * search.minSamples > search.maxSamples / sectors + 1)
      break;
    const double narrower = gapWith(sectors);
    // Sectors slow the search, so the first must gain much; more of them cost little more.
    if (narrower > gap - (search.sectors == 1 ? harmful : harmful / 4)) continue;
    gap = narrower;
    search.sectors = sectors;
  }
  if (search.sectors > 1) {
    monitor.info(i18n(
        "Search: %1 sectors, since the nearest samples alone would spread a cluster over the map.",
        search.sectors));
  }
  return search;
}

}  // namespace orestat
