#pragma once

#include "processing/samples/table_input.h"

namespace orestat {

constexpr Parameter columnNamed(const char* name, Tr label) {
  return P{P::kText, name, label, Tr("Empty: found by its usual names.")}.optional().advanced();
}

inline constexpr auto kHoleColumn = columnNamed("HOLE_FIELD", Tr("Hole id column"));

/// One drillhole table's columns, by parameter or by usual name.
class DrillColumns {
 public:
  /// The tables share `unit`: the metres in the unit that all their lengths are given back in.
  /// While it is empty, the first header that names a unit sets it.
  DrillColumns(Run& run, Table source, std::optional<double>& unit)
      : table(std::move(source)), run_(run), rules_(numberRules(run)), unit_(unit) {}

  [[nodiscard]] std::size_t column(Role role, const Parameter& parameter) const {
    return table.require(role, run_.text(parameter), parameter.name);
  }
  [[nodiscard]] std::vector<std::string> holes() const;
  [[nodiscard]] std::vector<double> numbers(std::size_t index) const {
    return table.numbers(index, rules_, run_).values;
  }
  /// Coordinates or depths.
  [[nodiscard]] std::vector<double> lengths(Role role, const Parameter& parameter) const;

  Table table;

 private:
  Run& run_;
  NumberRules rules_;
  std::optional<double>& unit_;
};

}  // namespace orestat
