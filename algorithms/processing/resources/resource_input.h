#pragma once

#include <string>

#include "geostat/resources/resource_options.h"
#include "processing/inputs/sample_history.h"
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
inline constexpr auto kPopulations =
    P{P::kChoice, "POPULATIONS", Tr("Populations of grade"),
      Tr("Without rock codes, rich shoots in poor ground are simulated as two rocks, if the grades "
         "clearly show them.")}
        .among(Tr("Two where they are clear|Always one"))
        .optional()
        .advanced();
inline constexpr auto kMaxDistance =
    P{P::kNumber, "MAX_DISTANCE", Tr("Farthest from a sample"),
      Tr("Blocks whose centres lie farther from a sample are not counted. Empty: no limit.")}
        .positive()
        .optional()
        .advanced();
inline constexpr auto kOutputDeposit =
    P{P::kDepositOut, "OUTPUT_DEPOSIT", Tr("Deposit model"),
      Tr("Every realisation, in one GeoPackage that also opens as a layer of blocks. Resource "
         "statement counts it again under other constraints, in seconds.")}
        .onRequest();

/// All but the grid, which follows the samples' groups.
ResourceOptions readResourceOptions(Run& run, const Study& study);
/// Gives `variables` their rocks.
ResourceSamples readResourceSamples(Run& run, const Study& study, DepositVariables& variables);
/// Warns if CUTOFFS are thicknesses, and THICKNESS_FIELD is in another unit than they are.
void checkThicknessCutoffs(Run& run, const Study& study, const ResourceOptions& options);

ResourceOrigin originOf(const Run& run, const Study& study, const ResourceSamples& samples,
                        const ResourceOptions& options, const Selection& selection);
/// No value unless the samples all lie on one plane.
double sectionDipOf(const SampleHistory& history);
/// The section, or else the CRS.
std::string placeOf(const SampleHistory& history, const Frame& frame);

}  // namespace orestat
