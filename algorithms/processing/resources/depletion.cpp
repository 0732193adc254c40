#include "processing/resources/depletion.h"

#include <vector>

#include "geostat/geometry/shapes.h"

namespace orestat {

Polygon readDepletion(Run& run, const Frame& frame) {
  if (!run.has(kDepletion)) return {};
  const Layer& layer = run.layer(kDepletion);
  if (layer.kind() != GeometryKind::kPolygon)
    throw Error(i18n("'%1' is not a polygon layer. Give DEPLETION as polygons.", layer.name()));
  std::vector<Polygon> parts;
  bool repaired = false;
  Silent silent(run);
  layer.forEach(frame.forOther(layer.placement(), run), silent, [&](const Feature& feature) {
    if (Polygon polygon = feature.polygon(&repaired); !polygon.empty())
      parts.push_back(std::move(polygon));
  });
  if (repaired) run.warn(i18n("'%1' has invalid polygons, which were repaired.", layer.name()));
  if (parts.empty())
    run.warn(i18n("DEPLETION takes nothing out. Check its polygons and their CRS."));
  return parts.empty() ? Polygon() : uniteMany(std::move(parts), run);
}

}  // namespace orestat
