#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "geostat/base/floats.h"
#include "geostat/gaussian/normal_scores.h"
#include "geostat/inference/variogram_parameters.h"

namespace orestat {

/// What a batch of realisations of one variable rests on. Each list holds one item for each lane,
/// or one for all of them.
struct BatchDraw {
  std::vector<VariogramModel> variograms;
  /// They turn scores into values.
  std::vector<ScoreTable> tables;
  /// The scores' mean, and then their slope on each regressor.
  std::vector<Floats> coefficients;
  /// One for each sample.
  std::vector<Floats> scores;
};

/// Equally likely models of one variable, given its samples.
struct VariableDraws {
  /// Where there are more batches of realisations than these, they are used in turn.
  std::vector<BatchDraw> batches;
  /// Many draws of the variogram, for its summary. Empty if it was given.
  std::vector<VariogramParameters> parameters{};
  /// The unit of their ranges.
  double depositSize = 1;
  /// The samples whose values are ties or were not assayed.
  std::size_t censored = 0;
  /// The samples', in which the variograms hold.
  std::shared_ptr<const Fabric> fabric{};

  [[nodiscard]] const BatchDraw& operator[](std::size_t batch) const {
    return batches[batch % batches.size()];
  }
};

struct DrawOptions {
  std::size_t batches = 1;
  std::uint64_t seed = 1;
  /// Variables and domains that share a seed need streams of their own.
  std::uint64_t stream = 0;
  /// No value is simulated above it.
  double ceiling = kInfinity;
  /// Only the parameters are wanted, so of many samples a subsample is enough.
  bool variogramOnly = false;
  /// Each batch's variograms, used in turn, with a sill of 1. Empty: they are drawn too.
  std::vector<std::vector<VariogramModel>> variograms{};
  /// For a batch, the scores of each earlier variable that this one follows, at each sample.
  std::function<std::vector<std::vector<Floats>>(std::size_t batch)> regressors{};
  /// Empty, or for each sample what its missing value is known to exceed, if anything.
  std::vector<double> lowerBounds{};
};

/// The number of batches that hold so many realisations.
inline std::size_t batchesFor(std::size_t realisations) {
  return (realisations + kBatch - 1) / kBatch;
}

/// Draws the histogram, the mean, the variogram and the censored scores together, from their
/// posterior distribution. Infill around rich holes does not bias a likelihood, so the samples'
/// weights are not used. The samples are tidy and of one variable, and at least two of their values
/// differ. A value that is not a number was not assayed.
VariableDraws drawVariable(const Samples& samples, const DrawOptions& options, Monitor& monitor);

/// Classical simulation, which takes the declustered histogram and one given variogram as known.
/// Only the scores of ties are drawn.
VariableDraws drawTiesOnly(const Samples& declustered, const DrawOptions& options,
                           Monitor& monitor);

}  // namespace orestat
