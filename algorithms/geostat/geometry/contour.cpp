#include "geostat/geometry/contour.h"

#include <array>

#include "geostat/geometry/grid.h"
#include "geostat/geometry/shapes.h"

namespace orestat {
namespace {

struct Node {
  Point at;
  double value;

  [[nodiscard]] bool isIn() const { return value > 0; }
};

/// Both squares beside an edge get the same point, since it is measured from the end that is in.
Point crossing(const Node& in, const Node& out) {
  const double share = std::isnan(out.value) ? 0.5 : in.value / (in.value - out.value);
  return in.at + std::clamp(share, 1e-6, 1 - 1e-6) * (out.at - in.at);
}

Polygon partOf(const std::array<Node, 4>& square) {
  Ring ring;
  for (std::size_t k = 0; k < 4; ++k) {
    const Node& from = square[k];
    const Node& to = square[(k + 1) % 4];
    if (from.isIn()) ring.push_back(from.at);
    if (from.isIn() != to.isIn())
      ring.push_back(from.isIn() ? crossing(from, to) : crossing(to, from));
  }
  Polygon polygon;
  polygon.addRing(std::move(ring), false);
  return polygon;
}

}  // namespace

Polygon regionAboveZero(const std::function<double(Point)>& function, const Box& box, double step,
                        const Monitor& monitor) {
  constexpr double kMostSquares = 60000;
  step = std::max(step, std::sqrt(box.area() / kMostSquares));
  const Grid grid = Grid::covering(snapOutwards(box.grown(step / 2), step, step), step, step);
  std::vector<Polygon> pieces;
  std::vector<Node> above;
  for (std::size_t row = 0; row <= grid.rows; ++row) {
    monitor.stopIfCancelled();
    std::vector<Node> below;
    for (std::size_t column = 0; column <= grid.columns; ++column) {
      const Point at = grid.at(real(column), real(row));
      below.push_back({at, function(at)});
    }
    Box run;
    for (std::size_t k = 0; k + 1 < above.size(); ++k) {
      const std::array square{below[k], below[k + 1], above[k + 1], above[k]};
      const auto inside = std::ranges::count_if(square, &Node::isIn);
      if (inside == 4) run.include(Box{below[k].at, above[k + 1].at});
      if (inside > 0 && inside < 4) pieces.push_back(partOf(square));
      if (!run.empty() && (inside < 4 || k + 2 == above.size())) {
        pieces.push_back(Polygon::of(run));
        run = {};
      }
    }
    above = std::move(below);
  }
  return pieces.empty() ? Polygon() : uniteMany(std::move(pieces), monitor);
}

}  // namespace orestat
