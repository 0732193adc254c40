#include "geostat/samples/drilled_ground.h"

#include <map>
#include <set>

#include "geostat/base/parallel.h"
#include "geostat/geometry/margin.h"
#include "geostat/geometry/point_index.h"

// A triangle's span is the diameter of the empty circle through its three holes. In a square
// pattern it is the diagonal, and between fences it is about the distance from fence to fence.
namespace orestat {
namespace {

/// A triangle of more than this times the usual span is undrilled. One missing row or fence stays
/// below it, and two missing rows go above it.
constexpr double kBay = 2.2;
/// The same for a gap with drilling all round it, which a random pattern leaves by chance.
constexpr double kEnclosedGap = 3.3;
/// Two holes with no triangle between them are joined up to this many spacings apart.
constexpr double kLink = 2;
/// A wide pattern counts as drilled if it has half the holes, or this many.
constexpr std::size_t kPatternHoles = 50;
/// The holes that show what is usual around one.
constexpr std::size_t kNeighbours = 12;

double quantileOf(std::vector<double> values, double p) {
  const auto at = values.begin() + static_cast<std::ptrdiff_t>(p * real(values.size() - 1));
  std::ranges::nth_element(values, at);
  return *at;
}

void forEachHole(std::size_t count, const Monitor& monitor,
                 const std::function<void(std::size_t)>& visit) {
  Silent silent(monitor);
  parallelChunks(count, 1024, silent, [&](std::size_t begin, std::size_t end) {
    for (std::size_t hole = begin; hole < end; ++hole) visit(hole);
  });
}

/// Keeps the first of the places in each square of a lattice.
std::vector<Point> oneInEachSquare(std::vector<Point> places, Point origin, double side) {
  std::set<Point> squares;
  std::erase_if(places, [&](Point place) {
    const Point scaled = (1 / side) * (place - origin);
    return !squares.insert({std::round(scaled.x), std::round(scaled.y)}).second;
  });
  return places;
}

/// The samples down one hole say nothing of the drill spacing, so each hole keeps only those that
/// are half the usual distance between holes apart.
std::vector<Point> thinnedAlongHoles(std::span<const Sample> samples) {
  constexpr std::size_t kFewestHoles = 8;
  std::vector<Point> places;
  std::map<int, std::vector<Point>> holes;
  for (const Sample& sample : samples) {
    (sample.hole == kNone ? places : holes[sample.hole]).push_back(sample.at);
  }
  if (holes.size() < kFewestHoles || holes.size() + places.size() == samples.size()) {
    return locationsOf(samples);
  }
  std::vector<Point> middles;
  for (auto& [hole, trace] : holes) {
    std::sort(trace.begin(), trace.end());
    middles.push_back(trace[trace.size() / 2]);
  }
  const PointIndex index(middles);
  std::vector<double> distances;
  for (const Point middle : middles) {
    distances.push_back(std::sqrt(index.nearest(middle, 3).back().squaredDistance));
  }
  const double step = quantileOf(distances, 0.5) / 2;
  for (const auto& [hole, trace] : holes) {
    places.push_back(trace.front());
    for (const Point place : trace) {
      if (length(place - places.back()) > step) places.push_back(place);
    }
  }
  return places;
}

/// Distinct and in order, and few enough to triangulate within the time that a cancel may take.
std::vector<Point> placesOf(std::span<const Sample> samples, const Monitor& monitor) {
  constexpr std::size_t kMostPlaces = 150000;
  std::vector<Point> places = thinnedAlongHoles(samples);
  std::sort(places.begin(), places.end());
  const Box bounds = boundsOf(samples);
  places = oneInEachSquare(std::move(places), bounds.low, 4 * Delaunay::resolution(bounds));
  if (places.size() <= kMostPlaces) return places;
  double side = typicalSpacing(samples);
  if (!(side > 0)) side = bounds.diagonal() / real(kMostPlaces);
  while (places.size() > kMostPlaces) {
    monitor.stopIfCancelled();
    side *= 1.5;
    places = oneInEachSquare(std::move(places), bounds.low, side);
  }
  return places;
}

/// Measures the pattern around each hole, from the holes that are among its nearest and have it
/// among theirs. So a close cluster does not speak for the wide holes beside it.
class LocalPattern {
 public:
  LocalPattern(const std::vector<Point>& places, const Delaunay& delaunay, const Monitor& monitor)
      : delaunay_(delaunay), trianglesAt_(places.size()), nearest_(places.size()) {
    for (std::uint32_t t = 0; t < delaunay.triangles.size(); ++t) {
      for (const std::uint32_t corner : delaunay.triangles[t].corners) {
        trianglesAt_[corner].push_back(t);
      }
    }
    const PointIndex index(places, &monitor);
    forEachHole(places.size(), monitor, [&](std::size_t hole) {
      nearest_[hole] = index.nearest(places[hole], kNeighbours + 1);
    });
  }

