#pragma once

#include "geostat/geometry/polygon.h"
#include "geostat/samples/samples.h"

// Each method takes tidy samples of one variable and gives weights with a mean of one.
namespace orestat {

/// The ground that the samples stand for: drilledGround's area, which may have bays, gaps and
/// several parts. It is never empty.
Polygon outlineOf(std::span<const Sample> samples, const Monitor& monitor = Monitor());

/// The convex hull of the samples, grown by half of `spacing`.
Polygon convexOutlineOf(std::span<const Sample> samples, double spacing);

/// By the areas of the Voronoi cells inside `area`.
std::vector<double> polygonalWeights(std::span<const Sample> samples, const Polygon& area,
                                     Monitor& monitor);

/// Samples in one cell share its weight; averaged over shifted origins.
std::vector<double> cellWeights(std::span<const Sample> samples, double cellSize,
                                const Monitor& monitor);

struct CellSweep {
  std::vector<double> sizes;
  std::vector<double> means;
  double chosen = 0;
};

/// Chooses the size that gives the lowest mean if the clusters are rich, else the highest.
CellSweep sweepCellSizes(std::span<const Sample> samples, Monitor& monitor);

/// The count of samples that an even spread over `area` would put near each one, over the count
/// found. `radius` is the variogram's range.
std::vector<double> clusterWeights(std::span<const Sample> samples, double radius, double area,
                                   Monitor& monitor);

/// The variogram's range where it has one (0 if not), within what the samples can show.
double clusterRadiusFor(std::span<const Sample> samples, double range);

Samples withWeights(Samples samples, std::span<const double> weights);

/// The weights used wherever none are given: each sample's polygon of influence within the drilled
/// ground, including that between scout holes. `limit`, if not empty, is the area reported, and a
/// sample that stands for none of it gets a weight of 0. So many samples that polygons would be
/// slow are declustered by cells.
Samples declustered(Samples samples, const Polygon& limit, Monitor& monitor);

}  // namespace orestat
