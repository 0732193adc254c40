#include "processing/samples/table_places.h"

#include <set>
#include <utility>

#include "io/coordinates/map_axes.h"
#include "io/tables/row_meanings.h"

namespace orestat {
namespace {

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

/// 53 for 53, 53J or MGA94_53; 0 for anything else.
int zoneIn(const Cell& cell) {
  const std::string text = textOf(cell);
  const std::size_t end = text.find_last_of("0123456789") + 1;
  if (end == 0 || text.size() > end + 2) return 0;
  const std::size_t start = text.find_last_not_of("0123456789", end - 1) + 1;
  const double zone = parseNumber(text.substr(start, end - start)).value_or(0);
  return zone <= 60 ? static_cast<int>(zone) : 0;
}

struct Zones {
  std::size_t column;
  /// One for each row; 0 where it has none.
  std::vector<int> ofRows;
  std::set<int> all;
};

/// A column called just Zone is more often of geology. It is of UTM zones only if the eastings
/// jump back where its number goes up by one.
bool eastingsJump(const Table& table, const Zones& zones) {
  const std::vector<std::size_t> eastings = table.candidates(Role::kX);
  if (eastings.empty() || zones.all.size() < 2 || !zones.all.contains(*zones.all.begin() + 1))
    return false;
  std::map<int, Box> spans;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double x =
        readNumber(table.columns[eastings.front()][row], {.likelyMark = DecimalMark::kPoint});
    if (!std::isnan(x)) spans[zones.ofRows[row]].include(Point{x, 0});
  }
  const int first = *zones.all.begin();
  return spans[first].high.x > 6e5 && spans[first].high.x < 1e6 && spans[first + 1].low.x < 4e5;
}

std::optional<Zones> findZones(const Table& table) {
  for (std::size_t c = 0; c < table.headers.size(); ++c) {
    const std::string name = lowerCase(table.headers[c]);
    const auto holdsAny = [&](std::string_view parts) {
      return std::ranges::any_of(split(parts, ' '), [&](const std::string& part) {
        return name.find(part) != std::string::npos;
      });
    };
    if (!holdsAny("zone zona huso fuso grid")) continue;
    Zones zones{c, {}, {}};
    bool allAreZones = true;
    for (const Cell& cell : table.columns[c]) {
      const int zone = zones.ofRows.emplace_back(zoneIn(cell));
      if (zone > 0) zones.all.insert(zone);
      allAreZones = allAreZones && (zone > 0 || looksMissing(cell));
    }
    if (allAreZones && !zones.all.empty() &&
        (holdsAny("utm mga amg gda agd wgs nad huso fuso") || eastingsJump(table, zones)))
      return zones;
  }
  return std::nullopt;
}

bool isLongitude(const std::string& header) {
  return hasRole(header, Role::kLongitude) || suggestsRole(header, Role::kLongitude);
}

bool isOnGlobe(Point degrees) { return std::abs(degrees.x) <= 360 && std::abs(degrees.y) <= 90; }

void warnOfOtherHabits(const Table& table, std::size_t x, Monitor& monitor) {
  const auto anyLeadByte = [&](unsigned char lowest, unsigned char highest) {
    return std::ranges::any_of(join(table.headers, ""), [&](unsigned char byte) {
      return byte >= lowest && byte <= highest;
    });
  };
  const std::string name = plainName(table.headers[x]);
  if (name.find('x') != std::string::npos && anyLeadByte(0xe4, 0xe9)) {
    monitor.warn(i18n(
        "Chinese surveys often call the northing X. If this one does, swap X_FIELD and Y_FIELD."));
  } else if ((name.ends_with('x') || name.ends_with("х")) && anyLeadByte(0xd0, 0xd1)) {
    monitor.warn(i18n(
        "Russian surveys often call the northing X. If this one does, swap X_FIELD and Y_FIELD."));
  }
}

}  // namespace

bool hasAxes(const Table& table) {
  return evidenceFor(table, Role::kX, Role::kY) > 0 ||
         evidenceFor(table, Role::kLongitude, Role::kLatitude) > 0;
}

std::pair<Role, Role> axisRolesOf(const Table& table, const Crs& crs) {
  const int onGrid = evidenceFor(table, Role::kX, Role::kY);
  const int onGlobe = evidenceFor(table, Role::kLongitude, Role::kLatitude);
  bool inDegrees = onGlobe > onGrid;
  if (onGrid > 0 && onGlobe > 0) {
    const std::optional<Zones> zones = findZones(table);
    if (crs.known()) inDegrees = crs.inDegrees();
    if (zones && zones->all.size() > 1) inDegrees = !crs.known() || utmZoneOf(crs) == 0;
  }
  return inDegrees ? std::pair(Role::kLongitude, Role::kLatitude) : std::pair(Role::kX, Role::kY);
}

Point TablePlaces::middle() const {
  std::vector<double> xs;
  std::vector<double> ys;
  for (const Point point : points) {
    if (std::isnan(point.x + point.y)) continue;
    xs.push_back(point.x);
    ys.push_back(point.y);
  }
  std::ranges::sort(xs);
  std::ranges::sort(ys);
  return xs.empty() ? Point{kNoValue, kNoValue} : Point{xs[xs.size() / 2], ys[ys.size() / 2]};
}

