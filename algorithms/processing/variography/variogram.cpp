#include "processing/catalogue.h"
#include "processing/variography/variography.h"
#include "ui/report/variogram_section.h"

namespace orestat {
namespace {

constexpr auto kOutput = P{P::kTableOut, "OUTPUT", Tr("Variogram"),
                           Tr("A row for each lag of each direction and each pair of variables.")}
                             .optional();

void measure(Run& run) {
  const Variography variography(run);
  const std::vector<std::string>& fields = variography.study.fields;
  run.info(i18n("Lags: %1 of width %2.", variography.lags.count, variography.lags.width));
  const Schema schema{.columns = {{"azimuth"},
                                  {"distance"},
                                  {"gamma"},
                                  {"pairs", Column::kInteger},
                                  {"lag", Column::kInteger},
                                  {"first", Column::kText},
                                  {"second", Column::kText}}};
  const std::string title = i18n("%1 (variogram)", fields[0]);
  LayerWriter* table = run.wants(kOutput) ? &run.layerWriter(kOutput, schema, {title}) : nullptr;
  Report report(title);
  report.heading(i18n("Variogram"));
  const std::size_t count = fields.size() * (fields.size() + 1) / 2;
  for (std::size_t a = 0, done = 0; a < fields.size(); ++a) {
    for (std::size_t b = a; b < fields.size(); ++b, ++done) {
      Stage stage(run, 0.8 * share(done, count), 0.8 * share(done + 1, count));
      const ExperimentalVariogram variogram = variography.measure(a, b, stage);
      std::size_t pairs = 0;
      for (const Direction& direction : variogram) {
        for (const Lag& lag : direction.lags) {
          pairs += lag.pairs;
          if (table == nullptr) continue;
          table->add({direction.azimuth.value_or(kNoValue), lag.distance, lag.gamma,
                      wholeNumber(lag.pairs), wholeNumber(lag.number + 1), fields[a], fields[b]});
        }
      }
      const std::string name = variography.nameOf(a, b);
      if (pairs == 0)
        run.warn(
            i18n("%1: no pair of samples falls within the lags. Widen LAG or TOLERANCE.", name));
      report.summarise(i18n("%1: %2 pairs of samples lie within a distance of %3.", name, pairs,
                            variography.lags.width * real(variography.lags.count)));
      report.chart(variogramChart(variogram, nullptr),
                   i18n("%1. Larger dots hold more pairs.", name));
    }
  }
  Stage stage(run, 0.8, 1);
  variography.mapVariogram(report, stage);
  if (run.wants(kOutputReport)) run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm variogramAlgorithm() {
  return {"variogram",
          Group::kVariography,
          Tr("Experimental variogram"),
          Tr("variogram,semivariogram,anisotropy,continuity,range"),
          Tr("Measures how unlike two samples become as they lie farther apart, overall or by "
             "direction.\n"
             "Use the map to find the direction of greatest continuity, and the table or the "
             "report's chart to "
             "read the nugget, the sill and the range. Secondary variables add cross-variograms."),
          variographyParameters() + Parameters{kOutput, kOutputMap, kOutputReport},
          {kSamplesUsed, kSamplesSkipped},
          measure};
}

}  // namespace orestat
