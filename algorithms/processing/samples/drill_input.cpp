#include "processing/samples/drill_input.h"

#include <set>

#include "geostat/samples/distribution.h"
#include "processing/samples/drill_columns.h"

namespace orestat {
namespace {

constexpr auto kCollars = P{P::kTable, "COLLARS", Tr("Collars"),
                            Tr("A layer or file with each hole's id and coordinates.")};
constexpr auto kSurveys = P{P::kTable, "SURVEYS", Tr("Surveys"),
                            Tr("Hole id, depth, azimuth and dip. Without it, holes follow the "
                               "collars' azimuth and dip, or are vertical.")}
                              .optional();
constexpr auto kAssays =
    P{P::kTable, "ASSAYS", Tr("Assays"), Tr("Hole id, from, to and the grades.")};
constexpr auto kDipSign =
    P{P::kChoice, "DIP_SIGN", Tr("Dip convention"), Tr("Detect takes most holes to point down.")}
        .among(Tr("Detect|Negative is down|Positive is down|From the vertical (0 is down)"))
        .advanced();
constexpr auto kFromField = columnNamed("FROM_FIELD", Tr("From column"));
constexpr auto kToField = columnNamed("TO_FIELD", Tr("To column"));
constexpr auto kDepthField = columnNamed("DEPTH_FIELD", Tr("Survey depth column"));
constexpr auto kAzimuthField = columnNamed("AZIMUTH_FIELD", Tr("Azimuth column"));
constexpr auto kDipField = columnNamed("DIP_FIELD", Tr("Dip column"));
constexpr auto kOutputProblems =
    P{P::kTableOut, "OUTPUT_PROBLEMS", Tr("Problems"),
      Tr("Each gap, overlap and other fault, by hole and depth, with what was done.")}
        .optional();

constexpr int kFromVertical = 3;

/// Dips, where the column may instead hold the angle from the vertical.
std::vector<double> readDips(Run& run, const DrillColumns& source, std::size_t column) {
  std::vector<double> dips = source.numbers(column);
  if (run.choice<int>(kDipSign) == kFromVertical) {
    for (double& dip : dips) dip = 90 - dip;
  }
  const std::string name = plainName(source.table.headers[column]);
  if (run.flag(kDipSign) || !(name.starts_with("inc") || name.ends_with("顶角"))) return dips;
  const Distribution angles(dips);
  if (!angles.empty() && angles.lowest() >= 0 && angles.quantile(0.5) < 45) {
    throw Error(
        i18n("'%1' holds small angles, which could be from the vertical or from the horizontal. "
             "Set DIP_SIGN to say which.",
             source.table.headers[column]));
  }
  return dips;
}

void readCollars(Run& run, const DrillColumns& source, DrillTables& tables) {
  const std::vector<std::string> holes = source.holes();
  const std::vector<double> x = source.lengths(Role::kX, kXField);
  const std::vector<double> y = source.lengths(Role::kY, kYField);
  const std::vector<double> z = source.lengths(Role::kZ, kZField);
  logCoordinates(source.table, source.column(Role::kX, kXField), source.column(Role::kY, kYField),
                 run);
  const auto optionalColumn = [&](Role role, const Parameter& parameter) {
    const auto index =
        source.table.find(role, run.has(kSurveys) ? "" : run.text(parameter), parameter.name);
    if (!index) return std::vector(holes.size(), kNoValue);
    return role == Role::kDip ? readDips(run, source, *index) : source.numbers(*index);
  };
  const std::vector<double> azimuths = optionalColumn(Role::kAzimuth, kAzimuthField);
  const std::vector<double> dips = optionalColumn(Role::kDip, kDipField);
  for (std::size_t row = 0; row < holes.size(); ++row) {
    tables.collars.push_back({holes[row], {x[row], y[row], z[row]}});
    if (!std::isnan(dips[row]))
      tables.collars.back().direction = Station{0, azimuths[row], dips[row]};
  }
}

void readSurveys(Run& run, const DrillColumns& source, DrillTables& tables) {
  const std::vector<std::string> holes = source.holes();
  const std::vector<double> depths = source.lengths(Role::kDepth, kDepthField);
  const std::vector<double> azimuths = source.numbers(source.column(Role::kAzimuth, kAzimuthField));
  const std::vector<double> dips = readDips(run, source, source.column(Role::kDip, kDipField));
  for (std::size_t row = 0; row < holes.size(); ++row)
    tables.surveys.push_back({holes[row], {depths[row], azimuths[row], dips[row]}});
}

void pointDipsDown(Run& run, const std::vector<Station*>& stations, const std::string& table) {
  const auto negative =
      std::ranges::count_if(stations, [](const Station* one) { return one->dip < 0; });
  const auto positive =
      std::ranges::count_if(stations, [](const Station* one) { return one->dip > 0; });
  const int setting = run.choice<int>(kDipSign);
  if (stations.empty() || setting == kFromVertical) return;
  const bool negativeIsDown = setting == 0 ? negative > positive : setting == 1;
  const std::string found =
      negativeIsDown ? i18n("%1: negative dips point down (%2 are negative, %3 positive).", table,
                            negative, positive)
                     : i18n("%1: positive dips point down (%2 are negative, %3 positive).", table,
                            negative, positive);
  if (setting == 0 && negative > 0 && positive > 0) {
    run.warn(
        found + " " +
        i18n(
            "The others are taken as up-holes. If that is wrong, set DIP_SIGN or mend the table."));
  } else {
    run.info(found);
  }
  for (Station* station : stations) station->dip *= negativeIsDown ? -1 : 1;
}

std::vector<double> readDensities(Run& run, const DrillColumns& source) {
  if (!run.has(kDensityField)) return std::vector(source.table.rows(), 1.0);
  std::vector<double> densities =
      source.numbers(source.table.require(run.text(kDensityField), kDensityField.name));
  const Distribution known(densities);
  if (known.empty() || known.lowest() <= 0)
    throw Error(
        i18n("DENSITY_FIELD has no values, or some of 0 or less. Mend them, or leave it empty."));
  const auto missing = [](double value) { return std::isnan(value); };
  if (std::ranges::any_of(densities, missing))
    run.warn(i18n("Intervals without a density take the mean, %1.", known.mean()));
  std::ranges::replace_if(densities, missing, known.mean());
  return densities;
}

void warnOfSimilarDomains(const std::vector<Cell>& domains, Monitor& monitor) {
  std::set<std::string> names;
  for (const Cell& cell : domains) names.insert(textOf(cell));
  std::map<std::string, std::string> spellings;
  for (const std::string& name : names) {
    const auto [other, isNew] = spellings.try_emplace(lowerCase(name), name);
    if (isNew) continue;
    monitor.warn(i18n("'%1' and '%2' are kept as two domains. If they are one, spell them alike.",
                      other->second, name));
  }
}

void readAssays(Run& run, const DrillColumns& source, const std::vector<std::string>& names,
                const char* parameter, Drilling& drilling, DrillTables& tables) {
  const Table& table = source.table;
  const std::vector<std::string> holes = source.holes();
  const std::vector<double> from = source.lengths(Role::kFrom, kFromField);
  const std::vector<double> to = source.lengths(Role::kTo, kToField);
  const std::vector<double> densities = readDensities(run, source);
  const std::vector<Cell>* domains =
      run.has(kLogDomainField)
          ? &table.columns[table.require(run.text(kLogDomainField), kLogDomainField.name)]
          : nullptr;
  if (domains != nullptr) warnOfSimilarDomains(*domains, run);

  std::vector<std::size_t> chosen;
  for (const std::string& name :
       splitNames(names, [&](const std::string& one) { return table.find(one).has_value(); })) {
    chosen.push_back(table.require(name, parameter));
  }
  for (std::size_t c = 0; names.empty() && c < table.headers.size(); ++c) {
    const auto isSet = [&](const Parameter& one) {
      return run.has(one) && table.find(run.text(one)) == c;
    };
    const bool taken = std::ranges::any_of(
        std::array{kHoleColumn, kFromField, kToField, kDensityField, kLogDomainField}, isSet);
    const bool isYttrium = table.headers[c] == "Y" && !table.find("X");
    if (taken || table.headers[c] == "fid" || (hasAnyRole(table.headers[c]) && !isYttrium))
      continue;
    if (table.isNumeric(c)) {
      chosen.push_back(c);
    } else if (!table.headers[c].ends_with("_text") &&
               std::ranges::any_of(table.columns[c], looksNumeric)) {
      run.warn(i18n(
          "'%1' does not look like a column of grades and is left out. To keep it, name it in %2.",
          table.headers[c], parameter));
    }
  }
  if (chosen.empty())
    throw Error(i18n("'%1' has no column of grades. Set %2.", table.name, parameter));
  std::vector<std::vector<double>> grades;
  for (const std::size_t c : chosen) {
    drilling.grades.push_back(table.headers[c]);
    grades.push_back(source.numbers(c));
    warnOfLikelyCodes(grades.back(), table.headers[c], run);
  }
  drilling.metal.assign(chosen.size(), 0.0);
  for (std::size_t row = 0; row < holes.size(); ++row) {
    Interval interval{
        from[row], to[row], {}, densities[row], domains != nullptr ? textOf((*domains)[row]) : ""};
    for (std::size_t g = 0; g < grades.size(); ++g) {
      const double metal = interval.grades.emplace_back(grades[g][row]) *
                           std::abs(interval.length()) * interval.density;
      drilling.metal[g] += std::isnan(metal) ? 0 : metal;
    }
    tables.assays.emplace_back(holes[row], std::move(interval));
  }
}

/// Reprojecting a layer, or moving its points, leaves its coordinate columns as they were.
bool columnsMatchPoints(const Layer& layer, const std::vector<DrillTables::Collar>& collars) {
  constexpr double kRounding = 1;
  const Layer::Cursor next = layer.cursor();
  return std::ranges::all_of(collars, [&](const DrillTables::Collar& collar) {
    const std::optional<Feature> feature = next();
    const std::vector<Vertex> points = feature ? feature->vertices() : std::vector<Vertex>();
    return points.empty() || !(length(points[0].at - Point{collar.at.x, collar.at.y}) > kRounding);
  });
}

/// None for a mine grid.
Crs crsOfCollars(Run& run, const std::vector<DrillTables::Collar>& rows, Crs labelled) {
  Placement collars{kCollars.name, std::move(labelled), {}};
  for (const DrillTables::Collar& collar : rows) {
    if (!std::isnan(length(collar.at))) collars.bounds.include(Point{collar.at.x, collar.at.y});
  }
  const auto* layer = run.find<Layer>(kCollars);
  const bool isPoints = layer != nullptr && layer->kind() == GeometryKind::kPoint;
  const bool matchesPoints = isPoints && columnsMatchPoints(*layer, rows);
  if (isPoints && !matchesPoints && !run.has(kCrs)) {
    run.warn(
        i18n("The collars' coordinate columns differ from their points. The columns are used, with "
             "no CRS. Set CRS if they have one, or delete them to use the points."));
    collars.crs = Crs();
  }
  const bool pointsInDegrees =
      matchesPoints && layer->placement().crs.inDegrees() && !layer->placement().mislabelled();
  if (pointsInDegrees || (collars.crs.inDegrees() && !collars.mislabelled())) {
    throw Error(
        i18n("The collars are in degrees, but depths are lengths. Reproject them, or give the "
             "layer its true CRS."));
  }
  return collars.mislabelled() ? Crs() : collars.crs;
}

}  // namespace

Parameters drillParameters(const Parameters& own, const Parameter& output) {
  return Parameters{kCollars, kSurveys, kAssays} + own +
         Parameters{kCrs,       kDipSign, kHoleColumn, kXField,       kYField,  kZField,
                    kFromField, kToField, kDepthField, kAzimuthField, kDipField} +
         fileRules() + Parameters{output, kOutputProblems};
}

Drilling readDrilling(Run& run, const std::vector<std::string>& grades,
                      const char* gradeParameter) {
  Stage reading(run, 0, 0.2);
  const Crs labelled = run.has(kCrs) ? run.crs(kCrs) : run.entries.at(kCollars.name).crs;
  std::optional<double> unit = labelled.metresPerUnit();
  const auto columnsOf = [&](const Parameter& source, std::vector<std::string> sheetHints) {
    return DrillColumns(run, readTable(run, source, reading, std::move(sheetHints)), unit);
  };
  Drilling drilling;
  DrillTables tables;
  readCollars(run, columnsOf(kCollars, {"collar", "孔口", "定位"}), tables);
  drilling.crs = crsOfCollars(run, tables.collars, labelled);
  if (run.has(kSurveys)) readSurveys(run, columnsOf(kSurveys, {"survey", "测斜"}), tables);
  readAssays(run, columnsOf(kAssays, {"assay", "化验", "样品"}), grades, gradeParameter, drilling,
             tables);

  std::vector<Station*> directions;
  for (DrillTables::Collar& collar : tables.collars) {
    if (collar.direction) directions.push_back(&*collar.direction);
  }
  pointDipsDown(run, directions, kCollars.name);
  directions.clear();
  for (auto& [hole, station] : tables.surveys) directions.push_back(&station);
  pointDipsDown(run, directions, kSurveys.name);

  run.stopIfCancelled();
  drilling.database = DrillDatabase::of(tables);
  if (drilling.database.holes.empty()) {
    const std::vector<Problem>& problems = drilling.database.problems;
    throw Error(i18n("No hole has both a collar and intervals. Check that the tables use the same "
                     "hole ids.") +
                (problems.empty()
                     ? ""
                     : compose(" (%1: %2)", problems.front().hole, problems.front().action)));
  }
  run.info(i18n("%1 holes, with the grades %2.", drilling.database.holes.size(),
                join(drilling.grades, ", ")));
  return drilling;
}

void reportProblems(Run& run, const std::vector<Problem>& problems) {
  constexpr std::size_t kMostLogged = 500;  // of each kind; a longer log would stall the dialog
  const Schema schema{.columns = {{"hole", Column::kText},
                                  {"from"},
                                  {"to"},
                                  {"problem", Column::kText},
                                  {"action", Column::kText}}};
  LayerWriter* table = run.wants(kOutputProblems)
                           ? &run.layerWriter(kOutputProblems, schema, {i18n("Drillhole problems")})
                           : nullptr;
  std::map<std::string, std::size_t> counts;
  for (const Problem& problem : problems) {
    if (table != nullptr)
      table->add({problem.hole, problem.from, problem.to, problem.kind, problem.action});
    if (++counts[problem.kind] > kMostLogged) continue;
    const std::string depths =
        std::isnan(problem.from + problem.to)
            ? ""
            : compose(", %1–%2", exactNumber(problem.from), exactNumber(problem.to));
    run.info(i18n("Hole '%1'%2: %3. %4", problem.hole, depths, problem.kind, problem.action));
  }
  for (const auto& [kind, count] : counts) {
    run.warn(i18n("Problems of the kind '%1': %2. The log lists up to %3, and OUTPUT_PROBLEMS all.",
                  kind, count, kMostLogged));
  }
  run.set(kProblems, wholeNumber(problems.size()));
}

}  // namespace orestat
