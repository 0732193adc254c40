#include "geostat/inference/censored_scores.h"

#include <algorithm>
#include <cmath>

#include "geostat/samples/samples.h"

namespace orestat {

CensoredScores::CensoredScores(const SequentialPath& path, const std::vector<int>& boundsAt) {
  std::vector<std::size_t> siteAt(path.size());
  for (std::uint32_t step = 0; step < path.size(); ++step) {
    siteAt[step] = sites_.size();
    if (boundsAt[step] != kNone) sites_.push_back({step, static_cast<std::size_t>(boundsAt[step])});
    const std::span<const std::uint32_t> earlier = path.neighboursAt(step);
    for (std::uint32_t rank = 0; rank < earlier.size(); ++rank) {
      if (boundsAt[earlier[rank]] != kNone)
        sites_[siteAt[earlier[rank]]].dependants.push_back({step, rank});
    }
  }
}

// The log density is minus half the sum of the squared residuals, which is quadratic in one score.
void CensoredScores::draw(const VecchiaFactor& factor, std::span<const Bounds> bounds,
                          std::vector<Floats>& scores, std::vector<Floats>& residuals,
                          RandomStream& random, const Monitor& monitor) const {
  std::vector<Floats> effects;
  std::size_t done = 0;
  for (const Site& site : sites_) {
    if (done++ % 4096 == 0) monitor.stopIfCancelled();
    const Floats& own = factor.ownEffect(site.step);
    Floats precision = own * own;
    Floats gradient = own * residuals[site.step];
    effects.clear();
    for (const Dependant& later : site.dependants) {
      const Floats& effect = effects.emplace_back(factor.neighbourEffect(later.step, later.rank));
      precision += effect * effect;
      gradient += effect * residuals[later.step];
    }
    const Floats before = scores[site.step];
    for (std::size_t lane = 0; lane < kBatch; ++lane) {
      const double mean = before[lane] - gradient[lane] / precision[lane];
      const double root = std::sqrt(precision[lane]);
      const double low = bounds[site.bounds].low[lane];
      const double high = bounds[site.bounds].high[lane];
      const double drawn =
          mean + random.normalBetween((low - mean) * root, (high - mean) * root) / root;
      scores[site.step].set(lane, std::clamp(drawn, low, high));
    }
    const Floats change = scores[site.step] - before;
    residuals[site.step] += own * change;
    for (std::size_t i = 0; i < effects.size(); ++i)
      residuals[site.dependants[i].step] += effects[i] * change;
  }
}

}  // namespace orestat
