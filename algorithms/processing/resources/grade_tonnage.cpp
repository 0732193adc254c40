#include "processing/resources/grade_tonnage.h"

#include <numeric>

#include "geostat/blocks/ore_outline.h"
#include "geostat/classes/classes.h"
#include "geostat/counting/counter.h"
#include "geostat/geometry/shapes.h"
#include "processing/catalogue.h"
#include "processing/resources/area_check.h"
#include "processing/resources/depleted_ground.h"
#include "processing/resources/drawn_areas.h"
#include "processing/resources/statement_output.h"
#include "processing/resources/tonnage.h"
#include "processing/resources/undrilled_ground.h"
#include "processing/resources/weighed_blocks.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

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

class BlockCount {
 public:
  explicit BlockCount(Run& run)
      : run_(run),
        source_(run),
        domains_(readDomains(run, frame_)),
        depleted_(run, frame_, blocks_, domains_),
        undrilled_(run, blocks_, frame_) {
    if (run.has(kClassColumn)) classExtra_ = blocks_.addExtra(run.text(kClassColumn));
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
    undrilled_.report(run_);
    checkGradeUnit(source_.units, highest, run_);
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

  BlockCurve curve() {
    std::vector<double> steps = curveCutoffs(grades(), suitedCutoffs(grades()));
    for (const double cutoff : run_.numbers(kCutoffs))
      steps = Cutoffs::of(steps, cutoff, contents()).listed;
    Counter counter({.curve = steps}, blocks_.realisations(), contents());
    blocks_.forEach(frame_.forInput(), domains_, run_,
                    [&](const Block& block) { add(block, counter); });
    checkGradeUnit(source_.units, grades().highest(), run_);
    undrilled_.report(run_);
    return {TonnageCurve::of(counter.curve(), contents(), blocks_.realisations()),
            undrilled_.isMuch()};
  }

 private:
  [[nodiscard]] Contents contents() const { return {{{blocks_.gradeName(), source_.units}}}; }

  /// Returns whether any of the block is left to count.
  bool add(const Block& block, Counter& counter) {
    tonnesPerArea_.assign(block.grades.size(), source_.tonnesPerAreaOf(block));
    left_.resize(block.areas.size());
    for (std::size_t d = 0; d < left_.size(); ++d) {
      left_[d] = depleted_.areaLeft(block, d);
      minedTonnes_ += (block.areas[d] - left_[d]) * tonnesPerArea_.front();
    }
    const double area = std::accumulate(left_.begin(), left_.end(), 0.0);
    const double share = undrilled_.shareCounted(block, area * tonnesPerArea_.front());
    for (std::size_t d = 0; d < left_.size(); ++d) {
      if (left_[d] == 0) continue;
      counter.add(scopeOf(domains_.named() ? domains_.name(d) : block.domain, classOf(block)),
                  {tonnesPerArea_, block.grades, {block.grades}}, left_[d] * share);
    }
    return area > 0;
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
      Polygon polygon = undrilled_.trimmed(ore[c].finish(run_));
      if (!polygon.empty() && domains_.bounded()) polygon = intersect(polygon, domains_.whole());
      if (!polygon.empty() && !depleted_.polygon().empty())
        polygon = subtract(polygon, depleted_.polygon());
      if (!polygon.empty()) writer.add({cutoffs[c], polygon.area()}, polygon);
    }
  }

  Run& run_;
  WeighedBlocks source_;
  BlockModel& blocks_ = source_.blocks;
  const Frame& frame_ = source_.frame;
  Domains domains_;
  DepletedGround depleted_;
  UndrilledGround undrilled_;
  std::optional<std::size_t> classExtra_;
  Distribution grades_;
  std::vector<double> tonnesPerArea_;
  /// Of the block in each domain, after depletion.
  std::vector<double> left_;
  double minedTonnes_ = 0;
};

}  // namespace

BlockCurve countCurve(Run& run) { return BlockCount(run).curve(); }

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
           kBlocksGrade,
           kGradeUnit,
           kThickness,
           kDensity.optional().explained(
               Tr("Tonnes for each cubic metre. Empty: the blocks' own density, else 1.")),
           kLengthUnit,
           kBoundary.explained(Tr("Only what lies inside counts.")),
           kOnlyDrilled,
           kResourceCutoffs,
           kMetalUnit,
           kDomainField.explained(Tr("A field of the boundary. Each domain gets its own rows.")),
           kClassColumn.advanced(),
           kDepletion,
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
