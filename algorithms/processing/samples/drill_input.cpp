#include "processing/samples/drill_input.h"

#include "io/tables/column_units.h"
#include "processing/samples/drill_collars.h"

namespace orestat {
namespace {

constexpr auto kAssays =
    P{P::kTable, "ASSAYS", Tr("Assays"), Tr("Hole id, from, to and the grades.")};
constexpr auto kFromField = columnNamed("FROM_FIELD", Tr("From column"));
constexpr auto kToField = columnNamed("TO_FIELD", Tr("To column"));

using Rows = std::vector<std::pair<std::string, Interval>>;

/// Each row's hole and depths.
Rows readIntervals(const DrillColumns& source) {
  const std::size_t fromColumn = source.column(Role::kFrom);
  const std::size_t toColumn = source.column(Role::kTo);
  std::vector<std::string> holes = source.holes();
  const std::vector<double> from = source.depths(fromColumn, toColumn);
  const std::vector<double> to = source.depths(toColumn, fromColumn);
  Rows rows;
  rows.reserve(holes.size());
  for (std::size_t row = 0; row < holes.size(); ++row)
    rows.emplace_back(std::move(holes[row]), Interval{from[row], to[row]});
  return rows;
}

void readDensities(Run& run, const DrillColumns& source, Rows& rows) {
  const std::vector<double> densities =
      source.measurements(source.table.require(run.text(kDensityField), kDensityField.name));
  if (std::ranges::none_of(densities, [](double value) { return value > 0; }) ||
      std::ranges::any_of(densities, [](double value) { return value <= 0; })) {
    throw Error(
        i18n("DENSITY_FIELD has no values, or some of 0 or less. Mend them, or leave it empty."));
  }
  for (std::size_t row = 0; row < rows.size(); ++row) rows[row].second.density = densities[row];
}

void readDomainsInto(const Table& table, std::size_t column, Rows& rows, Drilling& drilling) {
  drilling.domainColumn = table.headers[column];
  for (std::size_t row = 0; row < rows.size(); ++row)
    drilling.domains.insert(rows[row].second.domain = textOf(table.columns[column][row]));
  drilling.domains.erase("");
}

/// DOMAIN_FIELD, or else the column with a usual name, or else the only other one. Nothing if
/// DOMAIN_FIELD is a column of the assays alone.
std::optional<std::size_t> codeColumnOf(Run& run, const DrillColumns& log, const Table& assays) {
  const Table& table = log.table;
  const std::string given = run.text(kLogDomainField);
  if (!given.empty() && !table.find(given) && assays.find(given)) {
    run.warn(i18n("'%1' is a column of the assays and not of '%2', so LITHOLOGY is not used.",
                  given, table.name));
    return std::nullopt;
  }
  if (!given.empty()) return table.require(given, kLogDomainField.name);
  std::vector<std::size_t> others;
  for (std::size_t c = 0; c < table.headers.size(); ++c) {
    if (!log.isNeeded(c) && table.headers[c] != "fid") others.push_back(c);
  }
  const std::size_t column =
      others.size() == 1 ? others.front() : table.require(Role::kRock, {}, kLogDomainField.name);
  run.info(
      i18n("'%1': '%2' is taken for %3.", table.name, table.headers[column], kLogDomainField.name));
  return column;
}

std::vector<std::size_t> likelyGrades(Run& run, const DrillColumns& source, const char* parameter) {
  const Table& table = source.table;
  std::vector<std::size_t> chosen;
  for (std::size_t c = 0; c < table.headers.size(); ++c) {
    const std::string& header = table.headers[c];
    const auto isSet = [&](const Parameter& one) {
      return run.has(one) && table.find(run.text(one)) == c;
    };
    const bool isYttrium =
        plainName(header) == "y" && (!table.serves(c, Role::kY) || !table.find("X"));
    const bool hasOtherUse = source.isNeeded(c) || isSet(kDensityField) || isSet(kLogDomainField) ||
                             header == "fid" || lowerCase(header) == "bench" ||
                             (hasAnyRole(table.headerWithUnit(c)) && !isYttrium);
    if (hasOtherUse) continue;
    if (table.isNumeric(c)) {
      chosen.push_back(c);
    } else if (!header.ends_with("_text") && std::ranges::any_of(table.columns[c], looksNumeric)) {
      run.warn(i18n(
          "'%1' does not look like a column of grades and is left out. To keep it, name it in %2.",
          header, parameter));
    }
  }
  if (chosen.empty())
    throw Error(i18n("'%1' has no column of grades. Set %2.", table.name, parameter));
  return chosen;
}

/// By its header, or else by its element: Zn finds Zn_pct.
std::optional<std::size_t> findGrade(const Table& table, const std::string& name) {
  if (const auto column = table.find(name)) return column;
  const auto element = [](const std::string& header) {
    // An import keeps what the lab wrote in a column beside the grade.
    return header.ends_with("_text") ? "" : lowerCase(gradeNameOf(header).element);
  };
  if (std::ranges::count(table.headers, lowerCase(name), element) != 1) return std::nullopt;
  return std::ranges::find(table.headers, lowerCase(name), element) - table.headers.begin();
}

/// A column of the assays, and its name in the outputs.
using GradeColumn = std::pair<std::size_t, std::string>;

std::vector<GradeColumn> gradeColumns(Run& run, const DrillColumns& source, const Parameter* first,
                                      const Parameter& listed) {
  const Table& table = source.table;
  const auto require = [&](const std::string& name, const Parameter& parameter) {
    const auto column = findGrade(table, name);
    return column ? *column : table.require(name, parameter.name);
  };
  std::vector<GradeColumn> chosen;
  const auto choose = [&](std::size_t column, const std::string& alias = {}) {
    const std::string& header = table.headers[column];
    if (std::ranges::count(chosen, column, &GradeColumn::first) == 0)
      chosen.emplace_back(column,
                          alias.empty() || lowerCase(alias) == lowerCase(header) ? header : alias);
  };
  if (first != nullptr) choose(require(run.text(*first), *first));
  const auto isColumn = [&](const std::string& name) { return findGrade(table, name).has_value(); };
  for (const std::string& name : splitNames(run.names(listed), isColumn)) {
    const std::string typed(trimmed(name));
    choose(require(typed, listed), first != nullptr ? typed : "");
  }
  if (!chosen.empty()) return chosen;
  for (const std::size_t column : likelyGrades(run, source, listed.name)) choose(column);
  return chosen;
}

void readGrades(const DrillColumns& source, const std::vector<GradeColumn>& columns,
                const SampleHistory& known, Rows& rows, Drilling& drilling) {
  for (auto& [hole, interval] : rows) interval.grades.reserve(columns.size());
  for (const auto& [c, name] : columns) {
    SampleHistory::Grade& grade =
        drilling.grades.emplace_back(known.gradeOf(source.table.headers[c]));
    grade.column = name;
    if (grade.unit.empty()) grade.unit = gradeNameOf(source.table.headerWithUnit(c)).unit;
    const std::vector<double> values = source.grades(c);
    for (std::size_t row = 0; row < rows.size(); ++row)
      rows[row].second.grades.push_back(values[row]);
  }
}

/// The tables, with every needed column found.
struct Sources {
  Sources(Run& run, DrillReading& reading) {
    Stage stage(run, 0, 0.2);
    const auto open = [&](std::optional<DrillColumns>& columns, const Parameter& source,
                          const std::vector<DrillColumns::Need>& needs, bool lenient) {
      if (run.has(source))
        columns.emplace(run, readTable(run, source, stage, sheetHintsFor(source)), needs, lenient,
                        reading);
    };
    open(collars, kCollars, {{Role::kX, kXField}, {Role::kY, kYField}, {Role::kZ, kZField}}, false);
    open(surveys, kSurveys,
         {{Role::kDepth, kDepthField}, {Role::kAzimuth, kAzimuthField}, {Role::kDip, kDipField}},
         false);
    const std::vector<DrillColumns::Need> depths{{Role::kFrom, kFromField}, {Role::kTo, kToField}};
    open(assays, kAssays, depths, run.has(kLithology));
    open(lithology, kLithology, depths, true);
    if (!reading.missing.empty()) throw Error(join(reading.missing, " "));
  }

