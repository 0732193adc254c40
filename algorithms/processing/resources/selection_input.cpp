#include "processing/resources/selection_input.h"

#include <cmath>

#include "geostat/counting/statement.h"
#include "processing/resources/resource_elements.h"
#include "processing/resources/shape_record.h"
#include "ui/report/finding_text.h"

namespace orestat {
namespace {

DrawnAreas readShapes(Run& run, const Frame& frame, const GroupNames& groups) {
  if (!run.has(kShapes)) {
    if (run.has(kShapeField))
      throw Error(i18n("SHAPE_FIELD is a field of SHAPES. Set SHAPES too."));
    return {};
  }
  const Layer& layer = run.layer(kShapes);
  const std::optional<std::size_t> names =
      run.has(kShapeField) ? layer.column(run.text(kShapeField)) : layer.findColumn("name");
  // Dig lines come with the waste between them, which is no part of a resource.
  std::optional<std::size_t> destination = layer.findColumn("destination");
  // A shapefile cuts the name to ten letters.
  if (!destination) destination = layer.findColumn("destinatio");
  std::size_t waste = 0;
  DrawnAreas shapes =
      readAreas(run, kShapes, frame, groups, [&](const Feature& one, DrawnArea& area) {
        area.name = names ? textOf(one.cell(*names)) : "";
        if (area.name.empty()) area.name = std::to_string(one.id());
        const bool isWaste = destination && lowerCase(textOf(one.cell(*destination))) == "waste";
        waste += isWaste ? 1 : 0;
        return !isWaste;
      });
  if (waste > 0) run.info(i18n("Shapes whose destination is waste are left out (%1).", waste));
  if (shapes.empty()) {
    throw Error(i18n("'%1' holds no shape of ore with an area. Check its filter or selection.",
                     layer.name()));
  }
  return shapes;
}

DrawnAreas readClassAreas(Run& run, const Frame& frame, const GroupNames& groups) {
  if (!run.has(kClassPolygons)) return {};
  const Layer& layer = run.layer(kClassPolygons);
  const std::size_t column = layer.column("class");
  DrawnAreas areas =
      readAreas(run, kClassPolygons, frame, groups, [&](const Feature& one, DrawnArea& area) {
        area.resourceClass = classNamed(textOf(one.cell(column))).value_or(kNone);
        if (area.resourceClass != kNone) return true;
        throw Error(
            i18n("Feature %1 of '%2' has the class '%3'. Give measured, indicated, inferred or "
                 "unclassified, or 1, 2, 3 or 0.",
                 one.id(), layer.name(), textOf(one.cell(column))));
      });
  // Measured ground is drawn inside indicated, and a poorly drilled gap inside either.
  std::ranges::stable_sort(areas, {}, [](const DrawnArea& area) { return area.polygon.area(); });
  if (areas.empty()) logFindings({{Finding::kTakesNothing, {}, kClassPolygons.name}}, run);
  return areas;
}

/// A list rises, so two whole numbers that fall are most likely one number with a decimal comma.
std::vector<double> readCutoffs(Run& run) {
  const std::vector<double> given = run.numbers(kCutoffs);
  const auto isWhole = [](double number) { return number > 0 && number == std::floor(number); };
  if (given.size() == 2 && given[0] > given[1] && std::ranges::all_of(given, isWhole)) {
    run.warn(i18n("CUTOFFS is read as two cutoffs, %2 and %1. If you meant one, write %1.%2.",
                  given[0], given[1]));
  }
  return distinctNumbers(run, kCutoffs);
}

std::optional<Expression> expressionOf(const Inputs& inputs, const Parameter& parameter) {
  const auto* expression = inputs.find<Expression>(parameter);
  return expression != nullptr ? std::optional(*expression) : std::nullopt;
}

/// Where the run says nothing else, the shapes are counted for what they were drawn for.
void followShapes(Run& run, Selection& selection) {
  const std::optional<ShapeRecord> record = ShapeRecord::of(run.layer(kShapes).metadata());
  if (!record) return;
  selection.shapeRules = record->rules;
  if (!run.has(kMiningWidth)) selection.miningWidth = record->miningWidth;
  if (selection.value || !selection.equivalent.empty() || !selection.cutoffs.empty() ||
      selection.baseCutoff)
    return;
  selection.value = record->value;
  if (record->cutoff) selection.cutoffs = {*record->cutoff};
}

}  // namespace

Selection readSelection(Run& run, const Frame& frame, const DepositVariables& variables,
                        const GroupNames& groups) {
  Selection selection{
      .cutoffs = readCutoffs(run),
      .baseCutoff = run.optionalNumber(kBaseCutoff),
      .equivalent = readEquivalent(run, variables),
      .value = expressionOf(run, kValue),
      .condition = expressionOf(run, kCondition),
      .miningWidth = run.optionalNumber(kMiningWidth).value_or(0),
      .depletion = readAreas(run, kDepletion, frame, groups),
      .shapes = readShapes(run, frame, groups),
      .classRule = {run.numbers(kResourceClassSpacings), run.optionalNumber(kProduction)},
      .classAreas = readClassAreas(run, frame, groups)};
  if (run.has(kDepletion) && selection.depletion.empty())
    logFindings({{Finding::kTakesNothing, {}, kDepletion.name}}, run);
  if (run.has(kShapes)) followShapes(run, selection);
  return selection;
}

}  // namespace orestat
