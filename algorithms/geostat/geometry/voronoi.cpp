#include "geostat/geometry/voronoi.h"

#include "geostat/base/parallel.h"
#include "geostat/geometry/point_index.h"
#include "geostat/geometry/rank_key.h"

namespace orestat {
namespace {

/// Cuts away what lies nearer to `rival` than to `site`, and says whether anything did.
bool cut(Ring& ring, Point site, Point rival) {
  const Point step = rival - site;
  const auto side = [&](Point corner) {
    return squaredLength(step) / 2 - dot(corner - site, step);
  };
  if (std::ranges::all_of(ring, [&](Point corner) { return side(corner) >= 0; })) return false;
  ring = clipRing(ring, side, [](Point&) {});
  return true;
}

/// A site's cell within the frame.
struct Cell {
  Box bounds;
  /// The sites that cut it.
  std::vector<Point> rivals;
};

Cell cellOf(const PointIndex& index, Point site, const Box& frame) {
  Polygon cell = Polygon::of(frame);
  Ring& corners = cell.rings.front();
  const auto mayHoldRival = [&](const Box& box) {
    return std::ranges::any_of(corners, [&](Point corner) {
      return box.squaredDistanceTo(corner) <= squaredLength(corner - site);
    });
  };
  std::vector<Point> rivals;
  index.walkOutwards(site, mayHoldRival, [&](std::int64_t key) {
    const Point rival = index.points()[indexOfKey(key)];
    if (cut(corners, site, rival)) rivals.push_back(rival);
    return !corners.empty();
  });
  return {cell.bounds(), std::move(rivals)};
}

double areaOf(const Cell& cell, Point site, const Polygon& within) {
  if (cell.bounds.empty()) return 0;
  Polygon part = within.clipped(cell.bounds);
  for (Ring& ring : part.rings) {
    for (const Point rival : cell.rivals) cut(ring, site, rival);
  }
  return std::max(part.area(), 0.0);
}

}  // namespace

std::vector<double> voronoiAreas(const std::vector<Point>& points, const Polygon& within,
                                 Monitor& monitor) {
  // Corners lose precision far from the origin.
  const Point origin = points.front();
  std::vector<Point> sites(points.size());
  std::ranges::transform(points, sites.begin(), [&](Point point) { return point - origin; });
  Polygon area = within;
  for (Ring& ring : area.rings) {
    for (Point& corner : ring) corner = corner - origin;
  }
  const Box frame = area.bounds();
  const PointIndex index(std::move(sites), &monitor);
  std::vector<double> areas(points.size());
  const std::vector<std::uint32_t> order = index.spatialOrder(0);
  parallelChunks(points.size(), 64, monitor, [&](std::size_t begin, std::size_t end) {
    std::vector<Cell> cells;
    Box around;
    for (std::size_t i = begin; i < end; ++i)
      around.include(cells.emplace_back(cellOf(index, index.points()[order[i]], frame)).bounds);
    if (around.empty()) return;
    // An outline may have thousands of corners, of which few lie near these cells.
    const Polygon nearby = area.clipped(around);
    for (std::size_t i = begin; i < end; ++i)
      areas[order[i]] = areaOf(cells[i - begin], index.points()[order[i]], nearby);
  });
  return areas;
}

}  // namespace orestat
