#include "processing/catalogue.h"
#include "processing/resources/support_change.h"
#include "processing/resources/tonnage.h"
#include "ui/axis.h"
#include "ui/report/report.h"

namespace orestat {
namespace {

constexpr auto kBlockSize =
    kCellSize.explained(Tr("The width of the mining unit. Empty: about half the drill spacing."));
constexpr auto kOutput =
    P{P::kTableOut, "OUTPUT", Tr("Global curve"),
      Tr("For each cutoff: the share of the tonnes, their grade, and share x grade.")}
        .optional();
constexpr Result kDispersionVariance{"DISPERSION_VARIANCE",
                                     Tr("Dispersion variance of the blocks, by the model")};
constexpr Result kBlockVariance{"BLOCK_VARIANCE",
                                Tr("Variance of the blocks, rescaled to the samples")};

Recovery ofSamples(const Distribution& grades, double cutoff) {
  Recovery recovery;
  for (const Distribution::Atom& atom : grades.atoms()) {
    if (atom.value > cutoff)
      recovery = {recovery.tonnage + atom.probability,
                  recovery.metal + atom.probability * atom.value};
  }
  return recovery;
}

void addCurves(Report& report, const SupportChange& change, const std::vector<double>& cutoffs,
               const std::string& field) {
  const Anamorphosis blocks = change.points.onBlocks(change.r);
  const std::vector<Series> lines{{Series::kLine, {}, i18n("Blocks")},
                                  {Series::kDashes, {}, i18n("Samples"), 1}};
  Chart tonnage{i18n("Cutoff"), i18n("Share of the tonnes (%)"), lines, kFromZeroY};
  Chart grade{i18n("Cutoff"), field, lines, kFromZeroY};
  for (const double cutoff : curveCutoffs(change.grades, cutoffs)) {
    for (std::size_t i = 0; i < 2; ++i) {
      const Recovery recovery = i == 0 ? blocks.above(cutoff) : ofSamples(change.grades, cutoff);
      tonnage.series[i].points.push_back({cutoff, 100 * recovery.tonnage});
      if (recovery.tonnage > 1e-4)
        grade.series[i].points.push_back({cutoff, recovery.metal / recovery.tonnage});
    }
  }
  report.chart(tonnage, i18n("Tonnes above each cutoff."));
  report.chart(grade, i18n("The mean grade above each cutoff."));
}

void changeSupport(Run& run) {
  const Study study(run);
  const SupportChange change(run, study, kBlockSize, kCellHeight);
  run.set(kDispersionVariance, change.dispersionVariance);
  run.set(kBlockVariance, change.blockVariance);
  const std::vector<double> cutoffs =
      readCutoffs(run, [&]() -> const Distribution& { return change.grades; });
  const std::string title = i18n("%1 (change of support)", study.subject);
  LayerWriter* writer =
      run.wants(kOutput)
          ? &run.layerWriter(kOutput, {.columns = {{"cutoff"}, {"tonnes"}, {"grade"}, {"metal"}}},
                             {title})
          : nullptr;
  TextTable table{
      {i18n("Cutoff"), i18n("Share of the tonnes (%)"), i18n("Grade"), i18n("Share x grade")}};
  for (const double cutoff : cutoffs) {
    const Recovery ore = change.points.onBlocks(change.r).above(cutoff);
    if (writer != nullptr) writer->add({cutoff, ore.tonnage, ore.metal / ore.tonnage, ore.metal});
    table.rows.push_back({groupedNumber(cutoff, 9), groupedNumber(100 * ore.tonnage, 3),
                          groupedNumber(ore.metal / ore.tonnage), groupedNumber(ore.metal)});
  }
  if (!run.wants(kOutputReport)) return;
  Report report(title);
  report.summarise(
      i18n("Blocks of %1 x %2 keep %3 of the samples' variance. The table is what mining them with "
           "perfect knowledge would recover.",
           change.size.x, change.size.y, percent(change.blockVariance / change.grades.variance())));
  report.heading(i18n("Global curve"));
  report.table(table);
  addCurves(report, change, cutoffs, study.fields[0]);
  report.include(change.sections);
  run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm changeOfSupportAlgorithm() {
  return {"changeofsupport",
          Group::kResources,
          Tr("Change of support"),
          Tr("support,discrete Gaussian,dispersion variance,SMU,recoverable"),
          Tr("Blocks vary less than samples, so the samples' histogram overstates what a cutoff "
             "recovers. This gives the "
             "whole domain's grade-tonnage curve at the mining unit's size, by the discrete "
             "Gaussian model.\n"
             "It says how much ore there is, not where. Use it to check how much an estimate is "
             "smoothed."),
          Parameters{kInput, kField, kGradeModel, kBlockSize, kCellHeight, kResourceCutoffs,
                     kPolynomials, kWeightField} +
              sampleRules() + Parameters{kOutput, kOutputReport},
          {kDispersionVariance, kBlockVariance, kSupportCoefficient, kModelUsed, kSamplesUsed,
           kSamplesSkipped},
          changeSupport};
}

}  // namespace orestat
