#include <algorithm>
#include <array>
#include <cmath>

#include "geostat/base/lists.h"
#include "geostat/base/names.h"
#include "geostat/counting/count.h"
#include "geostat/mining/production.h"
#include "processing/mining/reconcile.h"
#include "processing/resources/resource_elements.h"
#include "ui/report/finding_text.h"
#include "ui/report/production_report.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

/// The rows of MINED, and what their columns say.
class MinedRows {
 public:
  MinedRows(Run& run, const OpenDeposit& deposit)
      : run_(run), deposit_(deposit), layer_(run.layer(kMined)) {}

  std::vector<MinedArea> areas() {
    const DrawnAreas drawn = readAreas(run_, kMined, deposit_.frame, deposit_.groups(),
                                       [&](const Feature& feature, DrawnArea&) {
                                         features_.push_back(feature);
                                         return true;
                                       });
    requireRows();
    const std::vector<Element>& elements = deposit_.model.variables.elements;
    const std::optional<std::size_t> weighed =
        columnOf(kActualTonnes, {"actual_tonnes", "tonnes", "tonnage"});
    const std::vector<double> tonnes = numbersIn(weighed, numberRules(run_).forMeasurements());
    std::vector<std::vector<double>> grades;
    for (std::size_t k = 0; k < elements.size(); ++k) grades.push_back(gradesOf(k));
    const bool needsGrade = deposit_.model.variables.hasGrade && gradeColumn(0);
    if (!weighed && !needsGrade) throw nothingToCompare("TONNES_FIELD, GRADE_FIELD");
    const std::optional<std::size_t> names = columnOf(kNameField, {"name"});
    const std::optional<std::size_t> periods = periodColumn();

    std::vector<MinedArea> all;
    for (std::size_t i = 0; i < drawn.size(); ++i) {
      if (tonnes[i] < 0) {
        throw Error(i18n("Feature %1 of '%2' has %3 tonnes. Correct it, or filter it out.",
                         features_[i].id(), layer_.name(), tonnes[i]));
      }
      const bool lacksGrade = needsGrade && std::isnan(grades.front()[i]) && tonnes[i] != 0;
      if (lacksGrade || (weighed && std::isnan(tonnes[i]))) continue;
      MinedArea& one = all.emplace_back(MinedArea{drawn[i], textIn(periods, i), tonnes[i]});
      one.area.name = textIn(names, i).empty() ? asText(features_[i].id()) : textIn(names, i);
      for (const std::vector<double>& own : grades) one.grades.push_back(own[i]);
    }
    reportSkipped(all.size());
    return all;
  }

  std::vector<BlastHole> blastHoles() {
    if (!gradeColumn(0)) throw nothingToCompare("GRADE_FIELD");
    const GroupNames groups = deposit_.groups();
    const std::optional<std::size_t> column = groupColumn(layer_, groups);
    if (!column && groups.names.size() > 1) {
      throw Error(
          i18n("The model has several groups, so '%1' needs a column named %2 or group, which says "
               "where each blast hole belongs.",
               layer_.name(), groups.field));
    }
    Silent silent(run_);
    layer_.forEach(deposit_.frame.forOther(layer_.placement(), run_), silent,
                   [&](const Feature& feature) {
                     if (!feature.vertices().empty()) features_.push_back(feature);
                   });
    requireRows();
    const std::vector<double> grades = gradesOf(0);
    const std::optional<std::size_t> periods = periodColumn();
    std::vector<BlastHole> all;
    std::size_t used = 0;
    for (std::size_t i = 0; i < features_.size(); ++i) {
      if (std::isnan(grades[i])) continue;
      ++used;
      // A bench that the model lacks is no mistake: its holes lie outside the model.
      const std::size_t group = column ? indexOfGroup(textIn(column, i), groups) : 0;
      for (const Vertex& vertex : features_[i].vertices())
        all.push_back({vertex.at, group, textIn(periods, i), grades[i]});
    }
    reportSkipped(used);
    return all;
  }

