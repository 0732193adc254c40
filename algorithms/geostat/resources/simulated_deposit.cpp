#include "geostat/resources/simulated_deposit.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include "geostat/geometry/point_index.h"
#include "geostat/resources/deposit_kriging.h"
#include "geostat/resources/group_plan.h"

namespace orestat {
namespace {

/// The groups' scratch files, read as one model.
class SimulatedStore final : public RealisationStore {
 public:
  /// `variables` says which of the simulated ones is each stored one.
  void add(Realisations realisations, std::size_t blocks, std::vector<std::size_t> variables) {
    const std::size_t first = groups_.empty() ? 0 : groups_.back().end;
    groups_.push_back({std::move(realisations), first, first + blocks, std::move(variables)});
  }

  [[nodiscard]] std::vector<float> read(std::size_t firstBlock, std::size_t blocks) override {
    std::vector<float> values;
    const std::size_t end = firstBlock + blocks;
    for (auto group = std::ranges::upper_bound(groups_, firstBlock, {}, &Group::end);
         group != groups_.end() && group->first < end; ++group) {
      const std::size_t from = std::max(firstBlock, group->first);
      const std::vector<float> own =
          group->realisations.read(from - group->first, std::min(end, group->end) - from);
      const std::size_t count = group->realisations.count();
      for (std::size_t at = 0; at < own.size(); at += group->realisations.variables() * count) {
        for (const std::size_t variable : group->variables) {
          const float* first = &own[at + variable * count];
          values.insert(values.end(), first, first + count);
        }
      }
    }
    return values;
  }

 private:
  struct Group {
    Realisations realisations;
    std::size_t first;
    std::size_t end;
    std::vector<std::size_t> variables;
  };

  std::vector<Group> groups_;
};

/// Each part stands in the place of a domain.
std::vector<Target> targetsOf(const GroupPlan& plan, const Grid& grid, const Support& support) {
  std::vector<Target> targets;
  targets.reserve(plan.blocks.size());
  for (const DepositBlock& block : plan.blocks)
    targets.push_back({grid.centre(block.cell), &support, static_cast<int>(block.part)});
  return targets;
}

/// Ordinary kriging in each of a group's parts.
struct GroupKriging {
  GroupKriging(const GroupPlan& plan, const DepositVariables& variables, const Monitor& monitor) {
    for (const PartPlan& part : plan.parts) {
      main.domains.push_back(krigingOf(part.part, variables, monitor));
      thickness.domains.push_back(variables.hasGrade ? part.thicknessKriging : main.domains.back());
    }
  }

