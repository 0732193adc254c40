#include "processing/resources/area_check.h"

#include "ui/report/report.h"

namespace orestat {

void AreaCheck::add(const Block& block) {
  bounds_.include(block.box);
  const double largest = std::ranges::max(block.areas);
  for (std::size_t d = 0; d < parts_.size(); ++d) {
    parts_[d].area += block.areas[d];
    if (block.areas[d] < largest) parts_[d].borrowed += block.areas[d];
  }
}

void AreaCheck::report(Monitor& monitor) const {
  double counted = 0;
  for (const Part& part : parts_) counted += part.area;
  if (counted == 0) {
    throw Error(
        i18n("No block with a grade lies in the area. Check the grades, the boundary and their "
             "CRSs."));
  }
  double whole = 0;
  for (const Domains::Area& area : domains_.areas()) whole += area.polygon.area();
  if (counted < whole * (1 - 1e-5)) {
    monitor.warn(
        i18n("%1 of the boundary's area has no grade and is not counted. Estimate all of it: "
             "with Block grid as the targets, or Extrapolate edges.",
             percent(1 - counted / whole)));
  }
  const double room = domains_.bounded() ? std::min(whole, bounds_.area()) : bounds_.area();
  if (counted > room * 1.001) {
    monitor.warn(
        i18n("The blocks add up to %1 of the ground that they lie on, so some overlap and each "
             "counts. Unless they are separate benches or seams, remove the copies.",
             percent(counted / room)));
  }
  for (std::size_t d = 0; d < parts_.size(); ++d) {
    if (parts_[d].borrowed <= 0.1 * parts_[d].area) continue;
    monitor.warn(
        i18n("%1 of the domain '%2' takes its grade from blocks that lie mostly in another. Use "
             "smaller cells, or blocks with a domain column.",
             percent(parts_[d].borrowed / parts_[d].area), domains_.name(d)));
  }
}

}  // namespace orestat
