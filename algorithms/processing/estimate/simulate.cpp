#include <numeric>

#include "geostat/gaussian/disjunctive_kriging.h"
#include "geostat/gaussian/multi_gaussian.h"
#include "geostat/simulation/domain_simulator.h"
#include "geostat/simulation/realisations.h"
#include "io/destinations/staging.h"
#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"
#include "ui/report/gaussian_section.h"

namespace orestat {
namespace {

constexpr auto kOutputRealisations =
    P{P::kRasterOut, "OUTPUT_REALISATIONS", Tr("Every realisation"),
      Tr("A band for each. Grade-tonnage takes it as it is.")}
        .onRequest();

constexpr auto kDrawParameters =
    P{P::kFlag, "DRAW_PARAMETERS", Tr("Draw the histogram, mean and variogram"),
      Tr("Each realisation gets its own, as in Estimate resource, so that totals carry the doubt "
         "about them. A given model still fixes the variogram.")}
        .optional();

constexpr std::size_t kFewestToDraw = 5;

TileSink realisationWriter(Run& run, const Estimation& estimation, std::size_t count) {
  if (!run.wants(kOutputRealisations)) return [](Tile&) {};
  const Grid& grid = *estimation.targets->grid();
  std::vector<std::string> bands;
  for (std::size_t i = 1; i <= count; ++i) bands.push_back(bandName("real_", real(i)));
  RasterWriter& writer =
      run.rasterWriter(kOutputRealisations, grid, bands, estimation.study.frame.crs(),
                       {i18n("%1 (realisations)", estimation.study.subject)});
  return gridStrips(grid, count, [&writer](const Strip& strip) {
    writer.writeRows(strip.firstRow, strip.values);
  });
}

/// The classical model, which takes the histogram and the variogram as known. It also serves the
/// cross-validation of a drawn one.
struct ScoreModel {
  explicit ScoreModel(DomainSetup& setup)
      : declustered(setup.declusteredSamples()), scores(shared(withScores(declustered))) {
    const VariogramModel model = setup.scoreModel(*scores);
    model.requireSill(i18n("Simulation"));
    correlogram = scoreCorrelogram(model, setup);
    search = setup.search(model.anisotropy());
    if (search.maxSamples == 0 || search.maxSamples > kMostSideBySide) {
      throw Error(i18n("Simulation takes 1 to %1 neighbours. Set MAX_SAMPLES to a few dozen.",
                       kMostSideBySide));
    }
  }

  [[nodiscard]] DomainPlan plan(DomainSetup& setup) const {
    const KrigingSolver solver({scores, correlogram, Trend::kKnownMean}, search, setup);
    return {setup.samples, search,
            std::make_shared<MultiGaussian>(
                solver, std::make_shared<const ScoreTable>(ScoreTable::of(declustered)))};
  }

  Samples declustered;
  SharedSamples scores;
  VariogramModel correlogram;
  SearchOptions search;
};

DomainModel modelOf(DomainSetup& setup, const ScoreModel& classical) {
  const Samples& samples = classical.declustered;
  if (allEqual(samples)) return {locationsOf(samples), {{.constant = samples.front().value}}};
  SimulatedVariable grade{.sites = std::vector<std::uint32_t>(samples.size()),
                          .values = valuesOf(samples),
                          .stream = streamOf(setup.name, 0),
                          .search = classical.search};
  std::iota(grade.sites.begin(), grade.sites.end(), 0);
  const bool draws = setup.run.flag(kDrawParameters);
  if (draws && samples.size() < kFewestToDraw)
    throw Error(i18n("There are %1 samples, too few to draw a histogram. Turn DRAW_PARAMETERS off.",
                     samples.size()));
  DrawOptions options{batchesFor(setup.run.count(kRealisations)), setup.run.count(kSeed),
                      grade.stream};
  if (!draws || setup.givenModel()) options.variograms = {{classical.correlogram}};
  grade.draws =
      draws ? drawVariable(samples, options, setup) : drawTiesOnly(samples, options, setup);
  if (grade.draws.censored > 0) {
    setup.info(
        i18n("%1 samples share a value, such as zero or a detection limit, and each realisation "
             "draws their scores afresh.",
             grade.draws.censored));
  }

  Samples scores = samples;
  for (std::size_t i = 0; i < scores.size(); ++i) scores[i].value = grade.draws[0].scores[i][0];
  const BivariateCheck pairs(scores, setup);
  if (Report* report = setup.details()) {
    report->heading(setup.titled(i18n("Normal scores")));
    if (!draws) addScoreTable(*report, ScoreTable::of(samples), setup.study.fields[0]);
    addBivariateCheck(*report, pairs, setup.study.fields[0]);
  }
  return {locationsOf(samples), {std::move(grade)}};
}

void simulate(Run& run) {
  Estimation estimation(run, i18n("simulation"));
  if (run.wants(kOutputRealisations) && run.has(kTargets)) {
    throw Error(
        i18n("OUTPUT_REALISATIONS is a raster, so it needs a grid. Leave it or TARGETS empty."));
  }
  if (!estimation.targets && run.wants(kOutputRealisations))
    estimation.targets = readTargets(run, estimation.study);
  if (estimation.targets)
    requireSimulationFits(estimation.targets->nodeCount(), run.count(kMaxSamples));
  std::vector<DomainModel> domains(estimation.study.domains.count());
  estimation.plan([&](DomainSetup& setup) {
    const ScoreModel classical(setup);
    domains[setup.index] = modelOf(setup, classical);
    return classical.plan(setup);
  });

  estimation.drive = [&](const Plan& plan, const TileSource& source, const TileSink& sink,
                         Monitor& monitor) {
    const std::size_t count = run.count(kRealisations);
    const DistributionRequest request = distributionRequest(run);
    const std::size_t bands = plan.bands().size();
    const TileSink write = realisationWriter(run, estimation, count);
    const auto summarise = [&](Tile& tile, std::vector<double>& values) {
      Tile each{tile.targets, {}, {}, 0, true, values, {}};
      write(each);
      for (std::size_t i = 0; i < tile.targets.size(); ++i) {
        if (std::isnan(tile.values[i * bands])) continue;
        summariseRealisations(std::span(values).subspan(i * count, count), request,
                              &tile.values[i * bands]);
      }
      sink(tile);
    };
    return simulateTiles(plan, domains, {count, run.count(kSeed), pathOf(run.scratchFile())},
                         source, summarise, monitor);
  };
  estimation.finish();
}

}  // namespace

DomainPlan planMultiGaussian(DomainSetup& setup) { return ScoreModel(setup).plan(setup); }

Algorithm simulateAlgorithm() {
  return {
      "simulate",
      Group::kEstimate,
      Tr("Conditional simulation"),
      Tr("simulation,SGS,Gaussian,uncertainty,risk,realisations"),
      Tr("Makes many equally likely deposits that each honour the samples, their histogram and "
         "their "
         "variogram (sequential Gaussian simulation), and averages them to blocks.\n"
         "Unlike kriging they are not smoothed, so tonnes above a cutoff are unbiased, and their "
         "spread is the "
         "uncertainty. The bands are their mean and variance, with probabilities and quantiles on "
         "request."),
      estimatorParameters(
          {.distribution = true, .quotas = false},
          {kScoreModel, kRealisations, kDrawParameters, kSeed, kWeightField, kOutputRealisations}),
      estimatorResults(),
      simulate};
}

}  // namespace orestat
