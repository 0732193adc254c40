#include "ui/report/gaussian_section.h"

#include "geostat/base/normal.h"
#include "geostat/variogram/experimental.h"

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

// For Gaussian pairs, E sqrt|difference| is a fixed multiple of the fourth root of E difference^2.
// That is what the Cressie-Hawkins variogram assumes, so it then equals the classical one.
void addBivariateCheck(Report& report, const Samples& scores, Monitor& monitor) {
  Silent silent(monitor);
  const Samples some = subsample(scores, 5000);
  LagOptions lags = LagOptions::suitedTo(some);
  const std::vector<Lag> classical = experimentalVariogram(some, lags, silent).front().lags;
  lags.measure = Measure::kCressieHawkins;
  const std::vector<Lag> robust = experimentalVariogram(some, lags, silent).front().lags;
  Series ratios{Series::kLineAndDots, {}, i18n("Samples")};
  Distribution departures;
  for (std::size_t i = 0; i < classical.size(); ++i) {
    if (classical[i].gamma == 0 || classical[i].pairs < 30) continue;
    ratios.points.push_back(
        {classical[i].distance, std::sqrt(robust[i].gamma / classical[i].gamma)});
    ratios.sizes.push_back(real(classical[i].pairs));
    departures.add(std::abs(ratios.points.back().y - 1), 1);
  }
  if (departures.empty()) return;
  departures.finish();
  const bool holds = departures.mean() < 0.1;
  const Series expected{
      Series::kDashes, {{0, 1}, {ratios.points.back().x, 1}}, i18n("Gaussian"), 1};
  report.chart(
      {i18n("Distance"),
       i18n("Robust over classical spread"),
       {ratios, expected},
       {{0, 0.6}, {0, 1.2}}},
      i18n("For Gaussian pairs of scores, two measures of their differences agree at every "
           "distance. Here "
           "they differ by %1 on average.",
           percent(departures.mean())) +
          " " +
          (holds ? i18n("The assumption is acceptable.") : i18n("The assumption is doubtful.")));
  if (!holds) {
    monitor.warn(i18n(
        "Pairs of scores do not look Gaussian, so probabilities may be off. Compare with indicator "
        "kriging, or split the deposit into domains."));
  }
}

}  // namespace orestat
