#include "geostat/structure/fabric.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "geostat/structure/unfolding.h"

namespace orestat {
namespace {

/// A link is exp(-kFaultStrength * the sum of the squared differences of side). With squares, the
/// slow change of side around a tip takes almost nothing from near neighbours.
constexpr double kFaultStrength = 3;
/// A place on a fault differs by a half from both sides, and belongs to both.
constexpr float kLeastPartingStep = 0.6F;
constexpr double kDetourInSpacings = 10;
/// Every place holds a number for each fault, and every pair of places compares them all.
constexpr std::size_t kMostFaults = 200;
constexpr double kMostSides = 5e8;

}  // namespace

Fabric::Record Fabric::recordFor(const std::vector<Polyline>& trendLines,
                                 const std::vector<Polyline>& faults,
                                 std::span<const Sample> samples) {
  constexpr double kMargin = 0.15;
  const double spacing = typicalSpacing(samples);
  const Box bounds = boundsOf(samples);
  Record record{trendLines};
  record.spacing = spacing > 0 ? spacing : std::max(boundsOf(faults).diagonal() / 10, 1.0);
  record.ground = bounds.grown(kMargin * bounds.diagonal() + record.spacing);
  std::vector<Polyline> near = faults;
  std::erase_if(near, [&](const Polyline& line) { return clipped({line}, record.ground).empty(); });
  record.faults = traceFaults(near, locationsOf(samples), record.spacing);
  if (record.faults.empty() && !faults.empty()) {
    throw Error(
        i18n("FAULTS lie away from all the samples. Check that both layers have their true CRS, or "
             "leave FAULTS empty."));
  }
  if (record.faults.size() > kMostFaults) {
    throw Error(i18n(
        "%1 faults lie among the samples; the limit is %2. Select those that move the ore, and "
        "tick Selected features only.",
        record.faults.size(), kMostFaults));
  }
  return record;
}

Fabric::Fabric(Record record, const Monitor& monitor) : record_(std::move(record)) {
  if (!record_.trendLines.empty())
    unfolding_ = std::make_shared<const Unfolding>(record_.trendLines, record_.ground, monitor);
}

Point Fabric::straightened(Point place) const { return unfolding_ ? (*unfolding_)(place) : place; }

double Fabric::squaredDetour(Anisotropy ellipse) const {
  return square(kDetourInSpacings * record_.spacing) / ellipse.ratio;
}

Fabric Fabric::withoutTrendLines() const {
  Fabric other = *this;
  other.record_.trendLines.clear();
  other.unfolding_.reset();
  return other;
}

Fabric Fabric::withFaults(std::vector<FaultTrace> faults) const {
  Fabric other = *this;
  other.record_.faults = std::move(faults);
  return other;
}

void Places::moveInto(const Fabric* fabric) {
  sides_.clear();
  faults_ = fabric != nullptr ? fabric->faults().size() : 0;
  if (fabric == nullptr) return;
  if (real(faults_) * real(size()) > kMostSides) {
    throw Error(
        i18n("%1 points among %2 faults would not fit in memory. Use a larger CELL_SIZE, or fewer "
             "FAULTS.",
             size(), faults_));
  }
  sides_.reserve(faults_ * size());
  for (Point& point : points_) {
    for (const FaultTrace& fault : fabric->faults())
      sides_.push_back(static_cast<float>(fault.sideOf(point)));
    point = fabric->straightened(point);
  }
}

double Places::link(std::size_t index, const Places& others, std::size_t other) const {
  double squares = 0;
  for (std::size_t f = 0; f < faults_; ++f)
    squares += square(double{sides_[index * faults_ + f]} - others.sides_[other * faults_ + f]);
  return squares == 0 ? 1 : std::exp(-kFaultStrength * squares);
}

bool Places::areParted(std::size_t index, const Places& others, std::size_t other) const {
  for (std::size_t f = 0; f < faults_; ++f) {
    if (std::abs(sides_[index * faults_ + f] - others.sides_[other * faults_ + f]) >
        kLeastPartingStep)
      return true;
  }
  return false;
}

bool Places::isPartedFromAll(std::size_t index, const Places& others) const {
  for (std::size_t other = 0; other < others.size(); ++other) {
    if (!areParted(index, others, other)) return false;
  }
  return true;
}

}  // namespace orestat
