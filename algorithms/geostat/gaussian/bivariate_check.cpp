#include "geostat/gaussian/bivariate_check.h"

#include <cmath>

#include "geostat/variogram/experimental.h"

namespace orestat {

BivariateCheck::BivariateCheck(const Samples& scores, Monitor& monitor) {
  constexpr std::size_t kFewestPairs = 30;
  Silent silent(monitor);
  const Samples some = subsample(scores, 2000);
  LagOptions options = LagOptions::suitedTo(some);
  const auto classical = experimentalVariogram(some, options, silent).front().lags;
  options.measure = Measure::kCressieHawkins;
  const auto robust = experimentalVariogram(some, options, silent).front().lags;
  for (std::size_t i = 0; i < classical.size(); ++i) {
    if (classical[i].gamma == 0 || classical[i].pairs < kFewestPairs) continue;
    lags.push_back({classical[i].distance, std::sqrt(robust[i].gamma / classical[i].gamma),
                    classical[i].pairs});
  }
  for (const Lag& lag : lags) departure += std::abs(lag.ratio - 1) / real(lags.size());
  if (holds()) return;
  monitor.caution(
      {i18n("Pairs of scores do not look Gaussian, so probabilities may be off. Compare with "
            "indicator kriging, or split the deposit into domains."),
       i18n("High and low values are not laid out as the simulation assumes, so the share above a "
            "cutoff may be out."),
       departure / 4});
}

}  // namespace orestat
