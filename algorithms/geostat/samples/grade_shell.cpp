#include "geostat/samples/grade_shell.h"

#include "geostat/geometry/delaunay.h"
#include "geostat/geometry/point_index.h"
#include "geostat/geometry/shapes.h"

namespace orestat {

GradeShell gradeShell(std::span<const Sample> samples, double cutoff, const Polygon& ground,
                      const Monitor& monitor) {
  // Four far corners close every sample's cell, and are nearest to none of the ground.
  std::vector<Point> points = locationsOf(samples);
  Box bounds = ground.bounds();
  bounds.include(boundsOf(samples));
  const Ring corners = Polygon::of(bounds.grown(bounds.diagonal())).rings.front();
  points.insert(points.end(), corners.begin(), corners.end());
  const Delaunay delaunay(points);
  monitor.stopIfCancelled();

  std::vector<bool> isOre(points.size(), false);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    isOre[i] = samples[i].thickness > 0 && isAbove(samples[i].value, cutoff);
  }
  std::vector<std::vector<Point>> cellCorners(points.size());
  for (const Delaunay::Triangle& triangle : delaunay.triangles) {
    for (const std::uint32_t corner : triangle.corners) {
      if (isOre[corner]) cellCorners[corner].push_back(triangle.centre);
    }
  }
  std::vector<bool> besideOre(points.size(), false);
  for (const auto& [from, to] : delaunay.edges) {
    if (isOre[from] && isOre[to]) besideOre[from] = besideOre[to] = true;
  }

  GradeShell shell;
  std::vector<Polygon> cells;
  for (const std::uint32_t i : PointIndex(points, &monitor).spatialOrder(0)) {
    if (!isOre[i]) continue;
    monitor.stopIfCancelled();
    ++shell.oreSamples;
    if (!besideOre[i]) ++shell.loneOreSamples;
    cells.push_back(hullAround(cellCorners[i], 0));
  }
  const Polygon nearestToOre = uniteMany(std::move(cells), monitor);
  shell.ore = intersect(ground, nearestToOre);
  shell.waste = subtract(ground, nearestToOre);
  return shell;
}

}  // namespace orestat
