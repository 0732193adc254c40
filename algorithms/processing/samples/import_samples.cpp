#include "io/tables/column_units.h"
#include "processing/catalogue.h"
#include "processing/inputs/sample_history.h"
#include "processing/samples/table_input.h"

namespace orestat {
namespace {

constexpr auto kFile = P{P::kFile, "INPUT", Tr("File"), Tr("CSV, TSV, xlsx or Geo-EAS.")};
constexpr auto kOutput = P{P::kLayerOut, "OUTPUT", Tr("Samples"),
                           Tr("Points, or a table where there are no coordinates.")};
constexpr Result kRows{"ROWS", Tr("Rows")};

struct Axes {
  std::optional<std::size_t> x;
  std::optional<std::size_t> y;
  std::optional<std::size_t> z;
  Crs crs;
};

/// 2 for each axis that has a column with a usual name. Names that only suggest the axes count
/// for 1, and only as a pair.
int evidenceFor(const Table& table, Role first, Role second) {
  int usual = 0;
  int found = 0;
  for (const Role role : {first, second}) {
    const std::vector<std::size_t> columns = table.candidates(role);
    found += columns.empty() ? 0 : 1;
    usual += !columns.empty() && table.serves(columns.front(), role) ? 1 : 0;
  }
  return 2 * usual + (found == 2 ? 1 : 0);
}

Axes findAxes(Run& run, const Table& table) {
  Axes axes{{}, {}, {}, run.crs(kCrs)};
  const int onGrid = evidenceFor(table, Role::kX, Role::kY);
  const int onGlobe = evidenceFor(table, Role::kLongitude, Role::kLatitude);
  if (onGrid > 0 || onGlobe > 0 || run.has(kXField) || run.has(kYField)) {
    const bool inDegrees =
        onGlobe > onGrid && !(onGrid > 0 && axes.crs.known() && !axes.crs.inDegrees());
    axes.x = table.find(inDegrees ? Role::kLongitude : Role::kX, run.text(kXField), kXField.name);
    axes.y = table.find(inDegrees ? Role::kLatitude : Role::kY, run.text(kYField), kYField.name);
  }
  if (!axes.x && !axes.y) {
    run.warn(
        i18n("No coordinates were found, so the result is a table. If there are some, set X_FIELD "
             "and Y_FIELD."));
    return axes;
  }
  if (!axes.x) axes.x = table.require(Role::kX, {}, kXField.name);
  if (!axes.y) axes.y = table.require(Role::kY, {}, kYField.name);
  if (axes.x == axes.y)
    throw Error(i18n("X_FIELD and Y_FIELD are both '%1'. Set each to its own column.",
                     table.headers[*axes.x]));
  const std::vector<std::size_t> heights = table.candidates(Role::kZ);
  if (run.has(kZField) || heights.size() == 1 ||
      (!heights.empty() && table.serves(heights[0], Role::kZ)))
    axes.z = table.find(Role::kZ, run.text(kZField), kZField.name);
  logCoordinates(table, *axes.x, *axes.y, run);
  if (axes.z) run.info(i18n("'%1': the elevation is '%2'.", table.name, table.headers[*axes.z]));
  const std::string& east = table.headers[*axes.x];
  if (!axes.crs.known() &&
      (hasRole(east, Role::kLongitude) || suggestsRole(east, Role::kLongitude))) {
    axes.crs = Crs::ofEpsg(4326);
    run.warn(
        i18n("Longitude and latitude are taken as WGS 84. Set CRS if they are on another datum."));
  }
  return axes;
}

/// One column of the output: numbers, or else text.
struct Converted {
  std::vector<double> numbers{};
  std::vector<Cell> text{};
};

/// What the lab wrote, wherever a number does not say it all.
std::vector<Cell> remarksOf(const std::vector<Cell>& cells, const NumberColumn& column) {
  if (column.qualified.empty() && column.unreadable.empty()) return {};
  std::vector<Cell> remarks(cells.size());
  for (const auto* rows : {&column.qualified, &column.unreadable}) {
    for (const std::size_t row : *rows) remarks[row] = cells[row];
  }
  return remarks;
}

/// Dips and coordinates are rightly negative, under whatever name.
bool couldBeGrade(const Table& table, std::size_t column) {
  const std::string header = table.headerWithUnit(column);
  // A Y or a Z that is not one of the axes is a grade.
  if (plainName(header) == "y" || plainName(header) == "z") return true;
  return !hasAnyRole(header) &&
         std::ranges::none_of(std::array{Role::kX, Role::kY, Role::kZ, Role::kLongitude,
                                         Role::kLatitude, Role::kAzimuth, Role::kDip},
                              [&](Role role) { return suggestsRole(header, role); });
}

void importFile(Run& run) {
  Stage reading(run, 0, 0.3);
  const Table table = readTable(run, kFile, reading);
  const Axes axes = findAxes(run, table);
  const NumberRules rules = numberRules(run);
  Schema schema{.crs = axes.crs, .metadata = table.unitsAsMetadata()};
  SampleHistory history;
  if (axes.x) history.metresPerUnit = lengthUnitOf(table.headerWithUnit(*axes.x)).size;
  std::vector<Converted> columns;
  std::vector<std::pair<std::string, std::vector<Cell>>> remarks;
  for (std::size_t c = 0; c < table.headers.size(); ++c) {
    run.stopIfCancelled();
    // A column called just "z" may well be the grade, whose codes always count.
    const bool isAxis = c == axes.x || c == axes.y ||
                        (c == axes.z && (run.has(kZField) || plainName(table.headers[c]) != "z"));
    if (isAxis) {
      columns.push_back({table.coordinates(c, rules, run)});
    } else if (table.isNumeric(c)) {
      const bool isGrade = c != axes.z && couldBeGrade(table, c);
      const NumberColumn read = table.numbers(c, isGrade ? rules : rules.forMeasurements(), run);
      if (isGrade) warnOfLikelyCodes(read.values, table.headers[c], run);
      if (isGrade && !gradeNameOf(table.headerWithUnit(c)).unit.empty()) {
        const GradeName name = gradeNameOf(table.headerWithUnit(c));
        history.grades.push_back({table.headers[c], name.element, name.unit});
      }
      columns.push_back({read.values});
      remarks.emplace_back(table.headers[c] + "_text", remarksOf(table.columns[c], read));
    } else {
      columns.push_back({{}, table.columns[c]});
    }
    schema.columns.push_back(
        {table.headers[c], columns.back().text.empty() ? Column::kReal : Column::kText});
  }
  for (auto& [name, cells] : remarks) {
    if (cells.empty() || std::ranges::count(table.headers, lowerCase(name), lowerCase) > 0)
      continue;
    schema.columns.push_back({name, Column::kText});
    columns.push_back({{}, std::move(cells)});
  }
  const auto isNumber = [](double value) { return !std::isnan(value); };
  const bool hasZ = axes.z && !columns[*axes.z].numbers.empty() &&
                    std::ranges::all_of(columns[*axes.z].numbers, isNumber);
  if (axes.x) schema.geometry = hasZ ? Schema::kPoints3D : Schema::kPoints;

  history.addStep(run, i18n("Import samples"),
                  {i18n("%1 rows were read from '%2'.", table.rows(), table.name)});
  history.passOn(run);
  LayerWriter& writer = run.layerWriter(kOutput, schema, {table.name});
  std::vector<std::size_t> unplaced;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    run.stopIfCancelled();
    run.progress(0.3 + 0.7 * share(row, table.rows()));
    std::vector<Cell> cells;
    cells.reserve(columns.size());
    for (const Converted& column : columns)
      cells.push_back(column.text.empty() ? Cell(column.numbers[row]) : column.text[row]);
    Outline place;
    if (axes.x) {
      const Point at{columns[*axes.x].numbers[row], columns[*axes.y].numbers[row]};
      if (isNumber(at.x + at.y))
        place = Vertex{at, hasZ ? columns[*axes.z].numbers[row] : kNoValue};
      if (!isNumber(at.x + at.y)) unplaced.push_back(table.rowNumbers[row]);
    }
    writer.add(cells, place);
  }
  if (unplaced.size() == table.rows())
    throw Error(
        i18n("No row has numbers for both coordinates. Check X_FIELD, Y_FIELD and DECIMAL_MARK."));
  if (!unplaced.empty())
    run.warn(
        i18n("%1 rows have no coordinates and are kept without a location. The first is row %2.",
             unplaced.size(), unplaced.front()));
  run.set(kRows, wholeNumber(table.rows()));
}

}  // namespace

Algorithm importSamplesAlgorithm() {
  return {"importsamples",
          Group::kSamples,
          Tr("Import samples"),
          Tr("import,CSV,Excel,xlsx,GSLIB,Geo-EAS,assays"),
          Tr("Turns a lab's spreadsheet into a point layer, however it was saved.\n"
             "It finds the encoding, the delimiter, the header and the coordinates, and skips "
             "titles and units. "
             "Values below detection become half the limit, and missing-value codes become empty; "
             "what the lab wrote "
             "is kept in a column beside them. Hole ids stay text."),
          Parameters{kFile, kCrs, kXField, kYField, kZField, kSheet} + fileRules() +
              Parameters{kOutput},
          {kRows},
          importFile};
}

}  // namespace orestat
