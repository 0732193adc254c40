#include "geostat/gaussian/sequential_path.h"
#include "io/staging.h"
#include "processing/catalogue.h"
#include "processing/resources/resource_blocks.h"
#include "processing/resources/resource_plan.h"
#include "processing/resources/tonnage.h"
#include "processing/samples/capping.h"
#include "ui/report/check_sections.h"
#include "ui/report/validation_section.h"

namespace orestat {
namespace {

constexpr auto kOutputTable = P{P::kTableOut, "OUTPUT_TABLE", Tr("Resource table"),
                                Tr("Tonnes, grade and metal above each cutoff, from the "
                                   "realisations, with P10, P50 and P90.")}
                                  .optional();
constexpr auto kResourceReport = P{P::kFileOut, "OUTPUT_REPORT", Tr("Report"),
                                   Tr("The resource, and each decision with its reason.")}
                                     .of("HTML files (*.html)")
                                     .optional();

/// As fine as a few seconds allow: too few points would leave some of the nugget in the blocks.
int chooseDiscretisation(Run& run, const ReportedArea& area) {
  const int across =
      run.has(kDiscretisation)
          ? discretisation(run)
          : static_cast<int>(std::clamp(std::sqrt(2e5 / real(area.blocks())), 3.0, 8.0));
  requireSimulationFits(real(area.blocks()) * square(across), kSimulationNeighbours);
  run.info(i18n("Each block is %1 x %1 points.", across));
  return across;
}

/// Kriges and simulates the blocks, and counts them up.
class Workflow {
 public:
  explicit Workflow(Run& run)
      : run_(run),
        study_(run),
        units_(readUnits(run, study_.frame)),
        area_(run, study_),
        targets_(gridTargets(run, study_, area_.grid, chooseDiscretisation(run, area_),
                             [this](std::size_t cell) { return area_.domainOf(cell); })),
        plan_(run, study_, area_),
        grades_(plan_.declustered),
        cutoffs_(readCutoffs(run, [&]() -> const Distribution& { return grades_; })),
        count_(run.count(kRealisations)),
        book_(cutoffs_, count_),
        simulatedCurve_(curveCutoffs(grades_, cutoffs_), count_),
        krigedCurve_(curveCutoffs(grades_, cutoffs_), 1),
        kriged_(cutoffs_, 1),
        otherCapping_(cutoffs_, 1),
        swath_(plan_.declustered, Swath::suitedWidth(study_.samples)) {}

  void run() {
    checkFactors();
    for (const Domains::Area& domain : study_.domains.areas()) book_.open(domain.name);
    estimateBlocks();
    book_.write(run_, kOutputTable, units_, i18n("%1 (resource)", study_.fields[0]));
    Stage validating(run_, 0.95, 1);
    const Validation validation =
        crossValidate(plan_.kriging, validating, {kMostValidatedForReport});
    setErrors(run_, validation.summary());
    checkMeans();
    if (run_.wants(kResourceReport)) writeReport(validation);
  }

 private:
  void checkFactors() {
    checkFactor(kThickness, run_.has(kThickness), kThicknessField, run_.has(kThicknessField), run_);
    checkFactor(kDensity, run_.number(kDensity) != 1, kDensity, false, run_);
    if (run_.has(kThicknessField))
      run_.info(i18n(
          "Thickness is kriged, not simulated, so P10 and P90 leave out its own uncertainty."));
    checkGradeUnit(units_, study_.fields[0], grades_.highest(), run_);
  }

  /// `kriged` holds estimate, variance and, with a thickness field, thickness.
  [[nodiscard]] double tonnesOf(const Target& block, const double* kriged) const {
    const double thickness =
        run_.has(kThicknessField) ? kriged[2] : run_.optionalNumber(kThickness).value_or(1);
    return units_.tonnes(area_.areaOf(block), thickness, run_.number(kDensity));
  }

  [[nodiscard]] TileSource source() const {
    return [this, cells = targets_->source()](Tile& tile) {
      if (!cells(tile)) return false;
      area_.addLesserDomains(tile);
      return true;
    };
  }

