#pragma once

#include "processing/common/target_set.h"

namespace orestat {

/// The ground that a resource is counted in, and its blocks: EXTENT and BOUNDARY where they are
/// given, else the outline of the samples.
class ReportedArea {
 public:
  ReportedArea(Run& run, const Study& study);

  /// The domain that holds most of the cell; kNone if the area misses it.
  [[nodiscard]] int domainOf(std::size_t cell) const { return domains_[cell]; }
  [[nodiscard]] double fractionOf(std::size_t cell) const { return fractions_[cell]; }
  [[nodiscard]] std::size_t blocks() const;

  Grid grid;
  Polygon polygon;
  /// How the area was chosen, as a sentence.
  std::string reason;

 private:
  std::vector<int> domains_;
  std::vector<double> fractions_;
};

}  // namespace orestat
