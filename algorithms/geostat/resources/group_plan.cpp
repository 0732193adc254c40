#include "geostat/resources/group_plan.h"

#include <algorithm>
#include <cmath>

#include "geostat/resources/reported_area.h"
#include "geostat/simulation/domain_simulator.h"

namespace orestat {
namespace {

/// A plain boundary limits the blocks but not the samples, which is wrong for an ore shell.
void checkSamplesOutside(const SampleGroup& group, const Domains& domains, Findings& findings) {
  if (!domains.bounded() || domains.named()) return;
  Samples inside;
  Samples outside;
  for (const Sample& sample : withoutBarren(group.samples.samples))
    (domains.at(sample.at) == kNone ? outside : inside).push_back(sample);
  if (inside.empty() || 10 * outside.size() < inside.size()) return;
  const double within = meanOf(inside).value;
  const double beyond = meanOf(outside).value;
  if (std::abs(within - beyond) > 0.5 * std::max(std::abs(within), std::abs(beyond)))
    findings.push_back(
        {Finding::kOutsideDiffers, {group.name}, {}, outside.size(), beyond, within});
}

// The nugget is averaged by formula, so the points need only follow the variogram's shortest range
// and, where blocks are wider than the drilling, the holes.
int pointsNeeded(const GroupPlan& plan, const Grid& grid, double spacing) {
  constexpr double kMostNodes = 1e7;
  const double side = std::max(grid.cellWidth, grid.cellHeight);
  double wanted = spacing > 0 ? 1.5 * side / spacing : 0;
  for (const PartPlan& part : plan.parts) {
    for (const VariableSummary& variable : part.summary.variables) {
      for (const Structure& one : variable.model.structures) {
        if (one.shape == Shape::kNugget) continue;
        // Midpoints leave a variance of about half the variogram's rise over a block, over n cubed.
        const double rise = one.sill() * one.unitGamma(side / one.minor / 2);
        wanted = std::max(wanted, std::cbrt(100 * rise * std::max(1.0, side / one.minor)));
      }
    }
  }
  const double fits = std::floor(std::sqrt(kMostNodes / real(plan.blocks.size())));
  return static_cast<int>(std::max(2.0, std::min({std::ceil(wanted), 8.0, fits})));
}

/// Each rock's variables are held at every point at once, so many rocks need fewer points.
void requireRocksFit(const GroupPlan& plan) {
  constexpr double kMostValues = 1e8;
  const double points = real(plan.blocks.size()) * square(plan.discretisation);
  for (const PartPlan& part : plan.parts) {
    if (!part.model.mixer || points * real(part.model.variables.size()) <= kMostValues) continue;
    throw Error(i18n(
        "The rocks need %1 fields at each of %2 points; the limit is 100,000,000 values. Use a "
        "larger CELL_SIZE, or fewer rocks or OTHER_FIELDS.",
        part.model.variables.size(), groupedNumber(points)));
  }
}

class GroupPlanner {
 public:
  GroupPlanner(const SampleGroup& group, const ResourceOptions& options)
      : group_(group),
        options_(options),
        area_(group, options),
        plan_{{group.name.value_or(""), group.drilledGround}, {}, {group.samples, options}} {}

  void planDomain(std::size_t domain, const ResourceSamples& samples, const Scope& scope,
                  Monitor& monitor) {
    const Polygon& polygon = area_.polygons[domain];
    if (group_.outline && polygon.empty()) return;
    if (samples.samples.empty()) {
      plan_.findings.push_back({Finding::kNoSamples, scope});
      area_.summary.withoutGrade += polygon.area();
      return;
    }
    if (withoutBarren(samples.samples).empty()) {
      plan_.findings.push_back({.kind = Finding::kBarren,
                                .scope = scope,
                                .count = samples.samples.size(),
                                .severity = Finding::kNote});
      return;
    }
    std::vector<DepositBlock> blocks = area_.blocksOf(domain, samples.samples, options_, monitor);
    if (blocks.empty()) return;
    requireSimulationFits(real(plan_.blocks.size() + blocks.size()) *
                              square(std::max(options_.discretisation.value_or(2), 2)),
                          1);
    if (scope != Scope{}) monitor.info(i18n("%1 samples.", samples.samples.size()));
    try {
      plan_.parts.push_back(
          planPart(samples, group_, domain, polygon, plan_.layout, options_, monitor));
    } catch (const TooFewSamples& few) {
      if (group_.groupCount == 1) throw;
      plan_.findings.push_back({Finding::kLeftOut, scope, {}, few.count, kNoValue, kFewestToFit});
      isAnyLeftOut_ = true;
      return;
    }
    append(plan_.findings, checkPart(plan_.parts.back().summary));
    for (DepositBlock& block : blocks) block.part = plan_.parts.size() - 1;
    append(plan_.blocks, blocks);
  }

  GroupPlan finish(Monitor& monitor) {
    plan_.area = area_.summary;
    plan_.group.isLeftOut = isAnyLeftOut_ && plan_.parts.empty();
    if (plan_.blocks.empty()) return std::move(plan_);
    std::ranges::stable_sort(plan_.blocks, {}, &DepositBlock::cell);
    checkSamplesOutside(group_, options_.domains, plan_.findings);
    // With fewer points a block would vary as a point does, and overstate the ore at high cutoffs.
    const int needed = pointsNeeded(plan_, options_.grid, typicalSpacing(group_.samples.samples));
    plan_.group.discretisation = options_.discretisation.value_or(needed);
    plan_.discretisation = std::max(needed, plan_.group.discretisation);
    requireRocksFit(plan_);
    monitor.info(plan_.discretisation == plan_.group.discretisation
                     ? i18n("Each block is %1 x %1 points.", plan_.discretisation)
                     : i18n("Each block is %1 x %1 points for the kriging, and %2 x %2 for the "
                            "simulation, which needs that many to give a block its true spread.",
                            plan_.group.discretisation, plan_.discretisation));
    return std::move(plan_);
  }

 private:
  const SampleGroup& group_;
  const ResourceOptions& options_;
  ReportedArea area_;
  GroupPlan plan_;
  bool isAnyLeftOut_ = false;
};

}  // namespace

GroupPlan planGroup(const SampleGroup& group, const ResourceOptions& options, Monitor& monitor) {
  const Domains& domains = options.domains;
  Stage named(monitor, 0, 1, prefixOf({group.name}));
  std::vector<std::vector<std::size_t>> indices;
  std::optional<GroupPlanner> planner;
  namingErrors(prefixOf({group.name}), [&] {
    indices = splitByDomain(group.samples.samples, domains, named);
    planner.emplace(group, options);
  });
  for (std::size_t d = 0; d < indices.size(); ++d) {
    const Scope scope{group.name, domains.named() ? std::optional(domains.name(d)) : std::nullopt};
    Stage stage(monitor, share(d, indices.size()), share(d + 1, indices.size()), prefixOf(scope));
    namingErrors(prefixOf(scope),
                 [&] { planner->planDomain(d, group.samples.select(indices[d]), scope, stage); });
  }
  return planner->finish(named);
}

}  // namespace orestat
