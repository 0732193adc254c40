#include "processing/estimation/domain_setup.h"

#include "geostat/fitting/auto_fit.h"
#include "geostat/fitting/cluster_search.h"
#include "geostat/fitting/coregionalisation.h"
#include "geostat/kriging/solver.h"
#include "geostat/samples/declustering.h"
#include "ui/report/variogram_section.h"

namespace orestat {
namespace {

std::string prefixFor(const std::string& domain) {
  return domain.empty() ? "" : i18n("Domain %1: ", domain);
}

}  // namespace

ModelRecord::ModelRecord(const Inputs& inputs, const Domains& domains, const Parameter& source)
    : given(parseModelBook(inputs.text(source))) {
  if (given.empty() && inputs.has(source)) {
    throw Error(i18n("MODEL holds no model. Write one, or leave MODEL empty to have it fitted."));
  }
  for (const auto& [name, models] : given) {
    if (!name.empty() && std::ranges::count(domains.areas(), name, &Domains::Area::name) == 0) {
      throw Error(
          i18n("MODEL names the domain '%1', which BOUNDARY does not have. Check its spelling "
               "and DOMAIN_FIELD.",
               name));
    }
  }
}

SearchOptions readSearch(const Inputs& inputs, Anisotropy ellipse, std::size_t maxSamples) {
  if (inputs.count(kMaxPerHole) > 0 && !inputs.has(kHoleField)) {
    throw Error(i18n("MAX_PER_HOLE needs the hole ids. Set HOLE_FIELD too."));
  }
  SearchOptions options{
      .maxSamples = inputs.count(kMaxSamples.byDefault(real(maxSamples))),
      .minSamples = inputs.count(kMinSamples),
      .radius = inputs.optionalNumber(kSearchRadius).value_or(kInfinity),
      .ellipse = {inputs.optionalNumber(kSearchRatio).value_or(ellipse.ratio),
                  inputs.optionalNumber(kSearchAzimuth).value_or(ellipse.azimuth)},
      .sectors = std::max<std::size_t>(inputs.count(kSectors), 1),
      .maxPerSector = inputs.count(kMaxPerSector),
      .maxPerHole = inputs.count(kMaxPerHole)};
  for (const double multiple : distinctNumbers(inputs, kSearchPasses)) {
    if (multiple > 1) options.passes.push_back(multiple);
  }
  options.validate();
  return options;
}

DomainSetup::DomainSetup(Run& theRun, const Study& theStudy, std::size_t domain, Samples own,
                         ModelRecord& models, Monitor& stage)
    : Stage(stage, share(domain, theStudy.domains.count()),
            share(domain + 1, theStudy.domains.count()), prefixFor(theStudy.domains.name(domain))),
      run(theRun),
      study(theStudy),
      index(domain),
      name(theStudy.domains.name(domain)),
      samples(shared(std::move(own))),
      models_(models) {}

SearchOptions DomainSetup::searchFor(const VariogramModel& model) {
  SearchOptions options = search(model.anisotropy());
  if (options.takesAll(*samples)) {
    info(i18n("Search: all samples."));
  } else if (options.ellipse.ratio < 1) {
    info(i18n("Search: an ellipse with the ratio %1 along the azimuth %2.",
              formatNumber(options.ellipse.ratio, 3), options.ellipse.azimuth));
  } else {
    info(i18n("Search: a circle."));
  }
  // Whoever gives a model expects exactly the search that the parameters describe.
  return givenModels().empty() ? guardedAgainstClusters(samples, model, options, *this) : options;
}

std::vector<VariogramModel> DomainSetup::givenModels() const {
  for (const std::string& key : {name, std::string()}) {
    if (models_.given.contains(key)) return models_.given.at(key);
  }
  return {};
}

std::string DomainSetup::titled(const std::string& text) const { return prefixFor(name) + text; }

std::optional<VariogramModel> DomainSetup::givenModel() const {
  const std::vector<VariogramModel> given = givenModels();
  if (given.size() > 1)
    throw Error(i18n("MODEL holds %1 models split by ';'. Give one.", given.size()));
  return given.empty() ? std::nullopt : std::optional(given.front());
}

VariogramModel DomainSetup::model(const Samples& values, const std::string& variable) {
  return model(values, variable, givenModel());
}

VariogramModel DomainSetup::model(const Samples& values, const std::string& variable,
                                  const std::optional<VariogramModel>& given) {
  if (!withThickness()) return choose(values, variable, given, false);
  const Samples graded = withoutBarren(values);
  if (ofVariable(graded, 0).empty())
    throw Error(i18n("Every thickness is 0. Check THICKNESS_FIELD."));
  return choose(graded, variable, given, false);
}

VariogramModel DomainSetup::scoreModel(const Samples& scores) {
  return choose(scores, i18n("the normal scores of %1", study.fields[0]), givenModel(), true);
}

VariogramModel DomainSetup::choose(const Samples& values, const std::string& variable,
                                   const std::optional<VariogramModel>& given, bool areScores) {
  requireSearchFits(*samples, search());
  const auto primary = ofVariable(values, 0);
  const auto variables = static_cast<std::size_t>(values.back().variable) + 1;
  AutoFit fit;
  if (given) {
    if (given->variables() != variables) {
      throw Error(i18n("MODEL is for %1 variables, but there are %2. Each sill needs %3 numbers.",
                       given->variables(), variables, variables * (variables + 1) / 2));
    }
    fit.model = *given;
    if (variable == study.fields[0] && variables == 1) checkSill(*given, primary, *this);
  } else {
    info(i18n("No model was given, so one is fitted to %1.", variable));
    fit = fitAutomatically(primary, {.areScores = areScores}, *this);
    if (variables > 1) fit.model = fitCoregionalisation(values, fit, {}, *this);
  }
  models_.used[name].push_back(fit.model);

  if (run.wants(kOutputReport) && primary.size() > 2) {
    if (fit.variogram.empty()) {
      LagOptions lags = LagOptions::suitedTo(primary);
      const Anisotropy axes = fit.model.anisotropy();
      if (axes.ratio < 1) lags.azimuths = {axes.azimuth, std::fmod(axes.azimuth + 450, 180)};
      Silent silent(run);
      fit.variogram = experimentalVariogram(subsample(primary, 10000), lags, silent);
    }
    models_.charts.chart(
        variogramChart(fit.variogram, &fit.model),
        titled(i18n("The variogram of %1, with its model: %2. Larger dots hold more pairs.",
                    variable, printModel(fit.model))));
    if (fit.byLikelihood) explainDeclusteredSill(models_.charts);
  }
  return fit.model;
}

Polygon DomainSetup::area() const {
  return study.domains.bounded() ? study.domains.areas()[index].polygon : Polygon();
}

Samples DomainSetup::declusteredSamples() {
  if (!run.has(kWeightField))
    return declustered(*samples, study.domains.named() ? area() : Polygon(), *this);
  if (std::ranges::max(*samples, {}, &Sample::weight).weight == 0) {
    throw Error(
        i18n("Every weight in '%1' is 0. Choose another WEIGHT_FIELD.", run.text(kWeightField)));
  }
  return *samples;
}

void forEachDomain(Run& run, const Study& study, ModelRecord& models, Monitor& monitor,
                   const std::function<void(DomainSetup&)>& visit) {
  std::vector<Samples> parts = study.domains.split(study.samples);
  std::size_t used = 0;
  for (std::size_t domain = 0; domain < parts.size(); ++domain) {
    const std::size_t count = ofVariable(parts[domain], 0).size();
    DomainSetup setup(run, study, domain, std::move(parts[domain]), models, monitor);
    used += count;
    if (count == 0) {
      setup.warn(i18n("It has no samples, so it stays empty."));
      continue;
    }
    if (study.domains.named()) setup.info(i18n("%1 samples.", count));
    try {
      visit(setup);
    } catch (const Error& failure) {
      throw Error(prefixFor(setup.name) + failure.what());
    }
  }
  if (used == 0)
    throw Error(i18n("No sample lies in any domain. Check that both layers have their true CRS."));
  const std::size_t outside = ofVariable(study.samples, 0).size() - used;
  if (outside > 0) run.warn(i18n("%1 samples lie outside every domain and are not used.", outside));
  run.set(kSamplesUsed, wholeNumber(used));
  run.set(kModelUsed, printModelBook(models.used));
}

Plan planDomains(Run& run, const Study& study, ModelRecord& models, Monitor& monitor,
                 const std::function<DomainPlan(DomainSetup&)>& recipe) {
  Plan plan = Plan::forDomains(study.domains.count());
  forEachDomain(run, study, models, monitor,
                [&](DomainSetup& setup) { plan.domains[setup.index] = recipe(setup); });
  return plan;
}

}  // namespace orestat
