#include "geostat/estimate/inspection.h"

#include "geostat/samples/unassayed.h"
#include "geostat/search/neighbour_search.h"
#include "geostat/structure/unfolding.h"

namespace orestat {
namespace {

int domainOf(const Inspection& run, const InspectedBlock& block) {
  const Domains& domains = run.domains;
  if (!domains.named()) return 0;
  if (const int named = domains.find(block.domain); named != kNone) return named;
  const int atCentre = domains.at(block.outline.centroid());
  if (atCentre != kNone && !run.byLargestShare) return atCentre;
  std::vector<double> overlaps(domains.count());
  for (std::size_t d = 0; d < overlaps.size(); ++d) overlaps[d] = domains.overlap(d, block.outline);
  return static_cast<int>(std::ranges::max_element(overlaps) - overlaps.begin());
}

Support supportOf(const Polygon& outline, int across) {
  const Box box = outline.bounds();
  const bool isCell = outline.area() > (1 - 1e-9) * box.width() * box.height();
  return isCell ? Support::ofCell(box.width(), box.height(), across)
                : Support::ofPolygon(outline, outline.centroid(), across);
}

/// Each point is followed out from the centre, so that it keeps to the centre's limb of a fold.
Ring reachOf(const BlockEstimate& estimate, const Fabric* fabric) {
  constexpr int kStepsOut = 16;
  const Point major = estimate.radius * heading(estimate.ellipse.azimuth);
  const Point minor = estimate.ellipse.ratio * Point{major.y, -major.x};
  Ring ring;
  for (int degrees = 0; degrees < 360; degrees += 3) {
    const Point ray = heading(degrees).y * major + heading(degrees).x * minor;
    Point& point =
        ring.emplace_back(hasTrendLines(fabric) ? estimate.centre : estimate.centre + ray);
    for (int step = 1; hasTrendLines(fabric) && step <= kStepsOut; ++step) {
      point = fabric->unfolding()->inverse(
          fabric->straightened(estimate.centre) + share(step, kStepsOut) * ray, point);
    }
  }
  return ring;
}

}  // namespace

Samples Inspection::samples() const {
  Samples all;
  for (const Group& group : groups) {
    for (const DomainPlan& domain : group.plan.domains) {
      for (Sample sample : ofVariable(*domain.samples, 0)) {
        if (!hasGrade(sample)) sample.value = kNoValue;
        all.push_back(sample);
      }
    }
  }
  return all;
}

BlockEstimate inspect(const Inspection& run, const InspectedBlock& block, Monitor& monitor) {
  BlockEstimate result{block.outline.centroid()};
  auto group = std::ranges::find(run.groups, block.group, &Inspection::Group::name);
  if (group == run.groups.end()) group = run.groups.begin();
  const int domain = domainOf(run, block);
  const DomainPlan& plan = group->plan.domains.at(domain);
  if (!plan.estimator) return result;

  const Support support = supportOf(block.outline, group->discretisation);
  Tile tile;
  tile.targets = {{result.centre, &support, domain}};
  if (run.prepare) {
    const std::lock_guard lock(run.mutex);
    run.prepare(tile);
  }
  Neighbours found;
  NeighbourSearch(plan.samples, plan.search).find(tile.targets, {&found, 1});
  result.ellipse = plan.search.ellipse;
  result.radiusIsLimit = std::isfinite(plan.search.radius);
  if (result.radiusIsLimit)
    result.radius = plan.search.radius * plan.search.passes.at(std::max(found.pass, 1) - 1);
  const Fabric* fabric = fabricOf(*plan.samples);
  result.reach = reachOf(result, fabric);
  if (found.indices.empty()) return result;

  const std::unique_ptr<Estimator> estimator = plan.estimator->clone();
  const std::size_t beforeDiagnostics = estimator->bands().size() + Job::kSearchDiagnostics;
  std::vector values(beforeDiagnostics + estimator->diagnosticBands().size(), kNoValue);
  Weighing weighing{found.indices};
  const Job job{tile.targets.data(), found.indices, values.data(),
                values.data() + beforeDiagnostics, &weighing};
  estimator->estimate({{&job, 1}, tile.tally, monitor});
  if (!run.estimateBand.empty()) result.estimate = values.front();

  const Metric metric(result.ellipse);
  for (std::size_t i = 0; i < weighing.samples.size(); ++i) {
    const Sample& sample = (*plan.samples)[weighing.samples[i]];
    result.used.push_back({sample, weighing.weights.empty() ? kNoValue : weighing.weights[i]});
    const Places ends(fabric, {result.centre, sample.at});
    if (!result.radiusIsLimit)
      result.radius = std::max(result.radius, length(metric(ends[1] - ends[0])));
  }
  result.reach = reachOf(result, fabric);
  if (!weighing.weights.empty())
    std::ranges::stable_sort(result.used, std::greater<>(), &BlockEstimate::Used::weight);
  return result;
}

}  // namespace orestat