  /// The span of the triangles around a hole, leaning to the small ones because a hole at the edge
  /// of a patch also has triangles that reach across to the next.
  [[nodiscard]] double usualSpan(std::size_t hole) const {
    std::vector<double> spans;
    forEachPeer(hole, [&](std::uint32_t peer) {
      for (const std::uint32_t t : trianglesAt_[peer]) {
        spans.push_back(delaunay_.triangles[t].diameter);
      }
    });
    // Lines of holes are fences of one pattern only up to some 30 times their holes' spacing.
    const double widestFences = 10 * distanceToNeighbour(hole, 5);
    return spans.empty() ? 0 : std::min(quantileOf(std::move(spans), 0.4), widestFences);
  }

  /// The side of the square that each hole has to itself among the drilled triangles, or along a
  /// line of holes the distance between them.
  [[nodiscard]] double spacing(std::size_t hole, const std::vector<bool>& drilled) const {
    std::vector<double> distances;
    double area = 0;
    double count = 0;
    forEachPeer(hole, [&](std::uint32_t peer) {
      distances.push_back(distanceToNeighbour(peer, 1));
      for (const std::uint32_t t : trianglesAt_[peer]) {
        if (!drilled[t]) continue;
        area += delaunay_.triangles[t].area;
        ++count;
      }
    });
    return std::max(count > 0 ? std::sqrt(2 * area / count) : 0, quantileOf(distances, 0.5));
  }

 private:
  [[nodiscard]] double distanceToNeighbour(std::size_t hole, std::size_t rank) const {
    return std::sqrt(nearest_[hole][std::min(rank, nearest_[hole].size() - 1)].squaredDistance);
  }

  /// The hole itself is one of its peers.
  template <typename Visit>
  void forEachPeer(std::size_t hole, Visit visit) const {
    for (const PointIndex::Hit& hit : nearest_[hole]) {
      const double reach = nearest_[hit.index].back().squaredDistance;
      if (hit.squaredDistance <= reach * (1 + 1e-6)) visit(hit.index);
    }
  }

