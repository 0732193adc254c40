#pragma once

#include <memory>
#include <span>
#include <vector>

#include "geostat/geometry/point_index.h"
#include "geostat/search/search_options.h"
#include "geostat/search/target.h"
#include "geostat/simd/kernels.h"
#include "geostat/structure/fabric.h"

namespace orestat {

struct Neighbours {
  /// Indices of samples, variable by variable and nearest first; in the samples' own order when
  /// the search takes them all. Empty when there are too few.
  std::vector<std::uint32_t> indices;
  /// From 1.
  int pass = 1;
};

/// Finds each target's neighbours. Copies share the trees but not the scratch space, so use
/// one for each thread. Distances follow the samples' trend lines, and a sample that a fault parts
/// from the whole of a target is farther by a detour.
class NeighbourSearch {
 public:
  NeighbourSearch(SharedSamples samples, SearchOptions options);

  /// Quickest when each half of the targets, and each half of that, lies close together.
  void find(std::span<const Target> targets, std::span<Neighbours> found);

 private:
  /// The samples of one variable, in the space where the search ellipse is a circle.
  struct Variable {
    std::uint32_t first;
    std::size_t wanted;
    std::shared_ptr<const PointIndex> index;
  };

  [[nodiscard]] Point inEllipse(Point place) const;
  void findAll(const Target& target, Neighbours& found) const;
  void findForGroup(const Variable& variable, std::span<const Point> queries,
                    std::span<Neighbours> found);
  void gatherCandidates(const Variable& variable);
  void findWithQuotas(const Variable& variable, Point query, int leftOut, Neighbours& found);
  void findAmongFaults(const Target& target, Point query, bool isFoundPlainly, Neighbours& found);
  void accept(const Variable& variable, std::span<const std::int64_t> keys,
              Neighbours& found) const;

  SharedSamples samples_;
  const Fabric* fabric_;
  SearchOptions options_;
  Metric metric_;
  Point origin_;
  double reach_;
  bool takesAll_;
  std::vector<Variable> variables_;
  /// Of the samples; null without faults.
  std::shared_ptr<const Places> amongFaults_;

  std::vector<Point> queries_;
  std::vector<std::uint32_t> nearby_;
  simd::Candidates candidates_;
  std::vector<std::int64_t> scratch_;
  std::vector<std::int64_t> keys_;
  /// The points of the target that is being searched for among faults.
  Places target_;
  std::vector<std::int64_t> beyondFaults_;
};

}  // namespace orestat
