#include "geostat/resources/group_estimate.h"

#include <algorithm>
#include <cmath>

#include "geostat/classes/classes.h"
#include "geostat/counting/error_classes.h"
#include "geostat/resources/findings.h"
#include "geostat/simulation/domain_simulator.h"

namespace orestat {
namespace {

/// Each domain's samples. Named domains keep them apart; a plain boundary does not.
std::vector<ResourceSamples> splitByDomain(const ResourceSamples& samples, const Domains& domains,
                                           Monitor& monitor) {
  std::vector<std::vector<std::size_t>> indices(domains.count());
  std::size_t outside = 0;
  for (std::size_t i = 0; i < samples.samples.size(); ++i) {
    const int domain = domains.named() ? domains.at(samples.samples[i].at) : 0;
    if (domain == kNone) {
      ++outside;
    } else {
      indices[domain].push_back(i);
    }
  }
  if (outside == samples.samples.size())
    throw Error(i18n("No sample lies in any domain. Check that both layers have their true CRS."));
  if (outside > 0)
    monitor.warn(i18n("%1 samples lie outside every domain and are not used.", outside));
  std::vector<ResourceSamples> parts(indices.size());
  std::ranges::transform(indices, parts.begin(),
                         [&](const auto& own) { return samples.select(own); });
  return parts;
}

/// Runs a step, and puts the prefix before the text of any Error.
void naming(const std::string& prefix, const std::function<void()>& step) {
  try {
    step();
  } catch (const Error& failure) {
    throw Error(prefix + failure.what());
  }
}

}  // namespace

GroupEstimate::GroupEstimate(const ResourceSamples& samples, std::optional<std::string> name,
                             const Polygon& drilledGround, const Grid& grid,
                             const VariableLayout& layout, const ResourceOptions& options,
                             Monitor& monitor)
    : name_(std::move(name)),
      grid_(grid),
      layout_(layout),
      options_(options),
      drilledGround_(drilledGround),
      holes_(locationsOf(samples.samples)),
      spacing_(typicalSpacing(samples.samples)) {
  const std::string prefix = prefixOf({name_});
  Stage named(monitor, 0, 1, prefix);
  std::vector<ResourceSamples> parts;
  naming(prefix, [&] {
    parts = splitByDomain(samples, options.domains, named);
    std::vector<Samples> holes(parts.size());
    std::ranges::transform(parts, holes.begin(), &ResourceSamples::samples);
    area_.emplace(grid, drilledGround, holes, options, named);
  });
  requireSimulationFits(real(blocks().size()) * square(options.discretisation.value_or(2)), 1);
  if (blocks().empty()) return;
  warnIfOutsideDiffers(samples.samples, options.domains, named);
  planParts(parts, monitor);
  chooseDiscretisation(named);
}

void GroupEstimate::estimate(const std::filesystem::path& scratchFile, Monitor& monitor) {
  const std::string prefix = prefixOf({name_});
  Stage named(monitor, 0, 1, prefix);
  if (!blocks().empty()) {
    const Support support = Support::ofCell(grid_.cellWidth, grid_.cellHeight, discretisation_);
    std::vector<Target> targets;
    for (const ReportedArea::Block& block : blocks())
      targets.push_back({grid_.centre(block.cell), &support, block.domain});
    Stage kriging(named, 0, 0.08);
    naming(prefix, [&] { estimatePlainly(targets, kriging); });
    Stage simulating(named, 0.08, 1);
    simulate(targets, scratchFile, simulating);
    if (!options_.classSpacings.empty()) classifyBySpacing(monitor);
    if (options_.production) classifyByError(monitor);
  }
  reportArea(area_->summary, named);
}

void GroupEstimate::planParts(const std::vector<ResourceSamples>& parts, Monitor& monitor) {
  plans_.resize(parts.size());
  for (std::size_t d = 0; d < parts.size(); ++d) {
    const Scope scope{
        name_, options_.domains.named() ? std::optional(options_.domains.name(d)) : std::nullopt};
    Stage stage(monitor, share(d, parts.size()), share(d + 1, parts.size()), prefixOf(scope));
    if (parts[d].samples.empty()) stage.warn(i18n("It has no samples, so it stays empty."));
    if (std::ranges::count(blocks(), static_cast<int>(d), &ReportedArea::Block::domain) == 0)
      continue;
    if (scope != Scope{}) stage.info(i18n("%1 samples.", parts[d].samples.size()));
    naming(prefixOf(scope), [&] {
      plans_[d] = std::make_unique<PartPlan>(parts[d], scope, area_->polygons[d], grid_, layout_,
                                             options_, stage);
    });
  }
}

// The nugget is averaged by formula, so the points need only follow the variogram's shortest range
// and, where blocks are wider than the drilling, the holes. The number of blocks plays no part.
void GroupEstimate::chooseDiscretisation(Monitor& monitor) {
  constexpr double kMostNodes = 1e7;
  const double side = std::max(grid_.cellWidth, grid_.cellHeight);
  double wanted = spacing_ > 0 ? 1.5 * side / spacing_ : 0;
  for (const auto& plan : plans_) {
    for (std::size_t v = 0; plan && v < plan->summary.variables.size(); ++v) {
      for (const Structure& part : plan->summary.variables[v].model.structures) {
        // Midpoints leave a variance of about half the variogram's rise over a block, over n cubed.
        if (part.shape != Shape::kNugget)
          wanted =
              std::max(wanted, std::cbrt(100 * part.sill() * part.unitGamma(side / part.minor / 2) *
                                         std::max(1.0, side / part.minor)));
      }
    }
  }
  const double fits = std::floor(std::sqrt(kMostNodes / real(blocks().size())));
  discretisation_ = options_.discretisation.value_or(
      static_cast<int>(std::clamp(std::ceil(wanted), 2.0, std::min(8.0, fits))));
  monitor.info(i18n("Each block is %1 x %1 points.", discretisation_));
}

Plan GroupEstimate::kriging(DomainPlan PartPlan::*variable) const {
  Plan plan = Plan::forDomains(plans_.size());
  for (std::size_t d = 0; d < plans_.size(); ++d) {
    if (plans_[d]) plan.domains[d] = (*plans_[d]).*variable;
  }
  return plan;
}

Inspection::Group GroupEstimate::inspection() const {
  Plan plan =
      kriging(layout_.elements.empty() ? &PartPlan::thicknessKriging : &PartPlan::gradeKriging);
  plan.domains.resize(options_.domains.count(), {shared({}), {}, nullptr});
  return {name_.value_or(""), std::move(plan), discretisation_};
}

void GroupEstimate::estimatePlainly(const std::vector<Target>& targets, Monitor& monitor) {
  const bool hasGrade = !layout_.elements.empty();
  const Plan plan = kriging(hasGrade ? &PartPlan::gradeKriging : &PartPlan::thicknessKriging);
  const Estimates kriged = estimateTargets(plan, targets, monitor);
  // Unless they are the estimate, kriged blocks that overshoot harm nothing.
  Tally tally = kriged.tally;
  tally.noThickness = 0;
  if (options_.gradeModels.empty()) tally.overshot = 0;
  tally.report(monitor);

  Silent silent(monitor);
  const std::vector<double> estimates = kriged.band("estimate");
  const std::vector<double> variances = kriged.band("variance");
  const std::vector<double> thicknesses =
      !hasGrade ? estimates
      : layout_.thickness
          ? estimateTargets(kriging(&PartPlan::thicknessKriging), targets, silent).band("estimate")
          : std::vector(targets.size(), options_.thickness.value_or(1));
  std::vector<std::unique_ptr<PointIndex>> indices;
  for (const auto& part : plans_)
    indices.push_back(part ? std::make_unique<PointIndex>(part->model.places, &monitor) : nullptr);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    if (i % 4096 == 0) monitor.stopIfCancelled();
    const PartSummary& part = plans_[targets[i].domain]->summary;
    const Samples& samples = options_.appliesCapping ? part.capped : part.uncapped;
    plain_.push_back(
        {!std::isnan(variances[i]), hasGrade ? estimates[i] : kNoValue,
         std::max(thicknesses[i], 0.0), variances[i],
         &samples[indices[targets[i].domain]->nearest(targets[i].at, 1).front().index]});
    if (!plain_.back().found)
      area_->summary.withoutGrade += blocks()[i].fraction * grid_.cellArea();
  }
}