  const Delaunay& delaunay_;
  std::vector<std::vector<std::uint32_t>> trianglesAt_;
  std::vector<std::vector<PointIndex::Hit>> nearest_;
};

/// Undrilled ground spreads from the outside, and from any large gap, through the wide triangles.
std::vector<bool> drilledTriangles(const Delaunay& delaunay,
                                   const std::vector<double>& usualSpans) {
  const auto isWiderThan = [&](std::size_t t, double times) {
    const Delaunay::Triangle& triangle = delaunay.triangles[t];
    return std::ranges::none_of(triangle.corners, [&](std::uint32_t corner) {
      return triangle.diameter <= times * usualSpans[corner];
    });
  };
  std::vector<std::uint32_t> reached;
  for (std::uint32_t t = 0; t < delaunay.triangles.size(); ++t) {
    const bool isOuter =
        std::ranges::count(delaunay.triangles[t].neighbours, Delaunay::kOutside) > 0;
    if (isOuter || isWiderThan(t, kEnclosedGap)) reached.push_back(t);
  }
  std::vector<bool> drilled(delaunay.triangles.size(), true);
  while (!reached.empty()) {
    const std::uint32_t t = reached.back();
    reached.pop_back();
    if (t == Delaunay::kOutside || !drilled[t] || !isWiderThan(t, kBay)) continue;
    drilled[t] = false;
    const auto& neighbours = delaunay.triangles[t].neighbours;
    reached.insert(reached.end(), neighbours.begin(), neighbours.end());
  }
  return drilled;
}

DrilledGround groundAround(const std::vector<Point>& places, const GroundOptions& options,
                           const Monitor& monitor) {
  const Delaunay delaunay(places);
  const LocalPattern pattern(places, delaunay, monitor);
  const auto atEachHole = [&](const auto& measure) {
    std::vector<double> values(places.size());
    forEachHole(places.size(), monitor,
                [&](std::size_t hole) { values[hole] = roundToDigits(measure(hole), 6); });
    return values;
  };
  const auto limitScouts = [&](std::vector<double>& values) {
    const double limit = options.joinsScouts ? kInfinity : widestPattern(values);
    for (double& value : values) value = std::min(value, limit);
  };

  std::vector<double> usualSpans = atEachHole([&](std::size_t hole) {
    return options.spacing ? std::sqrt(2.0) * *options.spacing : pattern.usualSpan(hole);
  });
  limitScouts(usualSpans);
  DelaunayParts drilled{drilledTriangles(delaunay, usualSpans), {}};

  std::vector<double> spacings = atEachHole([&](std::size_t hole) {
    if (options.spacing) return *options.spacing;
    return places.size() > 1 ? pattern.spacing(hole, drilled.triangles) : 1;
  });
  limitScouts(spacings);

  std::vector<bool> inTriangle(places.size(), false);
  for (std::size_t t = 0; t < drilled.triangles.size(); ++t) {
    if (!drilled.triangles[t]) continue;
    for (const std::uint32_t corner : delaunay.triangles[t].corners) inTriangle[corner] = true;
  }
  std::vector<bool> joined = inTriangle;
  for (const auto& [from, to] : delaunay.edges) {
    if (inTriangle[from] && inTriangle[to]) continue;
    if (length(places[to] - places[from]) > kLink * std::max(spacings[from], spacings[to]))
      continue;
    drilled.edges.push_back({from, to});
    joined[from] = joined[to] = true;
  }

  std::vector<double> margins = spacings;
  for (double& margin : margins) margin /= 2;
  return {withMargins(places, delaunay, drilled, margins, monitor), std::ranges::max(spacings),
          static_cast<std::size_t>(std::count(joined.begin(), joined.end(), false))};
}

/// Samples without hole ids may come in nests, as the composites of near-vertical holes do. If most
/// places lie in a dozen or more specks of ground that are minute beside the distance between them,
/// this gives the places with one for each speck. Otherwise it gives nothing.
std::vector<Point> oneInEachNest(const std::vector<Point>& places, const Polygon& ground) {
  constexpr std::size_t kFewestNests = 12;
  constexpr double kMinute = 1.0 / 20;
  std::vector<Box> parts;
  std::vector<Point> centres;
  for (const Ring& ring : ground.rings) {
    if (signedArea(ring) < 0) continue;
    centres.push_back(parts.emplace_back(Polygon{{ring}}.bounds()).centre());
  }
  if (parts.size() < kFewestNests) return {};
  const PointIndex index(centres);
  std::vector<double> distances;
  for (const Point centre : centres) {
    distances.push_back(std::sqrt(index.nearest(centre, 3).back().squaredDistance));
  }
  const double widest = kMinute * quantileOf(distances, 0.5);
  std::set<Point> merged;
  for (const Point place : places) {
    const Box& part = parts[index.nearest(place, 1).front().index];
    const bool inNest = part.contains(place) && std::max(part.width(), part.height()) < widest;
    merged.insert(inNest ? part.centre() : place);
  }
  if (2 * merged.size() > places.size()) return {};
  return {merged.begin(), merged.end()};
}

}  // namespace

double widestPattern(std::vector<double> values) {
  std::ranges::sort(values, std::greater());
  const auto reachedBy = [&](std::size_t holes) { return values[std::min(holes, kPatternHoles)]; };
  // The wider holes of an irregular pattern belong to it, up to twice its median spacing.
  return std::min(reachedBy(values.size() / 3), 2 * reachedBy(values.size() / 2));
}

DrilledGround drilledGround(std::span<const Sample> samples, const GroundOptions& options,
                            const Monitor& monitor) {
  const std::vector<Point> places = placesOf(samples, monitor);
  DrilledGround ground = groundAround(places, options, monitor);
  if (options.spacing) return ground;
  const std::vector<Point> nests = oneInEachNest(places, ground.area);
  return nests.empty() ? ground : groundAround(nests, options, monitor);
}

}  // namespace orestat
