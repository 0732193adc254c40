#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/geometry/point.h"

namespace orestat {

/// A k-d tree (nanoflann) that any number of threads may query.
class PointIndex {
 public:
  struct Hit {
    std::uint32_t index;
    double squaredDistance;
  };

  /// With a monitor, building it can be cancelled.
  explicit PointIndex(std::vector<Point> points, const Monitor* monitor = nullptr);
  PointIndex(const PointIndex&) = delete;
  PointIndex& operator=(const PointIndex&) = delete;
  ~PointIndex();

  [[nodiscard]] const std::vector<Point>& points() const;

  /// The indices from `first` on, in an order that keeps close points together.
  [[nodiscard]] std::vector<std::uint32_t> spatialOrder(std::size_t first) const;

  /// The nearest `count` of the points with an index below `below`, in the order of their rank
  /// keys.
  [[nodiscard]] std::vector<Hit> nearest(Point query, std::size_t count,
                                         std::size_t below = SIZE_MAX) const;
  /// Appends the points within `radius`, in no particular order.
  void within(Point query, double radius, std::vector<std::uint32_t>& found) const;
  /// Visits points in the order of their rank keys until `visit` returns false. Parts of the
  /// plane that `wanted` refuses are skipped.
  void walkOutwards(Point query, const std::function<bool(const Box&)>& wanted,
                    const std::function<bool(std::int64_t key)>& visit) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace orestat
