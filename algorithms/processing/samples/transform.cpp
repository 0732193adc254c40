#include "geostat/statistics/transform.h"

#include "processing/catalogue.h"
#include "processing/inputs/grade_record.h"
#include "processing/inputs/study.h"
#include "ui/axis.h"
#include "ui/report/sample_section.h"

namespace orestat {
namespace {

constexpr auto kMethod =
    P{P::kChoice, "METHOD", Tr("Method"), Tr("Sample statistics recommends one.")}.among(
        Tr("Logarithm|Square root|Arccosine|Arcsine|Normal score"));
constexpr auto kOwnShift = P{P::kNumber, "SHIFT", Tr("Shift"),
                             Tr("Added before a logarithm or square root. Empty: the logarithm's "
                                "is fitted for zero skewness.")}
                               .optional()
                               .advanced();
constexpr auto kOutput = P{P::kLayerOut, "OUTPUT", Tr("Transformed samples"),
                           Tr("The samples, with the transformed grade.")}
                             .optional();
constexpr auto kOutputTransform =
    P{P::kFileOut, "OUTPUT_TRANSFORM", Tr("Transform file"), Tr("Transform back takes it.")}
        .of("Transforms (*.txt)")
        .optional();

void transformSamples(Run& run) {
  const Study study(run);
  const Transform transform = Transform::fittedTo(
      study.samples, run.choice<Transform::Method>(kMethod), run.optionalNumber(kOwnShift));
  const Samples result =
      withValues(study.samples, [&](double grade) { return transform.forward(grade); });
  const std::string outcome =
      i18n("Transform: %1, with the shift %2 and the scale %3. The skewness goes from %4 to %5.",
           nameOf(transform.method), transform.shift, transform.scale,
           groupedNumber(Distribution(study.samples).skewness(), 3),
           groupedNumber(std::round(Distribution(result).skewness() * 1000) / 1000, 3));
  run.info(outcome);
  const std::string title = i18n("%1 (transformed)", study.subject);
  recordTransformedGrade(run, gradeOfSamples(run.layer(kInput), study.fields[0]));
  study.writeSamples(
      kOutput, {{"transformed"}}, {title, "transformed"},
      [&](const Sample&, double value) { return std::vector<Cell>{transform.forward(value)}; });
  if (run.wants(kOutputTransform)) run.writeText(kOutputTransform, transform.print());
  if (!run.wants(kOutputReport)) return;
  Report report(title);
  report.summarise(outcome);
  report.heading(i18n("Before"));
  addDistribution(report, study.samples, study.fields[0]);
  report.heading(i18n("After"));
  addDistribution(report, result, title);
  run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm transformAlgorithm() {
  return {"transform",
          Group::kSamples,
          Tr("Transform"),
          Tr("transform,logarithm,normal score,square root"),
          Tr("Makes skewed grades more nearly normal, and saves a file with which a layer or "
             "raster can be "
             "transformed back.\n"
             "Lognormal kriging, disjunctive kriging and simulation do their own transforms, "
             "without the bias that "
             "transforming an estimate back has."),
          Parameters{kInput, kField, kMethod, kOwnShift, kPlainWeightField} + rowRules() +
              Parameters{kOutput, kOutputTransform, kOutputReport},
          {kSamplesUsed, kSamplesSkipped},
          transformSamples};
}

}  // namespace orestat
