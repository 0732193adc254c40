#include "geostat/statistics/histogram.h"
#include "geostat/statistics/transform.h"
#include "processing/catalogue.h"
#include "processing/inputs/study.h"
#include "ui/report/sample_section.h"

namespace orestat {
namespace {

constexpr auto kSmoothing =
    P{P::kNumber, "SMOOTHING", Tr("Smoothing"),
      Tr("Above 0.5 it flattens lone spikes of the histogram; above 1, wider peaks too.")}
        .byDefault(kUsualSmoothing)
        .atLeast(0)
        .atMost(1000)
        .advanced();
constexpr auto kOutput = P{P::kTableOut, "OUTPUT", Tr("Histogram"),
                           Tr("Each class's share of the samples, before and after smoothing.")}
                             .optional();
constexpr Result kMean{"MEAN", Tr("Mean")};
constexpr Result kVariance{"VARIANCE", Tr("Variance")};
constexpr Result kSkewness{"SKEWNESS", Tr("Skewness")};
constexpr Result kKurtosis{"KURTOSIS", Tr("Kurtosis (3 for a normal distribution)")};
constexpr Result kClasses{"CLASSES", Tr("Classes")};
constexpr Result kTransform{"TRANSFORM", Tr("Recommended transform"), true};

void describe(Run& run) {
  const Study study(run);
  const std::string& field = study.fields[0];
  const Distribution grades(study.samples);
  const Histogram histogram = Histogram::of(grades, study.samples.size(), run.number(kSmoothing));
  const auto method = Transform::recommendedFor(subsample(study.samples, 50000));
  run.set(kMean, grades.mean());
  run.set(kVariance, grades.variance());
  run.set(kSkewness, grades.skewness());
  run.set(kKurtosis, grades.kurtosis());
  run.set(kClasses, wholeNumber(histogram.frequencies.size()));
  run.set(kTransform, method ? nameOf(*method) : "none");
  warnIfMixed(study.samples, run);
  const std::string advice =
      method ? i18n("The grades are not normal. The transform that brings them nearest is: %1.",
                    nameOf(*method))
             : i18n("The grades are near enough to normal to need no transform.");
  run.info(advice);
  if (run.wants(kOutput)) {
    LayerWriter& table =
        run.layerWriter(kOutput, {.columns = {{"lower"}, {"upper"}, {"frequency"}, {"smoothed"}}},
                        {i18n("%1 (histogram)", field)});
    for (std::size_t i = 0; i < histogram.frequencies.size(); ++i) {
      table.add({histogram.edge(i), histogram.edge(i + 1), histogram.frequencies[i],
                 histogram.smoothed[i]});
    }
  }
  if (!run.wants(kOutputReport)) return;
  Report report(i18n("%1 (statistics)", field));
  report.summarise(describeGrades(study.samples, field) + " " + advice);
  report.heading(i18n("Distribution"));
  addDistribution(report, study.samples, histogram, field);
  run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm statisticsAlgorithm() {
  return {
      "statistics",
      Group::kSamples,
      Tr("Sample statistics"),
      Tr("statistics,histogram,probability plot,skewness,populations"),
      Tr("Look at this before estimating. It gives the moments, a histogram whose classes are "
         "chosen by entropy "
         "and not by taste, and a probability plot.\n"
         "It warns of mixed populations, which need separate domains, and recommends a transform. "
         "Every row "
         "counts, even at a shared location."),
      Parameters{kInput, kField, kPlainWeightField, kSmoothing} + rowRules() +
          Parameters{kOutput, kOutputReport},
      {kMean, kVariance, kSkewness, kKurtosis, kClasses, kTransform, kSamplesUsed, kSamplesSkipped},
      describe};
}

}  // namespace orestat
