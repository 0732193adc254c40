#include "ui/report/gaussian_section.h"

#include "geostat/base/normal.h"

namespace orestat {

void addAnamorphosis(Report& report, const Anamorphosis& anamorphosis, const Distribution& grades,
                     const std::string& field) {
  Series samples{Series::kDots, {}, i18n("Samples")};
  double below = 0;
  for (const Distribution::Atom& atom : grades.atoms()) {
    samples.points.push_back({normalQuantile(below + atom.probability / 2), atom.value});
    below += atom.probability;
  }
  Series series{Series::kLine, {}, i18n("Hermite series"), 1};
  const double from = std::clamp(samples.points.front().x, -4.0, -2.0);
  const double to = std::clamp(samples.points.back().x, 2.0, 4.0);
  for (int i = 0; i <= 200; ++i) {
    const double y = std::lerp(from, to, i / 200.0);
    series.points.push_back({y, anamorphosis(y)});
  }
  report.chart({i18n("Normal score"), field, {samples, series}},
               i18n("The anamorphosis, over the declustered samples."));

  Series reached{Series::kLineAndDots};
  double sum = 0;
  for (std::size_t k = 1; k < anamorphosis.coefficients().size(); ++k) {
    sum += square(anamorphosis.coefficients()[k]);
    reached.points.push_back({real(k), 100 * sum / grades.variance()});
  }
  report.chart(
      {i18n("Order"), i18n("Share of the variance (%)"), {reached}},
      i18n("The polynomials reach %1 of the variance.", percent(sum / grades.variance(), 4)));
}

void addScoreTable(Report& report, const ScoreTable& table, const std::string& field) {
  report.chart(
      {i18n("Normal score"), field, {{Series::kDots, zip(table.scores, table.grades)}}},
      i18n("How scores turn back into grades. No simulated grade lies beyond the samples' range."));
}

void addBivariateCheck(Report& report, const BivariateCheck& check, const std::string& field) {
  if (check.lags.empty()) return;
  Series ratios{Series::kLineAndDots, {}, i18n("Samples")};
  for (const BivariateCheck::Lag& lag : check.lags) {
    ratios.points.push_back({lag.distance, lag.ratio});
    ratios.sizes.push_back(real(lag.pairs));
  }
  const Series expected{
      Series::kDashes, {{0, 1}, {ratios.points.back().x, 1}}, i18n("Gaussian"), 1};
  report.chart({i18n("Distance"),
                i18n("Robust over classical spread"),
                {ratios, expected},
                {{0, 0.6}, {0, 1.2}}},
               check.holds()
                   ? i18n("%1: two measures of the scores' differences are %2 apart, so the "
                          "Gaussian assumption is acceptable.",
                          field, percent(check.departure))
                   : i18n("%1: two measures of the scores' differences are %2 apart, so the "
                          "Gaussian assumption is doubtful.",
                          field, percent(check.departure)),
               i18n("For Gaussian pairs of scores they agree at every distance."));
}

}  // namespace orestat