void TablePlaces::moveTo(const Crs& target) {
  const Reprojection move = reprojectionBetween(crs, target).neededOnlyIn({});
  for (Point& point : points) {
    if (!std::isnan(point.x + point.y)) point = move(point);
  }
  crs = target;
}

void TablePlaces::swapAxes() {
  std::swap(x, y);
  for (Point& point : points) std::swap(point.x, point.y);
}

void TablePlaces::checkDegrees(Run& run, const Table& table) {
  const Point at = middle();
  if (!isOnGlobe(at) && isOnGlobe({at.y, at.x})) {
    throw Error(
        i18n("In '%1', the latitude '%2' is %3, so it and '%4' seem to be swapped. Set X_FIELD to "
             "the longitude and Y_FIELD to the latitude.",
             table.name, table.headers[y], at.y, table.headers[x]));
  }
  if (!isOnGlobe(at)) {
    if (!crs.known() || crs.inDegrees()) {
      run.warn(i18n("'%1' and '%2' are too large to be degrees, and are used as they are.",
                    table.headers[x], table.headers[y]));
    }
    return;
  }
  if (crs.inDegrees()) return;
  run.warn(
      i18n("Longitude and latitude are taken as WGS 84. Set CRS if they are on another datum."));
  const Crs given = std::exchange(crs, Crs::ofEpsg(4326));
  if (given.onEarth()) moveTo(given);
}

void TablePlaces::checkAxes(Run& run, const Table& table) {
  constexpr double kFar = 3;
  const Point at = middle();
  const bool isStated = run.has(kXField) || namesItsDirection(table.headerWithUnit(x));
  if (!crs.onEarth()) {
    // A UTM northing has seven digits, and an easting lies within 340 km of 500,000.
    if (!isStated && at.x > 3e6 && at.x < 1e7 && std::abs(at.y - 5e5) < 3.4e5) {
      run.warn(
          i18n("In '%1', '%2' looks like a northing and '%3' like an easting. If they are, swap "
               "X_FIELD and Y_FIELD, or set CRS.",
               table.name, table.headers[x], table.headers[y]));
    } else if (!isStated) {
      warnOfOtherHabits(table, x, run);
    }
  } else if (crs.inDegrees() && !isOnGlobe(at) && !isOnGlobe({at.y, at.x})) {
    return;  // a mine grid, as GeoJSON labels it
  } else if (seemsSwapped(crs, at)) {
    const std::string finding =
        i18n("'%1' lies far outside the area of %2, and inside it once '%3' and '%4' are swapped.",
             table.name, crs.name(), table.headers[x], table.headers[y]);
    if (crs.inDegrees() && !isLongitude(table.headers[x]) && !run.has(kCrs)) return;
    if (isStated || crs.inDegrees())
      throw Error(finding + " " + i18n("Check CRS, or swap X_FIELD and Y_FIELD."));
    run.warn(finding + " " + i18n("So '%1' is read as the northing.", table.headers[x]));
    swapAxes();
  } else if (degreesOutside(crs, at) > kFar) {
    run.warn(i18n("'%1' lies near (%2, %3), far outside the area that %4 is meant for. Check CRS.",
                  table.name, at.x, at.y, crs.name()));
  }
}

void TablePlaces::joinZones(Run& run, const Table& table) {
  const std::optional<Zones> found = crs.inDegrees() ? std::nullopt : findZones(table);
  if (!found) return;
  const int own = crs.known() ? utmZoneOf(crs) : 0;
  if (found->all.size() == 1 && (own == 0 || found->all.contains(own))) return;
  const std::string& header = table.headers[found->column];
  const std::string listed = examplesOf(table.columns[found->column]);
  if (own == 0) {
    throw Error(
        i18n("By '%1', the rows of '%2' are in several zones (%3). Set CRS to one of those zones, "
             "and the others will be converted to it.",
             header, table.name, listed));
  }
  if (!found->all.contains(own)) {
    throw Error(i18n("By '%1', '%2' is in the zone %3, but %4 is the zone %5. Correct CRS.", header,
                     table.name, listed, crs.name(), own));
  }
  std::map<int, Reprojection> moves;
  for (const int zone : found->all) {
    if (zone != own) moves[zone] = reprojectionBetween(inUtmZone(crs, zone), crs).neededOnlyIn({});
  }
  for (std::size_t row = 0; row < points.size(); ++row) {
    if (!std::isnan(points[row].x + points[row].y))
      points[row] = moves[found->ofRows[row]](points[row]);
  }
  zones = found->column;
  run.warn(i18n("By '%1', the rows of '%2' are in several zones (%3). All are converted to %4.",
                header, table.name, listed, crs.name()));
}

bool TablePlaces::canBeMended(const Table& table) const {
  if (!crs.onEarth() || crs.inDegrees()) return false;
  const std::optional<Zones> found = findZones(table);
  return seemsSwapped(crs, middle()) || (found && found->all.size() > 1);
}

void TablePlaces::check(Run& run, const Table& table) {
  if (std::isnan(middle().x)) return;
  if (isLongitude(table.headers[x])) {
    checkDegrees(run, table);
    checkAxes(run, table);
    return;
  }
  checkAxes(run, table);
  joinZones(run, table);
}

}  // namespace orestat