void GroupEstimate::simulate(const std::vector<Target>& targets,
                             const std::filesystem::path& scratchFile, Monitor& monitor) {
  std::vector<DomainModel> models;
  for (const auto& plan : plans_) models.push_back(plan ? std::move(plan->model) : DomainModel{});
  std::vector<const Target*> pointers(targets.size());
  std::ranges::transform(targets, pointers.begin(), [](const Target& target) { return &target; });
  SimulationOptions simulation = options_.simulation;
  simulation.scratchFile = scratchFile;
  realisations_.emplace(models, pointers, simulation, monitor);
}

double GroupEstimate::tonnesFactor(std::size_t block) const {
  if (!plain_[block].found) return 0;
  return options_.units.tonnes(blocks()[block].fraction * grid_.cellArea(),
                               options_.thickness.value_or(1),
                               layout_.density ? 1 : options_.density);
}

// Each domain is classified by its own holes.
void GroupEstimate::classifyBySpacing(const Monitor& monitor) {
  classes_.resize(blocks().size());
  for (int domain = 0; domain < static_cast<int>(plans_.size()); ++domain) {
    if (!plans_[domain]) continue;
    std::vector<double> spacings(grid_.cells(), kNoValue);
    for (const ReportedArea::Block& block : blocks()) {
      if (block.domain == domain) spacings[block.cell] = block.spacing;
    }
    const std::vector<int> byCell =
        classesBySpacing(grid_, spacings, options_.classSpacings, monitor);
    for (std::size_t i = 0; i < blocks().size(); ++i) {
      if (blocks()[i].domain == domain) classes_[i] = byCell[blocks()[i].cell];
    }
  }
}

