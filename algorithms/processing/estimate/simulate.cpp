#include "geostat/gaussian/disjunctive_kriging.h"
#include "geostat/gaussian/multi_gaussian.h"
#include "geostat/gaussian/sequential_path.h"
#include "io/staging.h"
#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"
#include "ui/report/gaussian_section.h"

namespace orestat {
namespace {

constexpr auto kOutputRealisations = P{P::kRasterOut, "OUTPUT_REALISATIONS", Tr("Realisations"),
                                       Tr("A band for each. Grade-tonnage takes it as it is.")}
                                         .onRequest();

TileSink realisationWriter(Run& run, const Estimation& estimation, std::size_t count) {
  if (!run.wants(kOutputRealisations)) return [](Tile&) {};
  const Grid& grid = *estimation.targets->grid();
  std::vector<std::string> bands;
  for (std::size_t i = 1; i <= count; ++i) bands.push_back(bandName("real_", real(i)));
  RasterWriter& writer =
      run.rasterWriter(kOutputRealisations, grid, bands, estimation.study.frame.crs(),
                       {i18n("%1 (realisations)", estimation.study.fields[0])});
  return gridStrips(grid, count, [&writer](const Strip& strip) {
    writer.writeRows(strip.firstRow, strip.values);
  });
}

DomainPlan validationPlan(DomainSetup& setup, const SimulationDomain& domain) {
  const KrigingSolver solver({domain.scores, domain.model, Trend::kKnownMean}, domain.search,
                             setup);
  return {setup.samples, domain.search, std::make_shared<MultiGaussian>(solver, domain.table)};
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
  std::vector<SimulationDomain> domains(estimation.study.domains.count());
  estimation.plan([&](DomainSetup& setup) {
    domains[setup.index] =
        planSimulation(setup, setup.declusteredSamples(), run.count(kMaxSamples));
    return validationPlan(setup, domains[setup.index]);
  });

  estimation.drive = [&](const Plan& plan, const TileSource& source, const TileSink& sink,
                         Monitor& monitor) {
    const std::size_t count = run.count(kRealisations);
    const DistributionRequest request = distributionRequest(run);
    const std::size_t bands = plan.bands().size();
    const TileSink write = realisationWriter(run, estimation, count);
    const auto summarise = [&](Tile& tile, std::vector<double>& values) {
      Tile each{tile.targets, {}, {}, 0, values, {}};
      write(each);
      for (std::size_t i = 0; i < tile.targets.size(); ++i) {
        if (std::isnan(tile.values[i * bands])) continue;
        summariseRealisations(std::span(values).subspan(i * count, count), request,
                              &tile.values[i * bands]);
      }
      sink(tile);
    };
    return simulateTiles(plan, {domains, count, run.count(kSeed), pathOf(run.scratchFile())},
                         source, summarise, monitor);
  };
  estimation.finish();
}

}  // namespace

SimulationDomain planSimulation(DomainSetup& setup, const Samples& declustered,
                                std::size_t neighbours) {
  RankedScores ranked = rankedScores(declustered, setup);
  const VariogramModel model = setup.scoreModel(ranked.samples);
  model.requireSill(i18n("Simulation"));
  SearchOptions search = setup.searchFor(model);
  search.maxSamples = neighbours;
  if (search.maxSamples == 0 || search.maxSamples > kMostSideBySide) {
    throw Error(
        i18n("Simulation takes 1 to %1 neighbours, since simulated nodes count too. Set "
             "MAX_SAMPLES to a few dozen.",
             kMostSideBySide));
  }
  if (Report* report = setup.details(); report != nullptr && !allEqual(declustered)) {
    report->heading(setup.titled(i18n("Normal scores")));
    addScoreTable(*report, ranked.table, setup.study.fields[0]);
    addBivariateCheck(*report, ranked.samples, setup);
  }
  return {shared(std::move(ranked.samples)),
          std::make_shared<const ScoreTable>(std::move(ranked.table)),
          scoreCorrelogram(model, setup), search};
}

DomainPlan planMultiGaussian(DomainSetup& setup) {
  return validationPlan(setup,
                        planSimulation(setup, setup.declusteredSamples(), kSimulationNeighbours));
}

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
      estimatorParameters({.distribution = true, .quotas = false},
                          {kScoreModel, kRealisations, kSeed, kWeightField, kOutputRealisations}),
      estimatorResults(),
      simulate};
}

}  // namespace orestat
