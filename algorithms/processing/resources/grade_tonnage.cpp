#include "processing/resources/grade_tonnage.h"

#include <numeric>
#include <utility>

#include "geostat/blocks/ore_outline.h"
#include "geostat/classes/classes.h"
#include "geostat/counting/counter.h"
#include "geostat/geometry/shapes.h"
#include "io/coordinates/ground_scale.h"
#include "processing/catalogue.h"
#include "processing/framework/recorded_units.h"
#include "processing/inputs/block_model.h"
#include "processing/inputs/thickness.h"
#include "processing/resources/area_check.h"
#include "processing/resources/depleted_ground.h"
#include "processing/resources/drawn_areas.h"
#include "processing/resources/statement_output.h"
#include "processing/resources/tonnage.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

constexpr auto kGrade =
    P{P::kField, "FIELD", Tr("Blocks' grade"), Tr("Empty: the column named estimate.")}
        .of("INPUT_BLOCKS")
        .optional();
constexpr auto kAllBands = P{P::kFlag, "REALISATIONS", Tr("Every band is a realisation"),
                             Tr("Found by itself for the realisations of Conditional simulation.")}
                               .advanced();
constexpr auto kThicknessColumn =
    P{P::kText, "THICKNESS_FIELD", Tr("Thickness band or field"), Tr("Each block's own thickness.")}
        .optional()
        .advanced();
constexpr auto kDensityColumn =
    P{P::kText, "DENSITY_FIELD", Tr("Density band or field"),
      Tr("Each block's own density. Empty: one named density, unless a density is given.")}
        .optional()
        .advanced();
constexpr auto kClassColumn = P{P::kText, "CLASS_FIELD", Tr("Class band or field"),
                                Tr("Gives each class its own rows. It holds 1 for measured, 2 for "
                                   "indicated, 3 for inferred and 0 for none, or those words.")}
                                  .optional();
constexpr auto kOutput = P{P::kTableOut, "OUTPUT", Tr("Grade-tonnage table"),
                           Tr("Tonnes, grade and metal above each cutoff, by domain and in total.")}
                             .optional();
constexpr auto kOutputOre = P{P::kLayerOut, "OUTPUT_ORE", Tr("Ore polygons"),
                              Tr("The ground above each cutoff. For realisations, by their mean.")}
                                .onRequest();

/// A thickness or density: one number, times each block's own if it has one.
struct Factor {
  double constant;
  std::optional<std::size_t> extra;
  const char* name;

  [[nodiscard]] double of(const Block& block) const {
    const double value = constant * (extra ? block.extras[*extra] : 1);
    if (value >= 0) return value;
    throw Error(
        i18n("The block at (%1, %2) has a grade, but its %3 is missing or negative (%4). Mend it, "
             "or give one number for all.",
             block.box.centre().x, block.box.centre().y, name, value));
  }
};

class BlockCount {
 public:
  explicit BlockCount(Run& run)
      : run_(run),
        blocks_(run, kGrade),
        frame_(frameOf(run, blocks_)),
        domains_(readDomains(run, frame_)),
        depleted_(run, frame_, blocks_, domains_),
        units_(readUnits(run, frame_)),
        ground_(frame_.crs()),
        thickness_(factor(kThickness, kThicknessColumn,
                          run.has(kThickness) || !blocks_.has("thickness") ? "" : "thickness")),
        density_(factor(kDensity, kDensityColumn,
                        run.wasGiven(kDensity) || !blocks_.has("density") ? "" : "density")) {
    if (!density_.extra && density_.constant == 1 && blocks_.has("density")) {
      run.warn(
          i18n("DENSITY is given as 1, so the blocks' own density is not used. Leave it empty to "
               "use theirs."));
    }
    if (run.has(kClassColumn)) classExtra_ = blocks_.addExtra(run.text(kClassColumn));
    thickness_.constant = thickness_.extra ? columnsThicknessFactor() : readThickness(run, frame_);
    // A shapefile cuts the name to ten letters.
    if (thickness_.extra && lowerCase(blocks_.gradeName()).starts_with("accumulati")) {
      throw Error(
          i18n("Accumulation already holds the thickness, which would count twice. Choose the "
               "grade itself."));
    }
    if (run.flag(kAllBands) || (!run.has(kBand) && blocks_.holdsRealisations())) {
      if (thickness_.extra || density_.extra)
        throw Error(
            i18n("Every band is a realisation, so none can hold the thickness or density. Give "
                 "them as numbers."));
      blocks_.useAllBands();
      run.info(i18n("The %1 bands are realisations.", blocks_.realisations()));
    }
  }

