#include "geostat/search/quotas.h"

#include "geostat/samples/samples.h"

namespace orestat {
namespace {

double bearing(Point step) { return std::atan2(step.x, step.y); }

}  // namespace

Quotas::Quotas(const SearchOptions& options)
    : perSector_(options.sectorQuota()),
      perHole_(options.maxPerHole),
      inSector_(perSector_ > 0 ? options.sectors : 0) {}

long Quotas::turnsAt(double angle) const {
  // The nudge puts a sample on a dividing line into the clockwise sector despite round-off.
  return std::lround(std::floor(angle / (2 * kPi) * real(inSector_.size()) + 1e-9));
}

std::size_t Quotas::sectorOf(long turns) const {
  const auto sectors = static_cast<long>(inSector_.size());
  return static_cast<std::size_t>((turns % sectors + sectors) % sectors);
}

bool Quotas::admit(Point step, int hole) {
  const bool holeCounts = perHole_ > 0 && hole != kNone;
  if (holeCounts && static_cast<std::size_t>(std::ranges::count(holes_, hole)) >= perHole_) {
    return false;
  }
  if (perSector_ > 0) {
    std::size_t& count = inSector_[sectorOf(turnsAt(bearing(step)))];
    if (count == perSector_) return false;
    if (++count == perSector_) anyFull_ = true;
  }
  if (holeCounts) holes_.push_back(hole);
  return true;
}

bool Quotas::hasRoomIn(const Box& steps) const {
  if (!anyFull_ || steps.contains({0, 0})) return true;
  // Seen from outside, a box spans less than half a turn, between two of its corners.
  Point first = steps.low;
  Point last = steps.low;
  for (const Point corner :
       {steps.high, Point{steps.low.x, steps.high.y}, Point{steps.high.x, steps.low.y}}) {
    if (cross(first, corner) > 0) first = corner;
    if (cross(last, corner) < 0) last = corner;
  }
  const double from = bearing(first);
  const double span = std::atan2(std::abs(cross(first, last)), dot(first, last));
  for (long turns = turnsAt(from); turns <= turnsAt(from + span); ++turns) {
    if (inSector_[sectorOf(turns)] < perSector_) return true;
  }
  return false;
}

}  // namespace orestat
