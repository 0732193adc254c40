#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geostat/counting/finding.h"
#include "geostat/counting/selection.h"
#include "geostat/deposit/deposit_model.h"

// A deposit model against what the mine got.
namespace orestat {

/// A polygon with what came out of it.
struct MinedArea {
  DrawnArea area;
  std::string period{};
  /// No value if they were not weighed.
  double tonnes = kNoValue;
  /// For each of the model's elements; no value where it was not assayed.
  std::vector<double> grades{};
};

struct BlastHole {
  Point at;
  /// Among the model's.
  std::size_t group = 0;
  std::string period{};
  /// Of the main element.
  double grade = 0;
};

/// A figure that the model predicted, and what it turned out to be.
struct Outcome {
  enum Place { kNotTested, kBelow, kWithin, kAbove };

  Spread predicted{};
  double actual = kNoValue;
  bool isComparable = true;

  /// Actual over predicted.
  [[nodiscard]] double ratio() const {
    return predicted.mean != 0 ? actual / predicted.mean : kNoValue;
  }
  /// Against P10 to P90. A figure that has no range tests nothing.
  [[nodiscard]] Place place() const;
};

/// A polygon, a panel of blast holes, a period, or all of them.
struct ProductionRow {
  std::string name{};
  std::string period{};
  std::string group{};
  Polygon outline{};
  std::size_t blastHoles = 0;
  /// The share of a polygon in which the model has blocks.
  double modelled = kNoValue;
  /// Too little of it is modelled, so it is in no sum, and tests no range.
  bool isLeftOut = false;
  Outcome tonnes{};
  /// For each of the model's elements. Metal is tonnes x grade.
  std::vector<Outcome> grades{};
  std::vector<Outcome> metal{};
};

struct ProductionCheck {
  std::vector<ProductionRow> areas{};
  /// In their order; empty if there are no periods.
  std::vector<ProductionRow> periods{};
  ProductionRow total{};
  Findings findings{};

  // Of blast holes.
  std::size_t holesOutside = 0;
  /// The share of the model's ground that they cover.
  double covered = kNoValue;
  /// Those at the place of one of the model's own samples.
  std::size_t holesInModel = 0;
  /// The standard deviation of one hole about the rock around it, as a share of the grade.
  double scatter = kNoValue;
  double panelSize = kNoValue;
};

/// Everything in the polygons is predicted, unless the selection has a cutoff. Polygons of one
/// name and period are one. Throws an Error if none lies in the model.
ProductionCheck checkAgainstAreas(const DepositModel& model, Selection selection,
                                  const std::vector<MinedArea>& mined, Monitor& monitor);

/// A block's actual grade is the mean of its blast holes, or else that of the nearest. The
/// prediction is of that mean, so it has the holes' own scatter. The rows are the selection's
/// shapes, or else square panels of about `panelSize`.
ProductionCheck checkAgainstBlastHoles(const DepositModel& model, const Selection& selection,
                                       std::vector<BlastHole> holes,
                                       std::optional<double> panelSize, Monitor& monitor);

}  // namespace orestat
