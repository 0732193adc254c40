#include "processing/samples/drill_collars.h"

#include <set>

#include "io/coordinates/ground_scale.h"
#include "io/tables/column_units.h"

namespace orestat {
namespace {

using Stations = std::vector<std::pair<std::string, Station>>;

/// Miners measure an inclination from the horizontal, and drillers of wells from the vertical.
void checkInclinations(Run& run, const std::string& header, const Stations& stations) {
  if (run.flag(kDipSign)) return;
  const std::string name = plainName(header);
  const auto holds = [&](const char* part) { return name.find(part) != std::string::npos; };
  const bool isZenith = holds("顶角") || holds("zenith") || holds("зенит");
  if (!isZenith && !holds("inc") && !holds("угол") && !holds("наклон")) return;
  const auto any = [&](auto test) {
    return std::ranges::any_of(stations, [&](const auto& one) { return test(one.second.dip); });
  };
  if (any([](double dip) { return dip < 0; }) || !any([](double dip) { return dip >= 0; })) return;
  if (isZenith || couldBeFromVertical(stations)) {
    throw Error(
        i18n("The angles in '%1' could be from the vertical or from the horizontal. Set DIP_SIGN "
             "to say which.",
             header));
  }
  run.warn(
      i18n("'%1' is read as degrees below the horizontal. If it is from the vertical, set "
           "DIP_SIGN.",
           header));
}

/// The collars need no direction where there are surveys, so a doubtful column is then passed over.
std::optional<std::size_t> directionColumn(Run& run, const Table& table, Role role,
                                           const Parameter& parameter) {
  for (const std::string& name : split(run.text(parameter), ';')) {
    if (const auto index = name.empty() ? std::nullopt : table.find(name)) return index;
  }
  const bool hasSurveys = run.has(kSurveys);
  const std::vector<std::size_t> candidates = table.candidates(role);
  if (hasSurveys && candidates.size() > 1 && !table.serves(candidates[0], role))
    return std::nullopt;
  const auto index = table.find(role, hasSurveys ? "" : run.text(parameter), parameter.name);
  if (index && !table.serves(*index, role))
    run.info(
        i18n("'%1': '%2' is taken for %3.", table.name, table.headers[*index], parameter.name));
  return index;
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

}  // namespace

std::vector<DrillTables::Collar> readCollars(Run& run, const DrillColumns& source) {
  const std::vector<std::string> holes = source.holes();
  const std::vector<double> x = source.coordinates(Role::kX);
  const std::vector<double> y = source.coordinates(Role::kY);
  const std::vector<double> z = source.coordinates(Role::kZ);
  logCoordinates(source.table, source.column(Role::kX), source.column(Role::kY), run);
  if (std::ranges::all_of(z, [](double value) { return std::isnan(value); })) {
    throw Error(i18n("No collar has an elevation in '%1'. Fill it in, or set Z_FIELD.",
                     source.table.headers[source.column(Role::kZ)]));
  }
  const auto azimuth = directionColumn(run, source.table, Role::kAzimuth, kAzimuthField);
  const auto dip = directionColumn(run, source.table, Role::kDip, kDipField);
  const std::vector<double> none(holes.size(), kNoValue);
  const std::vector<double> azimuths = azimuth ? source.degrees(*azimuth) : none;
  const std::vector<double> dips = dip ? source.degrees(*dip) : none;
  std::vector<DrillTables::Collar> collars;
  Stations directions;
  for (std::size_t row = 0; row < holes.size(); ++row) {
    collars.push_back({holes[row], {x[row], y[row], z[row]}});
    if (std::isnan(dips[row])) continue;
    collars.back().direction =
        directions.emplace_back(holes[row], Station{0, azimuths[row], dips[row]}).second;
  }
  if (dip) checkInclinations(run, source.table.headers[*dip], directions);
  return collars;
}

Stations readSurveys(Run& run, const DrillColumns& source) {
  const std::vector<std::string> holes = source.holes();
  const std::vector<double> depths = source.depths(source.column(Role::kDepth));
  const std::vector<double> azimuths = source.degrees(source.column(Role::kAzimuth));
  const std::vector<double> dips = source.degrees(source.column(Role::kDip));
  Stations stations;
  for (std::size_t row = 0; row < holes.size(); ++row)
    stations.push_back({holes[row], {depths[row], azimuths[row], dips[row]}});
  checkInclinations(run, source.table.headers[source.column(Role::kDip)], stations);
  return stations;
}

void readHoleDepths(const DrillColumns& source, std::vector<DrillTables::Collar>& collars) {
  const Table& table = source.table;
  const std::vector<std::size_t> found = table.candidates(Role::kHoleDepth);
  if (found.size() != 1 || !lengthUnitOf(table.headerWithUnit(found[0])).unknown.empty()) return;
  // In a table that also holds intervals or surveys, a length or a depth is theirs.
  if (!table.serves(found[0], Role::kHoleDepth)) {
    const std::vector<std::string> holes = source.holes();
    if (!table.candidates(Role::kFrom).empty() ||
        std::set(holes.begin(), holes.end()).size() < holes.size())
      return;
  }
  const std::vector<double> depths = source.depths(found[0]);
  for (std::size_t row = 0; row < collars.size(); ++row) collars[row].depth = depths[row];
}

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

void requireTrueScale(const Crs& crs, const std::vector<Hole>& holes) {
  std::vector<Point> inclined;
  for (const Hole& hole : holes) {
    const Point3 collar = hole.trace.at(0);
    const Point3 step = hole.trace.at(hole.depth) - collar;
    if (std::hypot(step.x, step.y) > 0.01 * hole.depth) inclined.push_back({collar.x, collar.y});
  }
  if (inclined.empty() || !crs.known()) return;
  std::sort(inclined.begin(), inclined.end());
  const auto scale = GroundScale(crs).at(inclined[inclined.size() / 2]);
  if (!scale || !(isDistorted(scale->shortest) || isDistorted(scale->longest))) return;
  throw Error(
      i18n("At the collars, %1 draws lengths %2 to %3 times their size, but depths are true "
           "lengths. Reproject the collars to a UTM zone, or clear their CRS if it is a mine grid.",
           crs.name(), formatNumber(1 / scale->longest, 4), formatNumber(1 / scale->shortest, 4)));
}

}  // namespace orestat
