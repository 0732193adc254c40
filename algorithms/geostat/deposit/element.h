#pragma once

#include <cmath>
#include <string>
#include <utility>

#include "geostat/base/numbers.h"
#include "geostat/deposit/units.h"

namespace orestat {

/// A field that is simulated and reported, with its own units.
struct Element {
  Element(std::string title, const Units& units)
      : name(title),
        column(std::move(title)),
        gradeUnit(units.gradeSymbol()),
        metalUnit(units.metalSymbol()),
        metalFactor(units.metalFactor()) {}

  /// A depth or a recovery is no grade: it holds no metal, and waste does not dilute it.
  [[nodiscard]] bool isGrade() const { return !std::isnan(metalFactor); }
  /// `unit` is only shown, and may be empty.
  void makeMeasurement(std::string unit) {
    gradeUnit = std::move(unit);
    metalUnit.clear();
    metalFactor = kNoValue;
  }

  /// As people call it, such as Zn.
  std::string name;
  /// As the samples and the outputs call it, such as Zn_pct.
  std::string column;
  std::string gradeUnit;
  std::string metalUnit;
  /// What tonnes x grade is multiplied by.
  double metalFactor;
};

}  // namespace orestat
