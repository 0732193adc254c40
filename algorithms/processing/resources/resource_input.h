#pragma once

#include <string>

#include "geostat/resources/resource_options.h"
#include "processing/inputs/study.h"
#include "ui/report/resource_report.h"

namespace orestat {

// The parameters of `estimateresource`, read into what geostat and the report take.

inline constexpr auto kCapping =
    P{P::kChoice, "CAPPING", Tr("Capping"),
      Tr("Whichever is chosen, the report shows the resource with and without it.")}
        .among(Tr("Only show what Krige-Hawkins would remove|Krige-Hawkins|Percentile|Fixed"))
        .advanced();
inline constexpr auto kScoresModel =
    P{P::kModel, "SCORE_MODEL", Tr("Model of the normal scores"),
      Tr("Fixes the simulation's variogram. Empty: the one that the variogram model implies, or "
         "else drawn with each realisation.")}
        .of("scores")
        .optional()
        .advanced();
inline constexpr auto kDensityField =
    P{P::kField, "DENSITY_FIELD", Tr("Each sample's density"),
      Tr("In t/m³, in place of one density for all. It is simulated with the grades, and need not "
         "be measured in every sample.")}
        .of("INPUT")
        .optional();
inline constexpr auto kMaxDistance =
    P{P::kNumber, "MAX_DISTANCE", Tr("Farthest from a sample"),
      Tr("Blocks whose centres lie farther from a sample are not counted. Empty: no limit.")}
        .positive()
        .optional()
        .advanced();
inline constexpr auto kResourceClassSpacings =
    P{P::kNumbers, "CLASS_SPACINGS", Tr("Classes by drill spacing"),
      Tr("The widest spacings for measured, indicated and inferred, such as 25,50,100. Empty: no "
         "classes, unless they are by production.")}
        .atLeast(0)
        .optional();
inline constexpr auto kProduction =
    P{P::kNumber, "PRODUCTION", Tr("Classes by production (t a year)"),
      Tr("Measured where a quarter's production has its metal within 15% nine times in ten, and "
         "indicated where a year's has.")}
        .positive()
        .optional()
        .advanced();

/// The options call back into the run and the study, which must outlive them.
ResourceOptions readResourceOptions(Run& run, const Study& study);
ResourceSamples readResourceSamples(Run& run, const Study& study, const Contents& contents);
ResourceOrigin originOf(const Run& run, const Study& study, const ResourceSamples& samples,
                        const ResourceOptions& options);
/// What the resource is of, such as "Zn, Pb, Ag".
std::string subjectOf(const Study& study, const Contents& contents);

}  // namespace orestat
