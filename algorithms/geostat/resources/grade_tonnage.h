#pragma once

#include <span>
#include <vector>

#include "geostat/base/numbers.h"

namespace orestat {

/// A figure over the realisations. P10 is the low case: a tenth of them fall below it.
struct Spread {
  double mean = kNoValue;
  double p10 = kNoValue;
  double p50 = kNoValue;
  double p90 = kNoValue;
};

struct Resource {
  double cutoff = 0;
  Spread tonnes;
  /// Its mean is the mean metal over the mean tonnes. No value where there are no tonnes.
  Spread grade;
  /// Tonnes x grade.
  Spread metal;
};

/// Adds blocks up. Its memory follows the cutoffs and realisations, not the blocks.
class GradeTonnage {
 public:
  /// The cutoffs rise.
  GradeTonnage(std::vector<double> cutoffs, std::size_t realisations);

  /// One grade for each realisation.
  void add(double tonnes, std::span<const double> grades);
  [[nodiscard]] std::vector<Resource> resources() const;

 private:
  std::vector<double> cutoffs_;
  std::size_t realisations_;
  /// By realisation, then by how many cutoffs the grade is above.
  std::vector<double> tonnes_;
  std::vector<double> metal_;
};

}  // namespace orestat
