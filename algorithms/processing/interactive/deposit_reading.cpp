#include "processing/interactive/deposit_reading.h"

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "geostat/counting/count_realisation.h"
#include "geostat/geometry/shapes.h"
#include "io/deposit/deposit_file.h"
#include "processing/resources/relative_tonnes.h"
#include "processing/resources/selection_input.h"

namespace orestat {
namespace {

using BlockValue = std::function<double(const CountedBlock&)>;

BlockValue contentAt(std::size_t index) {
  return [index](const CountedBlock& block) { return block.contents[index]; };
}

/// By band. The other bands sum up many realisations, or are the same in all.
std::map<std::string, BlockValue> valuesInRealisation(const Contents& contents) {
  std::map<std::string, BlockValue> values{{"estimate", &CountedBlock::estimate},
                                           {"thickness", &CountedBlock::thickness},
                                           {"density", &CountedBlock::density},
                                           {"tonnes", &CountedBlock::tonnes}};
  if (!contents.equivalent.empty()) values["equivalent"] = contentAt(contents.equivalentIndex());
  for (std::size_t k = 0; k < contents.elements.size(); ++k)
    values.emplace(contents.elements[k].column, contentAt(k));
  return values;
}

/// Keeps what the map needs of the blocks that are counted. The others stay below any cutoff.
class Mapper final : public BlockSink {
 public:
  /// `pictured` may be null.
  Mapper(const DepositModel& model, const Contents& contents, BlockValue pictured,
         std::string group)
      : model_(model),
        cutoffGrade_(&CountedBlock::thickness),
        pictured_(std::move(pictured)),
        group_(std::move(group)) {
    if (const auto index = contents.cutoffIndex()) cutoffGrade_ = contentAt(*index);
    for (const DepositBlock& block : model.blocks) {
      grades.push_back({model.grid.cell(block.cell), -kInfinity, 0});
      // Where nothing is counted the layer shows through, under the veil.
      if (pictured_) picture.push_back({grades.back().box, kNoValue, kNoValue});
    }
  }

  void begin(const DepositModel& /*model*/, const Cutoffs& /*cutoffs*/,
             const std::vector<std::string>& /*shapes*/) override {}
  void write(const CountedBlock& block) override {
    const DepositBlock& ground = model_.blocks[block.index];
    if (!ground.isEstimated) return;
    grades[block.index].thickness = block.thickness;
    // The chance is 0 for a block that fails the condition.
    if (block.probabilities.front() > 0) grades[block.index].grade = cutoffGrade_(block);
    const bool isInGroup =
        group_.empty() || model_.groups[model_.partOf(ground).group].name == group_;
    if (pictured_ && isInGroup && block.isLargest)
      picture[block.index] = {grades[block.index].box, pictured_(block), block.thickness};
  }

  std::vector<GradeMap::Block> grades;
  std::vector<GradeMap::Block> picture;

 private:
  const DepositModel& model_;
  BlockValue cutoffGrade_;
  BlockValue pictured_;
  std::string group_;
};

void requireBlocksInside(const DrawnAreas& areas, const DepositModel& model) {
  for (const DrawnArea& area : areas) {
    if (std::ranges::all_of(model.parts, [&](const DepositPart& part) {
          return !part.area.empty() && intersect(part.area, area.polygon).empty();
        }))
      throw Error(i18n("The result has no block in that area."));
  }
}

/// A curve for each element, or one of tonnes alone.
std::vector<ElementCurves::Curve> curvesOf(const std::vector<Resource>& rows,
                                           const Contents& contents, std::size_t realisations) {
  std::vector<ElementCurves::Curve> curves;
  if (!contents.hasGrade) curves.push_back({"", TonnageCurve::of(rows, contents, realisations)});
  for (std::size_t k = 0; k < std::min(contents.elements.size(), rows.front().contents.size());
       ++k) {
    std::vector<Resource> own = rows;
    for (Resource& row : own) row.contents.front() = row.contents[k];
    curves.push_back(
        {contents.elements[k].name, TonnageCurve::of(own, {{contents.elements[k]}}, realisations)});
  }
  return curves;
}

}  // namespace

std::string cutoffUnitOf(const std::string& band, const std::string& element,
                         const std::string& gradeUnit) {
  if (band.starts_with("value")) return i18n("a tonne, in value");
  if (band == "equivalent") return i18n("equivalent");
  return gradeUnit.empty() ? i18n("in thickness")
         : element.empty() ? gradeUnit
                           : gradeUnit + " " + element;
}

ResultTonnage readDeposit(Run& run, const TonnageQuestion& question, const Placement& result,
                          const StoredCurve& stored) {
  const SavedDeposit saved = openDeposit(question.deposit, run, false);
  const DepositModel& model = saved.model;
  warnOfRelativeTonnes(model.variables.thickness, model.variables.density, run);
  Selection selection = saved.record.selection;
  const Contents contents = contentsOf(model, selection);
  selection.boundary = readBoundary(run, run.frameFor(result, {}), {});
  requireBlocksInside(selection.boundary, model);
  if (const auto* condition = run.find<Expression>(kCondition)) selection.condition = *condition;

  // A statement sums every element for every part, which for very many parts takes too much memory.
  // Then only the main grade is given, from the count's own curve.
  constexpr std::size_t kMostParts = 50;
  const bool givesAll = model.parts.size() <= kMostParts;
  selection.baseCutoff.reset();
  selection.cutoffs.clear();
  for (const TonnageCurve::Row& row :
       std::span(stored.curve.rows).first(givesAll ? stored.curve.rows.size() : 1))
    selection.cutoffs.push_back(row.cutoff);
  for (const double cutoff : run.numbers(kCutoffs))
    selection.cutoffs = Cutoffs::of(selection.cutoffs, cutoff, contents).listed;

  const bool isOne = question.realisation > 0;
  const std::map<std::string, BlockValue> realised = valuesInRealisation(contents);
  Mapper mapper(model, contents,
                isOne && realised.contains(question.band) ? realised.at(question.band) : nullptr,
                question.group);
  const CountOutputs outputs{&mapper, !givesAll};
  const Count counted =
      isOne ? countRealisation(model, selection, question.realisation - 1, run, outputs)
            : count(model, selection, run, outputs);
  ResultTonnage tonnage{.source = ResultTonnage::kDeposit,
                        .curves = {curvesOf(givesAll ? counted.statement.total() : counted.curve,
                                            contents, isOne ? 1 : model.realisations)},
                        .map = GradeMap::of(mapper.grades),
                        .picture = GradeMap::of(mapper.picture),
                        .labels = variablesOf(model, selection).labels,
                        .realisations = model.realisations};
  for (const auto& [band, value] : realised) tonnage.realisedBands.push_back(band);
  const ElementCurves::Curve& main = tonnage.curves.all.front();
  tonnage.curves.cutoffUnit = cutoffUnitOf(stored.band, main.element, main.curve.gradeUnit);
  return tonnage;
}

}  // namespace orestat
