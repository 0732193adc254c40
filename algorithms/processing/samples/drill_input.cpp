#include "processing/samples/drill_input.h"

#include "geostat/samples/distribution.h"

namespace orestat {
namespace {

constexpr Parameter columnNamed(const char* name, Tr label) {
  return P{P::kText, name, label, Tr("Empty: found by its usual names.")}.optional().advanced();
}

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
        .among(Tr("Detect|Negative is down|Positive is down"))
        .advanced();
constexpr auto kHoleColumn = columnNamed("HOLE_FIELD", Tr("Hole id column"));
constexpr auto kFromField = columnNamed("FROM_FIELD", Tr("From column"));
constexpr auto kToField = columnNamed("TO_FIELD", Tr("To column"));
constexpr auto kDepthField = columnNamed("DEPTH_FIELD", Tr("Survey depth column"));
constexpr auto kAzimuthField = columnNamed("AZIMUTH_FIELD", Tr("Azimuth column"));
constexpr auto kDipField = columnNamed("DIP_FIELD", Tr("Dip column"));
constexpr auto kOutputProblems =
    P{P::kTableOut, "OUTPUT_PROBLEMS", Tr("Problems"),
      Tr("Each gap, overlap and other fault, by hole and depth, with what was done.")}
        .optional();

/// One table's columns, by parameter or by usual name.
class Columns {
 public:
  Columns(Run& run, Table source) : table(std::move(source)), run_(run), rules_(numberRules(run)) {}

  [[nodiscard]] std::size_t column(Role role, const Parameter& parameter) const {
    return table.require(role, run_.text(parameter), parameter.name);
  }
  [[nodiscard]] std::vector<std::string> holes() const {
    // The tables may each have their own name for the id.
    const std::string given = table.find(run_.text(kHoleColumn)) ? run_.text(kHoleColumn) : "";
    const bool named = !given.empty() || table.find(Role::kHole, {}, kHoleColumn.name);
    const std::size_t index = !named && table.find("id")
                                  ? *table.find("id")
                                  : table.require(Role::kHole, given, kHoleColumn.name);
    std::vector<std::string> names(table.rows());
    std::ranges::transform(table.columns[index], names.begin(), textOf);
    return names;
  }
  [[nodiscard]] std::vector<double> coordinates(Role role, const Parameter& parameter) const {
    return table.coordinates(column(role, parameter), rules_, run_);
  }
  [[nodiscard]] std::vector<double> numbers(std::size_t index) const {
    return table.numbers(index, rules_, run_).values;
  }
  [[nodiscard]] std::vector<double> numbers(Role role, const Parameter& parameter) const {
    return numbers(column(role, parameter));
  }

  Table table;

 private:
  Run& run_;
  NumberRules rules_;
};

void readCollars(Run& run, const Columns& source, DrillTables& tables) {
  const std::vector<std::string> holes = source.holes();
  const std::vector<double> x = source.coordinates(Role::kX, kXField);
  const std::vector<double> y = source.coordinates(Role::kY, kYField);
  const std::vector<double> z = source.coordinates(Role::kZ, kZField);
  logCoordinates(source.table, source.column(Role::kX, kXField), source.column(Role::kY, kYField),
                 run);
  const auto optionalColumn = [&](Role role, const Parameter& parameter) {
    const auto index =
        source.table.find(role, run.has(kSurveys) ? "" : run.text(parameter), parameter.name);
    return index ? source.numbers(*index) : std::vector(holes.size(), kNoValue);
  };
  const std::vector<double> azimuths = optionalColumn(Role::kAzimuth, kAzimuthField);
  const std::vector<double> dips = optionalColumn(Role::kDip, kDipField);
  for (std::size_t row = 0; row < holes.size(); ++row) {
    tables.collars.push_back({holes[row], {x[row], y[row], z[row]}});
    if (!std::isnan(dips[row]))
      tables.collars.back().direction = Station{0, azimuths[row], dips[row]};
  }
}

void readSurveys(const Columns& source, DrillTables& tables) {
  const std::vector<std::string> holes = source.holes();
  const std::vector<double> depths = source.numbers(Role::kDepth, kDepthField);
  const std::vector<double> azimuths = source.numbers(Role::kAzimuth, kAzimuthField);
  const std::vector<double> dips = source.numbers(Role::kDip, kDipField);
  for (std::size_t row = 0; row < holes.size(); ++row)
    tables.surveys.push_back({holes[row], {depths[row], azimuths[row], dips[row]}});
}

void pointDipsDown(Run& run, const std::vector<Station*>& stations, const std::string& table) {
  const auto negative =
      std::ranges::count_if(stations, [](const Station* one) { return one->dip < 0; });
  const auto positive =
      std::ranges::count_if(stations, [](const Station* one) { return one->dip > 0; });
  if (stations.empty()) return;
  const int setting = run.choice<int>(kDipSign);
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

std::vector<double> readDensities(Run& run, const Columns& source) {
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

void readAssays(Run& run, const Columns& source, const std::vector<std::string>& names,
                const char* parameter, Drilling& drilling, DrillTables& tables) {
  const Table& table = source.table;
  const std::vector<std::string> holes = source.holes();
  const std::vector<double> from = source.numbers(Role::kFrom, kFromField);
  const std::vector<double> to = source.numbers(Role::kTo, kToField);
  const std::vector<double> densities = readDensities(run, source);
  const std::vector<Cell>* domains =
      run.has(kLogDomainField)
          ? &table.columns[table.require(run.text(kLogDomainField), kLogDomainField.name)]
          : nullptr;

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
  Drilling drilling{{}, {}, {}, run.crs(kCrs)};
  DrillTables tables;
  readCollars(run, {run, readTable(run, kCollars, reading, {"collar", "孔口", "定位"})}, tables);
  if (run.has(kSurveys))
    readSurveys({run, readTable(run, kSurveys, reading, {"survey", "测斜"})}, tables);
  readAssays(run, {run, readTable(run, kAssays, reading, {"assay", "化验", "样品"})}, grades,
             gradeParameter, drilling, tables);

  Placement collars{
      kCollars.name, run.has(kCrs) ? drilling.crs : run.entries.at(kCollars.name).crs, {}};
  std::vector<Station*> directions;
  for (DrillTables::Collar& collar : tables.collars) {
    if (!std::isnan(length(collar.at))) collars.bounds.include(Point{collar.at.x, collar.at.y});
    if (collar.direction) directions.push_back(&*collar.direction);
  }
  const auto* layer = run.find<Layer>(kCollars);
  const bool isPoints = layer != nullptr && layer->kind() == GeometryKind::kPoint;
  const bool matchesPoints =
      isPoints && layer->placement().bounds.grown(1e-3).meets(collars.bounds);
  if (isPoints && !matchesPoints && !run.has(kCrs) && collars.crs.known()) {
    run.warn(
        i18n("The collars' coordinate columns differ from their points. The columns are used, with "
             "no CRS; set CRS if they have one."));
    collars.crs = Crs();
  }
  const bool pointsInDegrees =
      matchesPoints && layer->placement().crs.inDegrees() && !layer->placement().mislabelled();
  if (pointsInDegrees || (collars.crs.inDegrees() && !collars.mislabelled())) {
    throw Error(
        i18n("The collars are in degrees, but depths are lengths. Reproject them, or give the "
             "layer its true CRS."));
  }
  drilling.crs = collars.mislabelled() ? Crs() : collars.crs;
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