  Plan main;
  /// It has no estimators unless the thickness is simulated.
  Plan thickness;
};

std::vector<PlainEstimates> estimatePlainly(const GroupPlan& plan, const GroupKriging& kriging,
                                            const ResourceOptions& options, Monitor& monitor) {
  const Grid& grid = options.grid;
  const DepositVariables& variables = options.variables;
  const Support support =
      Support::ofCell(grid.cellWidth, grid.cellHeight, plan.group.discretisation);
  const std::vector<Target> targets = targetsOf(plan, grid, support);
  const Estimates kriged = estimateTargets(kriging.main, targets, monitor);
  // Unless they are the estimate, kriged blocks that overshoot harm nothing.
  Tally tally = kriged.tally;
  tally.noThickness = 0;
  if (options.planning.models.empty()) tally.overshot = 0;
  tally.report(monitor);

  Silent silent(monitor);
  const std::vector<double> estimates = kriged.band("estimate");
  const std::vector<double> variances = kriged.band("variance");
  const std::vector<double> thicknesses =
      !variables.hasGrade   ? estimates
      : variables.thickness ? std::vector(targets.size(), *variables.thickness)
                            : estimateTargets(kriging.thickness, targets, silent).band("estimate");
  std::vector<std::unique_ptr<PointIndex>> indices;
  for (const PartPlan& part : plan.parts)
    indices.push_back(std::make_unique<PointIndex>(part.model.places, &monitor));
  std::vector<PlainEstimates> plain;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    if (i % 4096 == 0) monitor.stopIfCancelled();
    plain.push_back({variables.hasGrade ? estimates[i] : kNoValue, std::max(thicknesses[i], 0.0),
                     variances[i],
                     indices[targets[i].domain]->nearest(targets[i].at, 1).front().index});
  }
  return plain;
}

bool cutsAny(const GroupPlan& plan) {
  return plan.layout.otherCapping && std::ranges::any_of(plan.parts, [](const PartPlan& part) {
           return part.summary.capEffect.outliers > 0;
         });
}

/// Uses the plan's models up.
Realisations simulate(GroupPlan& plan, std::size_t index, const ResourceOptions& options,
                      Monitor& monitor) {
  std::vector<DomainModel> models;
  // Rocks have their variables after the layout's, and all the parts must give the same ones.
  const bool dropsOther = plan.layout.otherCapping && !cutsAny(plan) &&
                          std::ranges::none_of(plan.parts, [](const PartPlan& part) {
                            return part.model.mixer != nullptr;
                          });
  for (PartPlan& part : plan.parts) {
    models.push_back(std::move(part.model));
    if (dropsOther) models.back().variables.pop_back();
  }
  const Grid& grid = options.grid;
  const Support support = Support::ofCell(grid.cellWidth, grid.cellHeight, plan.discretisation);
  const std::vector<Target> targets = targetsOf(plan, grid, support);
  std::vector<const Target*> pointers(targets.size());
  std::ranges::transform(targets, pointers.begin(), [](const Target& target) { return &target; });
  SimulationOptions simulation = options.simulation;
  simulation.scratchFile += std::to_string(index);
  return {models, pointers, simulation, monitor};
}

void validate(const Plan& kriging, Validation& all, const Monitor& monitor) {
  constexpr std::size_t kMostValidated = 20000;
  Silent silent(monitor);
  const Validation own = crossValidate(kriging, silent, {kMostValidated});
  append(all.samples, own.samples);
  append(all.domains, own.domains);
  append(all.estimates.values, own.estimates.values);
  all.estimates.bands = own.estimates.bands;
}

/// Gathers the groups into one deposit.
class DepositBuilder {
 public:
  DepositBuilder(const std::vector<SampleGroup>& groups, const ResourceOptions& options)
      : options_(options), deposit_{{.model = emptyModel(groups, options)}} {}

  void add(const SampleGroup& group, Monitor& monitor) {
    Stage planning(monitor, 0, 0.35);
    GroupPlan plan = planGroup(group, options_, planning);
    Stage estimating(monitor, 0.35, 1, prefixOf({group.name}));
    if (!plan.blocks.empty())
      namingErrors(prefixOf({group.name}), [&] { estimate(plan, group.index, estimating); });

    ResourceSummary& summary = deposit_.summary;
    DepositModel& model = summary.model;
    append(summary.findings, plan.findings);
    if (const double missing = plan.area.withoutGrade / plan.area.polygon.area(); missing > 1e-6)
      summary.findings.push_back({Finding::kAreaWithoutGrade, {group.name}, {}, 0, missing});
    summary.groups.push_back({group.name, plan.area, locationsOf(group.samples.samples)});
    for (DepositBlock& block : plan.blocks) block.part += model.parts.size();
    append(model.blocks, plan.blocks);
    model.groups[group.index] = plan.group;
    for (PartPlan& part : plan.parts) {
      model.parts.push_back(std::move(part.part));
      summary.groups.back().parts.push_back(std::move(part.summary));
      append(inArea_, part.inArea);
    }
    append(samples_, group.samples.samples);
  }

  SimulatedDeposit finish() {
    requireSomeBlocks();
    ResourceSummary& summary = deposit_.summary;
    summary.model.store = store_;
    if (cutsAny_) deposit_.otherCapping = otherCapping_;
    const double width = Swath::suitedWidth(sorted(std::move(samples_)));
    if (options_.variables.hasGrade) summary.gradeChecks = {Swath(inArea_, width), gradeErrors_};
    if (!options_.variables.thickness)
      summary.thicknessChecks = {Swath(thicknessesOf(inArea_), width), thicknessErrors_};
    return std::move(deposit_);
  }

