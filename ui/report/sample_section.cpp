#include "ui/report/sample_section.h"

#include <utility>

#include "geostat/base/normal.h"
#include "geostat/gaussian/normal_scores.h"
#include "ui/axis.h"

namespace orestat {
namespace {

void addHistogram(Report& report, const Histogram& histogram, const std::string& field) {
  Series bars{Series::kBars, {}, i18n("Samples")};
  Series smoothed{Series::kLineAndDots, {}, i18n("Smoothed"), 1};
  for (std::size_t i = 0; i < histogram.frequencies.size(); ++i) {
    const double middle = histogram.edge(i) + histogram.classWidth / 2;
    bars.points.push_back({middle, 100 * histogram.frequencies[i]});
    smoothed.points.push_back({middle, 100 * histogram.smoothed[i]});
  }
  report.chart(
      {field, i18n("Share (%)"), {bars, smoothed}},
      i18n("The histogram of %1, in the %2 classes that tell most.", field, bars.points.size()));
}

}  // namespace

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
  TextTable moments{
      {i18n("Lowest"), i18n("Median"), i18n("Mean"), i18n("Highest"), i18n("Standard deviation"),
       i18n("Coefficient of variation"), i18n("Skewness"), i18n("Kurtosis")},
      {{}}};
  for (const double value :
       {grades.lowest(), grades.quantile(0.5), grades.mean(), grades.highest(), deviation,
        std::round(coefficientOfVariation(grades) * 100) / 100,
        std::round(grades.skewness() * 100) / 100, std::round(grades.kurtosis() * 100) / 100}) {
    moments.rows[0].push_back(groupedNumber(value));
  }
  report.table(moments);
  if (deviation == 0) return;

  addHistogram(report, histogram, field);
  const ScoreTable table = ScoreTable::of(samples);
  Series normal{Series::kDashes, {}, i18n("Normal"), 1};
  for (const double y : {table.scores.front(), table.scores.back()})
    normal.points.push_back({y, grades.mean() + y * deviation});
  report.chart({i18n("Normal score"),
                field,
                {{Series::kDots, zip(table.scores, table.grades), i18n("Samples")}, normal}},
               i18n("The probability plot of %1.", field),
               i18n("A kink suggests two populations; a steady curve, a skew."));
}

void addDistribution(Report& report, const Samples& samples, const std::string& field) {
  addDistribution(report, samples,
                  Histogram::of(Distribution(samples), samples.size(), kUsualSmoothing), field);
}

void addDistributionCharts(Report& report, const Samples& samples, const std::string& field) {
  const Distribution grades(samples);
  if (grades.atoms().size() < 2) return;
  addHistogram(report, Histogram::of(grades, samples.size(), kUsualSmoothing), field);
  Chart chart{field, i18n("Share below (%)"), {{Series::kDots}}};
  const bool inLogs = grades.lowest() >= 0;
  double below = 0;
  for (const Distribution::Atom& atom : grades.atoms()) {
    const double score =
        normalQuantile(std::exchange(below, below + atom.probability) + atom.probability / 2);
    if ((!inLogs || atom.value > 0) && std::abs(score) < 4)
      chart.series[0].points.push_back({inLogs ? std::log10(atom.value) : atom.value, score});
  }
  chart.xScale = inLogs ? Axis::kLogarithms : Axis::kPlain;
  chart.yScale = Axis::kNormalScores;
  report.chart(chart,
               inLogs ? i18n("The log-probability plot of %1.", field)
                      : i18n("The probability plot of %1.", field),
               inLogs ? i18n("Lognormal values lie on a line; a kink suggests two populations, and "
                             "a break at the top, outliers.")
                      : i18n("A kink suggests two populations; a steady curve, a skew."));
}

void addLargestCuts(Report& report, const Samples& before, const Samples& after,
                    const std::string& field, const HoleNames& holes) {
  constexpr std::size_t kMostListed = 10;
  std::vector<std::size_t> outliers;
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (after[i].value < before[i].value) outliers.push_back(i);
  }
  if (outliers.empty()) return;
  std::ranges::stable_sort(outliers, {},
                           [&](std::size_t i) { return after[i].value - before[i].value; });
  outliers.resize(std::min(outliers.size(), kMostListed));
  TextTable largest{{"x", "y", field, i18n("After capping")}};
  if (holes) largest.headings.insert(largest.headings.begin(), i18n("Hole"));
  const auto place = [](double at) { return formatNumber(std::round(at * 10) / 10, 12); };
  for (const std::size_t i : outliers) {
    std::vector<std::string>& cells = largest.rows.emplace_back();
    if (holes) cells.push_back(holes(before[i]));
    cells.insert(cells.end(), {place(before[i].at.x), place(before[i].at.y),
                               groupedNumber(before[i].value), groupedNumber(after[i].value)});
  }
  report.paragraph(i18n("The largest cuts:"));
  report.table(largest);
}

void addOutliers(Report& report, const Samples& before, const Samples& after,
                 const std::string& field) {
  Series kept{Series::kDots, {}, i18n("Kept")};
  Series cut{Series::kDots, {}, i18n("Outliers"), 1};
  for (std::size_t i = 0; i < before.size(); ++i)
    (after[i].value < before[i].value ? cut : kept)
        .points.push_back({before[i].value, after[i].value});
  report.chart({field, i18n("After capping"), {kept, cut}, {}, true},
               i18n("Each grade before and after capping."));
  addLargestCuts(report, before, after, field, {});
}

}  // namespace orestat