  /// Which column was read as what.
  std::vector<std::string> columnsRead;

 private:
  void requireRows() const {
    if (!features_.empty()) return;
    throw Error(
        i18n("'%1' holds no polygon or point. Check its filter or selection.", layer_.name()));
  }

  [[nodiscard]] Error nothingToCompare(const char* parameters) const {
    return Error{i18n("No column of '%1' is known to hold what was mined. Set %2. It has: %3.",
                      layer_.name(), parameters, join(layer_.columnNames(), ", "))};
  }

  void reportSkipped(std::size_t used) const {
    if (used == 0)
      throw Error(i18n("No row of '%1' has its actual figures. Check its columns.", layer_.name()));
    if (used == features_.size()) return;
    run_.warn(i18n("%1 of the %2 rows of '%3' lack their actual tonnes or grade, and are left out.",
                   features_.size() - used, features_.size(), layer_.name()));
  }

  [[nodiscard]] std::optional<std::size_t> firstOf(const std::vector<std::string>& names) const {
    for (const std::string& name : names) {
      if (const std::optional<std::size_t> column = layer_.findColumn(name)) return column;
    }
    return std::nullopt;
  }

  std::optional<std::size_t> columnOf(const Parameter& field,
                                      const std::vector<std::string>& usual) {
    const std::optional<std::size_t> column =
        run_.has(field) ? layer_.column(run_.text(field)) : firstOf(usual);
    if (column)
      columnsRead.push_back(i18n("'%2' as %1", lowerCase(field.label.str()), nameOf(*column)));
    return column;
  }

  std::optional<std::size_t> periodColumn() {
    return columnOf(kPeriodField, {"period", "month", "quarter", "year"});
  }

  [[nodiscard]] std::string nameOf(std::size_t column) const {
    return layer_.columnNames()[column];
  }

  [[nodiscard]] std::optional<std::size_t> gradeColumn(std::size_t index) const {
    const Element& element = deposit_.model.variables.elements[index];
    const bool isMain = index == 0 && deposit_.model.variables.hasGrade;
    if (isMain && run_.has(kActualGrade)) return layer_.column(run_.text(kActualGrade));
    std::vector<std::string> names{"actual_" + element.name};
    if (isMain) names.emplace_back("actual_grade");
    append(names, {element.name, element.column});
    for (const std::string& name : layer_.columnNames()) {
      if (sameName(gradeNameOf(name).element, element.name)) names.push_back(name);
    }
    if (isMain) names.emplace_back("grade");
    return firstOf(names);
  }

  /// In the element's own unit.
  std::vector<double> gradesOf(std::size_t index) {
    const Element& element = deposit_.model.variables.elements[index];
    const std::optional<std::size_t> column = gradeColumn(index);
    std::vector<double> grades = numbersIn(column, numberRules(run_));
    if (!column) return grades;
    std::string read = i18n("'%2' as %1", element.name, nameOf(*column));
    const auto named = Units::gradeNamed(gradeNameOf(nameOf(*column)).unit);
    const auto own = Units::gradeNamed(element.gradeUnit);
    // The estimate's own column is in the estimate's own unit, whatever its name says.
    if (named && own && named != own && !sameName(nameOf(*column), element.column)) {
      const double factor = Units{*named}.metalFactor() / Units{*own}.metalFactor();
      for (double& grade : grades) grade *= factor;
      read = i18n("%1, converted to %2", read, element.gradeUnit);
    }
    columnsRead.push_back(read);
    return grades;
  }

  [[nodiscard]] std::vector<double> numbersIn(std::optional<std::size_t> column,
                                              const NumberRules& rules) const {
    std::vector<double> none(features_.size(), kNoValue);
    if (!column) return none;
    std::vector<Cell> cells;
    for (const Feature& feature : features_) cells.push_back(feature.cell(*column));
    const RowNamer rowName = [&](std::size_t i) { return i18n("feature %1", features_[i].id()); };
    NumberColumn numbers = readNumbers(cells, rules, nameOf(*column), rowName);
    numbers.missing = 0;
    reportNumbers(numbers, cells, nameOf(*column), rowName, run_);
    return numbers.values;
  }

