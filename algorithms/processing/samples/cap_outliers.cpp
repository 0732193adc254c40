#include "processing/catalogue.h"
#include "processing/inputs/sample_history.h"
#include "processing/inputs/study.h"
#include "processing/samples/capping.h"
#include "ui/report/sample_section.h"

namespace orestat {
namespace {

constexpr auto kMethod =
    P{P::kChoice, "METHOD", Tr("Method"),
      Tr("Krige-Hawkins cuts a sample only if it is far above its neighbours.")}
        .among(Tr("Krige-Hawkins|Percentile|Fixed"));
constexpr auto kOutput = P{P::kLayerOut, "OUTPUT", Tr("Capped samples"),
                           Tr("The samples, with the capped grade and a 1 for each outlier.")}
                             .optional();
constexpr Result kOutliers{"OUTLIERS", Tr("Outliers")};
constexpr Result kMetalRemoved{"METAL_REMOVED", Tr("Share of the metal removed")};

/// So that a resource made from the column `capped` can say what was cut.
void recordCapping(Run& run, const Study& study, const Samples& capped, const CapEffect& effect,
                   const std::string& outcome) {
  SampleHistory history = SampleHistory::of(run.layer(kInput));
  SampleHistory::Grade grade = history.gradeOf(study.fields[0]);
  grade.column = "capped";
  const auto earlier =
      std::ranges::find(history.grades, grade.column, &SampleHistory::Grade::column);
  (earlier == history.grades.end() ? history.grades.emplace_back() : *earlier) = grade;
  history.addStep(run, i18n("Cap outliers"),
                  {outcome, i18n("The column 'capped' holds %1 after capping, up to %2.",
                                 study.fields[0], std::ranges::max(valuesOf(capped)))},
                  effect.metalRemoved);
  history.passOn(run);
}

void cap(Run& run) {
  const Study study(run);
  Stage stage(run, Study::kProgress, 0.8);
  const Samples capped =
      capOutliers(study.samples, capOptions(run, run.choice<CapMethod>(kMethod)), stage);
  const CapEffect effect = effectOfCapping(study.samples, capped);
  const std::string outcome = i18n("Capping cuts %1 of %2 samples and removes %3 of the metal.",
                                   effect.outliers, capped.size(), percent(effect.metalRemoved));
  run.info(outcome);
  if (effect.metalRemoved > 0.1)
    run.warn(
        i18n("That is a large share. High grades that cluster are ore, not outliers: give them a "
             "domain."));
  run.set(kOutliers, wholeNumber(effect.outliers));
  run.set(kMetalRemoved, effect.metalRemoved);
  recordCapping(run, study, capped, effect, outcome);
  const std::string title = i18n("%1 (capped)", study.subject);
  study.writeSamples(kOutput, {{"capped"}, {"outlier", Column::kInteger}}, {title, "capped"},
                     [&](const Sample& sample, double value) -> std::vector<Cell> {
                       const double cut = capped[&sample - study.samples.data()].value;
                       return {cut, wholeNumber(cut < value ? 1 : 0)};
                     });
  if (!run.wants(kOutputReport)) return;
  Report report(title);
  report.summarise(outcome);
  report.heading(i18n("Outliers"));
  addOutliers(report, study.samples, capped, study.fields[0]);
  run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm capOutliersAlgorithm() {
  return {"capoutliers",
          Group::kSamples,
          Tr("Cap outliers"),
          Tr("outliers,capping,top cut,Krige-Hawkins,high grades"),
          Tr("Cuts back extreme assays, so that one of them cannot make a whole block ore. The "
             "original grade is "
             "kept beside the capped one.\n"
             "Capping always removes metal, and the result says how much. In skewed deposits much "
             "of that metal is real."),
          Parameters{kInput, kField, kMethod, kPercentile, kCap, kNeighbours, kLocalVariance,
                     kPlainWeightField} +
              rowRules() + Parameters{kOutput, kOutputReport},
          {kOutliers, kMetalRemoved, kSamplesUsed, kSamplesSkipped},
          cap};
}

}  // namespace orestat
