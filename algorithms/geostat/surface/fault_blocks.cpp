#include "geostat/surface/fault_blocks.h"

namespace orestat {
namespace {

using Line = std::vector<Point>;

double turnsOf(const Line& line, Point place) {
  double angle = 0;
  for (std::size_t i = 0; i + 1 < line.size(); ++i) {
    const Point from = line[i] - place;
    const Point to = line[i + 1] - place;
    angle += std::atan2(cross(from, to), dot(from, to));
  }
  return angle / (2 * kPi);
}

double distanceTo(const Line& line, Point place) {
  double least = kInfinity;
  for (std::size_t i = 0; i + 1 < line.size(); ++i) {
    const Point leg = line[i + 1] - line[i];
    if (leg == Point()) continue;
    const double along = std::clamp(dot(place - line[i], leg) / squaredLength(leg), 0.0, 1.0);
    least = std::min(least, length(place - (line[i] + along * leg)));
  }
  return least;
}

/// Whether holes lie ahead of a fault's end, on both sides of its course.
bool hasHolesAhead(Point end, Point course, const std::vector<Point>& holes, double spacing) {
  bool left = false;
  bool right = false;
  for (const Point hole : holes) {
    const double ahead = dot(hole - end, course);
    const double aside = cross(course, hole - end);
    if (ahead > spacing / 2 && std::abs(aside) < ahead + spacing) (aside > 0 ? left : right) = true;
  }
  return left && right;
}

}  // namespace

FaultBlocks::FaultBlocks(const std::vector<Line>& lines, const std::vector<Point>& holes,
                         double spacing) {
  Box bounds;
  for (const Point hole : holes) bounds.include(hole);
  for (const Line& drawn : lines) {
    Line line = drawn;
    line.erase(std::unique(line.begin(), line.end()), line.end());
    if (line.size() < 2) continue;
    int openEnds = 0;
    for (int turn = 0; turn < 2; ++turn) {
      std::ranges::reverse(line);
      const Point end = line.back();
      const Point leg = end - line[line.size() - 2];
      const Point course = (1 / length(leg)) * leg;
      const bool abuts = std::ranges::any_of(lines, [&](const Line& other) {
        return &other != &drawn && distanceTo(other, end) < spacing / 4;
      });
      const bool isRing = drawn.front() == drawn.back();
      if (!isRing && !abuts && hasHolesAhead(end, course, holes, spacing)) continue;
      if (!isRing) line.push_back(end + 1e3 * (bounds.diagonal() + spacing) * course);
      ++openEnds;
    }
    (openEnds == 2 ? through_ : dying_).push_back(std::move(line));
  }
}

FaultSide FaultBlocks::sideOf(Point place) const {
  FaultSide side;
  for (const Line& line : through_) {
    // A ring subtends a whole turn or none, and any other line more or less than none.
    const double turns = turnsOf(line, place);
    side.block.push_back(line.front() == line.back() ? std::abs(turns) > 0.5 : turns > 0);
  }
  for (const Line& line : dying_) side.turns.push_back(turnsOf(line, place));
  return side;
}

}  // namespace orestat
