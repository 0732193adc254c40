#pragma once

#include "processing/resources/deposit_input.h"
#include "processing/resources/statement_output.h"

// What the two ways of `reconcile` share.
namespace orestat {

inline constexpr auto kPrevious =
    P{P::kDeposit, "PREVIOUS", Tr("Earlier deposit model"),
      Tr("Explains the change from this model to today's. Its grid and section may differ.")}
        .optional();
inline constexpr auto kMined =
    P{P::kAnyLayer, "MINED", Tr("Production"),
      Tr("In place of an earlier model: mined polygons with their actual tonnes and grade, or "
         "blast holes.")}
        .optional();
inline constexpr auto kReconciledCutoff =
    P{P::kNumber, "CUTOFF", Tr("Cutoff"),
      Tr("Empty: each estimate's own base cutoff, or 0 for a value. Against production, empty "
         "compares all the rock.")}
        .optional();
inline constexpr auto kPreviousCutoff =
    P{P::kNumber, "PREVIOUS_CUTOFF", Tr("Earlier cutoff"),
      Tr("The one at which the earlier model was reported. Empty: as the cutoff above.")}
        .optional();
inline constexpr auto kPreviousValue =
    P{P::kExpression, "PREVIOUS_VALUE", Tr("Earlier value of a tonne"),
      Tr("With the earlier prices and costs. Empty: today's value.")}
        .optional()
        .advanced();
inline constexpr auto kActualTonnes =
    P{P::kField, "TONNES_FIELD", Tr("Actual tonnes"),
      Tr("Of each mined polygon. Empty: a column called tonnes, if there is one.")}
        .of("MINED")
        .optional();
inline constexpr auto kActualGrade =
    P{P::kField, "GRADE_FIELD", Tr("Actual grade"),
      Tr("Of each polygon or blast hole. Empty: a column named after the element, or grade.")}
        .of("MINED")
        .optional();
inline constexpr auto kPeriodField =
    P{P::kField, "PERIOD_FIELD", Tr("Period"),
      Tr("Such as the month. Empty: a column called period, month, quarter or year, if any.")}
        .of("MINED")
        .optional();
inline constexpr auto kNameField =
    P{P::kField, "NAME_FIELD", Tr("Mined polygons' names"),
      Tr("Polygons of one name and period are one row. Empty: a column called name, if any.")}
        .of("MINED")
        .optional()
        .advanced();
inline constexpr auto kPanelSize =
    P{P::kNumber, "PANEL_SIZE", Tr("Panel size"),
      Tr("Without shapes, blast holes are summed in squares of this side. Empty: twice the drill "
         "spacing.")}
        .positive()
        .optional()
        .advanced();

inline constexpr auto kReconciledTable =
    P{P::kTableOut, "OUTPUT_TABLE", Tr("Reconciliation table"),
      Tr("The earlier figure, each change, and today's. Or the predicted and the actual, by "
         "polygon and by period.")}
        .optional();
inline constexpr auto kDifferences =
    P{P::kLayerOut, "OUTPUT", Tr("Differences"),
      Tr("Each block with its earlier figures and today's. Or each polygon with its ratios.")}
        .optional();
inline constexpr auto kDetails =
    P{P::kTableOut, "OUTPUT_DETAILS", Tr("Steps by class and group"),
      Tr("For an earlier model: the same steps for each class and group, with changes of class.")}
        .onRequest();
inline constexpr auto kReconciledReport =
    kResourceReport.explained(Tr("The tables, with charts and maps."));

void reconcileWithPrevious(Run& run, const OpenDeposit& deposit);
void reconcileWithProduction(Run& run, const OpenDeposit& deposit);

}  // namespace orestat
