#pragma once

#include <span>
#include <vector>

#include "geostat/samples/distribution.h"

namespace orestat {

/// A figure over the realisations. P10 is the low case: a tenth of them fall below it.
struct Spread {
  double mean = kNoValue;
  double p10 = kNoValue;
  double p50 = kNoValue;
  double p90 = kNoValue;
};

/// Of a figure that has a value in each realisation.
Spread spreadOf(std::vector<double> values);

/// What the ore holds of one thing that is measured by the tonne.
struct Content {
  /// Its mean is the mean metal over the mean tonnes. No value where there are no tonnes.
  Spread grade;
  /// Tonnes x grade.
  Spread metal;
};

/// What lies above a cutoff.
struct Resource {
  double cutoff = 0;
  Spread tonnes;
  std::vector<Content> contents;
};

/// One block in every realisation. Each span holds a value for each realisation.
struct RealisedBlock {
  std::span<const double> tonnes;
  /// What the cutoffs apply to.
  std::span<const double> cutoffGrade;
  /// A grade for each of the contents.
  std::vector<std::span<const double>> grades;
};

/// Adds blocks up. Its memory follows the cutoffs and realisations, not the blocks.
class GradeTonnage {
 public:
  /// The cutoffs rise.
  GradeTonnage(std::vector<double> cutoffs, std::size_t realisations, std::size_t contents = 1);

  /// Adds that share of the block. It may have more contents than are summed.
  void add(const RealisedBlock& block, double share = 1);
  /// Realisation by realisation. The other has the same cutoffs, realisations and contents.
  GradeTonnage& operator+=(const GradeTonnage& other);

  [[nodiscard]] std::vector<Resource> resources() const;
  /// The share of the realisations in which all that was added has a mean grade above `limit`.
  [[nodiscard]] double chanceAbove(std::size_t content, double limit) const;

 private:
  /// Where the sums of a grade in a realisation start.
  [[nodiscard]] std::size_t placeOf(std::size_t realisation, double grade) const;

  std::vector<double> cutoffs_;
  std::size_t realisations_;
  std::size_t contents_;
  /// By realisation, then by how many cutoffs the grade is above: the tonnes, then each metal.
  std::vector<double> sums_;
};

/// Round cutoffs, each of which keeps clearly less of these grades than the one before. The first
/// keeps all that hold any metal.
std::vector<double> suitedCutoffs(const Distribution& grades);
/// Close, round cutoffs across the grades, with the listed ones among them, for a curve.
std::vector<double> curveCutoffs(const Distribution& grades, const std::vector<double>& cutoffs);

/// The mean, rounded to a fifth of the distance from P10 to P90 or less, and to from two to four
/// significant figures: all that its own uncertainty supports. The other three are rounded alike.
Spread roundedToItsSpread(const Spread& spread);

}  // namespace orestat
