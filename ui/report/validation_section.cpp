#include "ui/report/validation_section.h"

#include "geostat/samples/distribution.h"
#include "ui/axis.h"

namespace orestat {
namespace {

struct Quantity {
  std::string name;
  std::vector<double> values;
};

void addScatter(Report& report, const Quantity& x, const Quantity& y, bool diagonal) {
  const std::vector<Point> points = zip(x.values, y.values);
  if (points.empty()) return;
  report.chart({x.name, y.name, {{Series::kDots, points}}, {}, diagonal},
               i18n("%1 against %2. Correlation %3.", y.name, x.name,
                    formatNumber(correlation(x.values, y.values), 2)));
}

}  // namespace

std::string describeErrors(const Validation& validation) {
  const ErrorSummary errors = validation.summary();
  if (errors.count == 0)
    return i18n("No sample could be estimated from the others, so nothing was validated.");
  const std::vector<double> observed = valuesOf(validation.samples);
  return i18n(
      "Estimated from the other samples, a left-out sample is missed by %1 (root mean "
      "square), with a bias of %2. Guessing the mean would miss by %3.",
      groupedNumber(errors.rmse, 3), groupedNumber(errors.bias, 2),
      groupedNumber(std::sqrt(Distribution(observed).variance()), 3));
}

std::string describeCoverage(const std::vector<Coverage>& coverage) {
  for (const Coverage& interval : coverage) {
    if (std::abs(interval.nominal - 0.68) > 1e-9) continue;
    const double excess = interval.declustered - interval.nominal;
    const std::string verdict = excess < -0.05 ? i18n("The stated uncertainty is too small.")
                                : excess > 0.05
                                    ? i18n("The stated uncertainty is on the safe side.")
                                    : i18n("The stated uncertainty is about right.");
    return i18n(
               "The 16-84% interval should hold 68% of the left-out samples, and holds %1 (%2 when "
               "declustered).",
               percent(interval.observed), percent(interval.declustered)) +
           " " + verdict;
  }
  return {};
}

void addErrorCharts(Report& report, const Validation& validation, const std::string& field) {
  if (validation.summary().count == 0) return;
  addScatter(report, {i18n("Observed %1", field), valuesOf(validation.samples)},
             {i18n("Estimate"), validation.estimates.band("estimate")}, true);
  report.chart({i18n("Error"), i18n("Samples"), {histogramOf(validation.errors())}},
               i18n("The errors of %1.", field), i18n("They should centre on zero."));
}

void addValidation(Report& report, const Validation& validation,
                   const std::vector<Coverage>& coverage, const std::string& field) {
  const ErrorSummary summary = validation.summary();
  if (summary.count == 0) return;
  report.heading(i18n("Cross-validation"));
  report.paragraph(
      i18n("Each sample is left out in turn (with its whole hole, if holes are left "
           "out) and estimated as a point. Errors are estimate minus observed. Blocks "
           "are estimated more closely than points."));
  report.table({{i18n("Samples"), i18n("RMSE"), i18n("Mean absolute error"), i18n("Bias")},
                {{groupedNumber(real(summary.count)), groupedNumber(summary.rmse),
                  groupedNumber(summary.mae), groupedNumber(summary.bias)}}});

  const Estimates& estimates = validation.estimates;
  const Quantity estimate{i18n("Estimate"), estimates.band("estimate")};
  Quantity error{i18n("Absolute error"), validation.errors()};
  addErrorCharts(report, validation, field);
  if (!coverage.empty()) {
    Series plain{Series::kLineAndDots, {}, i18n("As sampled")};
    Series declustered{Series::kLineAndDots, {}, i18n("Declustered"), 1};
    for (const Coverage& one : coverage) {
      plain.points.push_back({100 * one.nominal, 100 * one.observed});
      declustered.points.push_back({100 * one.nominal, 100 * one.declustered});
    }
    report.chart({i18n("Nominal share (%)"),
                  i18n("Share of samples inside (%)"),
                  {plain, declustered},
                  {{0, 0}, {100, 100}},
                  true},
                 i18n("How far each interval can be trusted. Below the dashed line, intervals are "
                      "too narrow."));
  }
  addScatter(report, {i18n("Median"), estimates.band("median")}, estimate, true);

  for (double& value : error.values) value = std::abs(value);
  Quantity deviation{i18n("Estimation SD"), estimates.band("variance")};
  for (double& value : deviation.values) value = std::sqrt(value);
  for (const Quantity& spread :
       {deviation, Quantity{i18n("Conditional SD"), estimates.band("cond_sd")},
        Quantity{i18n("Quantile SD"), estimates.band("quantile_sd")}}) {
    addScatter(report, estimate, spread, false);
    addScatter(report, spread, error, false);
  }
}

}  // namespace orestat
