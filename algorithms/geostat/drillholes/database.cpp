#include "geostat/drillholes/database.h"

#include <array>
#include <map>

#include "geostat/base/text.h"

namespace orestat {
namespace {

struct Records {
  std::vector<DrillTables::Collar> collars;
  std::vector<Station> stations;
  std::vector<Interval> intervals;
};

/// What is left of an id once a spreadsheet or a typist has been at it.
std::string looseId(const std::string& id) {
  std::string key = lowerCase(id);
  std::erase(key, ' ');
  if (key.find_first_not_of("0123456789") == std::string::npos)
    key.erase(0, key.find_first_not_of('0'));
  return key;
}

/// By depth, and then by content, so that the order of the rows never matters.
void sortByDepth(std::vector<Interval>& intervals) {
  const auto less = [](double a, double b) { return !std::isnan(a) && (std::isnan(b) || a < b); };
  std::ranges::sort(intervals, [&](const Interval& a, const Interval& b) {
    if (a.from != b.from || a.to != b.to) return std::pair(a.from, a.to) < std::pair(b.from, b.to);
    return std::ranges::lexicographical_compare(a.grades, b.grades, less);
  });
}

class HoleChecker {
 public:
  HoleChecker(const std::string& name, std::vector<Problem>& problems)
      : name_(name), problems_(problems) {}

  std::optional<Hole> check(Records records) {
    const std::vector<DrillTables::Collar>& collars = records.collars;
    double top = kInfinity;
    double bottom = -kInfinity;
    for (const Interval& interval : records.intervals) {
      top = std::fmin(top, interval.from);
      bottom = std::fmax(bottom, interval.to);
    }
    if (collars.empty() || std::isnan(length(collars.front().at))) {
      note("missing collar", top, bottom,
           i18n("The hole has no collar coordinates and is left out."));
      return std::nullopt;
    }
    if (collars.size() > 1) {
      const bool agree = std::ranges::all_of(
          collars, [&](const auto& other) { return other.at == collars[0].at; });
      note("repeated collar", 0, 0,
           agree ? i18n("The copies agree, and one is used.")
                 : i18n("The copies differ, so the hole is left out."));
      if (!agree) return std::nullopt;
    }
    if (records.intervals.empty()) {
      note("no assays", kNoValue, kNoValue, i18n("The hole has no intervals."));
      return std::nullopt;
    }
    std::vector<Station> stations = usableStations(std::move(records.stations));
    if (collars.front().direction && (stations.empty() || stations.front().depth > 0)) {
      const std::vector<Station> start = usableStations({*collars.front().direction});
      stations.insert(stations.begin(), start.begin(), start.end());
    }
    if (stations.empty()) note("no survey", top, bottom, i18n("The hole is taken as vertical."));
    return Hole{name_, Trace(collars.front().at, stations),
                usableIntervals(std::move(records.intervals))};
  }

  void note(const char* kind, double from, double to, std::string action) {
    const auto finite = [](double depth) { return std::isfinite(depth) ? depth : kNoValue; };
    problems_.push_back({kind, name_, finite(from), finite(to), std::move(action)});
  }

 private:
  std::vector<Station> usableStations(std::vector<Station> stations) {
    std::vector<Station> kept;
    for (Station& station : stations) {
      if (std::abs(station.dip) == 90 && std::isnan(station.azimuth)) station.azimuth = 0;
      if (station.depth >= 0 && std::abs(station.dip) <= 90 && std::abs(station.azimuth) <= 360) {
        kept.push_back(station);
      } else {
        note("bad survey", station.depth, station.depth,
             i18n("Its depth, azimuth or dip is missing or impossible, so it is left out."));
      }
    }
    std::ranges::sort(kept, {}, [](const Station& one) {
      return std::array{one.depth, one.azimuth, one.dip};
    });
    stations.clear();
    for (const Station& station : kept) {
      const Station* last = stations.empty() ? nullptr : &stations.back();
      if (last != nullptr && last->depth == station.depth) {
        note("repeated survey", station.depth, station.depth, i18n("One of the copies is used."));
        continue;
      }
      if (last != nullptr &&
          dot(plunging(last->azimuth, last->dip), plunging(station.azimuth, station.dip)) < 0.7) {
        note("sharp bend", last->depth, station.depth,
             i18n("The hole turns by more than 45 degrees; it is used as it is."));
      }
      stations.push_back(station);
    }
    return stations;
  }

