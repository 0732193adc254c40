#include "processing/resources/depleted_ground.h"

#include "geostat/geometry/shapes.h"
#include "processing/resources/depletion.h"
#include "ui/axis.h"

namespace orestat {
namespace {

/// Of a block's area.
constexpr double kRounding = 1e-6;

}  // namespace

DepletedGround::DepletedGround(Run& run, const Frame& frame, const Domains& domains)
    : domains_(domains),
      given_(run.has(kDepletion)),
      polygon_(readDepletion(run, frame)),
      parts_(domains.count()) {
  for (std::size_t d = 0; d < parts_.size() && !polygon_.empty(); ++d) {
    const Polygon part =
        domains.bounded() ? intersect(domains.areas()[d].polygon, polygon_) : polygon_;
    if (!part.empty()) parts_[d] = Domains({{"", part}});
  }
}

double DepletedGround::areaLeft(const Block& block, std::size_t domain) {
  const double counted = block.areas[domain];
  if (counted == 0 || !parts_[domain].bounded()) return counted;
  const Polygon shape = block.polygon != nullptr ? *block.polygon : Polygon::of(block.box);
  const double mined = parts_[domain].overlap(0, shape);
  if (mined == 0) return counted;
  const double inside = domains_.overlap(domain, shape);
  const double left = inside - mined;
  if (left < kRounding * inside) return 0;
  // A block's fraction may already leave the mined ground out, so the lesser holds.
  if (domains_.bounded()) return std::min(counted, left);
  if (counted < inside * (1 - kRounding) && mined > kRounding * inside) ++doubtful_;
  return counted * left / inside;
}

void DepletedGround::report(double tonnes, Monitor& monitor) const {
  if (!given_) return;
  if (tonnes > 0) {
    monitor.info(i18n("DEPLETION takes out %1 t, at all grades.", groupedNumber(tonnes)));
  } else {
    monitor.warn(i18n("DEPLETION takes nothing out. Check its polygons and their CRS."));
  }
  if (doubtful_ == 0) return;
  monitor.warn(
      i18n("DEPLETION cuts %1 blocks that count only by a fraction, and each loses its share. "
           "For exact tonnes, set BOUNDARY to the orebody.",
           doubtful_));
}

}  // namespace orestat
