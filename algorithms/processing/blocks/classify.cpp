#include "geostat/classes/class_lattice.h"
#include "io/layers/sample_reader.h"
#include "processing/catalogue.h"
#include "processing/estimation/target_set.h"
#include "processing/inputs/block_model.h"
#include "processing/inputs/grade_record.h"
#include "processing/inputs/sample_checks.h"
#include "processing/inputs/sample_history.h"
#include "ui/axis.h"

namespace orestat {
namespace {

constexpr auto kHoles = kInput.explained(Tr("The holes from which the blocks were estimated."));
constexpr auto kSpacings = P{
    P::kNumbers, "CLASS_SPACINGS", Tr("Widest drill spacings"),
    Tr("For measured, indicated and inferred, such as 25,50,100, in the blocks' unit of length.")};
constexpr auto kAssayedField = kField.optional().explained(
    Tr("Only the samples with this assay count as drilling. Empty: all count."));
constexpr auto kHoleIds = kHoleField.explained(
    Tr("The samples of one hole count once. Empty: a column with a usual name, if there is one."));
constexpr auto kOutput = P{P::kRasterOut, "OUTPUT", Tr("Classified raster"),
                           Tr("The raster's own bands, then class: 1 measured, 2 indicated, "
                              "3 inferred, 0 none.")}
                             .optional();
constexpr auto kOutputBlocks =
    P{P::kLayerOut, "OUTPUT_VECTOR", Tr("Classified blocks"),
      Tr("The blocks, or the raster's cells as polygons, with the column class.")}
        .onRequest();
constexpr auto kClassName = "class";
/// In the order of the classes' numbers.
constexpr std::array kAreas{Result{"UNCLASSIFIED_AREA", Tr("Unclassified area")},
                            Result{"MEASURED_AREA", Tr("Measured area")},
                            Result{"INDICATED_AREA", Tr("Indicated area")},
                            Result{"INFERRED_AREA", Tr("Inferred area")}};

Samples readHoles(Run& run, const Frame& frame) {
  const Layer& layer = run.layer(kHoles);
  const std::string hole = run.has(kHoleIds) ? run.text(kHoleIds) : usualHoleField(layer);
  if (!hole.empty()) run.info(i18n("Samples with the same '%1' count as one hole.", hole));
  Stage stage(run, 0, Study::kProgress);
  const SampleReading reading =
      readSamples(layer, frame.forOther(layer.placement(), run),
                  {.value = run.text(kAssayedField), .hole = hole}, numberRules(run), stage);
  warnIfStacked(reading, run);
  SampleHistory::of(layer).passOn(run);
  run.set(kSamplesUsed, wholeNumber(reading.samples.size()));
  run.set(kSamplesSkipped, wholeNumber(reading.skipped));
  return reading.samples;
}

/// The blocks' bounds are held in memory.
void requireClassesFit(const Grid& grid) {
  constexpr std::size_t kMostCells = 25000000;
  if (grid.cells() <= kMostCells) return;
  throw Error(
      i18n("The blocks span %1 x %2 cells; classes can be made for 25,000,000. Classify one area "
           "at a time, or use larger blocks.",
           grid.columns, grid.rows));
}

class Classification {
 public:
  explicit Classification(Run& run)
      : run_(run),
        widest_(run.numbers(kSpacings)),
        blocks_(run, kEstimateField),
        frame_(run.frameFor(blocks_.placement(), run.crs(kTargetCrs))),
        samples_(readHoles(run, frame_)),
        holes_(samples_),
        title_(i18n("%1 (classified)", blocks_.placement().name)) {}

  void classify() {
    if (blocks_.raster() != nullptr) {
      classifyRaster(*blocks_.raster());
    } else {
      classifyLayer(*blocks_.layer());
    }
    report();
  }

 private:
  /// The bounds of the blocks that have a grade, and the area of each that counts.
  void readBlocks() {
    Stage stage(run_, Study::kProgress, 0.3);
    blocks_.forEach(frame_.forInput(), {}, stage, [&](const Block& block) {
      boxes_.push_back(block.box);
      blockAreas_.push_back(block.areas[0]);
    });
    if (boxes_.empty()) {
      throw Error(i18n("No block of '%1' has a value in '%2'. Check BAND or ESTIMATE_FIELD.",
                       blocks_.placement().name, blocks_.gradeName()));
    }
  }

  /// In the order of `boxes_`.
  std::vector<int> classifyBlocks() {
    readBlocks();
    Stage stage(run_, 0.3, 0.6);
    const std::vector<Box> parents = parentBlocksOf(boxes_, stage);
    Box bounds;
    for (const Box& box : parents) bounds.include(box);
    ClassLattice lattice = ClassLattice::forSpacings(samples_, bounds, widest_);
    for (const Box& box : parents) lattice.include(box);
    lattice.classifyBySpacing(holes_, widest_, stage);
    std::vector<int> classes = lattice.classesOf(parents, blockAreas_);
    for (std::size_t i = 0; i < classes.size(); ++i) areas_.at(classes[i]) += blockAreas_[i];
    return classes;
  }