  void run() {
    const std::vector<double> cutoffs =
        readCutoffs(run_, [&]() -> const Distribution& { return grades(); });
    Cutoffs all = Cutoffs::of(cutoffs, std::nullopt, contents());
    if (run_.wants(kOutputReport)) all.curve = curveCutoffs(grades(), cutoffs);
    Counter counter(all, blocks_.realisations(), contents());
    // An empty domain or class still has its rows.
    for (std::size_t d = 0; d < domains_.count(); ++d) {
      for (const int resourceClass : {kMeasured, kIndicated, kInferred})
        counter.list(scopeOf(domains_.name(d), resourceClass));
    }
    std::vector<OreOutline> ore(run_.wants(kOutputOre) ? cutoffs.size() : 0);
    AreaCheck counted(domains_);
    double highest = 0;
    bool anyLeft = false;
    Stage stage(run_, 0, 0.9);
    blocks_.forEach(frame_.forInput(), domains_, stage, [&](const Block& block) {
      if (std::ranges::max(block.areas) == 0) return;
      counted.add(block);
      if (!add(block, counter)) return;
      anyLeft = true;
      const double mean = std::accumulate(block.grades.begin(), block.grades.end(), 0.0) /
                          real(block.grades.size());
      highest = std::max(highest, mean);
      for (std::size_t c = 0; c < ore.size() && isAbove(mean, cutoffs[c]); ++c) {
        block.polygon != nullptr ? ore[c].add(*block.polygon) : ore[c].add(block.box);
      }
    });
    counted.report(run_);
    if (!anyLeft)
      throw Error(
          i18n("DEPLETION covers every block. Check that its polygons are the mined ground."));
    depleted_.report(minedTonnes_, run_);
    checkGradeUnit(units_, blocks_.gradeName(), highest, run_);
    const std::string title = i18n("%1 (grade-tonnage)", blocks_.placement().name);
    const Statement statement = counter.statement();
    writeStatement(run_, kOutput, statement, title);
    if (!ore.empty()) writeOre(ore, cutoffs);
    if (!run_.wants(kOutputReport)) return;
    Report report(title);
    report.summarise(describeStatement(statement));
    report.heading(i18n("Resource"));
    addStatement(report, statement);
    if (blocks_.realisations() == 1) {
      report.summarise(
          i18n("Kriged blocks are smoother than real ones, so they understate the ore at high "
               "cutoffs. Realisations do not."));
    }
    report.heading(i18n("Grade-tonnage curves"));
    addResourceCurves(report, {{"", counter.curve()}}, statement.contents);
    run_.writeReport(kOutputReport, report);
  }

  TonnageCurve curve() {
    Counter counter({.curve = curveCutoffs(grades(), suitedCutoffs(grades()))},
                    blocks_.realisations(), contents());
    blocks_.forEach(frame_.forInput(), domains_, run_,
                    [&](const Block& block) { add(block, counter); });
    checkGradeUnit(units_, blocks_.gradeName(), grades().highest(), run_);
    return TonnageCurve::of(counter.curve(), contents(), blocks_.realisations());
  }

 private:
  [[nodiscard]] Contents contents() const { return {{{blocks_.gradeName(), units_}}}; }

