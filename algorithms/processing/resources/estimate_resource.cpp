#include "geostat/resources/estimate_resource.h"

#include "processing/catalogue.h"
#include "processing/estimation/estimation.h"
#include "processing/resources/depletion.h"
#include "processing/resources/resource_blocks.h"
#include "processing/resources/resource_elements.h"
#include "processing/resources/resource_input.h"
#include "processing/resources/statement_output.h"
#include "processing/resources/tonnage.h"
#include "processing/samples/capping.h"

namespace orestat {
namespace {

constexpr auto kGrade =
    kField.optional().explained(Tr("The grade that the cutoffs apply to. Empty: only volume and "
                                   "tonnes, from the samples' thickness."));
constexpr auto kSampleThickness = P{P::kField, "THICKNESS_FIELD", Tr("Each sample's thickness"),
                                    Tr("In place of one thickness for all. It is simulated with "
                                       "its own model, and a barren hole has 0.")}
                                      .of("INPUT")
                                      .optional();
constexpr auto kOutputTable = P{P::kTableOut, "OUTPUT_TABLE", Tr("Resource table"),
                                Tr("Tonnes, grade and metal above each cutoff, from the "
                                   "realisations, with P10, P50 and P90.")}
                                  .optional();
constexpr auto kResourceReport = P{P::kFileOut, "OUTPUT_REPORT", Tr("Report"),
                                   Tr("The resource, and each decision with its reason.")}
                                     .of("HTML files (*.html)")
                                     .optional();
constexpr Result kScoreModelUsed{"SCORE_MODEL_USED", Tr("Model of the scores used"), true};

void setResults(Run& run, const ResourceSummary& summary) {
  ModelBook kriging;
  ModelBook scores;
  std::size_t used = 0;
  for (const GroupSummary& group : summary.groups) {
    for (const PartSummary& part : group.parts) {
      used += part.uncapped.size();
      const auto grade =
          std::ranges::find(part.variables, VariableSummary::kGrade, &VariableSummary::role);
      const VariogramModel& own =
          (grade != part.variables.end() ? *grade : part.variables.front()).model;
      kriging[part.scope.domain.value_or("")].push_back(part.krigingModel);
      scores[part.scope.domain.value_or("")].push_back(
          own.structures.empty() ? VariogramModel{{Structure{}}} : own);
    }
  }
  run.set(kSamplesUsed, wholeNumber(used));
  run.set(kModelUsed, printModelBook(kriging));
  run.set(kScoreModelUsed, printModelBook(scores));
  if (const auto& checks = summary.gradeChecks ? summary.gradeChecks : summary.thicknessChecks)
    setErrors(run, checks->validation.summary());
}

void keepKriging(Run& run, const Study& study, std::vector<Inspection::Group> kriging) {
  auto inspection = study.inspection();
  inspection->groups = std::move(kriging);
  inspection->estimateBand = "kriged";
  inspection->byLargestShare = true;
  run.keep(std::move(inspection));
}

void runEstimate(Run& run) {
  if (!run.has(kField) && !run.has(kThicknessField))
    throw Error(
        i18n("There is nothing to estimate. Give a grade as FIELD, or a THICKNESS_FIELD for tonnes "
             "alone."));
  const Study study(run);
  const ResourceOptions options = readResourceOptions(run, study);
  const ResourceSamples samples = readResourceSamples(run, study, options.contents);
  const std::string title = i18n("%1 (resource)", subjectOf(study, options.contents));
  if (run.onlyPlans()) {
    keepKriging(run, study, planResourceKriging(samples, options, run));
    return;
  }

  ResourceBlocks blocks(run, study, options, title);
  Stage estimating(run, Study::kProgress, 0.97);
  const ResourceSummary summary = estimateResource(samples, options, blocks, estimating);
  blocks.finish(summary);
  keepKriging(run, study, summary.kriging);

  writeStatement(run, kOutputTable, summary.statement, title);
  setResults(run, summary);
  if (run.wants(kResourceReport))
    run.writeReport(kResourceReport,
                    resourceReport(summary, options, originOf(run, study, samples, options)));
}

}  // namespace

Algorithm estimateResourceAlgorithm() {
  return {
      "estimateresource",
      Group::kEstimate,
      Tr("Estimate resource"),
      Tr("resource,tonnes,metal,workflow,kriging,simulation,report,classification,statement"),
      Tr("From assays to a statement of tonnes and metal in one run. It simulates many deposits "
         "that all fit the samples, each with its own histogram, mean and variogram, and counts "
         "every one. Thickness, density and further elements are simulated with the grade.\n"
         "The raster holds each block's mean grade, a 90% interval, and its chance of being above "
         "each cutoff. The table gives tonnes and metal with P10 and P90. The report gives each "
         "decision with its reason, and checks the result against kriging and the nearest sample.\n"
         "Set the thickness, the density and the units: they decide the tonnes and the metal."),
      Parameters{kInput,
                 kGrade,
                 kResourceCutoffs,
                 kCellSize,
                 kBoundary.explained(
                     Tr("The area to report. Empty: the extent, or else the drilled ground.")),
                 kExtent,
                 kThickness,
                 kSampleThickness,
                 kDensity,
                 kDensityField,
                 kGradeUnit,
                 kMetalUnit,
                 kOtherFields,
                 kResourceClassSpacings,
                 kProduction,
                 kFieldUnits,
                 kEquivalent,
                 kLengthUnit,
                 kCellHeight,
                 kDomainField,
                 kGroupField,
                 kDepletion,
                 kMaxDistance,
                 kWeightField.explained(
                     Tr("A weight for each sample, for the statistics and the checks; the model "
                        "needs none. Empty: the samples are declustered by polygons.")),
                 kCapping,
                 kPercentile.advanced(),
                 kCap.advanced(),
                 kNeighbours,
                 kModel.advanced().explained(
                     Tr("Of the grades. It makes the kriged blocks the estimate, and shapes the "
                        "simulation. Empty: found from the samples.")),
                 kScoresModel,
                 kMaxSamples.byDefault(kNoValue).optional().advanced().explained(
                     Tr("For the kriging. Empty: chosen by neighbourhood analysis.")),
                 kMinSamples} +
          ellipseParameters() +
          Parameters{kDiscretisation.byDefault(kNoValue).optional().explained(
                         Tr("A block is stood for by n x n points. Empty: 2 to 8, by the block's "
                            "size beside the range.")),
                     kRealisations.advanced(), kSeed, kHoleField} +
          thicknessParameters() + sampleRules() +
          Parameters{kOutputRaster, kOutputVector, kOutputTable, kResourceReport},
      estimatorResults() + std::vector{kScoreModelUsed},
      runEstimate};
}

}  // namespace orestat
