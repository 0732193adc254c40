#include "geostat/estimate/domains.h"

#include "geostat/base/names.h"
#include "geostat/geometry/shapes.h"

namespace orestat {

Domains::Domains(std::vector<Area> areas) : areas_(std::move(areas)) {
  constexpr double kSliver = 1e-3;
  for (auto area = areas_.begin(); area != areas_.end(); ++area) {
    locators_.emplace_back(area->polygon);
    for (auto other = areas_.begin(); other != area; ++other) {
      if (!area->polygon.bounds().meets(other->polygon.bounds())) continue;
      const double overlap = intersect(area->polygon, other->polygon).area();
      if (overlap > kSliver * std::min(area->polygon.area(), other->polygon.area())) {
        throw Error(
            i18n("The domains '%1' and '%2' overlap by an area of %3, so a block could "
                 "belong to either. Cut one out of the other in BOUNDARY.",
                 other->name, area->name, overlap));
      }
    }
  }
}

std::string Domains::name(std::size_t domain) const {
  return bounded() ? areas_[domain].name : std::string();
}

Box Domains::bounds() const {
  Box box;
  for (const Area& area : areas_) box.include(area.polygon.bounds());
  return box;
}

Polygon Domains::whole() const {
  std::vector<Polygon> polygons(areas_.size());
  std::ranges::transform(areas_, polygons.begin(), &Area::polygon);
  return unite(polygons);
}

int Domains::find(const std::string& name) const {
  auto found = std::ranges::find(areas_, name, &Area::name);
  if (found == areas_.end())
    found = std::ranges::find_if(areas_, [&](const Area& one) { return sameName(one.name, name); });
  return name.empty() || found == areas_.end() ? kNone : static_cast<int>(found - areas_.begin());
}

double Domains::overlap(std::size_t domain, const Polygon& block) const {
  if (!bounded()) return block.area();
  const Box box = block.bounds();
  if (!locators_[domain].mayCross(box))
    return locators_[domain].contains(box.centre()) ? block.area() : 0;
  const Polygon& polygon = areas_[domain].polygon;
  return (block.isRectangle() ? polygon.clipped(box) : intersect(polygon, block)).area();
}

int Domains::at(Point point) const {
  if (!bounded()) return 0;
  for (const auto test : {&PolygonLocator::contains, &PolygonLocator::touches}) {
    for (std::size_t domain = 0; domain < locators_.size(); ++domain) {
      if ((locators_[domain].*test)(point)) return static_cast<int>(domain);
    }
  }
  return kNone;
}

}  // namespace orestat