  /// Returns whether any of the block is left to count.
  bool add(const Block& block, Counter& counter) {
    tonnesPerArea_.assign(block.grades.size(), tonnesPerAreaOf(block));
    bool anyLeft = false;
    for (std::size_t d = 0; d < block.areas.size(); ++d) {
      const double left = depleted_.areaLeft(block, d);
      minedTonnes_ += (block.areas[d] - left) * tonnesPerArea_.front();
      if (left == 0) continue;
      counter.add(scopeOf(domains_.named() ? domains_.name(d) : block.domain, classOf(block)),
                  {tonnesPerArea_, block.grades, {block.grades}}, left);
      anyLeft = true;
    }
    return anyLeft;
  }

  double tonnesPerAreaOf(const Block& block) {
    requirePlausibleDensity(density_.of(block));
    return units_.tonnes(localScale(block), thickness_.of(block), density_.of(block));
  }

  static Frame frameOf(Run& run, const BlockModel& blocks) {
    Frame frame = run.frameFor(blocks.placement(), run.crs(kTargetCrs));
    if (blocks.raster() != nullptr) requireUnmoved(*blocks.raster(), frame.forInput());
    return frame;
  }

  [[nodiscard]] Scope scopeOf(const std::string& domain, int resourceClass) const {
    return {.domain = domain.empty() ? std::nullopt : std::optional(domain),
            .resourceClass = classExtra_ ? std::optional(resourceClass) : std::nullopt};
  }

  [[nodiscard]] int classOf(const Block& block) const {
    if (!classExtra_) return kUnclassified;
    const double number = block.extras[*classExtra_];
    const std::string text =
        block.feature != nullptr
            ? textOf(block.feature->cell(blocks_.layer()->column(run_.text(kClassColumn))))
        : std::isnan(number) ? ""
                             : exactNumber(number);
    if (text.empty()) return kUnclassified;
    if (const auto named = classNamed(std::isnan(number) ? text : exactNumber(number)))
      return *named;
    throw Error(
        i18n("The block at (%1, %2) has the class '%3'. CLASS_FIELD must hold 1 for measured, 2 "
             "for indicated, 3 for inferred, or 0.",
             block.box.centre().x, block.box.centre().y, text));
  }

  double columnsThicknessFactor() {
    const std::string name = run_.has(kThicknessColumn) ? run_.text(kThicknessColumn) : "thickness";
    const std::vector<std::string> names =
        blocks_.raster() != nullptr ? blocks_.raster()->bands() : blocks_.layer()->columnNames();
    const std::optional<double> recorded =
        lowerCase(name) == "thickness" ? recordedUnit(run_, kRecordedThicknessUnit) : std::nullopt;
    const std::optional<double> given = givenThicknessUnit(frame_, run_);
    if (given && recorded && !sameUnit(*given, *recorded)) {
      throw Error(
          i18n("The estimate's thickness is already in units of %1 m. Leave THICKNESS_UNIT empty.",
               *recorded));
    }
    for (const std::optional<double> metres :
         {given, recorded, thicknessUnitNamedBy(name, names)}) {
      if (metres) return convertThickness(*metres, frame_, run_);
    }
    return factorOfInputsUnit(frame_, run_);
  }

  /// The scale of areas at a block, relative to the one that the units already hold.
  double localScale(const Block& block) {
    const double scale = ground_.areaNear(block.box.centre());
    if (units_.groundArea != 1) return scale / units_.groundArea;
    if (!isDistorted(scale)) return 1;
    if (!std::exchange(saidScale_, true))
      run_.warn(i18n(
          "%1 distorts the areas of some blocks by over 1%. Their tonnes are those on the ground.",
          frame_.crs().name()));
    return scale;
  }

