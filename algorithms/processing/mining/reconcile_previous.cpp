#include <array>

#include "geostat/base/lists.h"
#include "geostat/mining/model_change.h"
#include "processing/mining/model_place.h"
#include "processing/mining/reconcile.h"
#include "processing/resources/resource_elements.h"
#include "ui/report/change_report.h"
#include "ui/report/finding_text.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

/// The one that a statement of the model would quote.
double baseCutoffOf(Run& run, const StatedModel& stated) {
  const Selection& selection = stated.selection;
  if (selection.value) return 0;
  if (!selection.cutoffs.empty())
    return Cutoffs::of(selection.cutoffs, selection.baseCutoff, contentsOf(stated.model, selection))
        .base;
  Silent silent(run);
  return count(stated.model, selection, silent).cutoffs.base;
}

/// As it was reported, under the rules that the run gives to both models.
Selection earlierSelection(Run& run, const SavedDeposit& previous, Selection& today) {
  Selection selection = previous.record.selection;
  const auto* value = run.find<Expression>(kPreviousValue);
  if (value != nullptr && !today.value)
    throw Error(i18n("%1 goes with %2. Leave it empty.", kPreviousValue.name, kValue.name));
  selection.value = value != nullptr ? *value : today.value;
  selection.condition = today.condition;
  selection.miningWidth = today.miningWidth;
  if (run.has(kEquivalent)) selection.equivalent = readEquivalent(run, previous.model.variables);
  if (run.has(kResourceClassSpacings) || !selection.classRule.classifies())
    selection.classRule = today.classRule;
  if (!today.classRule.classifies()) today.classRule = selection.classRule;
  return selection;
}

void chooseCutoffs(Run& run, const DepositRecord& earlier, const DepositRecord& today,
                   StatedModel& previous, StatedModel& current) {
  const Selection& was = previous.selection;
  const bool keepsOwn = earlier.cutoffsWereGiven && !was.value && !run.has(kEquivalent) &&
                        !run.has(kReconciledCutoff);
  std::optional<double> before = run.optionalNumber(kPreviousCutoff);
  std::optional<double> now = run.optionalNumber(kReconciledCutoff);
  // A cutoff that somebody chose comes before a round one.
  if (!now && !today.cutoffsWereGiven && !was.value &&
      was.equivalent == current.selection.equivalent)
    now = !before && keepsOwn ? baseCutoffOf(run, previous) : before;
  if (!now) now = baseCutoffOf(run, current);
  if (!before) {
    const bool isListed = std::ranges::count(was.cutoffs, *now) > 0;
    before = keepsOwn && !isListed ? baseCutoffOf(run, previous) : *now;
  }
  previous.selection.cutoffs = {*before};
  current.selection.cutoffs = {*now};
  previous.selection.baseCutoff = current.selection.baseCutoff = std::nullopt;
}

std::string describeModel(const StatedModel& stated, const DepositRecord& record,
                          const std::string& name) {
  const Selection& selection = stated.selection;
  const Grid& grid = stated.model.grid;
  const std::string sentence =
      i18n("'%1' of %2 has %3 samples and blocks of %4 x %5. It is counted above %6.", name,
           record.date, groupedNumber(real(record.samplesUsed)), grid.cellWidth, grid.cellHeight,
           cutoffText(selection.cutoffs.front(), contentsOf(stated.model, selection)));
  return selection.value ? sentence + " " + i18n("A tonne is worth %1.", selection.value->source)
                         : sentence;
}

void writeSteps(Run& run, const Parameter& output, const ModelChange& change,
                const std::vector<Scope>& scopes, const std::string& title) {
  if (!run.wants(output)) return;
  constexpr std::array kNames{
      "previous", "mined out",       "ground dropped", "thickness and density",
      "grade",    "change of class", "ground added",   "cutoff",
      "current"};
  const bool isSplit = std::string(output.name) == kDetails.name;
  Schema schema{.columns = {{"step", Column::kText}, {"tonnes"}}};
  for (std::size_t k = 0; k < change.elements.size(); ++k) {
    const std::string prefix = k == 0 ? "" : change.elements[k].column + "_";
    append(schema.columns, {{prefix + "grade"},
                            {prefix + "metal"},
                            {prefix + "grade_unit", Column::kText},
                            {prefix + "metal_unit", Column::kText}});
  }
  if (isSplit) append(schema.columns, {{"group", Column::kText}, {"class", Column::kText}});
  LayerWriter& writer = run.layerWriter(output, schema, {title});
  for (const Scope& scope : scopes) {
    for (const ChangeSteps::Step step : stepsShown(scope)) {
      const MeanOre& ore = change.steps.at(scope).ore.at(step);
      const bool hasGrade =
          step != ChangeSteps::kThickness && step != ChangeSteps::kGrade && ore.tonnes != 0;
      std::vector<Cell> cells{kNames.at(step), ore.tonnes};
      for (std::size_t k = 0; k < change.elements.size(); ++k) {
        const Element& element = change.elements[k];
        append(cells, {hasGrade ? ore.metalOf(k) / ore.tonnes : kNoValue,
                       element.metalFactor * ore.metalOf(k), element.gradeUnit, element.metalUnit});
      }
      if (isSplit) {
        append(cells, {scope.group.value_or("total"),
                       scope.resourceClass ? nameOfClass(*scope.resourceClass) : "total"});
      }
      writer.add(cells);
    }
  }
}

