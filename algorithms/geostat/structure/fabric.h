#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "geostat/samples/samples.h"
#include "geostat/structure/fault_trace.h"

namespace orestat {

class Unfolding;

/// The folds and faults of the ground: along what grades continue, and across what they do not.
///
/// Samples carry their fabric, and whatever measures the likeness of two places takes it from them
/// and works in `Places`. Samples, targets, areas and tonnes all stay in true coordinates.
class Fabric {
 public:
  /// All that a deposit model keeps to make the same fabric again.
  struct Record {
    std::vector<Polyline> trendLines{};
    std::vector<FaultTrace> faults{};
    /// Around the samples, with room to spare.
    Box ground{};
    double spacing = 1;
  };

  /// Lines far from the samples are left out. Throws an Error if that is all of one kind, or if
  /// trend lines cross.
  static Record recordFor(const std::vector<Polyline>& trendLines,
                          const std::vector<Polyline>& faults, std::span<const Sample> samples);
  Fabric(Record record, const Monitor& monitor);

  [[nodiscard]] const Record& record() const { return record_; }
  [[nodiscard]] const std::vector<FaultTrace>& faults() const { return record_.faults; }
  /// Null without trend lines.
  [[nodiscard]] const Unfolding* unfolding() const { return unfolding_.get(); }
  /// Where a place lies once the trend lines are straight.
  [[nodiscard]] Point straightened(Point place) const;
  /// The square of what a search in this ellipse adds, at a right angle, to the distance of a
  /// sample beyond a fault. It puts such a sample behind all those that a target's own side is
  /// likely to give.
  [[nodiscard]] double squaredDetour(Anisotropy ellipse) const;

  // For trials of what the lines are worth.
  [[nodiscard]] Fabric withoutTrendLines() const;
  [[nodiscard]] Fabric withFaults(std::vector<FaultTrace> faults) const;

 private:
  Record record_;
  std::shared_ptr<const Unfolding> unfolding_;
};

/// Null where the samples have no lines.
inline const Fabric* fabricOf(std::span<const Sample> samples) {
  return samples.empty() ? nullptr : samples.front().fabric.get();
}
inline bool hasFaults(const Fabric* fabric) {
  return fabric != nullptr && !fabric->faults().empty();
}
inline bool hasTrendLines(const Fabric* fabric) {
  return fabric != nullptr && fabric->unfolding() != nullptr;
}

/// Places as the grades see them: straightened, and each with its side of every fault. The
/// covariance of two is the model's for the step between their points, times their link.
class Places {
 public:
  Places() = default;
  /// From true coordinates, which a null fabric leaves as they are.
  Places(const Fabric* fabric, std::vector<Point> places) : points_(std::move(places)) {
    moveInto(fabric);
  }
  explicit Places(std::span<const Sample> samples)
      : Places(fabricOf(samples), locationsOf(samples)) {}
  /// The same, in the memory that it has.
  void assign(const Fabric* fabric, std::span<const Point> places) {
    points_.assign(places.begin(), places.end());
    moveInto(fabric);
  }

  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }
  [[nodiscard]] Point operator[](std::size_t index) const { return points_[index]; }
  [[nodiscard]] bool hasFaults() const { return faults_ > 0; }

  /// The share of their covariance that the faults leave to two places: 1 in one fault block, and
  /// 0.05 across a fault. It is itself a covariance, of the places' sides, so the product is valid.
  [[nodiscard]] double link(std::size_t index, const Places& others, std::size_t other) const;
  [[nodiscard]] double link(std::size_t index, std::size_t other) const {
    return link(index, *this, other);
  }
  /// Whether a fault lies between two places, and they are not so near its tip that it hardly parts
  /// them.
  [[nodiscard]] bool areParted(std::size_t index, const Places& others, std::size_t other) const;
  /// Whether a place is parted from every one of the others.
  [[nodiscard]] bool isPartedFromAll(std::size_t index, const Places& others) const;

 private:
  void moveInto(const Fabric* fabric);

  std::vector<Point> points_;
  std::size_t faults_ = 0;
  /// Those of the first place, then of the next.
  std::vector<float> sides_;
};

}  // namespace orestat
