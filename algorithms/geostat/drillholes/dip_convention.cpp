#include "geostat/drillholes/dip_convention.h"

#include <map>

namespace orestat {
namespace {

/// The sums of one hole's dips in each table.
struct Dips {
  double collar = 0;
  double surveys = 0;
};

std::map<std::string, Dips> dipsByHole(const DrillTables& tables) {
  const auto usable = [](double dip) { return std::abs(dip) <= 90 ? dip : 0; };
  std::map<std::string, Dips> holes;
  for (const DrillTables::Collar& collar : tables.collars) {
    if (collar.direction) holes[looseId(collar.hole)].collar += usable(collar.direction->dip);
  }
  for (const auto& [name, station] : tables.surveys)
    holes[looseId(name)].surveys += usable(station.dip);
  return holes;
}

/// The holes that are in both tables show whether those were written with opposite signs.
bool tablesAreOpposed(const std::map<std::string, Dips>& holes) {
  int balance = 0;
  for (const auto& [name, dips] : holes) {
    const double product = dips.collar * dips.surveys;
    balance += (product < 0 ? 1 : 0) - (product > 0 ? 2 : 0);
  }
  return balance > 0;
}

}  // namespace

bool couldBeFromVertical(const std::vector<std::pair<std::string, Station>>& stations) {
  constexpr double kSmallAtCollar = 30;
  std::map<std::string, Station> shallowest;
  std::size_t count = 0;
  std::size_t below45 = 0;
  bool past90 = false;
  for (const auto& [name, station] : stations) {
    if (station.dip < 0) return false;
    if (std::isnan(station.dip)) continue;
    ++count;
    below45 += station.dip < 45 ? 1 : 0;
    past90 = past90 || (station.dip > 90 && station.dip <= 180);
    Station& first = shallowest.try_emplace(name, station).first->second;
    if (station.depth < first.depth) first = station;
  }
  const auto startsSmall = [](const auto& hole) { return hole.second.dip < kSmallAtCollar; };
  return 2 * below45 > count || past90 || std::ranges::any_of(shallowest, startsSmall);
}

void pointDipsDown(DrillTables& tables, DipConvention convention, Monitor& monitor) {
  const auto change = [&](const auto& ofCollar, const auto& ofSurvey) {
    for (DrillTables::Collar& collar : tables.collars) {
      if (collar.direction) collar.direction->dip = ofCollar(collar.direction->dip);
    }
    for (auto& [name, station] : tables.surveys) station.dip = ofSurvey(station.dip);
  };
  if (convention == DipConvention::kFromVertical) {
    const auto fromHorizontal = [](double angle) { return 90 - angle; };
    change(fromHorizontal, fromHorizontal);
    monitor.info(i18n("Dips are read as angles from the vertical."));
    return;
  }
  const std::map<std::string, Dips> holes = dipsByHole(tables);
  const double collarSign = tablesAreOpposed(holes) ? -1 : 1;
  if (collarSign < 0) {
    monitor.warn(
        i18n("The holes that have a dip in both COLLARS and SURVEYS have opposite signs there. The "
             "signs in COLLARS are reversed to match."));
  }
  std::size_t negative = 0;
  std::size_t positive = 0;
  for (const auto& [name, dips] : holes) {
    const double dip = dips.surveys != 0 ? dips.surveys : collarSign * dips.collar;
    negative += dip < 0 ? 1 : 0;
    positive += dip > 0 ? 1 : 0;
  }
  if (negative + positive == 0) return;
  const bool detected = convention == DipConvention::kDetect;
  if (detected && negative == positive) {
    throw Error(
        i18n("As many holes have negative dips as positive ones, so it is not clear which point "
             "down. Set DIP_SIGN to say which."));
  }
  const bool negativeIsDown =
      detected ? negative > positive : convention == DipConvention::kNegativeIsDown;
  const std::string found =
      negativeIsDown ? i18n("Holes: negative dips point down (%1 are negative, %2 positive).",
                            negative, positive)
                     : i18n("Holes: positive dips point down (%1 are negative, %2 positive).",
                            negative, positive);
  if (detected && negative > 0 && positive > 0) {
    monitor.caution(
        {found + " " +
             i18n("The others are taken as up-holes. If that is wrong, set DIP_SIGN or mend "
                  "the table."),
         i18n("%1 holes are taken to have been drilled upwards, as the signs of their dips say.",
              std::min(negative, positive)),
         // Most such holes truly are.
         share(std::min(negative, positive), negative + positive) / 5});
  } else {
    monitor.info(found);
  }
  const double sign = negativeIsDown ? -1 : 1;
  change([&](double dip) { return sign * collarSign * dip; },
         [&](double dip) { return sign * dip; });
}

}  // namespace orestat
