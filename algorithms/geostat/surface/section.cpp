#include "geostat/surface/section.h"

#include "geostat/base/error.h"

namespace orestat {
namespace {

Point leftOf(Point direction) { return {-direction.y, direction.x}; }

}  // namespace

// Corners are rounded, since a point beyond a sharp one would have no x of its own.
Section::Section(const Plane& drawnOn, std::vector<Point> line)
    : plane_(drawnOn), line_(std::move(line)) {
  line_.erase(std::unique(line_.begin(), line_.end()), line_.end());
  if (line_.size() < 2) throw Error(i18n("SECTION_LINE has no length. Draw it again."));
  double x = 0;
  double rounded = 0;
  for (std::size_t i = 0; i + 1 < line_.size(); ++i) {
    const double leg = length(line_[i + 1] - line_[i]);
    const Point along = (1 / leg) * (line_[i + 1] - line_[i]);
    const Point next = i + 2 < line_.size() ? line_[i + 2] - line_[i + 1] : Point();
    const double turn = next == Point() ? 0 : std::atan2(cross(along, next), dot(along, next));
    if (std::abs(turn) > 170 * kRadiansPerDegree)
      throw Error(i18n("SECTION_LINE doubles back on itself. Draw its bends with several points."));
    const double cut = std::abs(turn) < 1e-6 ? 0 : std::min(leg, length(next)) / 2;
    if (const double straight = leg - rounded - cut; straight > 1e-9 * leg)
      pieces_.push_back({line_[i] + rounded * along, along, 0, straight, x + rounded, straight});
    x += leg;
    rounded = cut;
    if (cut == 0) continue;
    const double curvature = std::tan(turn / 2) / cut;
    pieces_.push_back(
        {line_[i + 1] - cut * along, along, curvature, turn / curvature, x - cut, 2 * cut});
  }
}

Point Section::Piece::directionAt(double distance) const {
  return std::cos(curvature * distance) * along + std::sin(curvature * distance) * leftOf(along);
}

Point Section::Piece::at(double distance) const {
  if (curvature == 0) return start + distance * along;
  return start + (1 / curvature) * (leftOf(along) - leftOf(directionAt(distance)));
}

double Section::Piece::distanceNearest(Point point) const {
  const Point step = point - start;
  if (curvature == 0) return dot(step, along);
  return std::atan2(curvature * dot(step, along), 1 - curvature * cross(along, step)) / curvature;
}

const Section::Piece& Section::pieceAt(double x) const {
  const auto next = std::ranges::upper_bound(pieces_, x, {}, &Piece::firstX);
  return next == pieces_.begin() ? *next : *(next - 1);
}

Point3 Section::toSection(Point3 world) const {
  const Point3 drawn = plane_.toSection(world);
  if (!isBent()) return drawn;
  const Point point{drawn.x, drawn.y};
  Point3 best;
  double least = kInfinity;
  for (const Piece& piece : pieces_) {
    // The first and the last pieces are straight, and go on without end.
    const double distance =
        std::clamp(piece.distanceNearest(point), &piece == &pieces_.front() ? -kInfinity : 0,
                   &piece == &pieces_.back() ? kInfinity : piece.length);
    const Point away = point - piece.at(distance);
    if (squaredLength(away) >= least) continue;
    least = squaredLength(away);
    best = {piece.firstX + distance * piece.spanX / piece.length, drawn.z,
            cross(away, piece.directionAt(distance))};
  }
  return best;
}

Point3 Section::toWorld(Point3 section) const {
  if (!isBent()) return plane_.toWorld(section);
  const Piece& piece = pieceAt(section.x);
  const double distance = (section.x - piece.firstX) * piece.length / piece.spanX;
  const Point drawn = piece.at(distance) - section.z * leftOf(piece.directionAt(distance));
  return plane_.toWorld({drawn.x, drawn.y, section.y});
}

double Section::stretchAt(Point3 section) const {
  if (!isBent()) return 1;
  const Piece& piece = pieceAt(section.x);
  return std::max(1e-3, 1 + piece.curvature * section.z) * piece.length / piece.spanX;
}

}  // namespace orestat
