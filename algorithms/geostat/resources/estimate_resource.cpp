#include "geostat/resources/estimate_resource.h"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <optional>
#include <vector>

#include "geostat/classes/classes.h"
#include "geostat/counting/block_count.h"
#include "geostat/resources/findings.h"
#include "geostat/samples/declustering.h"

namespace orestat {
namespace {

void requireSoundOptions(const ResourceOptions& options) {
  constexpr std::size_t kFewestForErrors = 20;
  if (!options.classSpacings.empty()) requireClassSpacings(options.classSpacings);
  if (!options.classSpacings.empty() && options.production)
    throw Error(i18n("Give %1 or %2, not both.", "CLASS_SPACINGS", "PRODUCTION"));
  if (options.production && options.simulation.realisations < kFewestForErrors) {
    throw Error(
        i18n("Classes by PRODUCTION count the realisations that miss, so they need at least %1. "
             "Raise REALISATIONS.",
             kFewestForErrors));
  }
}

std::vector<ResourceSamples> splitByGroup(const ResourceSamples& samples) {
  std::vector<std::vector<std::size_t>> indices(std::max<std::size_t>(samples.groups.size(), 1));
  for (std::size_t i = 0; i < samples.samples.size(); ++i)
    indices[samples.groups.empty() ? 0 : samples.groupOf[i]].push_back(i);
  std::vector<ResourceSamples> groups(indices.size());
  std::ranges::transform(indices, groups.begin(),
                         [&](const auto& own) { return samples.select(own); });
  return groups;
}

void requireSomeBlocks(const std::deque<GroupEstimate>& groups, const ResourceOptions& options) {
  AreaSummary lost;
  for (const GroupEstimate& group : groups) {
    for (std::size_t i = 0; i < group.blocks().size(); ++i) {
      if (group.plainEstimates(i).found) return;
    }
    const AreaSummary& area = group.area();
    lost.tooFar += area.tooFar;
    lost.withoutGrade += area.withoutGrade;
  }
  if (lost.tooFar > 0)
    throw Error(i18n(
        "No block's centre lies within MAX_DISTANCE of a sample. Raise it, or use smaller cells."));
  if (lost.withoutGrade == 0 && !options.depletion.empty()) {
    throw Error(
        i18n("DEPLETION covers all the ground, so no resource is left. Check that its polygons are "
             "the mined-out parts."));
  }
  throw Error(
      i18n("Nothing was estimated. Check that the targets lie within the boundary and the search "
           "radius."));
}

/// The swath has its samples, and waits for the blocks.
VariableChecks checksOf(const std::deque<GroupEstimate>& groups, DomainPlan PartPlan::*variable,
                        double swathWidth, const Monitor& monitor) {
  constexpr std::size_t kMostValidated = 20000;
  Samples inArea;
  Validation all;
  Silent silent(monitor);
  for (const GroupEstimate& group : groups) {
    if (group.blocks().empty()) continue;
    append(inArea, group.samplesInArea());
    const Validation own = crossValidate(group.kriging(variable), silent, {kMostValidated});
    append(all.samples, own.samples);
    append(all.domains, own.domains);
    append(all.estimates.values, own.estimates.values);
    all.estimates.bands = own.estimates.bands;
  }
  if (variable == &PartPlan::thicknessKriging) inArea = thicknessesOf(std::move(inArea));
  return {Swath(inArea, swathWidth), std::move(all)};
}

/// The groups' samples and drilled ground, and the one grid that serves them all.
class Ground {
 public:
  Ground(const ResourceSamples& samples, const ResourceOptions& options, Monitor& monitor)
      : layout(samples, options),
        options_(options),
        names_(samples.groups),
        samples_(splitByGroup(samples)) {
    constexpr std::size_t kMostCells = 20000000;
    Box bounds;
    for (const ResourceSamples& group : samples_)
      bounds.include(drilled_.emplace_back(outlineOf(group.samples, monitor)).bounds());
    grid = options.gridFor(bounds);
    if (grid.cells() > kMostCells) {
      throw Error(
          i18n("The grid would have %1 cells; the limit for a resource is 20,000,000. Use a larger "
               "CELL_SIZE or a smaller EXTENT.",
               grid.cells()));
    }
  }

  [[nodiscard]] std::size_t groupCount() const { return samples_.size(); }
  /// Plans the group that comes after `groups`, and adds it to them.
  GroupEstimate& planNext(std::deque<GroupEstimate>& groups, Monitor& monitor) const {
    const std::size_t g = groups.size();
    return groups.emplace_back(samples_[g],
                               names_.empty() ? std::nullopt : std::optional(names_[g]),
                               drilled_[g], grid, layout, options_, monitor);
  }

  VariableLayout layout;
  Grid grid;

 private:
  const ResourceOptions& options_;
  std::vector<std::string> names_;
  std::vector<ResourceSamples> samples_;
  std::vector<Polygon> drilled_;
};

}  // namespace

std::vector<Inspection::Group> planResourceKriging(const ResourceSamples& samples,
                                                   const ResourceOptions& options,
                                                   Monitor& monitor) {
  const Ground ground(samples, options, monitor);
  std::deque<GroupEstimate> groups;
  std::vector<Inspection::Group> kriging;
  while (groups.size() < ground.groupCount())
    kriging.push_back(ground.planNext(groups, monitor).inspection());
  return kriging;
}

ResourceSummary estimateResource(const ResourceSamples& samples, const ResourceOptions& options,
                                 BlockSink& sink, Monitor& monitor) {
  constexpr double kSimulated = 0.85;
  requireSoundOptions(options);
  const Ground ground(samples, options, monitor);
  const VariableLayout& layout = ground.layout;
  ResourceSummary summary{.grid = ground.grid, .realisations = options.simulation.realisations};

  std::deque<GroupEstimate> groups;
  for (std::size_t g = 0; g < ground.groupCount(); ++g) {
    Stage stage(monitor, kSimulated * share(g, ground.groupCount()),
                kSimulated * share(g + 1, ground.groupCount()));
    Stage planning(stage, 0, 0.35);
    GroupEstimate& group = ground.planNext(groups, planning);
    Stage estimating(stage, 0.35, 1);
    group.estimate(std::filesystem::path(options.simulation.scratchFile) += std::to_string(g),
                   estimating);
    summary.kriging.push_back(group.inspection());
  }
  requireSomeBlocks(groups, options);
  const auto isDepleted = [](const GroupEstimate& group) { return group.area().depleted > 0; };
  if (!options.depletion.empty() && std::ranges::none_of(groups, isDepleted))
    monitor.warn(i18n("DEPLETION takes nothing out. Check its polygons and their CRS."));

  const double swathWidth = Swath::suitedWidth(samples.samples);
  if (!layout.elements.empty())
    summary.gradeChecks = checksOf(groups, &PartPlan::gradeKriging, swathWidth, monitor);
  if (layout.thickness)
    summary.thicknessChecks = checksOf(groups, &PartPlan::thicknessKriging, swathWidth, monitor);
  Stage counting(monitor, kSimulated, 1);
  BlockCount(groups, summary.grid, layout, options, monitor).run(sink, summary, counting);
  reportChecks(summary, monitor);
  return summary;
}

}  // namespace orestat
