#include "processing/resources/depleted_ground.h"

#include "geostat/geometry/shapes.h"
#include "ui/axis.h"

namespace orestat {
namespace {

/// Of a block's area.
constexpr double kRounding = 1e-6;

Polygon readPolygons(const Layer& layer, const Parameter& parameter, const Frame& frame, Run& run) {
  if (layer.kind() != GeometryKind::kPolygon)
    throw Error(
        i18n("'%1' is not a polygon layer. Give %2 as polygons.", layer.name(), parameter.name));
  std::vector<Polygon> parts;
  bool repaired = false;
  Silent silent(run);
  layer.forEach(frame.forOther(layer.placement(), run), silent, [&](const Feature& feature) {
    if (Polygon part = feature.polygon(&repaired); !part.empty()) parts.push_back(std::move(part));
  });
  if (repaired) run.warn(i18n("'%1' has invalid polygons, which were repaired.", layer.name()));
  return parts.empty() ? Polygon() : uniteMany(std::move(parts), run);
}

}  // namespace

DepletedGround::DepletedGround(Run& run, const Parameter& polygons, const Frame& frame,
                               const Domains& domains)
    : domains_(domains), given_(run.has(polygons)), parts_(domains.count()) {
  if (given_) polygon_ = readPolygons(run.layer(polygons), polygons, frame, run);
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
