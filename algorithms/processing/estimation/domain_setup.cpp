#include "processing/estimation/domain_setup.h"

#include "geostat/fitting/line_check.h"
#include "ui/report/variogram_section.h"

namespace orestat {
namespace {

std::string prefixFor(const std::string& domain) {
  return domain.empty() ? "" : i18n("Domain %1: ", domain);
}

}  // namespace

ModelBook readModels(const Inputs& inputs, const Domains& domains, const Parameter& source) {
  ModelBook given = parseModelBook(inputs.text(source));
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
  return given;
}

PlanningOptions readPlanning(const Inputs& inputs, const Domains& domains) {
  return {readModels(inputs, domains, kModel), readSearch(inputs), inputs.has(kWeightField),
          inputs.has(kThicknessField)};
}

SearchChoice readSearch(const Inputs& inputs, std::size_t maxSamples) {
  if (inputs.count(kMaxPerHole) > 0 && !inputs.has(kHoleField)) {
    throw Error(i18n("MAX_PER_HOLE needs the hole ids. Set HOLE_FIELD too."));
  }
  SearchOptions options{.maxSamples = inputs.count(kMaxSamples.byDefault(real(maxSamples))),
                        .minSamples = inputs.count(kMinSamples),
                        .radius = inputs.optionalNumber(kSearchRadius).value_or(kInfinity),
                        .sectors = std::max<std::size_t>(inputs.count(kSectors), 1),
                        .maxPerSector = inputs.count(kMaxPerSector),
                        .maxPerHole = inputs.count(kMaxPerHole)};
  for (const double multiple : distinctNumbers(inputs, kSearchPasses)) {
    if (multiple > 1) options.passes.push_back(multiple);
  }
  SearchChoice choice{options, inputs.optionalNumber(kSearchRatio),
                      inputs.optionalNumber(kSearchAzimuth)};
  choice.along({}).validate();
  return choice;
}

DomainSetup::DomainSetup(Run& theRun, const Study& theStudy, std::size_t domain, Samples own,
                         ModelRecord& models, Monitor& monitor)
    : DomainPlanner(models.given, theStudy.domains.name(domain), std::move(own), monitor),
      run(theRun),
      study(theStudy),
      index(domain),
      models_(models) {}

SearchOptions DomainSetup::searchFor(const VariogramModel& model) {
  const SearchOptions options = searchAlong(model);
  if (options.takesAll(*samples)) {
    info(i18n("Search: all samples."));
  } else if (options.ellipse.ratio < 1) {
    info(i18n("Search: an ellipse with the ratio %1 along the azimuth %2.",
              formatNumber(options.ellipse.ratio, 3), options.ellipse.azimuth));
  } else {
    info(i18n("Search: a circle."));
  }
  return guarded(options, model);
}

SearchOptions DomainSetup::searchWithoutModel(std::size_t maxSamples) {
  if (!hasTrendLines(fabricOf(*samples))) return search({}, maxSamples);
  SearchOptions options = search(ellipseAlongLines(*samples, *this), maxSamples);
  info(i18n("Search: an ellipse with the ratio %1 along the azimuth %2.",
            formatNumber(options.ellipse.ratio, 3), options.ellipse.azimuth));
  return options;
}

std::string DomainSetup::titled(const std::string& text) const { return prefixFor(name) + text; }

VariogramModel DomainSetup::model(const Samples& values, const std::string& variable) {
  return model(values, variable, givenModel());
}

VariogramModel DomainSetup::model(const Samples& values, const std::string& variable,
                                  const std::optional<VariogramModel>& given) {
  const Samples graded = withThickness() ? withoutBarren(values) : values;
  AutoFit chosen = fit(graded, variable, given);
  if (given && variable == study.fields[0] && given->variables() == 1 && !graded.empty())
    checkSill(*given, graded, *this);
  return record(std::move(chosen), graded, variable);
}

VariogramModel DomainSetup::scoreModel(const Samples& scores) {
  const std::string variable = i18n("the normal scores of %1", study.fields[0]);
  return record(fit(scores, variable, givenModel(), true), scores, variable);
}

VariogramModel DomainSetup::record(AutoFit fit, const Samples& values,
                                   const std::string& variable) {
  const auto primary = ofVariable(values, 0);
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

void forEachDomain(Run& run, const Study& study, ModelRecord& models, Monitor& monitor,
                   const std::function<void(DomainSetup&)>& visit) {
  requireSomeOre(study.samples);
  const auto parts = splitByDomain(study.samples, study.domains, run);
  std::size_t used = 0;
  for (std::size_t domain = 0; domain < parts.size(); ++domain) {
    Samples own;
    for (const std::size_t i : parts[domain]) own.push_back(study.samples[i]);
    const std::size_t count = ofVariable(own, 0).size();
    const std::string prefix = prefixFor(study.domains.name(domain));
    Stage stage(monitor, share(domain, parts.size()), share(domain + 1, parts.size()), prefix);
    used += count;
    if (count == 0) {
      stage.warn(i18n("It has no samples, so it stays empty."));
      continue;
    }
    if (study.domains.named()) stage.info(i18n("%1 samples.", count));
    DomainSetup setup(run, study, domain, std::move(own), models, stage);
    namingErrors(prefix, [&] { visit(setup); });
  }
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