  [[nodiscard]] std::string textIn(std::optional<std::size_t> column, std::size_t row) const {
    return column ? textOf(features_[row].cell(*column)) : "";
  }

  Run& run_;
  const OpenDeposit& deposit_;
  const Layer& layer_;
  std::vector<Feature> features_;
};

/// The columns of one figure.
struct ActualColumn {
  std::string name;
  std::function<const Outcome&(const ProductionRow&)> of;
  double factor = 1;
};

std::vector<ActualColumn> figuresOf(const ProductionCheck& check,
                                    const DepositVariables& variables) {
  std::vector<ActualColumn> all{{"tonnes", &ProductionRow::tonnes}};
  for (std::size_t k = 0; k < variables.elements.size(); ++k) {
    const Element& element = variables.elements[k];
    const bool isMain = k == 0 && variables.hasGrade;
    const auto isKnown = [k](const ProductionRow& row) {
      return !std::isnan(row.grades[k].actual);
    };
    if (!isMain && std::ranges::none_of(check.areas, isKnown)) continue;
    const std::string prefix = isMain ? "" : element.column + "_";
    all.push_back({prefix + "grade",
                   [k](const ProductionRow& row) -> const Outcome& { return row.grades[k]; }});
    if (!element.isGrade()) continue;
    all.push_back({prefix + "metal",
                   [k](const ProductionRow& row) -> const Outcome& { return row.metal[k]; },
                   element.metalFactor});
  }
  return all;
}

/// The layer has the polygons alone; the table adds the periods and the whole.
void writeRows(Run& run, const Parameter& output, const ProductionCheck& check,
               const OpenDeposit& deposit, const LayerStyle& style) {
  if (!run.wants(output)) return;
  constexpr std::array kPlaces{"", "below", "within", "above"};
  const DepositModel& model = deposit.model;
  const bool isLayer = output.kind == Parameter::kLayerOut;
  const bool ofHoles = !std::isnan(check.scatter);
  const std::vector<ActualColumn> figures = figuresOf(check, model.variables);
  Schema schema{.geometry = isLayer ? Schema::kMultiPolygons : Schema::kTable,
                .crs = isLayer ? deposit.frame.crs() : Crs(),
                .columns = {{"name", Column::kText}, {"period", Column::kText}}};
  if (model.hasGroups()) schema.columns.push_back({"group", Column::kText});
  for (const ActualColumn& one : figures) {
    for (const char* suffix : {"_predicted", "_p10", "_p90", "_actual", "_ratio", "_change"})
      schema.columns.push_back({one.name + suffix});
    schema.columns.push_back({one.name + "_range", Column::kText});
  }
  schema.columns.push_back(ofHoles ? Column{"blast_holes", Column::kInteger} : Column{"modelled"});
  if (model.variables.hasGrade)
    append(schema.columns, {{"grade_unit", Column::kText}, {"metal_unit", Column::kText}});
  LayerWriter& writer = run.layerWriter(output, schema, style);
  const auto write = [&](const ProductionRow& row, bool isSum, const std::string& period) {
    run.stopIfCancelled();
    std::vector<Cell> cells{isSum ? "total" : row.name, period};
    if (model.hasGroups()) cells.emplace_back(isSum ? "total" : row.group);
    for (const ActualColumn& one : figures) {
      const Outcome& outcome = one.of(row);
      const auto [mean, p10, p50, p90] = outcome.predicted;
      append(cells,
             {one.factor * mean, one.factor * p10, one.factor * p90, one.factor * outcome.actual,
              outcome.ratio(), one.factor * (outcome.actual - mean), kPlaces.at(outcome.place())});
    }
    cells.push_back(ofHoles ? wholeNumber(row.blastHoles) : Cell(row.modelled));
    if (model.variables.hasGrade) {
      const Element& main = model.variables.elements.front();
      append(cells, {main.gradeUnit, main.metalUnit});
    }
    writer.add(cells, isLayer ? Outline(row.outline) : Outline());
  };
  for (const ProductionRow& row : check.areas) write(row, false, row.period);
  if (isLayer) return;
  for (const ProductionRow& row : check.periods) write(row, true, row.period);
  write(check.total, true, "total");
}