 private:
  void estimate(GroupPlan& plan, std::size_t index, Monitor& monitor) {
    Stage kriging(monitor, 0, 0.08);
    const GroupKriging plans(plan, options_.variables, monitor);
    const std::vector<PlainEstimates> plain = estimatePlainly(plan, plans, options_, kriging);
    for (std::size_t i = 0; i < plain.size(); ++i) {
      DepositBlock& block = plan.blocks[i];
      block.isEstimated = !std::isnan(plain[i].krigingVariance);
      if (!block.isEstimated) plan.area.withoutGrade += block.fraction * options_.grid.cellArea();
    }
    append(deposit_.plain, plain);
    if (options_.variables.hasGrade) validate(plans.main, gradeErrors_, monitor);
    if (!options_.variables.thickness) validate(plans.thickness, thicknessErrors_, monitor);

    Stage simulating(monitor, 0.08, 1);
    const Realisations realisations = simulate(plan, index, options_, simulating);
    std::vector<std::size_t> variables = plan.layout.stored();
    append(variables, plan.layout.overAndWithin);
    for (std::size_t k = 0; k < options_.variables.countInRocks(); ++k)
      variables.push_back(plan.layout.count + k);
    store_->add(realisations, plan.blocks.size(), variables);
    if (cutsAny(plan)) variables.front() = plan.layout.count - 1;
    otherCapping_->add(realisations, plan.blocks.size(), variables);
    cutsAny_ = cutsAny_ || cutsAny(plan);
  }

  void requireSomeBlocks() const {
    const ResourceSummary& summary = deposit_.summary;
    if (std::ranges::any_of(summary.model.blocks, &DepositBlock::isEstimated)) return;
    for (const Finding& finding : summary.findings) {
      if (finding.kind == Finding::kLeftOut)
        throw Error(prefixOf(finding.scope) + TooFewSamples(finding.count).what());
    }
    if (std::ranges::any_of(summary.groups, [](const auto& one) { return one.area.tooFar > 0; })) {
      throw Error(
          i18n("No block's centre lies within MAX_DISTANCE of a sample. Raise it, or use smaller "
               "cells."));
    }
    throw Error(
        i18n("Nothing was estimated. Check that the targets lie within the boundary and the search "
             "radius."));
  }

  const ResourceOptions& options_;
  SimulatedDeposit deposit_;
  std::shared_ptr<SimulatedStore> store_ = std::make_shared<SimulatedStore>();
  std::shared_ptr<SimulatedStore> otherCapping_ = std::make_shared<SimulatedStore>();
  bool cutsAny_ = false;
  Samples samples_;
  Samples inArea_;
  Validation gradeErrors_;
  Validation thicknessErrors_;
};

}  // namespace

DepositModel emptyModel(const std::vector<SampleGroup>& groups, const ResourceOptions& options) {
  constexpr std::size_t kMostCells = 20000000;
  if (options.grid.cells() > kMostCells) {
    throw Error(
        i18n("The grid would have %1 cells; the limit for a resource is 20,000,000. Use a larger "
             "CELL_SIZE or a smaller EXTENT.",
             options.grid.cells()));
  }
  DepositModel model{
      options.grid, options.units, options.variables, options.simulation.realisations, {}};
  for (const SampleGroup& group : groups) model.groups.push_back({group.name.value_or("")});
  for (std::size_t d = 0; d < options.domains.count() && options.domains.named(); ++d)
    model.domains.push_back(options.domains.name(d));
  return model;
}

DepositModel plannedModel(const std::vector<SampleGroup>& groups, const ResourceOptions& options,
                          Monitor& monitor) {
  DepositModel model = emptyModel(groups, options);
  for (const SampleGroup& group : groups) {
    GroupPlan plan = planGroup(group, options, monitor);
    model.groups[group.index] = plan.group;
    for (PartPlan& part : plan.parts) model.parts.push_back(std::move(part.part));
  }
  return model;
}

SimulatedDeposit simulateDeposit(const std::vector<SampleGroup>& groups,
                                 const ResourceOptions& options, Monitor& monitor) {
  DepositBuilder builder(groups, options);
  for (const SampleGroup& group : groups) {
    Stage stage(monitor, share(group.index, groups.size()), share(group.index + 1, groups.size()));
    builder.add(group, stage);
  }
  return builder.finish();
}

}  // namespace orestat
