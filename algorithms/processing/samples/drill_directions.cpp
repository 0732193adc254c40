#include "processing/samples/drill_directions.h"

#include "io/coordinates/map_axes.h"

namespace orestat {
namespace {

using Stations = std::vector<std::pair<std::string, Station>>;

enum class North { kGrid, kTrue, kUnstated, kMine, kMagnetic };

North northNamedBy(const std::string& header) {
  const std::vector<std::string> words = wordsOf(header);
  const auto has = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](const std::string& word) {
      // A datum's year may follow, as in MGA94.
      return isAmong(word.substr(0, word.find_first_of("0123456789")), list);
    });
  };
  if (has("mag magn magnetic magnetico magnetique mn °m 磁方位 磁方位角 магнитный"))
    return has("corr corrected") ? North::kUnstated : North::kMagnetic;
  if (has("true tn °t verdadero verdadeiro 真方位角 истинный")) return North::kTrue;
  if (has("mine local")) return North::kMine;
  return has("grid gn °g utm mga amg gda nat national") ? North::kGrid : North::kUnstated;
}

/// Miners measure an inclination from the horizontal, and drillers of wells from the vertical.
void checkInclinations(Run& run, const std::string& header, const Stations& stations) {
  if (run.flag(kDipSign)) return;
  const std::string name = plainName(header);
  const auto holds = [&](const char* part) { return name.find(part) != std::string::npos; };
  const bool isZenith = holds("顶角") || holds("zenith") || holds("зенит") ||
                        lowerCase(header).find("vert") != std::string::npos;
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

/// Lower is better. The azimuth to take is the one from the north of the coordinates' own grid, or
/// with a declination the one that needs it.
int rankOf(const Table& table, std::size_t column, const Run& run, const Site& site) {
  const North north = northNamedBy(table.headerWithUnit(column));
  int rank = static_cast<int>(north);
  if (run.has(kDeclination)) {
    rank = north == North::kMagnetic ? -1 : north == North::kGrid ? 5 : rank;
  } else if (north == North::kMine && northNamedBy(site.eastingHeader) == North::kMine) {
    rank = -1;
  } else if (north == North::kMine && !site.crs.onEarth() &&
             northNamedBy(site.eastingHeader) != North::kGrid) {
    rank = static_cast<int>(North::kGrid);  // either could be the coordinates' own
  }
  return 2 * rank + (table.serves(column, Role::kAzimuth) ? 0 : 1);
}

std::vector<std::size_t> bestAzimuths(const Table& table, const Run& run, const Site& site) {
  std::vector<std::size_t> all = table.everyCandidate(Role::kAzimuth);
  const auto isFilled = [&](std::size_t c) {
    return !std::ranges::all_of(table.columns[c], looksMissing);
  };
  if (std::ranges::any_of(all, isFilled)) std::erase_if(all, std::not_fn(isFilled));
  const auto rank = [&](std::size_t c) { return rankOf(table, c, run, site); };
  if (all.empty()) return all;
  const int best = rank(std::ranges::min(all, {}, rank));
  std::erase_if(all, [&](std::size_t c) { return rank(c) > best; });
  return table.withoutCopies(std::move(all));
}

/// Collars need no direction where there are surveys, so a doubtful column is then passed over.
std::optional<std::size_t> angleColumn(Run& run, const DrillColumns& source, Role role,
                                       const Site& site, bool mayPassOver) {
  const Parameter& parameter = role == Role::kAzimuth ? kAzimuthField : kDipField;
  const Table& table = source.table;
  std::optional<std::size_t> column = source.named(parameter);
  if (!column && run.has(parameter) && !mayPassOver)
    column = table.require(run.text(parameter), parameter.name);
  if (!column) {
    const std::vector<std::size_t> found =
        role == Role::kAzimuth ? bestAzimuths(table, run, site) : table.candidates(role);
    if (found.size() > 1 && mayPassOver && !table.serves(found[0], role)) return std::nullopt;
    column = table.onlyOf(found, parameter.name);
  }
  if (column) source.account.take(*column, role);
  return column;
}

void requireSomeAngle(const Table& table, std::size_t column, std::span<const double> angles) {
  const auto unread = std::ranges::find_if_not(table.columns[column], looksMissing);
  const auto isNumber = [](double angle) { return !std::isnan(angle); };
  if (unread == table.columns[column].end() || looksNumeric(*unread) ||
      std::ranges::any_of(angles, isNumber))
    return;
  throw Error(
      i18n("'%1': no angle in '%2' can be read, such as '%3'. Write them as 135, 135°30' or S45E.",
           table.name, table.headers[column], textOf(*unread)));
}

Error lacksAngles(const Table& table, const Parameter& parameter) {
  return Error(i18n("No column of '%1' has a usual name for %2. Set %2 to one of: %3.", table.name,
                    parameter.name, join(table.headers, ", ")));
}

/// Without any angles every hole is vertical, so columns that could hold them are named.
void warnOfUnnamedDips(const DrillColumns& source, Monitor& monitor) {
  const Table& table = source.table;
  const auto allWithin = [&](std::size_t c, double low, double high) {
    const auto fits = [&](const Cell& cell) {
      const double value = parseAngle(textOf(cell), Angle::kDip).value_or(kNoValue);
      return looksMissing(cell) || (value >= low && value <= high);
    };
    const std::string& header = table.headers[c];
    return !source.account.isTaken(c) && header != "fid" && !namesAnElement(header) &&
           !unitNamedBy(table.headerWithUnit(c)) && !hasAnyRole(header) &&
           !hasRole(header, Role::kHoleDepth) && !suggestsRole(header, Role::kHoleDepth) &&
           std::ranges::all_of(table.columns[c], fits) &&
           std::ranges::any_of(table.columns[c], looksNumeric);
  };
  for (std::size_t c = 0; c < table.headers.size(); ++c) {
    const bool isBesideAzimuths = (c > 0 && allWithin(c - 1, 0, 360)) ||
                                  (c + 1 < table.headers.size() && allWithin(c + 1, 0, 360));
    if (!allWithin(c, -90, -20) && !(isBesideAzimuths && allWithin(c, 20, 90))) continue;
    monitor.warn(
        i18n("Every hole is taken as vertical, but '%1' in '%2' could hold dips. If it does, set "
             "DIP_FIELD and AZIMUTH_FIELD.",
             table.headers[c], table.name));
    return;
  }
}

bool isInclined(double dip) { return std::abs(dip) < 90 && dip != 0; }

}  // namespace

