#pragma once

#include <map>
#include <span>

#include "geostat/deposit/deposit_model.h"
#include "processing/inputs/study.h"

namespace orestat {

inline constexpr auto kOtherFields =
    P{P::kFields, "OTHER_FIELDS", Tr("Further elements"),
      Tr("By-products and penalties, or what is no grade, such as a depth or a recovery. They are "
         "simulated with the rest, and need not be known in every sample.")}
        .of("INPUT")
        .optional();
inline constexpr auto kFieldUnits =
    P{P::kText, "FIELD_UNITS", Tr("Units of the elements"),
      Tr("Such as Ag=g/t; Pb=%. Each is %, g/t, ppm, ppb or oz/ton; or m, "
         "ft or none for what is no grade. Empty: "
         "from the fields' names, else the grade unit.")}
        .optional()
        .advanced();
inline constexpr auto kEquivalent = P{P::kText, "EQUIVALENT", Tr("Equivalent grade"),
                                      Tr("Factors such as Zn=1; Pb=0.8; Ag=0.02, each for a grade "
                                         "in its own unit. The cutoffs then apply to that sum.")}
                                        .optional()
                                        .advanced();

/// FIELD and OTHER_FIELDS with their units. Logs each unit.
std::vector<Element> readElements(Run& run, const Units& units);
/// The factors of EQUIVALENT; none without it.
std::vector<double> readEquivalent(const Inputs& inputs, const DepositVariables& variables);

/// Grades that cannot be in the element's unit are refused. FIELD's only warn, since its blocks and
/// tonnes are right in any unit, and released scripts leave GRADE_UNIT at its default.
void checkUnit(const Element& element, std::span<const double> grades, bool isFirst,
               Monitor& monitor);

/// Reads "Zn=1; Pb=0.8" into a value for each element that it names, by index.
std::map<std::size_t, std::string> valuesByElement(const Inputs& inputs, const Parameter& parameter,
                                                   const std::vector<Element>& elements);

}  // namespace orestat
