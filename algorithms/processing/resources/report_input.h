#pragma once

#include <string>
#include <vector>

#include "geostat/deposit/element.h"
#include "processing/framework/run.h"
#include "ui/report/resource_report.h"

// What makes a count into a report for a client: its heading, its units and its findings.
namespace orestat {

inline constexpr auto kTitle =
    Parameter{Parameter::kText, "TITLE", Tr("Title"), Tr("Empty: the elements' names.")}
        .optional()
        .advanced();
inline constexpr auto kAuthor =
    Parameter{Parameter::kText, "AUTHOR", Tr("Author"), Tr("It stands under the title.")}
        .optional()
        .advanced();
inline constexpr auto kDate =
    Parameter{Parameter::kText, "DATE", Tr("Effective date"),
              Tr("It is printed as you write it. Empty: the day of the estimate.")}
        .optional()
        .advanced();
inline constexpr auto kMetalUnits =
    Parameter{Parameter::kText, "METAL_UNITS", Tr("Metal units in print"),
              Tr("Each element's, such as Cu=lb; Ag=oz, from t, kg, g, oz and lb. Empty: the "
                 "estimate's unit for the first element, ounces for further precious metals, and "
                 "tonnes for the rest. The output table keeps the estimate's unit.")}
        .optional()
        .advanced();

/// Gives each element the unit in which its metal is printed.
void chooseMetalUnits(const Inputs& inputs, std::vector<Element>& elements);

/// Records the run's warnings in its open outputs, for the reports that are made from them.
void recordCaveats(Run& run);
/// What those outputs record. A model from before they did has only its `warnings`.
std::vector<Caveat> recordedCaveats(const Metadata& metadata,
                                    const std::vector<std::string>& warnings);

/// Adds the run's heading and its warnings so far. Every warning gets words with no parameter's
/// name in them.
ResourceOrigin completed(ResourceOrigin origin, const Run& run);

}  // namespace orestat