  void classifyRaster(const Raster& raster) {
    const Grid& grid = raster.grid();
    requireClassesFit(grid);
    passOnEstimatedGrade(run_, raster.metadata());
    const std::vector<int> classes = classifyBlocks();
    std::vector<std::size_t> kept;
    std::vector<std::string> names;
    for (std::size_t band = 0; band < raster.bands().size(); ++band) {
      if (lowerCase(raster.bands()[band]) == kClassName) continue;
      kept.push_back(band);
      names.push_back(raster.bands()[band]);
    }
    Schema schema{Schema::kPolygons, frame_.crs(), realColumns(names)};
    schema.columns.push_back({kClassName, Column::kInteger});
    names.emplace_back(kClassName);
    const LayerStyle style{title_, kClassName};
    RasterWriter* cells = run_.wants(kOutput)
                              ? &run_.rasterWriter(kOutput, grid, names, frame_.crs(), style)
                              : nullptr;
    LayerWriter* polygons = nullptr;
    if (run_.wants(kOutputBlocks)) {
      requireFewBlocks(real(boxes_.size()));
      polygons = &run_.layerWriter(kOutputBlocks, schema, style);
    }
    std::size_t next = 0;  // the blocks are in the order of the cells
    Stage stage(run_, 0.6, 1);
    forEachStrip(grid, stage, [&](std::size_t first, std::size_t rows) {
      std::vector<std::vector<double>> bands;
      for (const std::size_t band : kept) bands.push_back(raster.readRows(band, first, rows));
      std::vector<double> values;
      for (std::size_t i = 0; i < rows * grid.columns; ++i) {
        const Box box = grid.cell(first * grid.columns + i);
        const bool hasGrade = next < boxes_.size() && boxes_[next].contains(box.centre());
        for (const std::vector<double>& band : bands) values.push_back(band[i]);
        values.push_back(hasGrade ? classes[next++] : kNoValue);
        if (polygons == nullptr || !hasGrade) continue;
        std::vector<Cell> row(values.end() - std::ssize(names), values.end());
        row.back() = wholeNumber(classes[next - 1]);
        polygons->add(row, Polygon::of(box));
      }
      if (cells != nullptr) cells->writeRows(first, values);
    });
  }

  void classifyLayer(const Layer& layer) {
    if (!run_.wants(kOutputBlocks)) {
      throw Error(
          i18n("With INPUT_BLOCKS the result is a layer, not a raster. Set OUTPUT_VECTOR."));
    }
    const std::vector<int> classes = classifyBlocks();
    passOnEstimatedGrade(run_, layer.metadata());
    LayerWriter& writer = run_.layerWriter(
        kOutputBlocks, {Schema::kAsSource, frame_.crs(), {{kClassName, Column::kInteger}}, &layer},
        {title_, kClassName});
    const NumberRules rules = numberRules(run_);
    std::size_t next = 0;
    Stage stage(run_, 0.6, 1);
    layer.forEach(frame_.forInput(), stage, [&](const Feature& feature) {
      const Polygon block = feature.polygon();
      const bool counts =
          !block.empty() && !std::isnan(readNumber(feature.cell(blocks_.gradeColumn()), rules));
      writer.add({counts ? wholeNumber(classes.at(next++)) : Cell()}, {}, &feature);
    });
  }

  void report() {
    double classified = 0;
    for (const int category : {kMeasured, kIndicated, kInferred, kUnclassified}) {
      run_.set(kAreas.at(category), areas_.at(category));
      run_.info(kAreas.at(category).label.str() + ": " + groupedNumber(areas_.at(category)));
      if (category != kUnclassified) classified += areas_.at(category);
    }
    if (classified > 0) return;
    double closest = kInfinity;
    for (std::size_t i = 0; i < boxes_.size(); i += 1 + boxes_.size() / 10000) {
      closest = std::min(closest, holes_.spacingAt(boxes_[i].centre()));
    }
    run_.warn(
        std::isinf(closest)
            ? i18n("No block has a class, since a drill spacing needs three holes. Check "
                   "INPUT's filter and HOLE_FIELD.")
            : i18n("No block has a class. The closest drill spacing at a block is about %1. "
                   "Check the unit of CLASS_SPACINGS, and that both layers have their true CRS.",
                   groupedNumber(closest, 3)));
  }

  Run& run_;
  std::vector<double> widest_;
  BlockModel blocks_;
  Frame frame_;
  Samples samples_;
  HoleSpacing holes_;
  std::string title_;
  std::vector<Box> boxes_;
  std::vector<double> blockAreas_;
  std::array<double, kAreas.size()> areas_{};
};

void classify(Run& run) {
  requireClassSpacings(run.numbers(kSpacings));
  Classification(run).classify();
}

}  // namespace

Algorithm classifyAlgorithm() {
  return {"classify",
          Group::kResources,
          Tr("Classify by drill spacing"),
          Tr("classification,measured,indicated,inferred,category,drill spacing"),
          Tr("Classes any estimator's blocks as measured, indicated or inferred by the drill "
             "spacing around each. The classes are smoothed, so that no lone block and no ring "
             "around one hole is left.\n"
             "The spacings are a competent person's choice; Drill spacing helps to make it. "
             "Grade-tonnage splits its table by the result."),
          Parameters{kHoles, kInputRaster, kInputBlocks, kSpacings, kAssayedField, kHoleIds,
                     kEstimateField, kBand} +
              rowRules() + Parameters{kOutput, kOutputBlocks},
          {kAreas[kMeasured], kAreas[kIndicated], kAreas[kInferred], kAreas[kUnclassified],
           kSamplesUsed, kSamplesSkipped},
          classify};
}

}  // namespace orestat