  std::vector<Interval> usableIntervals(std::vector<Interval> all) {
    std::erase_if(all, [&](const Interval& one) {
      if (one.from >= 0 && one.to > one.from) return false;
      if (one.to < one.from) {
        note("reversed interval", one.from, one.to,
             i18n("It ends before it starts, and is left out."));
      } else {
        note("bad interval", one.from, one.to,
             i18n("A depth is missing or negative, or it has no length, so it is left out."));
      }
      return true;
    });
    sortByDepth(all);
    double reached = all.empty() ? 0 : all.front().from;
    for (const Interval& one : all) {
      if (one.from > reached + kTouching)
        note("gap", reached, one.from, i18n("It is taken as unsampled."));
      if (one.from < reached - kTouching) {
        note("overlap", one.from, std::min(one.to, reached),
             i18n("The assay that starts first is used there."));
      }
      reached = std::max(reached, one.to);
    }
    return withoutOverlaps(std::move(all));
  }

  /// Assays claim their lengths first, in order; blank rows get what is left.
  static std::vector<Interval> withoutOverlaps(std::vector<Interval> all) {
    std::vector<Interval> assayed;
    std::vector<Interval> blank;
    for (Interval& one : all) {
      std::vector<Interval>& kept = one.isAssayed() ? assayed : blank;
      if (!kept.empty()) one.from = std::max(one.from, kept.back().to);
      if (one.to > one.from) kept.push_back(std::move(one));
    }
    all = assayed;
    for (Interval& one : blank) {
      for (auto next = std::ranges::upper_bound(assayed, one.from, {}, &Interval::to);
           next != assayed.end() && next->from < one.to; ++next) {
        if (next->from > one.from) all.emplace_back(one).to = next->from;
        one.from = next->to;
      }
      if (one.to > one.from) all.push_back(std::move(one));
    }
    sortByDepth(all);
    return all;
  }

  const std::string& name_;
  std::vector<Problem>& problems_;
};

}  // namespace

DrillDatabase DrillDatabase::of(const DrillTables& tables) {
  DrillDatabase database;
  std::map<std::string, Records> records;
  for (const DrillTables::Collar& collar : tables.collars) {
    if (!collar.hole.empty()) records[collar.hole].collars.push_back(collar);
  }
  std::multimap<std::string, std::string> looseIds;
  for (const auto& [name, own] : records) looseIds.emplace(looseId(name), name);
  std::map<std::string, Records*> known;
  const auto recordsOf = [&](const std::string& name) -> Records& {
    Records*& found = known[name];
    if (found != nullptr) return *found;
    if (!name.empty() && !records.contains(name) && looseIds.count(looseId(name)) == 1) {
      const std::string& collar = looseIds.find(looseId(name))->second;
      HoleChecker(name, database.problems)
          .note("similar id", kNoValue, kNoValue, i18n("It is taken to be the hole '%1'.", collar));
      return *(found = &records[collar]);
    }
    return *(found = &records[name]);
  };
  for (const auto& [name, station] : tables.surveys) recordsOf(name).stations.push_back(station);
  for (const auto& [name, interval] : tables.assays) recordsOf(name).intervals.push_back(interval);
  for (auto& [name, own] : records) {
    std::optional<Hole> hole = HoleChecker(name, database.problems).check(std::move(own));
    if (hole && !hole->intervals.empty()) database.holes.push_back(std::move(*hole));
  }
  return database;
}

}  // namespace orestat
