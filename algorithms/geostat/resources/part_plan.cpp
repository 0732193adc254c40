#include "geostat/resources/part_plan.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "geostat/fitting/auto_fit.h"
#include "geostat/fitting/cluster_search.h"
#include "geostat/fitting/implied_model.h"
#include "geostat/gaussian/disjunctive_kriging.h"
#include "geostat/resources/findings.h"
#include "geostat/samples/declustering.h"

namespace orestat {
namespace {

constexpr std::size_t kHermiteOrder = 30;

DomainPlan krigingPlan(const SharedSamples& samples, const VariogramModel& model,
                       const SearchOptions& search, bool withThickness, const Monitor& monitor) {
  Silent silent(monitor);
  return {samples, search,
          std::make_shared<LinearKriging>(KrigingSolver({samples, model}, search, silent),
                                          LinearKrigingOptions{withThickness})};
}

}  // namespace

Samples thicknessesOf(Samples samples) {
  for (Sample& sample : samples) sample.value = std::exchange(sample.thickness, 1);
  return samples;
}

PartPlan::PartPlan(ResourceSamples samples, const Scope& scope, const Polygon& area,
                   const Grid& grid, const VariableLayout& layout, const ResourceOptions& options,
                   Monitor& monitor)
    : summary{scope}, options_(options) {
  if (withoutBarren(samples.samples).empty())
    throw Error(i18n("Every thickness is 0. Check THICKNESS_FIELD."));
  decluster(samples.samples, area, monitor);
  cap(monitor);
  samples.samples = options.appliesCapping ? summary.capped : summary.uncapped;
  for (Sample& sample : inArea) sample.value = sampleAt(samples.samples, sample.at)->value;

  const bool hasGrade = !layout.elements.empty();
  const SharedSamples kriged = shared(hasGrade ? samples.samples : thicknessesOf(samples.samples));
  const Samples values = withoutBarren(*kriged);
  const std::optional<VariogramModel> given = givenModel(options.gradeModels, "MODEL");
  const auto variogram = givenVariogram(values, monitor);
  requireSearchFits(*kriged, options.searchFor({}));
  if (values.size() < kFewestToFit && !variogram && !allEqual(values)) {
    throw Error(
        i18n("There are %1 samples in ore, too few to find a variogram (at least %2). Give a "
             "MODEL, or estimate them together with other samples.",
             values.size(), kFewestToFit));
  }

  Stage drawing(monitor, 0, 0.7);
  VariableChain chain(samples, options.appliesCapping ? summary.uncapped : summary.capped, layout,
                      options, variogram, scope.group.value_or("") + scope.domain.value_or(""),
                      drawing);
  model = std::move(chain.model);
  summary.variables = std::move(chain.summaries);

  Stage fitting(monitor, 0.7, 1, i18n("For the kriging: "));
  summary.modelWasGiven = given.has_value();
  summary.krigingModel =
      given ? *given
            : fittedModel(values, summary.variables[hasGrade && layout.thickness ? 1 : 0], fitting);
  if (given) checkSill(*given, values, monitor);
  chooseSearch(kriged, area, grid, monitor);
  if (!given)
    summary.search = guardedAgainstClusters(kriged, summary.krigingModel, summary.search, monitor);
  (hasGrade ? gradeKriging : thicknessKriging) = krigingPlan(
      kriged, summary.krigingModel, summary.search, hasGrade && layout.thickness, monitor);
  if (hasGrade && layout.thickness) {
    const SharedSamples thicknesses = shared(thicknessesOf(samples.samples));
    Silent silent(monitor);
    const VariogramModel own = fittedModel(*thicknesses, summary.variables.front(), silent);
    thicknessKriging = krigingPlan(thicknesses, own, {.ellipse = own.anisotropy()}, false, monitor);
  }
  reportPart(summary, options, monitor);
}

void PartPlan::decluster(const Samples& samples, const Polygon& area, Monitor& monitor) {
  if (options_.hasWeights && std::ranges::max(samples, {}, &Sample::weight).weight == 0)
    throw Error(i18n("Every weight is 0. Choose another WEIGHT_FIELD."));
  // Samples stand only for ground that is reported, so those outside it have no say in its checks.
  summary.uncapped = options_.hasWeights ? samples : declustered(samples, area, monitor);
  const PolygonLocator locator(area);
  std::ranges::copy_if(summary.uncapped, std::back_inserter(inArea), [&](const Sample& sample) {
    return locator.contains(sample.at) || locator.touches(sample.at);
  });
  if (inArea.empty()) return;
  Silent silent(monitor);
  if (!options_.hasWeights && inArea.size() < samples.size())
    inArea = declustered(std::move(inArea), area, silent);
  double total = 0;
  for (const Sample& sample : inArea) total += sample.weight;
  for (Sample& sample : inArea) sample.weight *= total > 0 ? area.area() / total : 0;
}

void PartPlan::cap(Monitor& monitor) {
  summary.capped = summary.uncapped;
  const bool canJudge = options_.appliesCapping || withoutBarren(summary.uncapped).size() >= 3;
  if (options_.contents.elements.empty() || !canJudge) return;
  Stage stage(monitor, 0, 0);
  summary.capped = capOutliers(summary.uncapped, options_.capping, stage);
  summary.capEffect = effectOfCapping(summary.uncapped, summary.capped);
}

std::optional<VariogramModel> PartPlan::givenModel(const ModelBook& book,
                                                   const char* parameter) const {
  auto entry = book.find(summary.scope.domain.value_or(""));
  if (entry == book.end()) entry = book.find("");
  if (entry == book.end()) return std::nullopt;
  if (entry->second.size() > 1 || entry->second.front().variables() > 1) {
    throw Error(i18n(
        "%1 holds several models, or a model of several variables. Give one model of FIELD alone.",
        parameter));
  }
  return entry->second.front();
}

std::optional<VariableChain::GivenVariogram> PartPlan::givenVariogram(const Samples& values,
                                                                      Monitor& monitor) const {
  const std::optional<VariogramModel> scores = givenModel(options_.scoreModels, "SCORE_MODEL");
  const std::optional<VariogramModel> grades = givenModel(options_.gradeModels, "MODEL");
  if (scores) {
    scores->requireSill(i18n("Simulation"));
    return {{scoreCorrelogram(*scores, monitor), VariableSummary::kGiven}};
  }
  if (!grades || grades->isFlat() || allEqual(values)) return std::nullopt;
  const Anamorphosis anamorphosis = Anamorphosis::of(Distribution(valuesOf(values)), kHermiteOrder);
  return {{scoreCorrelogram(
               impliedScoreModel(*grades, anamorphosis, depositSize(locationsOf(values))), monitor),
           VariableSummary::kImpliedByModel}};
}

VariogramModel PartPlan::fittedModel(const Samples& values, const VariableSummary& simulated,
                                     Monitor& monitor) const {
  if (values.size() >= kFewestToFit && !allEqual(values))
    return fitAutomatically(values, {}, monitor).model;
  const double variance = Distribution(valuesOf(values)).variance();
  return neatened(simulated.model.structures.empty()
                      ? VariogramModel{{{Shape::kNugget, {variance}}}}
                      : simulated.model.scaled(variance));
}

void PartPlan::chooseSearch(const SharedSamples& samples, const Polygon& area, const Grid& grid,
                            Monitor& monitor) {
  // Fewer would make the kriged blocks patchy, whatever the scores say.
  constexpr std::size_t kFewestNeighbours = 12;
  SearchOptions& search = summary.search = options_.searchFor(summary.krigingModel.anisotropy());
  std::vector<double> counts = usualSampleCounts();
  std::erase_if(counts, [&](double count) {
    return count < real(std::max(kFewestNeighbours, search.minSamples));
  });
  if (!options_.choosesSampleCount || summary.krigingModel.isFlat() || counts.empty() ||
      area.empty())
    return;
  summary.neighbourhoods = scoreNeighbourhoods(samples, summary.krigingModel, search, area,
                                               {grid.cellWidth, grid.cellHeight}, counts, monitor);
  search.maxSamples = enoughSamples(summary.neighbourhoods).samples;
}

}  // namespace orestat
