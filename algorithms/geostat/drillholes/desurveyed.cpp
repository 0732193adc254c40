#include "geostat/drillholes/desurveyed.h"

#include <map>
#include <tuple>

#include "geostat/base/error.h"
#include "geostat/base/quantile.h"

namespace orestat {
namespace {

using Assays = std::vector<std::pair<std::string, Interval>>;

/// Each hole's rows that have a place.
std::map<std::string, std::vector<std::size_t>> rowsByHole(const Assays& assays,
                                                           std::span<const Point3> places) {
  std::map<std::string, std::vector<std::size_t>> holes;
  for (std::size_t row = 0; row < assays.size(); ++row) {
    if (!std::isnan(length(places[row]))) holes[assays[row].first].push_back(row);
  }
  return holes;
}

double medianOf(std::vector<double> values) {
  return values.empty() ? kNoValue : quantileOf(std::move(values), 0.5);
}

/// From the higher of the hole's two ends to the other, however flat it lies.
void sortAlongHole(std::vector<std::size_t>& rows, std::span<const Point3> middles) {
  const auto height = [&](std::size_t row) {
    return std::tuple(middles[row].z, middles[row].x, middles[row].y);
  };
  std::ranges::sort(rows, std::greater(), height);
  const auto farthestFrom = [&](std::size_t start) {
    return std::ranges::max(rows, {},
                            [&](std::size_t row) { return length(middles[row] - middles[start]); });
  };
  const std::size_t end = farthestFrom(rows.front());
  const Point3 top = middles[std::ranges::max(end, farthestFrom(end), {}, height)];
  std::ranges::stable_sort(rows, {}, [&](std::size_t row) { return length(middles[row] - top); });
}

}  // namespace

std::optional<bool> repeatsCollars(const Assays& assays, std::span<const Point3> places) {
  std::size_t fixed = 0;
  std::size_t moving = 0;
  for (const auto& [name, rows] : rowsByHole(assays, places)) {
    const auto depth = [&](std::size_t row) { return assays[row].second.from; };
    const auto [top, bottom] = std::ranges::minmax(rows, {}, depth);
    if (depth(top) < depth(bottom)) ++(places[top] == places[bottom] ? fixed : moving);
  }
  return fixed + moving == 0 ? std::nullopt : std::optional(fixed > moving);
}

void measureDepths(Assays& assays, std::span<const Point3> middles,
                   std::span<const double> lengths) {
  auto holes = rowsByHole(assays, middles);
  std::vector<double> steps;
  for (auto& [name, rows] : holes) {
    sortAlongHole(rows, middles);
    for (std::size_t i = 1; i < rows.size(); ++i)
      steps.push_back(length(middles[rows[i]] - middles[rows[i - 1]]));
  }
  std::erase(steps, 0.0);
  const double usual = medianOf(std::move(steps));
  for (auto& [name, row] : assays) row.from = row.to = kNoValue;
  for (const auto& [name, rows] : holes) {
    const auto lengthOf = [&](std::size_t row) { return lengths.empty() ? usual : lengths[row]; };
    std::optional<std::size_t> last;
    for (const std::size_t row : rows) {
      const double own = lengthOf(row);
      if (!(own > 0)) continue;
      double from = 0;
      if (last) {
        const Interval& above = assays[*last].second;
        const double gap = length(middles[row] - middles[*last]) - (above.length() + own) / 2;
        // Coordinates are rounded, which must not open gaps between samples that touch.
        from = above.to + (std::abs(gap) < 0.25 * std::min(own, above.length()) ? 0 : gap);
      }
      assays[row].second.from = from;
      assays[row].second.to = from + own;
      last = row;
    }
  }
}

std::vector<DrillTables::Collar> collarsThrough(const Assays& assays,
                                                std::span<const Point3> middles) {
  std::vector<DrillTables::Collar> collars;
  std::vector<double> stretches;
  for (const auto& [name, rows] : rowsByHole(assays, middles)) {
    std::vector<Waypoint> path;
    for (const std::size_t row : rows) {
      const Interval& one = assays[row].second;
      if (one.from >= 0 && one.to > one.from)
        path.push_back({(one.from + one.to) / 2, middles[row]});
    }
    if (path.empty()) continue;
    std::ranges::sort(path, {}, [](const Waypoint& one) {
      return std::tuple(one.depth, one.at.x, one.at.y, one.at.z);
    });
    const auto repeats =
        std::unique(path.begin(), path.end(), [](const Waypoint& a, const Waypoint& b) {
          return b.depth - a.depth < kTouching || a.at == b.at;
        });
    path.erase(repeats, path.end());
    double travelled = 0;
    for (std::size_t i = 1; i < path.size(); ++i) travelled += length(path[i].at - path[i - 1].at);
    if (path.size() > 1) stretches.push_back(travelled / (path.back().depth - path.front().depth));
    const Point3 collar = Trace::through(path).at(0);
    collars.push_back({.hole = name, .at = collar, .path = std::move(path)});
  }
  if (const double stretch = medianOf(std::move(stretches)); std::abs(stretch - 1) > 0.2) {
    throw Error(
        i18n("The samples lie %1 times as far apart as their depths or lengths say. Check their "
             "units, and that X_FIELD, Y_FIELD and Z_FIELD are the middle of each sample; or give "
             "COLLARS.",
             roundToDigits(stretch, 3)));
  }
  return collars;
}

}  // namespace orestat
