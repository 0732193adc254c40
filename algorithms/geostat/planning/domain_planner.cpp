#include "geostat/planning/domain_planner.h"

#include <algorithm>
#include <utility>

#include "geostat/fitting/cluster_search.h"
#include "geostat/fitting/coregionalisation.h"
#include "geostat/kriging/solver.h"
#include "geostat/samples/declustering.h"

namespace orestat {

SearchOptions SearchChoice::along(Anisotropy ellipse) const {
  SearchOptions search = options;
  search.ellipse = {ratio.value_or(ellipse.ratio), azimuth.value_or(ellipse.azimuth)};
  return search;
}

std::vector<VariogramModel> modelsOf(const ModelBook& book, const std::string& domain) {
  for (const std::string& key : {domain, std::string()}) {
    if (book.contains(key)) return book.at(key);
  }
  return {};
}

DomainPlanner::DomainPlanner(const PlanningOptions& options, std::string domain, Samples own,
                             Monitor& monitor)
    : Stage(monitor, 0, 1),
      name(std::move(domain)),
      samples(shared(std::move(own))),
      options_(options) {}

std::optional<VariogramModel> DomainPlanner::givenModel() const {
  const std::vector<VariogramModel> given = givenModels();
  if (given.size() > 1)
    throw Error(i18n("MODEL holds %1 models split by ';'. Give one.", given.size()));
  return given.empty() ? std::nullopt : std::optional(given.front());
}

AutoFit DomainPlanner::fit(const Samples& values, const std::string& variable,
                           const std::optional<VariogramModel>& given, bool areScores,
                           const VariogramSummary* drawn) {
  requireSearchFits(*samples, options_.search.along({}));
  const auto primary = ofVariable(values, 0);
  const auto variables = values.empty() ? 1 : static_cast<std::size_t>(values.back().variable) + 1;
  AutoFit chosen;
  if (given) {
    if (given->variables() != variables) {
      throw Error(i18n("MODEL is for %1 variables, but there are %2. Each sill needs %3 numbers.",
                       given->variables(), variables, variables * (variables + 1) / 2));
    }
    chosen.model = *given;
  } else if (primary.empty()) {
    // Any weights give barren holes a thickness of 0.
    info(i18n("Every hole is barren, so it holds no ore."));
    chosen.model = {{{Shape::kNugget, {1}}}};
  } else {
    info(i18n("No model was given, so one is fitted to %1.", variable));
    chosen = fitAutomatically(primary, {.areScores = areScores, .drawn = drawn}, *this);
    if (variables > 1) chosen.model = fitCoregionalisation(values, chosen, {}, *this);
  }
  return chosen;
}

SearchOptions DomainPlanner::guarded(const SearchOptions& search, const VariogramModel& model) {
  return givenModels().empty() ? guardedAgainstClusters(samples, model, search, *this) : search;
}

Samples DomainPlanner::weighted(const Polygon& area) {
  if (!options_.hasWeights) return declustered(*samples, area, *this);
  if (std::ranges::max(*samples, {}, &Sample::weight).weight == 0)
    throw Error(i18n("Every weight is 0. Choose another WEIGHT_FIELD."));
  return *samples;
}

std::vector<std::vector<std::size_t>> splitByDomain(const Samples& samples, const Domains& domains,
                                                    Monitor& monitor) {
  std::vector<std::vector<std::size_t>> indices(domains.count());
  std::size_t inside = 0;
  std::size_t outside = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const int domain = domains.named() ? domains.at(samples[i].at) : 0;
    if (domain != kNone) indices[domain].push_back(i);
    if (samples[i].variable == 0) ++(domain == kNone ? outside : inside);
  }
  if (inside == 0)
    throw Error(i18n("No sample lies in any domain. Check that both layers have their true CRS."));
  if (outside > 0)
    monitor.warn(i18n("%1 samples lie outside every domain and are not used.", outside));
  return indices;
}

void namingErrors(const std::string& prefix, const std::function<void()>& step) {
  try {
    step();
  } catch (const Error& failure) {
    throw Error(prefix + failure.what());
  }
}

void requireSomeOre(const Samples& samples) {
  if (withoutBarren(ofVariable(samples, 0)).empty())
    throw Error(i18n("Every thickness is 0. Check THICKNESS_FIELD."));
}

}  // namespace orestat
