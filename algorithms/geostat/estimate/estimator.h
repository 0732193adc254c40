#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "geostat/base/lists.h"
#include "geostat/search/target.h"

namespace orestat {

/// The samples behind an estimate, as indices, and the weight of each.
struct Weighing {
  std::vector<std::uint32_t> samples;
  /// Empty for a method that has no single set of weights.
  std::vector<double> weights{};
};

/// One target, with at least one neighbour, and where its results go.
struct Job {
  const Target* target = nullptr;
  std::span<const std::uint32_t> neighbours;
  /// One value for each of the estimator's bands; they start as kNoValue.
  double* bands = nullptr;
  /// Likewise for its diagnostic bands; null when they are not wanted.
  double* diagnostics = nullptr;
  /// Null unless the target is being inspected.
  Weighing* weighing = nullptr;

  /// The search's own diagnostics come just before the estimator's: the count of samples, their
  /// mean distance, and the pass.
  static constexpr std::size_t kSearchDiagnostics = 3;
  /// Writes the first two of those from `neighbours`, if diagnostics are wanted.
  void describeNeighbours(const Samples& samples) const;
  /// Records the neighbours' weights, if the target is being inspected.
  void noteWeights(std::span<const double> weights) const {
    if (weighing != nullptr)
      *weighing = {{neighbours.begin(), neighbours.end()}, {weights.begin(), weights.end()}};
  }
};

/// For a point target on top of a sample of the grade, that sample's place among the neighbours.
std::optional<std::size_t> sampleUnderTarget(const Samples& samples, const Job& job);

/// Counts of targets, for the log.
struct Tally {
  std::size_t targets = 0;
  std::size_t estimated = 0;
  std::size_t tooFewSamples = 0;
  std::size_t regularised = 0;
  std::size_t unsupportedDrift = 0;
  std::size_t widened = 0;
  std::size_t clamped = 0;
  std::size_t overshot = 0;
  std::size_t noThickness = 0;

  Tally& operator+=(const Tally& other);
  /// Warns of each thing that happened.
  void report(Monitor& monitor) const;
};

inline constexpr std::size_t kBatchSize = 64;

/// Up to kBatchSize jobs.
struct Batch {
  std::span<const Job> jobs;
  Tally& tally;
  const Monitor& monitor;
  /// The targets are cells of a grid in Z-order, which may share work. That moves a result by
  /// round-off, so other targets, whose order is the user's, never depend on each other.
  bool onGrid = false;

  /// At most `count` of the jobs.
  [[nodiscard]] Batch part(std::size_t first, std::size_t count) const {
    return {jobs.subspan(first, std::min(count, jobs.size() - first)), tally, monitor, onGrid};
  }
};

/// What is asked of a target's distribution.
struct DistributionRequest {
  std::vector<double> cutoffs;
  /// In percent.
  std::vector<double> quantiles;

  /// prob_<c>, then q<percent>.
  [[nodiscard]] std::vector<std::string> bands() const;
  /// For a grade that is known: writes it, a variance of 0 and these bands. Returns the next band.
  double* writeCertain(double grade, double* out) const;

  friend bool operator==(const DistributionRequest&, const DistributionRequest&) = default;
};

/// Turns neighbours into bands. Holds scratch space, so each thread works on its own clone.
class Estimator {
 public:
  virtual ~Estimator() = default;

  /// The first is `estimate`.
  [[nodiscard]] virtual std::vector<std::string> bands() const = 0;
  [[nodiscard]] virtual std::vector<std::string> diagnosticBands() const { return {}; }
  [[nodiscard]] virtual std::unique_ptr<Estimator> clone() const = 0;
  virtual void estimate(const Batch& batch) = 0;

  /// Estimators that give no distribution ignore it.
  DistributionRequest request;
};

/// Supplies clone() from the copy constructor.
template <typename Derived>
class CopyableEstimator : public Estimator {
 public:
  [[nodiscard]] std::unique_ptr<Estimator> clone() const override {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }
};

/// prob_ and 0.5 give prob_0_5, and -2 gives prob_m2: names that any format takes.
std::string bandName(std::string_view prefix, double number);

}  // namespace orestat
