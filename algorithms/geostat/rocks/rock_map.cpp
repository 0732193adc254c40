#include "geostat/rocks/rock_map.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#include "geostat/geometry/contour.h"
#include "geostat/geometry/shapes.h"
#include "geostat/rocks/rock_fields.h"

namespace orestat {
namespace {

class RockShares final : public PointMixer {
 public:
  explicit RockShares(RockFields fields) : fields_(std::move(fields)) {}

  [[nodiscard]] std::size_t outputs() const override { return fields_.rockCount(); }
  void mix(std::span<const Floats> values, std::size_t points, Floats* out) const override {
    for (std::size_t rock = 0; rock < outputs(); ++rock) {
      for (std::size_t lane = 0; lane < kBatch; ++lane) {
        double sum = 0;
        for (std::size_t i = 0; i < points; ++i)
          sum += fields_.shareOf(rock, &values[i * (values.size() / points)], lane);
        out[rock].set(lane, sum / real(points));
      }
    }
  }

 private:
  RockFields fields_;
};

Grid latticeOver(const Box& box, const Samples& samples) {
  constexpr double kCellsInSpacing = 4;
  constexpr double kMostCells = 100000;
  const double longer = std::max(box.width(), box.height());
  const double spacing = typicalSpacing(samples);
  const double step =
      std::max({std::min(spacing > 0 ? spacing / kCellsInSpacing : kInfinity, longer / 40),
                std::sqrt(box.area() / kMostCells), longer / 5000});
  return Grid::covering(snapOutwards(box.grown(step), step, step), step, step);
}

}  // namespace

RockMap::RockMap(const Samples& samples, const std::vector<int>& rocks, std::size_t rockCount,
                 const Box& box, const SimulationOptions& options, Monitor& monitor)
    : rockCount_(rockCount),
      lattice_(latticeOver(box, samples)),
      chances_(lattice_.cells() * rockCount) {
  std::vector<DomainModel> models{{locationsOf(samples)}};
  Stage drawing(monitor, 0, 0.3);
  RockFields fields(models[0], samples, rocks, rockCount, {options.realisations, options.seed, ""},
                    drawing);
  if (models[0].variables.empty()) {
    for (std::size_t cell = 0; cell < lattice_.cells(); ++cell)
      chances_[cell * rockCount + rocks.front()] = 1;
    return;
  }
  models[0].mixer = std::make_shared<RockShares>(std::move(fields));
  // Two points make a block, in which a nugget is a share and not more noise.
  const Point aside{lattice_.cellWidth / 4, 0};
  const Support support{{-1 * aside, aside}, lattice_.cellWidth};
  std::vector<Target> targets;
  for (std::size_t cell = 0; cell < lattice_.cells(); ++cell)
    targets.push_back({lattice_.centre(cell), &support});
  std::vector<const Target*> pointers(targets.size());
  std::ranges::transform(targets, pointers.begin(), [](const Target& target) { return &target; });
  Stage simulating(monitor, 0.3, 1);
  const Realisations realisations(models, pointers, options, simulating);
  const std::size_t count = options.realisations;
  for (std::size_t row = 0; row < lattice_.rows; ++row) {
    monitor.stopIfCancelled();
    const std::vector<float> shares = realisations.read(row * lattice_.columns, lattice_.columns);
    for (std::size_t i = 0; i < lattice_.columns * rockCount; ++i) {
      const float* first = &shares[i * count];
      chances_[row * lattice_.columns * rockCount + i] =
          std::accumulate(first, first + count, 0.0) / real(count);
    }
  }
  smooth();
}

// A count of realisations is a little ragged from one cell to the next, and contacts would be too.
void RockMap::smooth() {
  constexpr double kOfNeighbour = 0.17;
  for (const auto& [stride, length] : {std::pair(rockCount_, lattice_.columns),
                                       std::pair(rockCount_ * lattice_.columns, lattice_.rows)}) {
    const std::vector<double> before = chances_;
    for (std::size_t i = 0; i < before.size(); ++i) {
      const std::size_t place = i / stride % length;
      if (place > 0 && place + 1 < length)
        chances_[i] += kOfNeighbour * (before[i - stride] + before[i + stride] - 2 * before[i]);
    }
  }
}

std::vector<double> RockMap::chancesAt(Point place) const {
  const Point step = place - lattice_.centre(0);
  const auto locate = [](double along, std::size_t count) {
    const double inside = std::clamp(along, 0.0, real(count - 1));
    const std::size_t before = std::min(static_cast<std::size_t>(inside), count - 2);
    return std::pair(before, inside - real(before));
  };
  const auto [column, right] = locate(step.x / lattice_.cellWidth, lattice_.columns);
  const auto [row, down] = locate(-step.y / lattice_.cellHeight, lattice_.rows);
  const double* upper = &chances_[(row * lattice_.columns + column) * rockCount_];
  const double* lower = upper + lattice_.columns * rockCount_;
  std::vector<double> chances(rockCount_);
  for (std::size_t k = 0; k < rockCount_; ++k)
    chances[k] = std::lerp(std::lerp(upper[k], upper[rockCount_ + k], right),
                           std::lerp(lower[k], lower[rockCount_ + k], right), down);
  return chances;
}

std::size_t RockMap::likeliestAt(Point place) const {
  const std::vector<double> chances = chancesAt(place);
  return std::ranges::max_element(chances) - chances.begin();
}

// Each rock takes what it wins from all the later ones, out of what the earlier ones have left. So
// a contact is drawn once, and both its rocks share that line.
std::vector<Polygon> RockMap::polygons(const Polygon& area, const Monitor& monitor) const {
  std::vector<Polygon> all;
  Polygon left = area;
  for (std::size_t rock = 0; rock + 1 < rockCount_; ++rock) {
    const auto lead = [&](Point place) {
      const std::vector<double> chances = chancesAt(place);
      return chances[rock] - std::ranges::max(std::span(chances).subspan(rock + 1));
    };
    const Polygon won = left.empty()
                            ? Polygon()
                            : regionAboveZero(lead, area.bounds(), lattice_.cellWidth / 2, monitor);
    all.push_back(won.empty() ? won : intersect(left, won));
    if (!won.empty()) left = subtract(left, won);
  }
  all.push_back(std::move(left));
  return all;
}

}  // namespace orestat
