#pragma once

#include <functional>
#include <span>
#include <vector>

#include "geostat/base/monitor.h"
#include "io/tables/cell.h"
#include "io/tables/column_units.h"

namespace orestat {

enum class DecimalMark { kDetect, kPoint, kComma };
enum class Negatives { kAsTheyAre, kBelowDetection };

struct NumberRules {
  /// Codes for "no assay". Anything beyond 1e20 in size is one too, as in GSLIB's files.
  std::vector<double> missingValues{};
  DecimalMark mark = DecimalMark::kDetect;
  Negatives negatives = Negatives::kAsTheyAre;
  /// What the rest of the file suggests, for a column that does not show its own mark.
  DecimalMark likelyMark = DecimalMark::kDetect;
  /// Only a grade can be below detection by a negative number, or by a word such as BDL.
  bool ofGrades = true;
  /// The column's. A cell that states another unit of the same kind is converted to it.
  std::optional<Unit> unit{};

  /// The same rules for a column that is no grade: a depth, a dip, a thickness or a weight.
  [[nodiscard]] NumberRules forMeasurements() const {
    return {missingValues, mark, Negatives::kAsTheyAre, likelyMark, false, unit};
  }
};

/// Names the row at an index, for messages.
using RowNamer = std::function<std::string(std::size_t index)>;

/// A column read as numbers, however they were written.
struct NumberColumn {
  /// kNoValue where there is no number; never 0.
  std::vector<double> values;
  /// Blank, NULL, not a number, N/A or a code.
  std::size_t missing = 0;
  /// `<0.01` became half the limit, and `>10` the limit.
  std::size_t belowDetection = 0;
  /// Negative numbers that became half their size, by Negatives::kBelowDetection.
  std::size_t negatives = 0;
  /// Words such as BDL, which state no limit, became half of `lowestLimit`. That is the lowest
  /// limit in the column, or else the power of ten at or below its lowest grade.
  std::size_t withoutLimit = 0;
  double lowestLimit = 0;
  /// The indices of all these kinds.
  std::vector<std::size_t> qualified;
  /// With Negatives::kBelowDetection, those too large to be limits. They became missing.
  std::vector<double> codes;
  /// How many cells stated another unit than the column's.
  std::size_t converted = 0;
  /// The indices of any other text.
  std::vector<std::size_t> unreadable;
  /// A value such as 1,234 whose comma was taken as the decimal mark without proof.
  std::string assumed;
};

/// Throws an Error where a mark could be a decimal or a thousands separator.
NumberColumn readNumbers(std::span<const Cell> cells, const NumberRules& rules,
                         const std::string& name, const RowNamer& rowName);

/// Warns of everything in the column that was not a plain number.
void reportNumbers(const NumberColumn& column, std::span<const Cell> cells, const std::string& name,
                   const RowNamer& rowName, Monitor& monitor);

/// One value on its own; kNoValue if it is not a number.
double readNumber(const Cell& cell, const NumberRules& rules);

/// Warns of values that do not fit the other grades: negative ones, which labs write for codes and
/// for values below detection; a 9999; and a few zeros among high grades.
void warnOfSlips(std::span<const double> grades, const std::string& name, const RowNamer& rowName,
                 Monitor& monitor);

/// Warns of many assays at one round highest value.
void warnOfCeiling(std::span<const double> grades, const std::string& name, Monitor& monitor);

/// Whether some rule reads this as a number.
bool looksNumeric(const Cell& cell);
/// A usual word for "below detection", such as BDL or <LOD.
bool looksBelowDetection(const Cell& cell);
/// Such as ">10000".
bool isAboveRange(const Cell& cell);
/// The unit after a number, as in "12 ppm".
std::optional<Unit> unitStatedBy(const Cell& cell);
/// The unit that a column's cells state, if no cell leaves it in doubt. Of several, the commonest.
std::optional<Unit> unitStatedBy(std::span<const Cell> cells);
/// A cell as text in which a stored number's point cannot be taken to separate thousands.
std::string unambiguousText(const Cell& cell);
/// Blank, or a usual word for "no assay".
bool looksMissing(const Cell& cell);
/// The decimal mark that this can only have; kDetect if it shows none.
DecimalMark markShownBy(const Cell& cell);

}  // namespace orestat