  Factor factor(const Parameter& number, const Parameter& column, const std::string& usual) {
    const std::string name = run_.has(column) ? run_.text(column) : usual;
    const double constant = run_.optionalNumber(number).value_or(1);
    // A 1 beside a column that was named is only a dialog's default.
    const bool isChosen = constant != 1 || (name.empty() && run_.wasGiven(number) &&
                                            blocks_.has(lowerCase(number.name)));
    checkFactor(number, isChosen, column, !name.empty(), run_);
    run_.info(compose("%1: %2", number.label.str(),
                      name.empty() ? formatNumber(constant) : "'" + name + "'"));
    return {constant, name.empty() ? std::nullopt : std::optional(blocks_.addExtra(name)),
            number.name};
  }

  /// A sample of the grades, read when first needed.
  const Distribution& grades() {
    if (!grades_.empty()) return grades_;
    Silent silent(run_);
    std::size_t seen = 0;
    blocks_.forEach(frame_.forInput(), domains_, silent, [&](const Block& block) {
      if (std::ranges::max(block.areas) == 0) return;
      const std::size_t stride =
          1 + ++seen / 100000;  // thinner as they grow, and weighted to match
      if (seen % stride == 0) grades_.add(block.grades[seen % block.grades.size()], real(stride));
    });
    if (grades_.empty()) AreaCheck(domains_).report(run_);
    grades_.finish();
    return grades_;
  }

  void writeOre(std::vector<OreOutline>& ore, const std::vector<double>& cutoffs) {
    LayerWriter& writer =
        run_.layerWriter(kOutputOre, {Schema::kMultiPolygons, frame_.crs(), {{"cutoff"}, {"area"}}},
                         {i18n("Ore"), "cutoff"});
    for (std::size_t c = 0; c < ore.size(); ++c) {
      Polygon polygon = ore[c].finish(run_);
      if (domains_.bounded()) polygon = intersect(polygon, domains_.whole());
      if (!polygon.empty() && !depleted_.polygon().empty())
        polygon = subtract(polygon, depleted_.polygon());
      if (!polygon.empty()) writer.add({cutoffs[c], polygon.area()}, polygon);
    }
  }

  Run& run_;
  BlockModel blocks_;
  Frame frame_;
  Domains domains_;
  DepletedGround depleted_;
  Units units_;
  GroundScale ground_;
  bool saidScale_ = false;
  Factor thickness_;
  Factor density_;
  std::optional<std::size_t> classExtra_;
  Distribution grades_;
  std::vector<double> tonnesPerArea_;
  double minedTonnes_ = 0;
};

}  // namespace

TonnageCurve countCurve(Run& run) { return BlockCount(run).curve(); }

Algorithm gradeTonnageAlgorithm() {
  return {"gradetonnage",
          Group::kResources,
          Tr("Grade-tonnage"),
          Tr("tonnes,tonnage,metal,cutoff,resource,reserve,curve"),
          Tr("Tonnes, mean grade and metal above each cutoff, from a raster, from blocks, or from "
             "realisations, which add "
             "P10, P50 and P90.\n"
             "Tonnes are area x thickness x density, and blocks on the boundary count by their "
             "share inside. Set the units: "
             "they decide the metal."),
          {kInputRaster,
           kInputBlocks,
           kGrade,
           kResourceCutoffs,
           kThickness,
           kDensity.optional().explained(
               Tr("Tonnes for each cubic metre. Empty: the blocks' own density, else 1.")),
           kGradeUnit,
           kMetalUnit,
           kBoundary.explained(Tr("Only what lies inside counts.")),
           kDomainField.explained(Tr("A field of the boundary. Each domain gets its own rows.")),
           kClassColumn,
           kDepletion,
           kLengthUnit,
           kThicknessUnit,
           kBand,
           kAllBands,
           kThicknessColumn,
           kDensityColumn,
           kMissingValues,
           kNegatives,
           kTargetCrs,
           kOutput,
           kOutputOre,
           kOutputReport},
          {},
          [](Run& run) { BlockCount(run).run(); }};
}

}  // namespace orestat
