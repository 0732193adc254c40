#include "ui/report/sample_section.h"

#include "geostat/gaussian/normal_scores.h"
#include "ui/axis.h"

namespace orestat {

std::string describeGrades(const Samples& samples, const std::string& field) {
  const Distribution grades(samples);
  return i18n("The %1 samples of %2 have a mean of %3 and a standard deviation of %4.",
              groupedNumber(real(samples.size())), field, groupedNumber(grades.mean()),
              groupedNumber(std::sqrt(grades.variance())));
}

void addDistribution(Report& report, const Samples& samples, const Histogram& histogram,
                     const std::string& field) {
  const Distribution grades(samples);
  const double deviation = std::sqrt(grades.variance());
  TextTable moments{{i18n("Lowest"), i18n("Median"), i18n("Mean"), i18n("Highest"),
                     i18n("Standard deviation"), i18n("Skewness"), i18n("Kurtosis")},
                    {{}}};
  for (const double value :
       {grades.lowest(), grades.quantile(0.5), grades.mean(), grades.highest(), deviation,
        std::round(grades.skewness() * 100) / 100, std::round(grades.kurtosis() * 100) / 100}) {
    moments.rows[0].push_back(groupedNumber(value));
  }
  report.table(moments);
  if (deviation == 0) return;

  Series bars{Series::kBars, {}, i18n("Samples")};
  Series smoothed{Series::kLineAndDots, {}, i18n("Smoothed"), 1};
  for (std::size_t i = 0; i < histogram.frequencies.size(); ++i) {
    const double middle = histogram.edge(i) + histogram.classWidth / 2;
    bars.points.push_back({middle, 100 * histogram.frequencies[i]});
    smoothed.points.push_back({middle, 100 * histogram.smoothed[i]});
  }
  report.chart({field, i18n("Share (%)"), {bars, smoothed}},
               i18n("The histogram, in the %1 classes that tell most.", bars.points.size()));
  const ScoreTable table = ScoreTable::of(samples);
  Series normal{Series::kDashes, {}, i18n("Normal"), 1};
  for (const double y : {table.scores.front(), table.scores.back()})
    normal.points.push_back({y, grades.mean() + y * deviation});
  report.chart(
      {i18n("Normal score"),
       field,
       {{Series::kDots, zip(table.scores, table.grades), i18n("Samples")}, normal}},
      i18n("The probability plot. A kink suggests two populations; a steady curve, a skew."));
}

void addDistribution(Report& report, const Samples& samples, const std::string& field) {
  addDistribution(report, samples,
                  Histogram::of(Distribution(samples), samples.size(), kUsualSmoothing), field);
}

void addOutliers(Report& report, const Samples& before, const Samples& after,
                 const std::string& field) {
  Series kept{Series::kDots, {}, i18n("Kept")};
  Series cut{Series::kDots, {}, i18n("Outliers"), 1};
  std::vector<std::size_t> outliers;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const bool isOutlier = after[i].value < before[i].value;
    (isOutlier ? cut : kept).points.push_back({before[i].value, after[i].value});
    if (isOutlier) outliers.push_back(i);
  }
  report.chart({field, i18n("After capping"), {kept, cut}, {}, true},
               i18n("Each grade before and after capping."));
  if (outliers.empty()) return;
  std::ranges::stable_sort(outliers, {},
                           [&](std::size_t i) { return after[i].value - before[i].value; });
  outliers.resize(std::min<std::size_t>(outliers.size(), 8));
  TextTable largest{{"x", "y", field, i18n("After capping")}};
  for (const std::size_t i : outliers) {
    largest.rows.push_back({formatNumber(before[i].at.x, 7), formatNumber(before[i].at.y, 7),
                            groupedNumber(before[i].value), groupedNumber(after[i].value)});
  }
  report.paragraph(i18n("The largest cuts:"));
  report.table(largest);
}

void warnIfMixed(const Samples& samples, Monitor& monitor) {
  if (!looksMixed(samples)) return;
  monitor.warn(
      i18n("The histogram has several peaks, which suggests mixed populations, such as ore and "
           "waste. Draw a "
           "domain for each, and estimate them apart."));
}

}  // namespace orestat