  void estimateBlocks() {
    const DistributionRequest request{cutoffs_, {5, 95}};
    std::vector<std::string> bands{"estimate", "q5", "q95"};
    append(bands, DistributionRequest{cutoffs_, {}}.bands());
    append(bands, {"variance", "simulated_mean", "fraction"});
    if (run_.has(kThicknessField)) bands.emplace_back("thickness");
    ResourceBlocks output(run_, study_, area_, *targets_, bands);
    const std::size_t krigedBands = plan_.kriging.bands().size();
    std::vector<double> summary(2 + request.bands().size());
    const auto count = [&](Tile& tile, std::vector<double>& realisations) {
      std::vector<double> values;
      for (std::size_t i = 0; i < tile.targets.size(); ++i) {
        const Target& block = tile.targets[i];
        const double* kriged = &tile.values[i * krigedBands];
        if (!std::isnan(kriged[0])) {
          const auto grades = std::span(realisations).subspan(i * count_, count_);
          if (run_.has(kThicknessField))
            plan_.accumulations[block.domain].toGrades(grades, kriged[2]);
          add(block, kriged, grades);
          summariseRealisations(grades, request, summary.data());
          values.insert(values.end(), {kriged[0], summary[summary.size() - 2], summary.back()});
          values.insert(values.end(), summary.begin() + 2, summary.end() - 2);
          values.insert(values.end(),
                        {kriged[1], summary[0], area_.areaOf(block) / area_.grid.cellArea()});
          if (run_.has(kThicknessField)) values.push_back(kriged[2]);
        }
        values.resize((i + 1) * bands.size(), kNoValue);
      }
      tile.values = std::move(values);
      output.write(tile);
    };
    Stage simulating(run_, 0.2, 0.9);
    simulateTiles(plan_.kriging,
                  {plan_.simulation, count_, run_.count(kSeed), pathOf(run_.scratchFile())},
                  source(), count, simulating)
        .report(run_);
    output.warnOfHiddenMetal();
    if (counted_ == 0)
      throw Error(
          i18n("Nothing was estimated. Check that the targets lie within the boundary and the "
               "search radius."));
    if (counted_ < area_.polygon.area() * (1 - 1e-6))
      run_.warn(i18n("%1 of the area has no grade and is not counted.",
                     percent(1 - counted_ / area_.polygon.area())));

    Stage comparing(run_, 0.9, 0.95);
    estimateTiles(
        plan_.otherCapping, source(),
        [&](Tile& tile) {
          for (std::size_t i = 0; i < tile.targets.size(); ++i) {
            const double* kriged = &tile.values[i * krigedBands];
            if (!std::isnan(kriged[0]))
              otherCapping_.add(tonnesOf(tile.targets[i], kriged), {kriged, 1});
          }
        },
        comparing);
  }

  void add(const Target& block, const double* kriged, std::span<const double> grades) {
    const double tonnes = tonnesOf(block, kriged);
    counted_ += area_.areaOf(block);
    book_.add(study_.domains.name(static_cast<std::size_t>(block.domain)), tonnes, grades);
    simulatedCurve_.add(tonnes, grades);
    for (GradeTonnage* sums : {&kriged_, &krigedCurve_}) sums->add(tonnes, {kriged, 1});
    swath_.addBlock(block.at, kriged[0], tonnes);
    for (const double grade : grades) simulatedMean_.add(grade, tonnes);
  }

  void checkMeans() {
    const double kriged = swath_.overall().blocks.value();
    run_.info(describeSwath(swath_) + " " +
              i18n("The realisations average %1.", formatNumber(simulatedMean_.value(), 4)));
    if (std::abs(simulatedMean_.value() / kriged - 1) > 0.1) {
      run_.warn(
          i18n("The realisations average %1 but the kriged blocks %2. Such a gap comes from a "
               "trend, mixed populations or a few extreme "
               "assays, and the metal is uncertain by at least as much.",
               formatNumber(simulatedMean_.value(), 4), formatNumber(kriged, 4)));
    }
  }

