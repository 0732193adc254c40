#pragma once

#include "geostat/counting/statement.h"

namespace orestat {

/// Tonnes, grade and metal at many close cutoffs, in the units that are reported.
struct TonnageCurve {
  struct Row {
    double cutoff = 0;
    Spread tonnes;
    /// No value for tonnes alone.
    Spread grade{};
    Spread metal{};
  };

  /// Of the first element.
  static TonnageCurve of(const std::vector<Resource>& resources, const Contents& contents,
                         std::size_t realisations) {
    TonnageCurve curve{.realisations = realisations};
    for (const Resource& resource : resources)
      curve.rows.push_back({resource.cutoff, resource.tonnes});
    if (!contents.hasGrade) return curve;
    const Element& element = contents.elements.front();
    curve.gradeUnit = element.gradeUnit;
    curve.metalUnit = element.metalUnit;
    for (std::size_t i = 0; i < resources.size(); ++i) {
      const auto& [grade, metal] = resources[i].contents.front();
      const double factor = element.metalFactor;
      curve.rows[i].grade = grade;
      curve.rows[i].metal = {metal.mean * factor, metal.p10 * factor, metal.p50 * factor,
                             metal.p90 * factor};
    }
    return curve;
  }

  std::vector<Row> rows{};
  /// 1 for smooth blocks, which have no P10 or P90.
  std::size_t realisations = 1;
  std::string gradeUnit{};
  std::string metalUnit{};
};

}  // namespace orestat
