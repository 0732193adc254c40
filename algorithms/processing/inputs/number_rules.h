#pragma once

#include "io/tables/number_column.h"
#include "processing/framework/algorithm.h"

namespace orestat {

class Inputs;

inline constexpr auto kMissingValues =
    Parameter{Parameter::kNumbers, "MISSING_VALUES", Tr("Missing-value codes"),
              Tr("Numbers that mean \"no assay\". They are skipped, never read as grades.")}
        .byDefaultText("-99,-999,-9999")
        .optional()
        .advanced();
inline constexpr auto kDecimalMark =
    Parameter{Parameter::kChoice, "DECIMAL_MARK", Tr("Decimal mark"),
              Tr("For numbers stored as text, where 1,234 could be read two ways.")}
        .among(Tr("Detect|Point|Comma"))
        .advanced();
inline constexpr auto kNegatives =
    Parameter{
        Parameter::kChoice, "NEGATIVES", Tr("Negative grades"),
        Tr("Many labs write a grade below the limit x as -x. Below detection reads it as x/2.")}
        .among(Tr("As they are|Below detection"))
        .optional()
        .advanced();

/// How cells become numbers, for every reader of grades.
inline Parameters numberParameters() { return {kMissingValues, kDecimalMark, kNegatives}; }
NumberRules numberRules(const Inputs& inputs);

}  // namespace orestat