  void writeReport(const Validation& validation) {
    const std::string& field = study_.fields[0];
    Report report(i18n("%1: resource estimate", field));
    book_.addTo(report, units_);
    report.summarise(
        i18n("This report supports a competent person's judgement. It claims compliance with no "
             "reporting code, and classifies nothing."));
    if (!study_.domains.bounded()) targets_->map->outlines = area_.polygon.rings;
    addResultMap(report, *targets_->map, study_, compose("%1 (%2)", field, units_.gradeSymbol()),
                 i18n("Kriged grades on %1. White dots are samples.", targets_->description()) +
                     " " + area_.reason);

    report.heading(i18n("Grade-tonnage curves"));
    report.paragraph(
        i18n("Kriged blocks are smoother than real ones, so they misstate the ore above a cutoff. "
             "The resource is counted on "
             "%1 simulations instead, and assumes that mining will know each block's grade.",
             count_));
    addResourceCurves(report,
                      {{i18n("Simulated"), simulatedCurve_.resources()},
                       {i18n("Kriged"), krigedCurve_.resources()}},
                      units_);
    report.heading(i18n("The effect of capping"));
    report.paragraph(
        plan_.capped
            ? i18n("The resource is capped. These are the kriged blocks with and without it.")
            : i18n("The resource is not capped. These are the kriged blocks with and without "
                   "capping."));
    report.table(
        resourceTable({{i18n("Uncapped"), (plan_.capped ? otherCapping_ : kriged_).resources()},
                       {i18n("Capped"), (plan_.capped ? kriged_ : otherCapping_).resources()}},
                      i18n("Kriged"), units_, false));
    report.include(plan_.decisions);
    report.heading(i18n("Swaths"));
    report.paragraph(describeSwath(swath_));
    addSwath(report, swath_, field);
    Silent silent(run_);
    addValidation(report, validation,
                  intervalCoverage(plan_.kriging, silent, {kMostValidatedForReport}), field);
    run_.writeReport(kResourceReport, report);
  }

  Run& run_;
  Study study_;
  Units units_;
  ReportedArea area_;
  std::unique_ptr<TargetSet> targets_;
  ResourcePlan plan_;
  Distribution grades_;
  std::vector<double> cutoffs_;
  std::size_t count_;
  ResourceBook book_;
  GradeTonnage simulatedCurve_;
  GradeTonnage krigedCurve_;
  GradeTonnage kriged_;
  GradeTonnage otherCapping_;
  Swath swath_;
  Swath::Mean simulatedMean_;
  double counted_ = 0;
};

}  // namespace

Algorithm estimateResourceAlgorithm() {
  return {
      "estimateresource",
      Group::kEstimate,
      Tr("Estimate resource"),
      Tr("resource,tonnes,metal,workflow,kriging,simulation,report"),
      Tr("From assays to tonnes and metal in one run. It checks and declusters the samples, looks "
         "for outliers, fits the "
         "variograms, chooses the search, kriges the blocks, simulates their uncertainty, and "
         "validates.\n"
         "The raster holds the kriged grade, a 90% interval, and the probability above each "
         "cutoff. The table comes from "
         "the simulations. The report gives each decision with its reason, and every one can be "
         "overridden.\n"
         "Set the thickness, the density and the units: they decide the tonnes and the metal."),
      Parameters{kInput,
                 kField,
                 kResourceCutoffs,
                 kCellSize,
                 kBoundary.explained(
                     Tr("The area to report. Empty: the extent, or else the samples' outline.")),
                 kExtent,
                 kThickness,
                 kDensity,
                 kGradeUnit,
                 kMetalUnit,
                 kThicknessField,
                 kLengthUnit,
                 kCellHeight,
                 kDomainField,
                 kWeightField,
                 kCapping,
                 kPercentile.advanced(),
                 kCap.advanced(),
                 kNeighbours,
                 kModel.advanced(),
                 kScoresModel,
                 kMaxSamples.byDefault(kNoValue).optional().advanced().explained(
                     Tr("For the kriging. Empty: chosen by neighbourhood analysis.")),
                 kMinSamples} +
          ellipseParameters() +
          Parameters{
              kDiscretisation.byDefault(kNoValue).optional().explained(Tr(
                  "A block is stood for by n x n points. Empty: 3 to 8, by the number of blocks.")),
              kRealisations.advanced(), kSeed, kHoleField} +
          thicknessParameters() + sampleRules() +
          Parameters{kOutputRaster, kOutputVector, kOutputTable, kResourceReport},
      estimatorResults() + std::vector{kScoreModelUsed},
      [](Run& run) { Workflow(run).run(); }};
}

}  // namespace orestat
