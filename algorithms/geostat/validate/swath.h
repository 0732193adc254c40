#pragma once

#include <array>
#include <map>

#include "geostat/samples/samples.h"

namespace orestat {

/// The mean estimate beside the mean of the samples, in slices along each axis.
class Swath {
 public:
  struct Mean {
    double sum = 0;
    double weight = 0;
    std::size_t count = 0;

    void add(double value, double amount) {
      *this = {sum + value * amount, weight + amount, count + 1};
    }
    [[nodiscard]] double value() const { return weight > 0 ? sum / weight : kNoValue; }
  };
  struct Slice {
    Mean blocks;
    Mean declustered;
    Mean plain;
  };

  /// Slices start at multiples of `width`.
  Swath(const Samples& declustered, double width);
  /// Round, and wide enough to hold a few rows of holes.
  static double suitedWidth(const Samples& samples);

  void addBlock(Point centre, double grade, double amount);

  /// By the coordinate of their middles: 0 along x, 1 along y.
  [[nodiscard]] const std::map<double, Slice>& along(std::size_t axis) const {
    return slices_[axis];
  }
  [[nodiscard]] const Slice& overall() const { return overall_; }
  /// The blocks' mean over the declustered mean, less one.
  [[nodiscard]] double bias() const {
    return overall_.blocks.value() / overall_.declustered.value() - 1;
  }

 private:
  std::array<Slice*, 3> slicesAt(Point point);

  double width_;
  std::array<std::map<double, Slice>, 2> slices_;
  Slice overall_;
};

/// One sentence on the two means.
std::string describeSwath(const Swath& swath);

}  // namespace orestat