void writeCells(Run& run, const ModelChange& change, const OpenDeposit& deposit,
                const std::string& title) {
  if (!run.wants(kDifferences)) return;
  constexpr std::array kGrounds{"kept", "mined out", "dropped", "added"};
  const bool hasGrade = deposit.model.variables.hasGrade;
  const bool hasClasses = std::ranges::any_of(
      change.steps, [](const auto& one) { return one.first.resourceClass.has_value(); });
  Schema schema{.geometry = Schema::kPolygons,
                .crs = deposit.frame.crs(),
                .columns = {{"ground", Column::kText}}};
  for (const std::string& name : split(hasGrade ? "tonnes metal grade" : "tonnes", ' '))
    append(schema.columns, {{name + "_before"}, {name}, {name + "_change"}});
  if (hasClasses)
    append(schema.columns, {{"class_before", Column::kText}, {"class", Column::kText}});
  if (deposit.model.hasGroups()) schema.columns.push_back({"group", Column::kText});
  LayerWriter& writer =
      run.layerWriter(kDifferences, schema, {title, hasGrade ? "metal_change" : "tonnes_change"});
  const auto classOf = [](const ChangedCell::State& state) {
    return state.resourceClass == kNone ? Cell() : Cell(nameOfClass(state.resourceClass));
  };
  for (const GroupChange& group : change.groups) {
    for (const auto& [index, cell] : group.cells) {
      run.stopIfCancelled();
      std::vector<Cell> cells{kGrounds.at(cell.ground())};
      const auto add = [&](double before, double after) {
        append(cells, {before, after, after - before});
      };
      add(cell.before.tonnes, cell.after.tonnes);
      if (hasGrade) {
        const double factor = change.elements.front().metalFactor;
        add(factor * cell.before.metal, factor * cell.after.metal);
        add(cell.before.grade(), cell.after.grade());
      }
      if (hasClasses) append(cells, {classOf(cell.before), classOf(cell.after)});
      if (deposit.model.hasGroups()) cells.emplace_back(group.name);
      writer.add(cells, Polygon::of(change.grid.cell(index)));
    }
  }
}

std::vector<std::string> notesOn(const ModelChange& change, const DepositModel& previous,
                                 const DepositModel& current, const std::vector<GroupPair>& pairs) {
  std::size_t newHoles = 0;
  for (const GroupChange& group : change.groups) newHoles += group.newHoles.size();
  std::vector notes{i18n("Samples at places where the earlier model had none: %1.", newHoles)};
  if (pairs.front().toCurrent)
    notes.push_back(i18n("The earlier blocks were moved onto today's section or CRS."));
  const auto metresAcross = [](const DepositModel& model) {
    return std::sqrt(model.grid.cellArea()) * model.units.metresPerUnit;
  };
  if (std::abs(metresAcross(previous) / metresAcross(current) - 1) > 0.05) {
    notes.push_back(
        i18n("The blocks differ in size. That alone moves tonnes across a cutoff, and is counted "
             "under grade."));
  }
  return notes;
}

}  // namespace

void reconcileWithPrevious(Run& run, const OpenDeposit& deposit) {
  const SavedDeposit saved = openDeposit(run.entries.at(kPrevious.name).file, run);
  const std::vector<ElementPair> elements = pairElements(saved.model, deposit.model, run);
  std::vector<GroupPair> groups = pairGroups(saved.model, deposit.model);
  placePairs(run, {saved.model, run.layer(kPrevious)}, {deposit.model, run.layer(kDeposit)},
             groups);

  StatedModel current{deposit.model, deposit.selection(/*saysCutoffs=*/false)};
  current.selection.boundary = readBoundary(run, deposit.frame, deposit.groups());
  StatedModel previous{saved.model, earlierSelection(run, saved, current.selection)};
  requireSound(current.selection, current.model);
  try {
    requireSound(previous.selection, previous.model);
  } catch (const Error& failure) {
    throw Error(compose("%1: %2", kPrevious.name, failure.what()));
  }
  chooseCutoffs(run, saved.record, deposit.saved.record, previous, current);

  Stage explaining(run, 0.02, 0.8);
  const ModelChange change = explainChange(previous, current, groups, elements, explaining);
  std::vector basis{describeModel(previous, saved.record, run.layer(kPrevious).name()),
                    describeModel(current, deposit.saved.record, run.layer(kDeposit).name())};
  append(basis, notesOn(change, previous.model, current.model, groups));
  for (const std::string& sentence : basis) run.info(sentence);
  for (const std::string& sentence : describeChange(change)) run.info(sentence);
  logFindings(change.findings, run);

  const std::string title = i18n("%1 (change)", deposit.subject());
  std::vector<Scope> scopes;
  for (const auto& [scope, steps] : change.steps) scopes.push_back(scope);
  writeSteps(run, kReconciledTable, change, {Scope{}}, i18n("%1 (steps)", deposit.subject()));
  writeSteps(run, kDetails, change, scopes, i18n("%1 (steps in detail)", deposit.subject()));
  writeCells(run, change, deposit, title);
  if (!run.wants(kReconciledReport)) return;
  run.writeReport(kReconciledReport,
                  changeReport(title, change, basis, deposit.model.units.lengthSymbol()));
}

}  // namespace orestat
