#include "processing/resources/undrilled_ground.h"

#include <algorithm>
#include <numeric>

#include "geostat/geometry/shapes.h"
#include "processing/inputs/drilling_record.h"

namespace orestat {

UndrilledGround::UndrilledGround(Run& run, const BlockModel& blocks, const Frame& frame)
    : leavesOut_(run.flag(kOnlyDrilled)) {
  Polygon ground =
      recordedDrilledGround(blocks.metadata(), blocks.placement(), frame.forInput(), run);
  if (!ground.empty()) {
    drilled_ = Domains({{"", std::move(ground)}});
  } else if (leavesOut_) {
    throw Error(
        i18n("'%1' does not record where its samples lay. Turn DRILLED_GROUND off. For a BOUNDARY, "
             "run Outline of the drilling with the method Drilled ground.",
             blocks.placement().name));
  }
}

double UndrilledGround::shareCounted(const Block& block, double tonnes) {
  const double area = std::accumulate(block.areas.begin(), block.areas.end(), 0.0);
  if (!drilled_.bounded() || !(area > 0)) return 1;
  // Where a boundary trims a block too, both most likely trim the same side of it.
  const double inside =
      drilled_.overlap(0, block.polygon != nullptr ? *block.polygon : Polygon::of(block.box));
  const double share = std::min(1.0, inside / area);
  tonnes_ += tonnes;
  undrilled_ += tonnes * (1 - share);
  return leavesOut_ ? share : 1;
}

Polygon UndrilledGround::trimmed(const Polygon& ground) const {
  return leavesOut_ && !ground.empty() ? intersect(ground, drilled_.whole()) : ground;
}

bool UndrilledGround::isMuch() const {
  constexpr double kMuch = 0.15;
  return undrilled_ > kMuch * tonnes_;
}

void UndrilledGround::report(Monitor& monitor) const {
  if (leavesOut_ && tonnes_ > 0) {
    monitor.info(i18n("%1 of the tonnes lie outside the drilled ground, and are left out.",
                      percent(undrilled_ / tonnes_)));
  } else if (isMuch()) {
    const double share = undrilled_ / tonnes_;
    const std::string finding =
        i18n("%1 of the tonnes lie outside the drilled ground, where no hole supports them.",
             percent(share));
    monitor.caution(
        {finding + " " + i18n("Turn on DRILLED_GROUND to leave them out."), finding, share});
  }
}

}  // namespace orestat
