#pragma once

#include <span>

#include "geostat/counting/statement.h"
#include "processing/inputs/study.h"

namespace orestat {

inline constexpr auto kOtherFields =
    P{P::kFields, "OTHER_FIELDS", Tr("Further elements"),
      Tr("By-products and penalties, simulated with the grade and reported on the same blocks. "
         "They need not be assayed in every sample.")}
        .of("INPUT")
        .optional();
inline constexpr auto kFieldUnits = P{P::kText, "FIELD_UNITS", Tr("Units of the elements"),
                                      Tr("Such as Ag=g/t; Pb=%. Each is %, g/t, ppm or ppb. Empty: "
                                         "from the fields' names, else the grade unit.")}
                                        .optional()
                                        .advanced();
inline constexpr auto kEquivalent = P{P::kText, "EQUIVALENT", Tr("Equivalent grade"),
                                      Tr("Factors such as Zn=1; Pb=0.8; Ag=0.02, each for a grade "
                                         "in its own unit. The cutoffs then apply to that sum.")}
                                        .optional()
                                        .advanced();

/// FIELD and OTHER_FIELDS with their units, and the factors of EQUIVALENT. Logs each unit.
Contents readContents(Run& run, const Units& units);

/// Grades that cannot be in the element's unit are refused. FIELD's only warn, since its blocks and
/// tonnes are right in any unit, and released scripts leave GRADE_UNIT at its default.
void checkUnit(const Element& element, std::span<const double> grades, bool isFirst,
               Monitor& monitor);

}  // namespace orestat