  std::optional<DrillColumns> collars;
  std::optional<DrillColumns> surveys;
  std::optional<DrillColumns> assays;
  std::optional<DrillColumns> lithology;
};

void requireHoles(const DrillDatabase& database) {
  if (std::ranges::any_of(database.holes, [](const Hole& hole) { return hole.assaysTo > 0; }))
    return;
  std::map<std::string, const Problem*> examples;
  for (const Problem& problem : database.problems) examples.try_emplace(problem.kind, &problem);
  std::string text =
      i18n("No hole has both a collar and intervals. Check that the tables use the same hole ids.");
  for (const auto& [kind, problem] : examples) {
    if (kind != "no survey") text += compose(" (%1: %2)", problem->hole, problem->action);
  }
  throw Error(text);
}

void requireLog(const Drilling& drilling) {
  for (const Hole& hole : drilling.database.holes) {
    for (const Interval& one : hole.intervals) {
      if (!one.domain.empty()) return;
    }
  }
  throw Error(
      i18n("No row of LITHOLOGY has depths, a code in '%1' and a hole with a collar. Check that "
           "the tables use the same hole ids.",
           drilling.domainColumn));
}

}  // namespace

std::vector<std::string> sheetHintsFor(const Parameter& table) {
  const std::map<std::string_view, std::string_view> hints{
      {kCollars.name, "collar 孔口 定位 collet colar boca усть"},
      {kSurveys.name, "survey 测斜 desvi devia инклин"},
      {kAssays.name, "assay 化验 样品 ensay ensai analis analys leyes teor проб sample"},
      {kLithology.name, "lith lito geol 岩性 литол rock interp"}};
  return hints.contains(table.name) ? split(hints.at(table.name), ' ') : std::vector<std::string>();
}

Parameters drillParameters(const Parameters& own) {
  return Parameters{kCollars, kSurveys, kAssays, kLithology} + own +
         Parameters{kCrs,      kDipSign,   kHoleColumn, kXField,     kYField,
                    kZField,   kFromField, kToField,    kDepthField, kAzimuthField,
                    kDipField, kDepthUnit, kAngleUnit} +
         fileRules();
}

Drilling readDrilling(Run& run, const Parameter* first, const Parameter& listed) {
  const Crs labelled = run.has(kCrs) ? run.crs(kCrs) : run.entries.at(kCollars.name).crs;
  DrillReading reading{labelled.metresPerUnit(), labelled.metresPerUnit().has_value()};
  const Sources sources(run, reading);
  const DrillColumns& collars = sources.collars.value();
  const DrillColumns& assays = sources.assays.value();
  Drilling drilling;
  DrillTables tables;
  tables.collars = readCollars(run, collars);
  drilling.crs = crsOfCollars(run, tables.collars, labelled);
  if (sources.surveys) tables.surveys = readSurveys(run, *sources.surveys);
  pointDipsDown(tables, run.choice<DipConvention>(kDipSign), run);

  tables.assays = readIntervals(assays);
  const auto* layer = run.find<Layer>(kAssays);
  readGrades(assays, gradeColumns(run, assays, first, listed),
             layer != nullptr ? SampleHistory::of(*layer) : SampleHistory(), tables.assays,
             drilling);
  if (run.has(kDensityField)) readDensities(run, assays, tables.assays);
  const auto codes =
      sources.lithology ? codeColumnOf(run, *sources.lithology, assays.table) : std::nullopt;
  if (sources.lithology && codes) {
    tables.lithology = readIntervals(*sources.lithology);
    readDomainsInto(sources.lithology->table, *codes, tables.lithology, drilling);
  } else if (run.has(kLogDomainField)) {
    readDomainsInto(assays.table,
                    assays.table.require(run.text(kLogDomainField), kLogDomainField.name),
                    tables.assays, drilling);
  }
  if (!reading.converted.empty() && !reading.unnamed.empty()) {
    run.warn(
        i18n("'%1' names no unit and is taken to be in the collars', though '%2' is in another. If "
             "that is wrong, set DEPTH_UNIT.",
             reading.unnamed.front(), reading.converted.front()));
  }
  readHoleDepths(collars, tables.collars);
  drilling.metresPerUnit = reading.unit;

  run.stopIfCancelled();
  const std::size_t rows = tables.assays.size();
  drilling.database = DrillDatabase::of(std::move(tables));
  requireHoles(drilling.database);
  if (codes) requireLog(drilling);
  requireTrueScale(drilling.crs, drilling.database.holes);
  const auto assayed = std::ranges::count_if(drilling.database.holes,
                                             [](const Hole& hole) { return hole.assaysTo > 0; });
  std::vector<std::string> names;
  for (const SampleHistory::Grade& grade : drilling.grades) names.push_back(grade.column);
  run.info(i18n("%1 holes, with the grades %2.", assayed, join(names, ", ")));
  drilling.source =
      i18n("%1 rows of '%2' were read, and %3 holes were desurveyed by minimum curvature.", rows,
           assays.table.name, assayed);
  return drilling;
}

}  // namespace orestat
