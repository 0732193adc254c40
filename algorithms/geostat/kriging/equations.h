#pragma once

#include "geostat/estimate/estimator.h"
#include "geostat/simd/kernels.h"
#include "geostat/structure/fabric.h"
#include "geostat/variogram/model.h"

namespace orestat {

/// What is assumed of the mean. All but the first add constraints to the weights.
enum class Trend { kKnownMean, kConstant, kLinear, kQuadratic };

/// How many of polynomialAt's terms a trend takes.
inline std::size_t polynomialTermsOf(Trend trend) {
  return trend == Trend::kQuadratic ? 5 : trend == Trend::kLinear ? 2 : 0;
}

inline std::array<double, 5> polynomialAt(Point p) {
  return {p.x, p.y, p.x * p.x, p.x * p.y, p.y * p.y};
}

struct KrigingSetup {
  SharedSamples samples;
  VariogramModel model;
  Trend trend = Trend::kConstant;
  /// For each external drift variable, its value at each sample.
  std::vector<std::vector<double>> drift{};
};

/// Writes out the kriging equations of up to kLanes neighbourhoods, one in each lane:
///
///     [ C   F ] [ weights     ]   [ c ]
///     [ F'  0 ] [ multipliers ] = [ f ]
///
/// A lane with fewer neighbours than the others is padded with rows that change nothing.
/// Covariances follow the samples' fabric, while the drift stays in true coordinates.
class KrigingEquations {
 public:
  explicit KrigingEquations(std::shared_ptr<const KrigingSetup> setup);

  [[nodiscard]] const KrigingSetup& setup() const { return *setup_; }

  /// Lanes beyond the last neighbourhood repeat it.
  void gather(std::span<const std::span<const std::uint32_t>> neighbourhoods);

  [[nodiscard]] std::size_t size() const { return sampleRows() + constraints_; }
  [[nodiscard]] std::size_t sampleRows() const { return points_.size(); }
  [[nodiscard]] std::size_t primaryRows() const { return starts_[1]; }
  /// Rows from here on hold the drift's terms beyond the constant.
  [[nodiscard]] std::size_t firstDriftRow() const;
  /// Writes a row up to and including its diagonal.
  void fillRow(std::size_t row, Lanes* out) const;
  void fillMatrix(std::vector<Lanes>& triangle) const;
  /// The matrix of a single neighbourhood. The lanes then work on different rows of it.
  void fillSharedMatrix(std::vector<double>& triangle);
  /// Lanes beyond the last job repeat it.
  void fillRightHandSide(std::span<const Job> jobs, std::vector<Lanes>& out);
  /// The covariances of the samples with one point for each lane, with or without the nugget.
  void addCovariances(const LanePoint& from, bool withNugget, double factor, Lanes* out);

  /// The constant that was added to C to make a model without a sill positive definite.
  [[nodiscard]] const Lanes& shift() const { return shift_; }
  /// Reads one lane's weights, in the order of its neighbours.
  void readWeights(const Lanes* solution, std::size_t lane, std::vector<double>& weights) const;
  /// The reverse; the constraints' rows are left alone.
  void writeWeights(std::span<const double> weights, std::size_t lane, Lanes* out) const;

  /// The covariances between all pairs of a target's points, without the nugget for a block.
  const std::vector<double>& covariancesWithin(const Target& target);
  double targetVariance(const Target& target);
  /// Whether those are the same for two targets. Among lines, each block has a shape of its own.
  [[nodiscard]] bool areAlike(const Target& a, const Target& b) const {
    return a.support == b.support && (!places_ || a.support->isPoint());
  }

 private:
  [[nodiscard]] Point placeOf(std::uint32_t sample) const {
    return places_ ? (*places_)[sample] : (*setup_->samples)[sample].at;
  }
  void addPlainCovariances(const LanePoint& from, bool withNugget, double factor, Lanes* out) const;
  void gatherDrift(std::size_t lane, std::span<const std::uint32_t> neighbours);
  [[nodiscard]] double shiftFor(std::span<const std::uint32_t> neighbours) const;
  void fillConstraintRow(std::size_t row, Lanes* out) const;
  void fillTargetDrift(const Target& target, std::size_t lane, Lanes* out) const;

  std::shared_ptr<const KrigingSetup> setup_;
  std::vector<simd::Kernel> kernels_;
  std::size_t variables_;
  std::size_t polynomialTerms_;
  std::size_t constraints_;
  bool hasSill_;
  /// Of the samples; null without lines.
  std::shared_ptr<const Places> places_;

  /// Each variable's first row, and then the end.
  std::vector<std::size_t> starts_;
  std::vector<LanePoint> points_;
  /// For each row, the sample in each lane; empty without faults.
  std::vector<std::array<std::uint32_t, kLanes>> members_;
  /// 1 for a real neighbour and 0 for padding; empty when there is no padding.
  std::vector<Lanes> present_;
  Lanes shift_{};
  /// Drift terms are measured from each lane's first neighbour, for precision.
  std::array<std::uint32_t, kLanes> origins_{};
  std::vector<Lanes> driftTerms_;

  std::vector<Lanes> scratch_;
  std::vector<Lanes> unlinked_;
  Places targetPlaces_;
  std::vector<Point> knownOffsets_;
  std::vector<double> knownCovariances_;
  double knownVariance_ = 0;
};

}  // namespace orestat