Directions::Directions(Run& run, const DrillColumns* collars, const DrillColumns* surveys,
                       const Site& site)
    : run_(run), site_(site), collars_{collars}, surveys_{surveys} {
  for (Source* source : {&collars_, &surveys_}) {
    if (source->columns == nullptr) continue;
    const bool mayPassOver = source == &collars_ && surveys != nullptr;
    source->azimuth = angleColumn(run, *source->columns, Role::kAzimuth, site, mayPassOver);
    source->dip = angleColumn(run, *source->columns, Role::kDip, site, mayPassOver);
  }
  if (run.has(kDeclination) && !collars_.azimuth && !surveys_.azimuth)
    run.warn(i18n("DECLINATION is not used, since no azimuths were read."));
}

std::vector<double> Directions::azimuthsOf(const Source& source, const Source& other) const {
  const Table& table = source.columns->table;
  if (!source.azimuth) return std::vector(table.rows(), kNoValue);
  std::vector<double> azimuths = source.columns->degrees(*source.azimuth, Angle::kAzimuth);
  requireSomeAngle(table, *source.azimuth, azimuths);
  const std::string header = table.headerWithUnit(*source.azimuth);
  const North north = northNamedBy(header);
  const bool otherNeedsIt =
      other.azimuth &&
      northNamedBy(other.columns->table.headerWithUnit(*other.azimuth)) != North::kGrid;
  const std::optional<double> declination =
      north == North::kGrid && otherNeedsIt ? std::nullopt : run_.optionalNumber(kDeclination);
  if (declination && *declination != 0 && north == North::kGrid)
    run_.warn(i18n("DECLINATION is added to '%1', though its name says that it is from grid north.",
                   header));
  if (!declination &&
      (north == North::kMagnetic || (north == North::kMine && site_.crs.onEarth()))) {
    run_.warn(
        i18n("By its name, '%1' is from magnetic north or a mine's own, but it is used as it is. "
             "Set DECLINATION to the angle that brings it to grid north.",
             header));
  }
  for (const std::size_t rival : table.everyCandidate(Role::kAzimuth)) {
    const North stated = northNamedBy(table.headerWithUnit(rival));
    if (north != North::kUnstated || stated != North::kMine || run_.has(kAzimuthField)) continue;
    run_.warn(
        i18n("'%1' is used, and not '%2'. If that one is from the north of the collars' grid, "
             "set AZIMUTH_FIELD to it.",
             header, table.headers[rival]));
  }
  double turn = declination.value_or(0);
  if (site_.wasMoved ? north != North::kGrid : north == North::kTrue && !declination)
    turn += trueNorthAt(site_.crs, site_.middle);
  if (turn == 0) return azimuths;
  run_.info(i18n("'%1': %2° is added to '%3', to bring it to grid north.", table.name,
                 formatNumber(turn, 4), header));
  for (double& azimuth : azimuths) {
    // What lies beyond a full turn is left to be found as a fault.
    if (std::abs(azimuth) <= 360) azimuth = std::fmod(azimuth + turn + 1080, 360);
  }
  return azimuths;
}

