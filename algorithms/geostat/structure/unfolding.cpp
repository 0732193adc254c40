#include "geostat/structure/unfolding.h"

#include <algorithm>
#include <cmath>

#include "geostat/base/sparse_least_squares.h"

namespace orestat {
namespace {

/// Beside the weight of 1 on a distance's own rise, the weight on its not changing the other way.
/// A trend line must stay at one distance across, whereas the distance along may shear.
constexpr double kAcrossStaysLevel = 5;
constexpr double kAlongStaysLevel = 0.2;

Point leftOf(Point direction) { return {-direction.y, direction.x}; }

/// A node with one neighbour in its row and one in its column, which give a gradient there.
struct Corner {
  std::size_t node;
  std::size_t inRow;
  std::size_t inColumn;
};

std::vector<Corner> cornersOf(const TrendField& field) {
  std::vector<Corner> corners;
  for (std::size_t node = 0; node + field.columns < field.size(); ++node) {
    if ((node + 1) % field.columns == 0) continue;
    const std::size_t above = node + field.columns;
    corners.insert(corners.end(), {{node, node + 1, above},
                                   {node + 1, node, above + 1},
                                   {above, above + 1, node},
                                   {above + 1, above, node + 1}});
  }
  return corners;
}

/// The distance, in steps of the lattice, that rises by 1 along the lines or across them.
std::vector<double> distancesOf(const TrendField& field, bool isAcross) {
  // A trace of weight holds on to ground that cuts part from the rest altogether.
  constexpr double kAcrossCut = 1e-4;
  std::vector<SparseTerm> terms{{0, 0, 1}};
  std::vector<double> targets{0};
  const auto addSlope = [&](const Corner& corner, Point direction, double slope) {
    const Point factors{corner.inRow > corner.node ? direction.x : -direction.x,
                        corner.inColumn > corner.node ? direction.y : -direction.y};
    terms.insert(terms.end(), {{targets.size(), corner.inRow, factors.x},
                               {targets.size(), corner.inColumn, factors.y},
                               {targets.size(), corner.node, -factors.x - factors.y}});
    targets.push_back(slope);
  };
  for (const Corner& corner : cornersOf(field)) {
    const bool isWhole =
        field.areJoined(corner.node, corner.inRow) && field.areJoined(corner.node, corner.inColumn);
    const double weight = isWhole ? 1 : kAcrossCut;
    const Point along = field.directions[corner.node];
    const Point rising = weight * (isAcross ? leftOf(along) : along);
    addSlope(corner, rising, weight);
    addSlope(corner, (isAcross ? kAcrossStaysLevel : kAlongStaysLevel) * leftOf(rising), 0);
  }
  return sparseLeastSquares(terms, targets, field.size());
}

}  // namespace

Unfolding::Unfolding(const std::vector<Polyline>& lines, const Box& ground, const Monitor& monitor)
    : field_(lines, ground, monitor), centre_(ground.centre()), along_(heading(field_.azimuth)) {
  const std::vector<double> along = distancesOf(field_, false);
  monitor.stopIfCancelled();
  const std::vector<double> across = distancesOf(field_, true);
  for (std::size_t node = 0; node < field_.size(); ++node)
    distances_.push_back(field_.step * Point{along[node], across[node]});
  const Point moved = (*this)(centre_)-centre_;
  for (Point& distance : distances_)
    distance = distance - Point{dot(moved, along_), dot(moved, leftOf(along_))};
}

bool Unfolding::isWhole(std::size_t corner) const {
  const std::size_t above = corner + field_.columns;
  return field_.areJoined(corner, corner + 1) && field_.areJoined(corner, above) &&
         field_.areJoined(above + 1, corner + 1) && field_.areJoined(above + 1, above);
}

Point Unfolding::operator()(Point place) const {
  const Point at = (1 / field_.step) * (place - field_.origin);
  const Point cell{std::fmin(std::fmax(std::floor(at.x), 0), real(field_.columns - 2)),
                   std::fmin(std::fmax(std::floor(at.y), 0), real(field_.rows - 2))};
  const std::size_t corner =
      static_cast<std::size_t>(cell.y) * field_.columns + static_cast<std::size_t>(cell.x);
  Point within{std::clamp(at.x - cell.x, 0.0, 1.0), std::clamp(at.y - cell.y, 0.0, 1.0)};
  // Nothing is interpolated across a cut: a place there goes with its nearest node.
  if (!isWhole(corner)) within = {std::round(within.x), std::round(within.y)};
  const auto blended = [&](const std::vector<Point>& values) {
    const auto inRow = [&](std::size_t node) {
      return values[node] + within.x * (values[node + 1] - values[node]);
    };
    return inRow(corner) + within.y * (inRow(corner + field_.columns) - inRow(corner));
  };
  const Point rest = field_.step * (at - cell - within);
  const Point direction = blended(field_.directions);
  const Point distance = blended(distances_) + Point{dot(rest, direction), cross(direction, rest)};
  return centre_ + (distance.x * along_ + distance.y * leftOf(along_));
}

// Newton's method, which keeps the best place so far if a cut or a crease stops it.
Point Unfolding::inverse(Point straight, Point near) const {
  constexpr int kMostSteps = 8;
  const double nudge = field_.step / 100;
  for (int turn = 0; turn < kMostSteps; ++turn) {
    const Point now = (*this)(near);
    const Point byX = (*this)(near + Point{nudge, 0}) - now;
    const Point byY = (*this)(near + Point{0, nudge}) - now;
    const Point miss = straight - now;
    if (cross(byX, byY) == 0) break;
    const Point next = near + (nudge / cross(byX, byY)) * Point{cross(miss, byY), cross(byX, miss)};
    if (!(length(straight - (*this)(next)) < length(miss))) break;
    near = next;
  }
  return near;
}

double Unfolding::azimuth() const { return std::fmod(field_.azimuth + 360, 180); }

std::vector<Point> Unfolding::cutsIn(const Box& box) const {
  std::vector<Point> cuts;
  for (std::size_t node = 0; node + field_.columns < field_.size(); ++node) {
    if ((node + 1) % field_.columns > 0 && box.contains(field_.placeOf(node)) && !isWhole(node))
      cuts.push_back(field_.placeOf(node));
  }
  return cuts;
}

}  // namespace orestat
