#include "processing/samples/drill_input.h"

#include "geostat/base/names.h"
#include "io/tables/reassays.h"
#include "processing/samples/drill_directions.h"
#include "processing/samples/drill_intervals.h"
#include "processing/samples/drill_points.h"
#include "processing/samples/table_places.h"

namespace orestat {
namespace {

constexpr auto kAssays =
    P{P::kTable, "ASSAYS", Tr("Assays"), Tr("Hole id, from, to and the grades.")};

using Rows = std::vector<std::pair<std::string, Interval>>;

void readDensities(Run& run, const DrillColumns& source, Rows& rows) {
  const std::size_t column = source.table.require(run.text(kDensityField), kDensityField.name);
  source.account.take(column, i18n("density"));
  const std::vector<double> densities = source.measurements(column);
  if (std::ranges::none_of(densities, [](double value) { return value > 0; }) ||
      std::ranges::any_of(densities, [](double value) { return value <= 0; })) {
    throw Error(
        i18n("DENSITY_FIELD has no values, or some of 0 or less. Mend them, or leave it empty."));
  }
  for (std::size_t row = 0; row < rows.size(); ++row) rows[row].second.density = densities[row];
}

void readDomainsInto(Run& run, const DrillColumns& source, std::size_t column, Rows& rows,
                     Drilling& drilling) {
  const std::vector<Cell>& cells = source.table.columns[column];
  source.account.take(column, Role::kRock);
  drilling.domainColumn = source.table.headers[column];
  std::set<std::string> written;
  for (const Cell& cell : cells) written.insert(textOf(cell));
  const auto spellings = oneSpellingEach(written, drilling.domainColumn, run);
  for (std::size_t row = 0; row < rows.size(); ++row)
    drilling.domains.insert(rows[row].second.domain = spellings.at(textOf(cells[row])));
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
    if (!log.account.isTaken(c) && table.headers[c] != "fid") others.push_back(c);
  }
  return others.size() == 1 ? others.front() : table.require(Role::kRock, {}, kLogDomainField.name);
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
    const bool hasOtherUse = source.account.isTaken(c) || suggestsRole(header, Role::kZ) ||
                             isSet(kDensityField) || isSet(kLogDomainField) || header == "fid" ||
                             lowerCase(header) == "bench" ||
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

/// A cutoff would be applied to whichever element came first.
void checkFirstElement(Run& run, const Table& table, const Parameter& first) {
  if (table.elements.size() == 1) return;
  const std::string finding = i18n("'%1' holds several elements: %2. Set %3 to one of them.",
                                   table.longColumn, join(table.elements, ", "), first.name);
  if (run.entries.contains("CUTOFF")) throw Error(finding);
  run.warn(finding + " " + i18n("%1 is taken as the first grade.", table.elements.front()));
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
  // The column of values of a long table stands for all its elements.
  const auto isLong = [&](const std::string& name) {
    return !table.elements.empty() && !findGrade(table, name) && sameName(name, table.longColumn);
  };
  const auto chooseElements = [&] {
    for (const std::string& element : table.elements) choose(table.require(element, listed.name));
  };
  if (first != nullptr && isLong(run.text(*first))) {
    checkFirstElement(run, table, *first);
    chooseElements();
  } else if (first != nullptr) {
    choose(require(run.text(*first), *first));
  }
  const auto isColumn = [&](const std::string& name) { return findGrade(table, name).has_value(); };
  for (const std::string& name : splitNames(run.names(listed), isColumn)) {
    const std::string typed(trimmed(name));
    if (isLong(typed)) {
      chooseElements();
    } else {
      choose(require(typed, listed), first != nullptr ? typed : "");
    }
  }
  if (!chosen.empty()) return chosen;
  for (const std::size_t column : likelyGrades(run, source, listed.name)) choose(column);
  return chosen;
}

void readGrades(Run& run, const DrillColumns& source, const std::vector<GradeColumn>& columns,
                const SampleHistory& known, Rows& rows, Drilling& drilling) {
  for (auto& [hole, interval] : rows) interval.grades.reserve(columns.size());
  std::vector<std::size_t> used(columns.size());
  std::ranges::transform(columns, used.begin(), &GradeColumn::first);
  for (const auto& [c, name] : columns) {
    source.account.take(c, i18n("grade"));
    warnOfOtherAssays(source.table, c, used, run);
    SampleHistory::Grade& grade =
        drilling.grades.emplace_back(known.gradeOf(source.table.headers[c]));
    grade.column = name;
    if (grade.unit.empty()) grade.unit = gradeNameOf(source.table.headerWithUnit(c)).unit;
    const std::vector<double> values = source.grades(c);
    for (std::size_t row = 0; row < rows.size(); ++row)
      rows[row].second.grades.push_back(values[row]);
  }
}

using Needs = std::vector<DrillColumns::Need>;

/// With `ofSamples`, an axis may have a column for each end of a sample.
Needs placeNeeds(const Run& run, const Table& table, const Crs& crs, bool ofSamples) {
  const auto [east, north] = axisRolesOf(table, crs);
  Needs needs{{east, kXField}, {north, kYField}, {Role::kZ, kZField}};
  for (DrillColumns::Need& need : needs) {
    if (ofSamples && !run.has(need.parameter)) need.columns = columnsOfSample(table, need.role);
  }
  return needs;
}

/// The tables, with every needed column found.
struct Sources {
  Sources(Run& run, const Crs& crs, DrillReading& reading) {
    Stage stage(run, 0, 0.2);
    const auto open = [&](std::optional<DrillColumns>& columns, const Parameter& source,
                          bool lenient, const std::function<Needs(const Table&)>& needsOf) {
      if (!run.has(source)) return;
      Table table = readTable(run, source, stage, sheetHintsFor(source));
      const Needs needs = needsOf(table);
      columns.emplace(run, std::move(table), needs, lenient, reading);
    };
    open(collars, kCollars, false,
         [&](const Table& table) { return placeNeeds(run, table, crs, false); });
    open(surveys, kSurveys, false, [](const Table&) { return Needs{{Role::kDepth, kDepthField}}; });
    open(assays, kAssays, run.has(kLithology), [&](const Table& table) {
      if (collars) return intervalNeeds(run, table, true);
      if (!hasAxes(table) && !run.has(kXField)) {
        throw Error(
            i18n("'%1' has no coordinates of its own. Give COLLARS, or set X_FIELD, Y_FIELD and "
                 "Z_FIELD.",
                 table.name));
      }
      return placeNeeds(run, table, crs, true) +
             (hasIntervals(run, table) ? intervalNeeds(run, table, true) : Needs());
    });
    open(lithology, kLithology, true,
         [&](const Table& table) { return intervalNeeds(run, table, false); });
    if (!reading.missing.empty()) throw Error(join(reading.missing, " "));
  }

