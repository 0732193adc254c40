#include "geostat/resources/drill_spacing.h"

#include "geostat/variogram/model_text.h"
#include "geostat/variogram/support.h"
#include "processing/catalogue.h"
#include "processing/inputs/study.h"
#include "ui/axis.h"
#include "ui/report/report.h"

namespace orestat {
namespace {

constexpr auto kGivenModel =
    P{P::kModel, "MODEL", Tr("Variogram model"), Tr("Of the grades: text, or a model file.")};
constexpr auto kMean =
    P{P::kNumber, "MEAN", Tr("Mean grade"), Tr("Errors are relative to it.")}.positive();
constexpr auto kSpacings =
    P{P::kNumbers, "SPACINGS", Tr("Spacings"),
      Tr("Of a square pattern, such as 10,20,40. Empty: fractions of the range.")}
        .positive()
        .optional();
constexpr auto kBlockSizes =
    P{P::kNumbers, "BLOCK_SIZES", Tr("Block sizes"),
      Tr("Sides of the squares to estimate, such as a month's production. Empty: about the range.")}
        .positive()
        .optional();
constexpr auto kTargetError =
    P{P::kNumber, "TARGET_ERROR", Tr("Target error (%)"),
      Tr("One standard error, relative to the mean. 9 gives about ±15% at 90% confidence.")}
        .byDefault(10)
        .positive();
constexpr auto kOutput = P{P::kTableOut, "OUTPUT", Tr("Errors"),
                           Tr("For each spacing and block size. The relative error is a fraction.")}
                             .optional();
constexpr Result kSpacing{"SPACING",
                          Tr("The widest spacing that meets the target, for the largest block")};

std::vector<double> lengthsOf(Run& run, const Parameter& parameter, double range,
                              std::initializer_list<double> shares) {
  if (!run.numbers(parameter).empty()) return distinctNumbers(run, parameter);
  if (range == 0) throw Error(i18n("The model has no range to go by. Set %1.", parameter.name));
  std::vector<double> lengths;
  for (const double part : shares) lengths.push_back(roundToDigits(part * roundStep(range), 2));
  run.info(compose("%1: %2", parameter.label.str(), joinNumbers(lengths, ",")));
  return lengths;
}

void studySpacing(Run& run) {
  const VariogramModel model = parseModel(run.text(kGivenModel));
  if (model.variables() > 1 || model.isFlat())
    throw Error(i18n("MODEL must be of one variable, with a sill above 0."));
  const std::vector<double> spacings =
      lengthsOf(run, kSpacings, model.range(), {0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.5});
  const std::vector<double> sizes = lengthsOf(run, kBlockSizes, model.range(), {0.5, 1, 2});
  const double target = run.number(kTargetError);
  const Schema schema{
      .columns = {{"spacing"}, {"block_size"}, {"sd"}, {"relative_error"}, {"extension_variance"}}};
  LayerWriter* writer =
      run.wants(kOutput) ? &run.layerWriter(kOutput, schema, {i18n("Drill spacing")}) : nullptr;
  Chart chart{i18n("Spacing"), i18n("Relative standard error (%)"), {}, kFromOrigin};
  TextTable table{{i18n("Block size"), i18n("Spacing"), i18n("Standard error"),
                   i18n("Relative standard error (%)")}};
  std::vector<std::string> advice;
  for (const double size : sizes) {
    Series line{Series::kLineAndDots, {}, i18n("Block %1", size), chart.series.size()};
    double widest = kNoValue;
    for (const double spacing : spacings) {
      run.progress(share(table.rows.size(), sizes.size() * spacings.size()));
      const double error = standardErrorOnPattern(model, spacing, size, run);
      const double relative = error / run.number(kMean);
      if (writer != nullptr)
        writer->add(
            {spacing, size, error, relative, extensionVariance(model, spacing, spacing, {{0, 0}})});
      table.rows.push_back({groupedNumber(size), groupedNumber(spacing), groupedNumber(error),
                            groupedNumber(100 * relative, 3)});
      line.points.push_back({spacing, 100 * relative});
      if (std::ranges::max(line.points, {}, &Point::y).y <= target) widest = spacing;
    }
    chart.series.push_back(line);
    advice.push_back(std::isnan(widest)
                         ? i18n("For blocks of %1, no spacing tried meets %2%.", size, target)
                         : i18n("For blocks of %1, drill at %2 or closer.", size, widest));
    run.info(advice.back());
    run.set(kSpacing, widest);
  }
  if (!run.wants(kOutputReport)) return;
  chart.series.push_back(
      {Series::kDashes, {{0, target}, {spacings.back(), target}}, i18n("Target"), 6});
  Report report(i18n("Drill spacing"));
  report.summarise(advice.back());
  report.heading(i18n("Errors"));
  report.chart(chart, i18n("The kriging standard error of a block centred between four holes, "
                           "relative to the mean."));
  report.table(table);
  report.recommend(join(advice, " "));
  run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm drillSpacingAlgorithm() {
  return {
      "drillspacing",
      Group::kResources,
      Tr("Drill spacing"),
      Tr("drill spacing,infill,error,extension variance,classification"),
      Tr("How closely must we drill? From the variogram alone, it gives the error of a block's "
         "grade for each spacing of a "
         "square pattern, and the widest spacing that meets a target.\n"
         "The extension variance is that of giving each hole's grade to its own square of ground."),
      {kGivenModel, kMean, kSpacings, kBlockSizes, kTargetError, kOutput, kOutputReport},
      {kSpacing},
      studySpacing};
}

}  // namespace orestat