void warnOfCheck(Run& run, const ProductionCheck& check, const DepositModel& model) {
  constexpr double kImplausible = 5;
  Findings findings = check.findings;
  for (Finding& finding : findings) {
    if (finding.subject == kShapes.name) finding.subject = kMined.name;
    finding.severity = Finding::kWarning;
  }
  logFindings(findings, run);
  constexpr std::size_t kMostNamed = 10;
  std::vector<std::string> names;
  std::size_t leftOut = 0;
  for (const ProductionRow& row : check.areas) {
    if (row.isLeftOut && leftOut++ < kMostNamed)
      names.push_back(compose("%1 (%2)", row.name, percent(row.modelled)));
  }
  if (leftOut > 0) {
    run.warn(
        i18n("The model covers too little of %1 of the polygons, so they are in no total: %2. To "
             "compare them, estimate with a BOUNDARY that takes them in.",
             leftOut, join(names, ", ")));
  }
  const auto isFarOff = [](const Outcome& outcome) {
    return outcome.ratio() > kImplausible || outcome.ratio() < 1 / kImplausible;
  };
  if (model.variables.hasGrade && isFarOff(check.total.grades.front())) {
    run.warn(i18n("The actual grade is %1 times the predicted. Check that its column is in %2.",
                  formatNumber(check.total.grades.front().ratio(), 2),
                  model.variables.elements.front().gradeUnit));
  } else if (check.total.blastHoles == 0 && isFarOff(check.total.tonnes)) {
    run.warn(i18n(
        "The actual tonnes are %1 times the predicted. Check their unit, and the thickness and "
        "density of the model.",
        formatNumber(check.total.tonnes.ratio(), 2)));
  }
  if (2 * check.holesInModel > check.total.blastHoles) {
    run.warn(
        i18n("Most of the blast holes are samples of the model itself, so this is no test of it. "
             "Give a model that was made before they were drilled."));
  }
}

ProductionCheck checkBlastHoles(Run& run, const OpenDeposit& deposit, Selection selection,
                                MinedRows& rows, std::vector<std::string>& basis) {
  for (const Parameter& parameter :
       {kValue, kCondition, kMiningWidth, kEquivalent, kActualTonnes, kNameField}) {
    if (run.has(parameter))
      throw Error(
          i18n("%1 is not for blast holes, which give one grade. Leave it empty.", parameter.name));
  }
  if (!deposit.model.variables.hasGrade)
    throw Error(i18n("The model has no grade to compare with blast holes. Give mined polygons."));
  selection.equivalent.clear();
  selection.value.reset();
  selection.miningWidth = 0;
  if (!selection.cutoffs.empty())
    basis.push_back(i18n("Ore is above %1.", cutoffText(selection.cutoffs.front(),
                                                        contentsOf(deposit.model, selection))));
  Stage stage(run, 0.1, 0.9);
  ProductionCheck check = checkAgainstBlastHoles(deposit.model, selection, rows.blastHoles(),
                                                 run.optionalNumber(kPanelSize), stage);
  basis.push_back(i18n(
      "%1 blast holes are compared, over %3 of the model's ground. %2 more lie outside the model.",
      groupedNumber(real(check.total.blastHoles)), groupedNumber(real(check.holesOutside)),
      percent(check.covered)));
  if (check.holesInModel > 0) {
    basis.push_back(i18n("%1 of them are samples of the model itself, which flatters it.",
                         groupedNumber(real(check.holesInModel))));
  }
  if (!std::isnan(check.panelSize))
    basis.push_back(
        i18n("Each row is a panel %1 wide, as far as it has blast holes.", check.panelSize));
  basis.push_back(
      i18n("A block's actual grade is the mean of its blast holes, and its tonnes are the model's. "
           "One hole scatters by %1 of the grade, which the predictions and their ranges take in.",
           percent(check.scatter)));
  return check;
}