std::vector<std::optional<Station>> Directions::ofCollars() const {
  const DrillColumns& source = *collars_.columns;
  const Table& table = source.table;
  const bool standAlone = surveys_.columns == nullptr;
  const std::vector<double> azimuths = azimuthsOf(collars_, surveys_);
  const std::vector<double> dips = collars_.dip ? source.degrees(*collars_.dip, Angle::kDip)
                                                : std::vector(table.rows(), kNoValue);
  if (standAlone && collars_.dip) requireSomeAngle(table, *collars_.dip, dips);
  if (standAlone && !collars_.azimuth && std::ranges::any_of(dips, isInclined))
    throw lacksAngles(table, kAzimuthField);
  const std::vector<std::string> holes = source.holes();
  std::vector<std::optional<Station>> directions(table.rows());
  Stations stations;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto isWritten = [&](std::optional<std::size_t> column) {
      if (!column) return false;
      const Cell& cell = table.columns[*column][row];
      const double number = parseNumber(textOf(cell)).value_or(1);
      return !looksMissing(cell) && number > 0 && number != 360;
    };
    // Without a dip, an azimuth of 0 or a code only fills the cell of a vertical hole.
    if (std::isnan(dips[row]) && !isWritten(collars_.dip) && !isWritten(collars_.azimuth)) continue;
    if (standAlone && !collars_.dip) throw lacksAngles(table, kDipField);
    directions[row] =
        stations.emplace_back(holes[row], Station{0, azimuths[row], dips[row]}).second;
  }
  if (standAlone && !collars_.dip) warnOfUnnamedDips(source, run_);
  if (collars_.dip) checkInclinations(run_, table.headerWithUnit(*collars_.dip), stations);
  return directions;
}

Stations Directions::ofSurveys() const {
  if (surveys_.columns == nullptr) return {};
  const DrillColumns& source = *surveys_.columns;
  const Table& table = source.table;
  if (!surveys_.dip) throw lacksAngles(table, kDipField);
  const std::vector<double> dips = source.degrees(*surveys_.dip, Angle::kDip);
  requireSomeAngle(table, *surveys_.dip, dips);
  // A table of dips alone has a hole, a depth and a dip, and leaves the azimuth to the collars.
  constexpr std::size_t kColumnsOfDips = 3;
  const bool collarsServe = collars_.azimuth && table.headers.size() <= kColumnsOfDips;
  if (!surveys_.azimuth && !collarsServe && std::ranges::any_of(dips, isInclined))
    throw lacksAngles(table, kAzimuthField);
  const std::vector<std::string> holes = source.holes();
  const std::vector<double> depths = source.depths(source.column(Role::kDepth));
  const std::vector<double> azimuths = azimuthsOf(surveys_, collars_);
  Stations stations;
  for (std::size_t row = 0; row < holes.size(); ++row)
    stations.push_back({holes[row], {depths[row], azimuths[row], dips[row]}});
  checkInclinations(run_, table.headerWithUnit(*surveys_.dip), stations);
  return stations;
}

}  // namespace orestat
