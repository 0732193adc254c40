#include "geostat/samples/strays.h"

#include <map>
#include <set>

#include "geostat/geometry/point_index.h"

namespace orestat {
namespace {

constexpr std::size_t kFewestOthers = 3;
constexpr std::size_t kFewestInPatch = 5;
/// Strays are at most this share of the holes.
constexpr double kMostStrays = 0.25;
/// No second patch of one deposit lies this many times the first one's extent away.
constexpr double kBeyondAnyPatch = 1000;

/// How many times their extent a stray lies from the others. A few holes show little of the
/// ground that is being drilled, so the next may well be far from them.
double strayRatio(std::size_t others) { return others < 8 ? 100 : 5; }

Box boundsOfPoints(std::span<const Point> points) {
  Box box;
  for (const Point point : points) box.include(point);
  return box;
}

double ratioOfDistance(const Box& box, Point place) {
  return std::sqrt(box.squaredDistanceTo(place)) / box.diagonal();
}

/// Whether (0, 0) is a blank that was stored as zeros, not a node of a local grid.
bool isOriginApart(const std::vector<Point>& others) {
  constexpr double kSpacings = 10;
  if (others.size() < kFewestOthers || boundsOfPoints(others).contains({})) return false;
  Samples samples;
  double nearest = kInfinity;
  for (const Point place : others) {
    samples.push_back({place});
    nearest = std::min(nearest, length(place));
  }
  return nearest > kSpacings * typicalSpacing(samples) &&
         nearest > boundsOfPoints(others).diagonal() / 4;
}

/// Moves the main body of the places to the front, and returns its size: the fewest places around
/// the median that hold most of them and have a wide empty belt all round.
std::size_t partitionMainBody(std::vector<Point>& places) {
  Point centre;
  for (const auto axis : {&Point::x, &Point::y}) {
    const auto middle = places.begin() + std::ssize(places) / 2;
    std::ranges::nth_element(places, middle, {}, axis);
    centre.*axis = (*middle).*axis;
  }
  std::ranges::sort(places, {}, [&](Point place) { return squaredLength(place - centre); });
  Box body;
  for (std::size_t count = 0; count < places.size(); ++count) {
    if (count >= kFewestOthers && 2 * count > places.size() &&
        ratioOfDistance(body, places[count]) > strayRatio(count)) {
      return count;
    }
    body.include(places[count]);
  }
  return places.size();
}

/// Of the places far from the main body, those that are not part of a second patch of drilling.
std::vector<Point> withoutPatches(std::span<const Sample> samples, std::span<const Point> body,
                                  const std::set<Point>& far) {
  Box rest = boundsOfPoints(body);
  const Box main = rest;
  // One place for each hole, so that the samples down one misplaced hole make no patch.
  std::map<int, Point> firstOfHole;
  std::set<Point> collars;
  for (const Sample& sample : samples) {
    if (sample.hole == kNone) {
      collars.insert(sample.at);
    } else {
      Point& first = firstOfHole.try_emplace(sample.hole, sample.at).first->second;
      first = std::min(first, sample.at, std::less());
    }
  }
  for (const auto& [hole, first] : firstOfHole) collars.insert(first);
  const std::size_t holes = collars.size();
  std::erase_if(collars, [&](Point collar) { return !far.contains(collar); });
  const PointIndex index({collars.begin(), collars.end()});
  const bool mayBeMisplaced = share(collars.size(), holes) <= kMostStrays;
  std::vector<Point> strays;
  for (const Point place : far) {
    const auto nearest = index.nearest(place, kFewestInPatch);
    const bool inPatch = nearest.size() == kFewestInPatch &&
                         nearest.back().squaredDistance < main.squaredDistanceTo(place);
    const bool isMisplaced = ratioOfDistance(main, {place.y, place.x}) < 1 ||
                             ratioOfDistance(main, place) > kBeyondAnyPatch;
    if (inPatch && !(mayBeMisplaced && isMisplaced)) {
      rest.include(place);
    } else {
      strays.push_back(place);
    }
  }
  std::erase_if(
      strays, [&](Point place) { return ratioOfDistance(rest, place) <= strayRatio(body.size()); });
  const auto strayHoles =
      std::ranges::count_if(strays, [&](Point place) { return collars.contains(place); });
  if (share(strayHoles, holes) > kMostStrays) strays.clear();
  return strays;
}

}  // namespace

std::vector<bool> findStrays(std::span<const Sample> samples) {
  std::vector<Point> places = locationsOf(samples);
  std::sort(places.begin(), places.end());
  places.erase(std::unique(places.begin(), places.end()), places.end());
  const bool hasOrigin = std::erase(places, Point{}) > 0;

  std::set<Point> strays;
  const std::size_t body = places.empty() ? 0 : partitionMainBody(places);
  if (body < places.size()) {
    const std::vector<Point> found = withoutPatches(samples, std::span(places).first(body),
                                                    {places.begin() + body, places.end()});
    strays.insert(found.begin(), found.end());
  }
  if (hasOrigin) {
    std::erase_if(places, [&](Point place) { return strays.contains(place); });
    std::sort(places.begin(), places.end());
    if (isOriginApart(places)) strays.insert(Point{});
  }
  std::vector<bool> isStray(samples.size(), false);
  for (std::size_t i = 0; i < samples.size(); ++i) isStray[i] = strays.contains(samples[i].at);
  return isStray;
}

}  // namespace orestat
