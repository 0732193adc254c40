#include "geostat/samples/declustering.h"
#include "processing/catalogue.h"
#include "processing/estimation/domain_setup.h"
#include "processing/inputs/line_input.h"
#include "ui/axis.h"
#include "ui/report/check_sections.h"

namespace orestat {
namespace {

constexpr auto kBlockSizes =
    P{P::kNumbers, "BLOCK_SIZES", Tr("Block sizes"),
      Tr("Sides of square blocks to try. Empty: fractions of the drill spacing.")}
        .positive()
        .optional();
constexpr auto kSampleCounts = P{P::kNumbers, "SAMPLE_COUNTS", Tr("Sample counts"),
                                 Tr("Numbers of neighbours to try. Empty: 4 to 48.")}
                                   .atLeast(1)
                                   .atMost(500)
                                   .optional();
constexpr auto kOutput = P{P::kTableOut, "OUTPUT", Tr("Scores"),
                           Tr("Means over blocks throughout the area, for each size and count.")}
                             .optional();
constexpr Result kBestSize{"BLOCK_SIZE", Tr("Recommended block size")};
constexpr Result kBestCount{"MAX_SAMPLES", Tr("Recommended number of samples")};

using Scores = std::vector<std::vector<NeighbourhoodScore>>;

Scores score(DomainSetup& setup) {
  const VariogramModel model = setup.model(*setup.samples, setup.study.fields[0]);
  model.requireSill(i18n("Neighbourhood analysis"));
  std::vector<double> sizes = distinctNumbers(setup.run, kBlockSizes);
  const double spacing = roundStep(setup.samples->size() > 1 ? typicalSpacing(*setup.samples) : 1);
  if (sizes.empty()) sizes = {spacing / 4, spacing / 2, spacing, 2 * spacing};
  const std::vector<double> counts = setup.run.numbers(kSampleCounts).empty()
                                         ? usualSampleCounts()
                                         : distinctNumbers(setup.run, kSampleCounts);
  const Polygon area =
      setup.study.domains.bounded() ? setup.area() : outlineOf(*setup.samples, setup);
  const SearchOptions search = setup.searchFor(model);
  Scores scores;
  for (const double size : sizes) {
    setup.progress(share(scores.size(), sizes.size()));
    scores.push_back(
        scoreNeighbourhoods(setup.samples, model, search, area, {size, size}, counts, setup));
  }
  return scores;
}

std::string recommend(Run& run, const Scores& scores) {
  const auto isSound = [](const std::vector<NeighbourhoodScore>& size) {
    return enoughSamples(size).efficiency >= 0.6 && enoughSamples(size).slope >= 0.9;
  };
  const auto sound = std::ranges::find_if(scores, isSound);
  const NeighbourhoodScore& chosen = enoughSamples(sound != scores.end() ? *sound : scores.back());
  run.set(kBestSize, chosen.blockSize);
  run.set(kBestCount, wholeNumber(chosen.samples));
  const std::string figures = i18n(
      "Use a block size of %1, with %2 samples: the slope is %3 and the efficiency %4.",
      chosen.blockSize, chosen.samples, formatNumber(chosen.slope, 3), percent(chosen.efficiency));
  return figures + " " +
         (sound != scores.end() ? i18n("That is the smallest block tried with a slope of 0.9 and "
                                       "an efficiency of 60%.")
                                : i18n("No block tried reaches a slope of 0.9 and an efficiency of "
                                       "60%: the drilling is too wide for local estimates."));
}

void analyse(Run& run) {
  const Study study(run);
  ModelRecord models(run, study.domains);
  Scores scores;
  forEachDomain(run, study, models, run, [&](DomainSetup& setup) { scores = score(setup); });
  const std::string advice = recommend(run, scores);
  run.info(advice);
  const std::string title = i18n("%1 (neighbourhood analysis)", study.subject);
  if (run.wants(kOutput)) {
    LayerWriter& writer = run.layerWriter(kOutput,
                                          {.columns = {{"block_size"},
                                                       {"samples", Column::kInteger},
                                                       {"slope"},
                                                       {"efficiency"},
                                                       {"negative_weights"},
                                                       {"variance"}}},
                                          {title});
    for (const std::vector<NeighbourhoodScore>& size : scores) {
      for (const NeighbourhoodScore& one : size)
        writer.add({one.blockSize, wholeNumber(one.samples), one.slope, one.efficiency,
                    one.negativeWeights, one.variance});
    }
  }
  if (!run.wants(kOutputReport)) return;
  Report report(title);
  report.summarise(advice);
  report.heading(i18n("Scores"));
  addNeighbourhoods(report, scores);
  report.include(models.charts);
  report.recommend(advice);
  run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm neighbourhoodAnalysisAlgorithm() {
  return {
      "neighbourhoodanalysis",
      Group::kValidate,
      Tr("Neighbourhood analysis"),
      Tr("KNA,QKNA,search,block size,slope of regression,efficiency"),
      Tr("Chooses a block size and a number of samples for ordinary kriging, by trying them on the "
         "actual drilling.\n"
         "It recommends the smallest block that is estimated soundly, and the fewest samples "
         "beyond which little improves."),
      Parameters{kInput, kField, kModel, kBlockSizes, kSampleCounts,
                 kBoundary.explained(Tr("Where the blocks lie. Empty: the samples' outline."))} +
          ellipseParameters() + lineParameters() + sampleRules() +
          Parameters{kOutput, kOutputReport},
      {kBestSize, kBestCount, kModelUsed, kSamplesUsed, kSamplesSkipped},
      analyse};
}

}  // namespace orestat
