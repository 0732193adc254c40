#pragma once

#include "geostat/deposit/deposit_model.h"
#include "processing/resources/drawn_areas.h"

// The parameters that say which of a deposit model's tonnes count.
namespace orestat {

inline constexpr auto kValue =
    P{P::kExpression, "VALUE", Tr("Value of a tonne"),
      Tr("An expression such as 18 * \"Zn\" + 0.5 * \"Ag\" - 95: a net smelter return less the "
         "costs. The cutoffs then apply to it.")}
        .optional();
inline constexpr auto kCondition =
    P{P::kExpression, "CONDITION", Tr("Condition"),
      Tr("An expression that a block must also meet, such as \"SiO2\" < 4 AND \"depth\" < 300.")}
        .optional();
inline constexpr auto kMiningWidth =
    P{P::kNumber, "MIN_THICKNESS", Tr("Mining width"),
      Tr("Where the body is thinner, it is diluted to this true thickness with barren waste.")}
        .atLeast(0)
        .optional();
inline constexpr auto kBaseCutoff =
    P{P::kNumber, "BASE_CUTOFF", Tr("Base cutoff"),
      Tr("The one that the report quotes. Empty: the middle one, or 0 for a value.")}
        .optional();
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
inline constexpr auto kShapes =
    P{P::kPolygonLayer, "SHAPES", Tr("Shapes"),
      Tr("Stopes or dig lines. Everything inside them is counted, whatever its grade.")}
        .optional();
inline constexpr auto kShapeField =
    P{P::kField, "SHAPE_FIELD", Tr("Shapes' names"),
      Tr("Each name gets its own rows. Empty: a column called name, if there is one.")}
        .of("SHAPES")
        .optional()
        .advanced();
inline constexpr auto kClassPolygons =
    P{P::kPolygonLayer, "CLASS_POLYGONS", Tr("Classes drawn by hand"),
      Tr("Polygons with a column class: measured, indicated, inferred or unclassified, or 1, 2, 3 "
         "or 0. They override the rule.")}
        .optional()
        .advanced();

/// From whichever of those the run declares, with CUTOFFS, EQUIVALENT and DEPLETION. It has no
/// boundary, since that name has several uses.
Selection readSelection(Run& run, const Frame& frame, const DepositVariables& variables,
                        const GroupNames& groups);

}  // namespace orestat
