#pragma once

#include "processing/samples/column_account.h"
#include "processing/samples/table_input.h"

namespace orestat {

constexpr Parameter columnNamed(const char* name, Tr label) {
  return P{P::kText, name, label,
           Tr("Empty: found by its usual names. Where the tables differ, list each name, split "
              "by ;.")}
      .optional()
      .advanced();
}

inline constexpr auto kHoleColumn = columnNamed("HOLE_FIELD", Tr("Hole id column"));
inline constexpr auto kDepthUnit =
    P{P::kChoice, "DEPTH_UNIT", Tr("Depth unit"),
      Tr("Of the depths whose column names no unit, or one that is not understood.")}
        .among(Tr("As the collars|Metres|Feet|Centimetres|Millimetres|Inches"))
        .optional()
        .advanced();
inline constexpr auto kAngleUnit =
    P{P::kChoice, "ANGLE_UNIT", Tr("Angle unit"),
      Tr("Of the azimuths and dips whose column names no unit, or one that is not understood.")}
        .among(Tr("Detect|Degrees|Gons"))
        .optional()
        .advanced();

/// What the tables of one database share while they are read.
struct DrillReading {
  /// The metres in the unit that all lengths are given back in. While it is empty, the first
  /// header that names a unit sets it.
  std::optional<double> unit;
  /// Whether the collars' CRS says what the unit is.
  bool unitFromCrs = false;
  /// The depth columns that were converted, and those that name no unit.
  std::vector<std::string> converted{};
  std::vector<std::string> unnamed{};
  /// A sentence for each table that lacks columns, so that one refusal can list them all.
  std::vector<std::string> missing{};
  std::list<ColumnAccount> accounts{};
};

/// One drillhole table's columns, by parameter or by usual name.
class DrillColumns {
 public:
  struct Need {
    Role role;
    Parameter parameter;
    /// Where they have been found already: one column, or those of a sample's two ends.
    std::vector<std::size_t> columns{};
  };

  /// Finds the hole ids and the needed columns, and notes in `reading` those that it cannot. With
  /// `lenient`, a name that the user gave may belong to another table.
  DrillColumns(Run& run, Table source, const std::vector<Need>& needs, bool lenient,
               DrillReading& reading);

  /// One of the needed columns.
  [[nodiscard]] std::size_t column(Role role) const { return found_.at(role); }
  [[nodiscard]] bool has(Role role) const { return found_.contains(role); }
  /// The first of the parameter's names that is a column of this table.
  [[nodiscard]] std::optional<std::size_t> named(const Parameter& parameter) const;
  /// Whether an axis has a column for each end of a sample.
  [[nodiscard]] bool hasEnds() const { return !otherEnds_.empty(); }
  /// Empty without such columns.
  [[nodiscard]] std::vector<double> distancesBetweenEnds() const;
  [[nodiscard]] std::vector<std::string> holes() const;
  [[nodiscard]] std::vector<double> grades(std::size_t column) const;
  [[nodiscard]] std::vector<double> measurements(std::size_t column) const;
  /// These are in the reading's unit. A depth that names no unit takes that of `partner`.
  /// A coordinate with two ends is their middle.
  [[nodiscard]] std::vector<double> coordinates(Role axis) const;
  [[nodiscard]] std::vector<double> depths(std::size_t column,
                                           std::optional<std::size_t> partner = {}) const;
  [[nodiscard]] std::vector<double> degrees(std::size_t column, Angle kind) const;
  /// Says that the coordinates have been moved to a CRS in metres.
  void useMetres() const { reading_.unit = 1; }

  Table table;
  ColumnAccount& account;

 private:
  [[nodiscard]] std::optional<std::size_t> locate(const Need& need, bool lenient) const;
  [[nodiscard]] std::vector<double> coordinatesIn(std::size_t column, Role axis) const;
  void convert(std::vector<double>& values, double metres, const std::string& header) const;

  Run& run_;
  NumberRules rules_;
  DrillReading& reading_;
  std::map<Role, std::size_t> found_;
  std::map<Role, std::size_t> otherEnds_;
};

}  // namespace orestat