ProductionCheck checkAreas(Run& run, const OpenDeposit& deposit, const Selection& selection,
                           MinedRows& rows, std::vector<std::string>& basis) {
  for (const Parameter& parameter : {kShapes, kPanelSize}) {
    if (run.has(parameter))
      throw Error(
          i18n("%1 is for blast holes, and MINED holds polygons. Leave it empty.", parameter.name));
  }
  basis.push_back(
      selection.cutoffs.empty()
          ? i18n("All the rock in each polygon is predicted, whatever its grade.")
          : i18n("Only what lies above %1 is predicted, block by block.",
                 cutoffText(selection.cutoffs.front(), contentsOf(deposit.model, selection))));
  if (selection.miningWidth > 0) {
    basis.push_back(
        i18n("Thinner ore is diluted to a mining width of %1.",
             trimmed(asText(selection.miningWidth) + " " + deposit.model.units.lengthSymbol())));
  }
  Stage stage(run, 0.1, 0.9);
  return checkAgainstAreas(deposit.model, selection, rows.areas(), stage);
}

}  // namespace

void reconcileWithProduction(Run& run, const OpenDeposit& deposit) {
  const GeometryKind kind = run.layer(kMined).kind();
  if (kind != GeometryKind::kPolygon && kind != GeometryKind::kPoint) {
    throw Error(
        i18n("'%1' holds neither polygons nor points. Give MINED as mined polygons, or as "
             "blast holes.",
             run.layer(kMined).name()));
  }
  // What the estimate left out as mined is the very ground to compare.
  const DepositVariables& variables = deposit.model.variables;
  Selection selection = readSelection(run, deposit.frame, variables, deposit.groups());
  const Selection& own = deposit.saved.record.selection;
  if (selection.equivalent.empty()) selection.equivalent = own.equivalent;
  if (!selection.classRule.classifies()) selection.classRule = own.classRule;
  selection.boundary = readBoundary(run, deposit.frame, deposit.groups());
  selection.cutoffs.clear();
  if (run.has(kReconciledCutoff) || run.has(kValue))
    selection.cutoffs = {run.optionalNumber(kReconciledCutoff).value_or(0)};
  requireSound(selection, deposit.model);

  MinedRows rows(run, deposit);
  std::vector<std::string> basis;
  const ProductionCheck check = kind == GeometryKind::kPoint
                                    ? checkBlastHoles(run, deposit, selection, rows, basis)
                                    : checkAreas(run, deposit, selection, rows, basis);
  basis.push_back(i18n("Columns read: %1.", join(rows.columnsRead, "; ")));
  for (const std::string& sentence : basis) run.info(sentence);
  for (const std::string& sentence : describeProduction(check, deposit.model)) run.info(sentence);
  warnOfCheck(run, check, deposit.model);

  const std::string title = i18n("%1 (against production)", deposit.subject());
  const bool hasGrades = variables.hasGrade && !std::isnan(check.total.grades.front().actual);
  writeRows(run, kReconciledTable, check, deposit, {i18n("%1 (ratios)", deposit.subject())});
  writeRows(run, kDifferences, check, deposit,
            {title, hasGrades ? "grade_change" : "tonnes_change"});
  if (run.wants(kReconciledReport))
    run.writeReport(kReconciledReport, productionReport(title, check, deposit.model, basis));
}

}  // namespace orestat
