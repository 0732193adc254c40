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
  /// The ground that a target stands for: its domain's part of its cell.
  [[nodiscard]] double areaOf(const Target& target) const;
  /// Where domains share a cell, appends a target for each of the lesser ones, so that a narrow
  /// vein keeps its own tonnes and grade.
  void addLesserDomains(Tile& tile) const;

  Grid grid;
  Polygon polygon;
  /// How the area was chosen, as a sentence.
  std::string reason;

 private:
  std::vector<int> domains_;
  std::vector<double> fractions_;
  /// For the cells that several domains share, each one's share.
  std::map<std::size_t, std::map<int, double>> shared_;
};

}  // namespace orestat
