#pragma once

#include "geostat/estimate/domains.h"
#include "io/number_column.h"
#include "processing/common/parameters.h"
#include "processing/framework/run.h"

namespace orestat {

/// The samples and domains of a run, from whichever of the shared parameters it declares.
class Study {
 public:
  /// Reading fills this share of the progress bar.
  static constexpr double kProgress = 0.05;

  explicit Study(Run& run);

  /// Appends the variables of SECONDARY_FIELDS, from `source`.
  void addSecondaries(const Layer& source);

  /// What writeSamples adds to a point. `value` is its own, before any merging.
  using CellsOf = std::function<std::vector<Cell>(const Sample& merged, double value)>;
  /// Writes every input point with its attributes. Those that were skipped get empty cells.
  void writeSamples(const Parameter& output, const std::vector<Column>& columns, LayerStyle style,
                    const CellsOf& cellsOf) const;

  /// The name of the unit of distance; empty if it is unknown.
  [[nodiscard]] std::string unit() const;

  Frame frame;
  /// The grade's name, then the secondary variables'.
  std::vector<std::string> fields;
  /// Tidy, and with folds.
  Samples samples;
  std::vector<std::string> holes;
  Domains domains;

 private:
  Run& run_;
  /// For each input point in turn; no value where it was skipped.
  std::vector<double> pointValues_;
  bool hasZ_ = false;
};

/// The polygons of BOUNDARY, repaired, and grouped by DOMAIN_FIELD.
/// `reprojection` is for a boundary that is itself the frame's input.
Domains readDomains(Run& run, const Frame& frame,
                    const std::optional<Reprojection>& reprojection = {});

/// SECONDARY_FIELDS or the like, where a comma also splits names that are not columns.
std::vector<std::string> splitNames(const std::vector<std::string>& names,
                                    const std::function<bool(const std::string&)>& isColumn);

/// Sorted, without repeats.
std::vector<double> distinctNumbers(const Inputs& inputs, const Parameter& parameter);

}  // namespace orestat