  std::optional<DrillColumns> collars;
  std::optional<DrillColumns> surveys;
  std::optional<DrillColumns> assays;
  std::optional<DrillColumns> lithology;
};

/// Reads where the holes and their assays lie. Returns their CRS.
Crs readHoles(Run& run, const Sources& sources, const Crs& labelled, DrillTables& tables) {
  const DrillColumns& assays = sources.assays.value();
  const DrillColumns* surveys = sources.surveys ? &*sources.surveys : nullptr;
  if (!sources.collars) {
    const Site site = readSite(run, assays, kAssays, labelled);
    readPlacedAssays(run, assays, surveys, site, tables);
    if (sources.lithology && !hasIntervals(run, assays.table)) {
      throw Error(
          i18n("'%1' has no depths, so LITHOLOGY cannot be matched to it. Set DOMAIN_FIELD to "
               "one of its own columns, and leave LITHOLOGY empty.",
               assays.table.name));
    }
    return site.crs;
  }
  const DrillColumns& collars = *sources.collars;
  const Site site = readSite(run, collars, kCollars, labelled);
  const Directions directions(run, &collars, surveys, site);
  const std::vector<std::string> holes = collars.holes();
  const std::vector<std::optional<Station>> angles = directions.ofCollars();
  for (std::size_t row = 0; row < holes.size(); ++row)
    tables.collars.push_back({holes[row], site.places[row], angles[row]});
  tables.surveys = directions.ofSurveys();
  tables.assays = readIntervals(run, assays);
  return site.crs;
}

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

/// Samples end at contacts. If they do so only once the log is taken in feet, or in metres, then
/// one table is in a unit that it does not name.
void requireOneDepthUnit(const DrillTables& tables) {
  constexpr double kFeetInMetre = 1 / 0.3048;
  constexpr double kRounding = 0.02;
  constexpr std::size_t kFewestContacts = 10;
  std::map<std::string, std::set<double>> ends;
  for (const auto& [hole, row] : tables.assays) {
    if (row.to > 0) ends[hole].insert(row.to);
  }
  const auto meeting = [&](double factor) {
    return static_cast<std::size_t>(std::ranges::count_if(tables.lithology, [&](const auto& row) {
      const auto own = ends.find(row.first);
      const double contact = row.second.to * factor;
      if (own == ends.end() || !(contact > 0)) return false;
      const auto end = own->second.lower_bound(contact - kRounding);
      return end != own->second.end() && *end < contact + kRounding;
    }));
  };
  const std::size_t converted = std::max(meeting(kFeetInMetre), meeting(1 / kFeetInMetre));
  if (converted < kFewestContacts || 5 * converted < tables.lithology.size() ||
      converted < 5 * meeting(1))
    return;
  throw Error(i18n(
      "The contacts in LITHOLOGY meet the ends of the samples only if one table is in feet and "
      "the other in metres. Name the unit in each depth column, as in from_ft and from_m, or set "
      "CRS and DEPTH_UNIT."));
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
      {kCollars.name, "collar loca 孔口 定位 collet colar boca усть"},
      {kSurveys.name, "survey 测斜 desvi devia инклин"},
      {kAssays.name, "assay 化验 样品 ensay ensai analis analys leyes teor проб sample"},
      {kLithology.name, "lith lito geol 岩性 литол rock interp"}};
  return hints.contains(table.name) ? split(hints.at(table.name), ' ') : std::vector<std::string>();
}

Parameters drillParameters(const Parameters& own) {
  return Parameters{kCollars, kSurveys, kAssays, kLithology} + own +
         Parameters{kCrs,      kDipSign,   kHoleColumn, kXField,     kYField,
                    kZField,   kFromField, kToField,    kDepthField, kAzimuthField,
                    kDipField, kDepthUnit, kAngleUnit,  kDeclination} +
         fileRules();
}

Drilling readDrilling(Run& run, const Parameter* first, const Parameter& listed) {
  const Crs labelled = run.has(kCrs)
                           ? run.crs(kCrs)
                           : run.entries.at((run.has(kCollars) ? kCollars : kAssays).name).crs;
  DrillReading reading{labelled.metresPerUnit(), labelled.metresPerUnit().has_value()};
  const Sources sources(run, labelled, reading);
  const DrillColumns& assays = sources.assays.value();
  Drilling drilling;
  drilling.hasCollars = run.has(kCollars);
  DrillTables tables;
  drilling.crs = readHoles(run, sources, labelled, tables);
  pointDipsDown(tables, run.choice<DipConvention>(kDipSign), run);

  const auto* layer = run.find<Layer>(kAssays);
  readGrades(run, assays, gradeColumns(run, assays, first, listed),
             layer != nullptr ? SampleHistory::of(*layer) : SampleHistory(), tables.assays,
             drilling);
  if (run.has(kDensityField)) readDensities(run, assays, tables.assays);
  const auto codes =
      sources.lithology ? codeColumnOf(run, *sources.lithology, assays.table) : std::nullopt;
  if (sources.lithology && codes) {
    tables.lithology = readIntervals(run, *sources.lithology);
    requireOneDepthUnit(tables);
    readDomainsInto(run, *sources.lithology, *codes, tables.lithology, drilling);
  } else if (run.has(kLogDomainField)) {
    readDomainsInto(run, assays,
                    assays.table.require(run.text(kLogDomainField), kLogDomainField.name),
                    tables.assays, drilling);
  }
  if (!reading.converted.empty() && !reading.unnamed.empty()) {
    run.warn(
        i18n("'%1' names no unit and is taken to be in the collars', though '%2' is in another. If "
             "that is wrong, set DEPTH_UNIT.",
             join(reading.unnamed, "', '"), reading.converted.front()));
  }
  if (sources.collars) readHoleDepths(*sources.collars, tables.collars);
  ColumnAccount::report(run, reading.accounts);
  drilling.metresPerUnit = reading.unit;

  run.stopIfCancelled();
  const std::size_t rows = tables.assays.size();
  const bool isDesurveyed = !tables.collars.empty() && !tables.collars.front().path.empty();
  if (!isDesurveyed && tables.surveys.empty() &&
      std::ranges::none_of(tables.collars,
                           [](const auto& one) { return one.direction.has_value(); }))
    run.info(i18n("No table has azimuths and dips, so every hole is vertical."));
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
      isDesurveyed
          ? i18n("%1 rows of '%2' were read, in %3 holes that were already desurveyed.", rows,
                 assays.table.name, assayed)
          : i18n("%1 rows of '%2' were read, and %3 holes were desurveyed by minimum curvature.",
                 rows, assays.table.name, assayed);
  return drilling;
}

}  // namespace orestat
