#include "processing/mining/reconcile.h"

#include "processing/catalogue.h"
#include "processing/resources/resource_elements.h"

namespace orestat {
namespace {

/// They would be ignored, and the user would believe that they were not.
void refuse(const Run& run, const Parameters& parameters, const Parameter& owner) {
  for (const Parameter& parameter : parameters) {
    if (parameter.isDestination() ? run.wants(parameter) : run.has(parameter))
      throw Error(i18n("%1 goes with %2. Leave it empty.", parameter.name, owner.name));
  }
}

void runReconcile(Run& run) {
  if (run.has(kPrevious) == run.has(kMined))
    throw Error(i18n("Give either PREVIOUS, an earlier model, or MINED, what the mine got."));
  if (run.has(kPrevious)) {
    refuse(
        run,
        {kActualTonnes, kActualGrade, kPeriodField, kNameField, kPanelSize, kShapes, kShapeField},
        kMined);
    return reconcileWithPrevious(run, OpenDeposit(run));
  }
  refuse(run, {kPreviousCutoff, kPreviousValue, kDetails}, kPrevious);
  reconcileWithProduction(run, OpenDeposit(run));
}

}  // namespace

Algorithm reconcileAlgorithm() {
  return {
      "reconcile",
      Group::kResources,
      Tr("Reconcile"),
      Tr("reconciliation,waterfall,year on year,change,previous model,production,blast "
         "holes,grade control,mine call factor"),
      Tr("Explains why a resource differs from an earlier one, step by step: mined out, ground "
         "dropped, thickness and density, grade, ground added and the cutoff. It says whether the "
         "change lies within the earlier P10 to P90.\n"
         "Given mined polygons or blast holes in place of an earlier model, it sets the actual "
         "against the predicted, by polygon and by period, and counts how often the ranges held."),
      Parameters{
          kDeposit,
          kPrevious,
          kMined,
          kReconciledCutoff,
          kPreviousCutoff,
          kValue,
          kDepletion.with(&Parameter::isAdvanced, false),
          kActualTonnes,
          kActualGrade,
          kPeriodField,
          kPreviousValue,
          kCondition.advanced(),
          kMiningWidth.advanced(),
          kBoundary.explained(Tr("Only the ground inside is compared, such as a lease."))
              .advanced(),
          kKeepDepletion,
          kResourceClassSpacings
              .explained(Tr("Classifies both models, as in 25,50,100. Empty: each has its own "
                            "classes, or else the other's rule."))
              .advanced(),
          kEquivalent,
          kNameField,
          kShapes.explained(Tr("Blast holes are summed in these polygons, such as the blasts."))
              .advanced(),
          kShapeField,
          kPanelSize} +
          numberParameters() +
          Parameters{kReconciledTable, kDifferences, kReconciledReport, kDetails},
      {},
      runReconcile};
}

}  // namespace orestat