void GroupEstimate::forEachRealisation(
    const Monitor& monitor,
    const std::function<void(const std::vector<double>&, const std::vector<double>&)>& visit) {
  const std::vector<double>& factors = options_.contents.equivalent;
  std::vector<Floats> batch;
  for (std::size_t r = 0; r < options_.simulation.realisations; ++r) {
    monitor.stopIfCancelled();
    if (r % kBatch == 0) batch = realisations()->readBatch(r / kBatch, 0, blocks().size());
    std::vector<double> tonnes(grid_.cells(), 0.0);
    std::vector<double> metal = tonnes;
    for (std::size_t i = 0; i < blocks().size(); ++i) {
      const auto value = [&](std::optional<std::size_t> variable) {
        return variable ? batch[i * layout_.count + *variable][r % kBatch] : 1.0;
      };
      const double mass = tonnesFactor(i) * value(layout_.thickness) * value(layout_.density);
      double grade = !factors.empty()           ? 0
                     : layout_.elements.empty() ? 1
                                                : value(layout_.elements.front());
      for (std::size_t k = 0; k < factors.size(); ++k)
        grade += factors[k] * value(layout_.elements[k]);
      tonnes[blocks()[i].cell] += mass;
      metal[blocks()[i].cell] += mass * grade;
    }
    visit(tonnes, metal);
  }
}

void GroupEstimate::classifyByError(const Monitor& monitor) {
  std::vector<double> meanTonnes(grid_.cells(), 0.0);
  std::vector<double> meanMetal = meanTonnes;
  const double count = real(options_.simulation.realisations);
  forEachRealisation(monitor,
                     [&](const std::vector<double>& tonnes, const std::vector<double>& metal) {
                       for (std::size_t cell = 0; cell < tonnes.size(); ++cell) {
                         meanTonnes[cell] += tonnes[cell] / count;
                         meanMetal[cell] += metal[cell] / count;
                       }
                     });
  ErrorClasses errors(grid_, meanTonnes, meanMetal, options_.production.value_or(0), monitor);
  forEachRealisation(monitor, [&](const std::vector<double>&, const std::vector<double>& metal) {
    errors.add(metal);
  });
  std::vector<int> byCell = errors.classes();
  // A well-known square must not vouch for a block at its edge that no hole comes near.
  for (std::size_t i = 0; i < blocks().size(); ++i) {
    if (byCell[blocks()[i].cell] != kNone && blocks()[i].distance > spacing_ && !inDrilledGround(i))
      byCell[blocks()[i].cell] = kInferred;
  }
  byCell = smoothedClasses(grid_, std::move(byCell), spacing_, monitor);
  for (const ReportedArea::Block& block : blocks())
    classes_.push_back(std::max(byCell[block.cell], kUnclassified));
}

Samples GroupEstimate::samplesInArea() const {
  Samples all;
  for (const auto& plan : plans_) {
    if (plan) append(all, plan->inArea);
  }
  return all;
}

GroupSummary GroupEstimate::summary() const {
  GroupSummary made{name_, area_->summary, holes_, discretisation_};
  for (const auto& plan : plans_) {
    if (plan) made.parts.push_back(plan->summary);
  }
  return made;
}

}  // namespace orestat
