#include "processing/resources/resource_plan.h"

#include <utility>

#include "geostat/kriging/linear_kriging.h"
#include "processing/samples/capping.h"
#include "ui/axis.h"
#include "ui/report/check_sections.h"
#include "ui/report/sample_section.h"

namespace orestat {
namespace {

/// Fewer would make the kriged blocks patchy, whatever the scores say.
constexpr std::size_t kFewestNeighbours = 12;

Samples examine(DomainSetup& setup, Report& report) {
  const std::string& field = setup.study.fields[0];
  Samples samples = setup.declusteredSamples();
  const Samples graded = withoutBarren(samples);
  if (graded.empty()) throw Error(i18n("Every thickness is 0. Check THICKNESS_FIELD."));
  if (graded.size() < 50) {
    setup.warn(
        i18n("There are only %1 samples. Their histogram and variogram are themselves uncertain, "
             "so the true range is wider than P10 to P90.",
             graded.size()));
  }
  warnIfMixed(graded, setup);
  report.heading(setup.titled(i18n("Samples and declustering")));
  report.paragraph(
      i18n("Drilling is closest where the ore is rich, so each sample is weighted by the ground "
           "that it stands for. That moves the mean from %1 to %2.",
           groupedNumber(Distribution(valuesOf(graded)).mean()),
           groupedNumber(Distribution(graded).mean())));
  addDistribution(report, graded, field);
  return samples;
}

/// A plain boundary limits the blocks but not the samples, which is wrong for an ore shell.
void warnIfOutsideDiffers(const Study& study, Monitor& monitor) {
  if (!study.domains.bounded() || study.domains.named()) return;
  Samples inside;
  Samples outside;
  for (const Sample& sample : withoutBarren(study.samples))
    (study.domains.at(sample.at) == kNone ? outside : inside).push_back(sample);
  if (inside.empty() || 10 * outside.size() < inside.size()) return;
  const double within = meanOf(inside).value;
  const double beyond = meanOf(outside).value;
  if (!(std::abs(within - beyond) > 0.5 * std::max(std::abs(within), std::abs(beyond)))) return;
  monitor.warn(
      i18n("The %1 samples outside the boundary are used too, and average %2 against %3 inside. "
           "If it is a contact, set DOMAIN_FIELD to keep them out.",
           outside.size(), formatNumber(beyond, 4), formatNumber(within, 4)));
}

Samples cap(DomainSetup& setup, const Samples& samples, Report& report) {
  const int choice = setup.run.choice<int>(kCapping);
  if (choice == 0 && withoutBarren(samples).size() < 3) return samples;
  Samples cut = capOutliers(
      samples, capOptions(setup.run, static_cast<CapMethod>(std::max(choice - 1, 0))), setup);
  const CapEffect effect = effectOfCapping(samples, cut);
  const std::string text =
      choice > 0 ? i18n("Capping cuts %1 of %2 samples and removes %3 of the metal.",
                        effect.outliers, cut.size(), percent(effect.metalRemoved))
                 : i18n(
                       "Krige-Hawkins finds %1 outliers, and capping them would remove %2 of the "
                       "metal. They are not capped: high assays are usually "
                       "real, and the simulation limits their reach. Check them, and set CAPPING "
                       "if they are not.",
                       effect.outliers, percent(effect.metalRemoved));
  setup.info(text);
  if (effect.metalRemoved > 0.15)
    setup.warn(i18n("%1 of the metal rests on %2 outlying assays. Check them.",
                    percent(effect.metalRemoved), effect.outliers));
  report.heading(setup.titled(i18n("Outliers")));
  report.paragraph(text);
  addOutliers(report, withoutBarren(samples), withoutBarren(cut), setup.study.fields[0]);
  return cut;
}

SearchOptions chooseSearch(DomainSetup& setup, const SharedSamples& samples,
                           const VariogramModel& model, const ReportedArea& area, Report& report) {
  SearchOptions search = setup.searchFor(model);
  if (setup.run.has(kMaxSamples) || model.isFlat()) return search;
  const Polygon own = setup.study.domains.named() ? setup.area() : area.polygon;
  std::vector<double> counts = usualSampleCounts();
  std::erase_if(counts, [&](double count) {
    return count < real(std::max(kFewestNeighbours, search.minSamples));
  });
  if (counts.empty()) return search;
  const auto scores = scoreNeighbourhoods(
      samples, model, search, own, {area.grid.cellWidth, area.grid.cellHeight}, counts, setup);
  const NeighbourhoodScore& chosen = enoughSamples(scores);
  search.maxSamples = chosen.samples;
  const std::string text = i18n(
      "Kriging uses %1 samples, since more would improve little: the slope of regression is %2 and "
      "the efficiency %3.",
      chosen.samples, formatNumber(chosen.slope, 3), percent(chosen.efficiency));
  setup.info(text);
  if (chosen.efficiency < 0.3) {
    setup.warn(
        i18n("The kriging efficiency is only %1: the drilling is too wide to say which blocks are "
             "ore. Trust the table more than the map.",
             percent(chosen.efficiency)));
  }
  report.heading(setup.titled(i18n("Search")));
  report.paragraph(text);
  addNeighbourhoods(report, {scores});
  return search;
}

}  // namespace

ResourcePlan::ResourcePlan(Run& run, const Study& study, const ReportedArea& area)
    : capped(run.flag(kCapping)),
      simulation(study.domains.count()),
      accumulations(study.domains.count()) {
  warnIfOutsideDiffers(study, run);
  ModelRecord models(run, study.domains);
  ModelRecord scoreModels(run, study.domains, kScoresModel);
  otherCapping = Plan::forDomains(study.domains.count());
  Stage stage(run, Study::kProgress, 0.2);
  kriging = planDomains(run, study, models, stage, [&](DomainSetup& setup) {
    const Samples raw = examine(setup, decisions);
    const Samples cut = cap(setup, raw, decisions);
    const SharedSamples used = shared(capped ? cut : raw);
    const VariogramModel model = setup.model(*used, study.fields[0]);
    Silent silent(setup);
    Stage simulating(stage, 0, 0, i18n("Simulation: "));
    accumulations[setup.index] = ExcessAccumulation(*used);
    const Samples simulated = setup.withThickness() ? accumulations[setup.index].of(*used) : *used;
    DomainSetup scores(run, study, setup.index, simulated, scoreModels, simulating);
    simulation[setup.index] = planSimulation(scores, simulated, kSimulationNeighbours);
    decisions.heading(setup.titled(i18n("Variograms")));
    decisions.paragraph(
        i18n("The grades' model serves the kriging, and the normal scores' the simulation. Where "
             "they are fitted, a second "
             "structure or anisotropy is kept only if cross-validation supports it."));
    for (Report* part : {&models.charts, &scoreModels.charts, &scoreModels.details})
      decisions.include(std::exchange(*part, Report("")));

    const SearchOptions search = chooseSearch(setup, used, model, area, decisions);
    const auto planFor = [&](const SharedSamples& samples) {
      return DomainPlan{
          samples, search,
          std::make_shared<LinearKriging>(KrigingSolver({samples, model}, search, silent),
                                          LinearKrigingOptions{setup.withThickness()})};
    };
    otherCapping.domains[setup.index] = planFor(shared(capped ? raw : cut));
    const double ground = study.domains.named() ? setup.area().area() : 1;
    double weights = 0;
    for (const Sample& sample : *used) weights += sample.weight;
    for (Sample sample : *used) {
      sample.weight *= ground / weights;
      declustered.push_back(sample);
    }
    return planFor(used);
  });
  run.set(kScoreModelUsed, printModelBook(scoreModels.used));
}

}  // namespace orestat
