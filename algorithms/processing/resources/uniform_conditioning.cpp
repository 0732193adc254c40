#include "geostat/gaussian/uniform_conditioning.h"

#include "processing/catalogue.h"
#include "processing/estimation/target_set.h"
#include "processing/inputs/block_model.h"
#include "processing/resources/support_change.h"
#include "processing/resources/tonnage.h"
#include "ui/axis.h"
#include "ui/report/report.h"

namespace orestat {
namespace {

constexpr auto kUnitSize =
    P{P::kNumber, "UNIT_SIZE", Tr("Mining unit size"), Tr("Its width, well below the panels'.")}
        .positive();
constexpr auto kUnitHeight = P{P::kNumber, "UNIT_HEIGHT", Tr("Mining unit height"),
                               Tr("For units that are not square. Empty: the size.")}
                                 .positive()
                                 .optional()
                                 .advanced();
constexpr auto kRasterOut = kOutputRaster.explained(
    Tr("For a raster of panels: their estimate, then prob_ and metal_ for each cutoff."));
constexpr auto kVectorOut = kOutputVector.with(&P::label, Tr("Panels"))
                                .explained(Tr("For a layer of panels: the same, as columns."));
constexpr Result kPanelCoefficient{"PANEL_R", Tr("The panels' support coefficient")};

/// Writes a panel's bands, and keeps the totals.
struct Conditioner {
  UniformConditioning model;
  std::vector<double> cutoffs;
  std::size_t beyond = 0;

  void append(double grade, std::vector<double>& values) {
    beyond += std::isnan(grade) || model.covers(grade) ? 0 : 1;
    values.push_back(grade);
    for (const auto figure : {&Recovery::tonnage, &Recovery::metal}) {
      for (std::size_t c = 0; c < cutoffs.size(); ++c)
        values.push_back(std::isnan(grade) ? kNoValue : model.recover(grade, c).*figure);
    }
  }
};

void writePanels(Run& run, const BlockModel& panels, Conditioner& conditioner,
                 const std::string& title) {
  std::vector<std::string> bands{"estimate"};
  for (const char* prefix : {"prob_", "metal_"}) {
    for (const double cutoff : conditioner.cutoffs) bands.push_back(bandName(prefix, cutoff));
  }
  const NumberRules rules = numberRules(run);
  Stage stage(run, 0.5, 1);
  if (const Raster* raster = panels.raster()) {
    RasterWriter& writer =
        run.rasterWriter(kRasterOut, raster->grid(), bands, raster->placement().crs, {title});
    forEachStrip(raster->grid(), stage, [&](std::size_t first, std::size_t rows) {
      std::vector<double> values;
      for (const double grade : raster->readRows(panels.gradeColumn(), first, rows))
        conditioner.append(readNumber(grade, rules), values);
      writer.writeRows(first, values);
    });
    return;
  }
  LayerWriter& writer = run.layerWriter(
      kVectorOut, {Schema::kAsSource, panels.placement().crs, realColumns(bands), panels.layer()},
      {title, bands[1]});
  panels.layer()->forEach({}, stage, [&](const Feature& feature) {
    std::vector<double> values;
    conditioner.append(readNumber(feature.cell(panels.gradeColumn()), rules), values);
    writer.add({values.begin(), values.end()}, {}, &feature);
  });
}

void condition(Run& run) {
  const Study study(run);
  const BlockModel panels(run, kEstimateField);
  const SupportChange change(run, study, kUnitSize, kUnitHeight);
  Distribution estimates;
  Stage reading(run, 0.3, 0.5);
  panels.forEach({}, {}, reading,
                 [&](const Block& panel) { estimates.add(panel.grades[0], panel.areas[0]); });
  estimates.finish();
  const double panelR =
      estimates.empty() ? 0 : change.points.supportCoefficient(estimates.variance());
  if (!(panelR > 0 && panelR < change.r)) {
    throw Error(
        i18n("The panels' estimates have a variance of %1; it must be above 0 and below the mining "
             "units', %2. Krige larger "
             "panels, or use a smaller UNIT_SIZE.",
             estimates.variance(), change.blockVariance));
  }
  run.info(i18n("The panels' estimates have a variance of %1; their coefficient is %2.",
                estimates.variance(), panelR));
  run.set(kPanelCoefficient, panelR);
  const std::vector<double> cutoffs =
      readCutoffs(run, [&]() -> const Distribution& { return change.grades; });
  Conditioner conditioner{{change.points, change.r, panelR, cutoffs}, cutoffs};
  const std::string title = i18n("%1 (uniform conditioning)", study.subject);
  writePanels(run, panels, conditioner, title);
  if (conditioner.beyond > 0)
    run.warn(i18n(
        "%1 panels have grades beyond the model's range, and take the tonnage of its nearest end.",
        conditioner.beyond));
  if (!run.wants(kOutputReport)) return;

  TextTable table{{i18n("Cutoff"), i18n("Share of the tonnes (%)"), i18n("Grade"),
                   i18n("Share of whole panels (%)")}};
  for (std::size_t c = 0; c < cutoffs.size(); ++c) {
    Recovery sum;
    for (const Distribution::Atom& panel : estimates.atoms()) {
      const Recovery one = conditioner.model.recover(panel.value, c);
      sum = {sum.tonnage + panel.probability * one.tonnage,
             sum.metal + panel.probability * one.metal};
    }
    table.rows.push_back({groupedNumber(cutoffs[c], 9), groupedNumber(100 * sum.tonnage, 3),
                          groupedNumber(sum.metal / sum.tonnage),
                          groupedNumber(100 * estimates.probabilityAbove(cutoffs[c]), 3)});
  }
  Report report(title);
  report.summarise(
      i18n("The table is what mining units of %1 x %2 would recover from all the panels, beside "
           "what mining whole panels would.",
           change.size.x, change.size.y));
  report.heading(i18n("Recovery"));
  report.table(table);
  report.include(change.sections);
  run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm uniformConditioningAlgorithm() {
  return {"uniformconditioning",
          Group::kResources,
          Tr("Uniform conditioning"),
          Tr("uniform conditioning,UC,SMU,panel,recoverable"),
          Tr("Where drilling is too wide to estimate mining units, krige large panels. This then "
             "gives, for each panel, the "
             "share of its units above each cutoff, and their metal as share x grade.\n"
             "It needs the panels and the samples that they came from, all of one domain."),
          Parameters{kInput, kField,
                     kInputRaster.explained(Tr("Kriged panels. Give this or the blocks.")),
                     kInputBlocks, kEstimateField, kUnitSize, kResourceCutoffs, kGradeModel,
                     kUnitHeight, kBand, kPolynomials, kWeightField} +
              sampleRules() + Parameters{kRasterOut, kVectorOut, kOutputReport},
          {kSupportCoefficient, kPanelCoefficient, kModelUsed, kSamplesUsed, kSamplesSkipped},
          condition};
}

}  // namespace orestat
