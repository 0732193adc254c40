#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geostat/base/random_stream.h"
#include "geostat/inference/vecchia_factor.h"

namespace orestat {

/// The scores that are known only to lie between two bounds: those of zeros, of assays below
/// detection and of other ties, and those of samples that were not assayed at all.
class CensoredScores {
 public:
  struct Bounds {
    Floats low;
    Floats high;
  };
  /// `boundsAt` holds, for each step of the path, an index into the bounds that `draw` is given,
  /// or kNone where the score is known.
  CensoredScores(const SequentialPath& path, const std::vector<int>& boundsAt);

  [[nodiscard]] std::size_t count() const { return sites_.size(); }
  /// One sweep of Gibbs sampling, which draws each censored score from its truncated normal
  /// distribution given all the others. `residuals` are the scores less their mean, whitened, and
  /// are kept up to date.
  void draw(const VecchiaFactor& factor, std::span<const Bounds> bounds,
            std::vector<Floats>& scores, std::vector<Floats>& residuals, RandomStream& random,
            const Monitor& monitor) const;

 private:
  /// A later step that has the site among its neighbours.
  struct Dependant {
    std::uint32_t step;
    std::uint32_t rank;
  };
  struct Site {
    std::size_t step;
    std::size_t bounds;
    std::vector<Dependant> dependants{};
  };
  std::vector<Site> sites_;
};

}  // namespace orestat
