#include "geostat/mining/model_ground.h"

#include <algorithm>

#include "geostat/base/lists.h"
#include "geostat/counting/selected_ground.h"
#include "geostat/geometry/shapes.h"
#include "geostat/mining/outlines.h"

namespace orestat {

std::pair<std::size_t, std::size_t> blocksAt(const DepositModel& model, std::size_t group,
                                             Point place) {
  const Grid& grid = model.grid;
  if (!grid.extent().contains(place)) return {};
  const Point from = place - grid.at(0, 0);
  const std::size_t row =
      std::min(static_cast<std::size_t>(std::abs(from.y) / grid.cellHeight), grid.rows - 1);
  const std::size_t column =
      std::min(static_cast<std::size_t>(from.x / grid.cellWidth), grid.columns - 1);
  const std::pair wanted(group, row * grid.columns + column);
  const auto rank = [&](const DepositBlock& block) {
    return std::pair(model.partOf(block).group, block.cell);
  };
  return {std::ranges::lower_bound(model.blocks, wanted, {}, rank) - model.blocks.begin(),
          std::ranges::upper_bound(model.blocks, wanted, {}, rank) - model.blocks.begin()};
}

Polygon groundOfGroup(const DepositModel& model, std::size_t group) {
  const Lattice cells(model.grid);
  CellSet estimated(cells.size());
  double counted = 0;
  for (const DepositBlock& block : model.blocks) {
    if (!block.isEstimated || model.partOf(block).group != group) continue;
    estimated[block.cell] = 1;
    counted += block.fraction * model.grid.cellArea();
  }
  if (counted == 0) return {};
  std::vector<Polygon> areas;
  for (const DepositPart& part : model.parts) {
    if (part.group == group) areas.push_back(part.area);
  }
  const Polygon area = unite(areas);
  return area.area() <= (1 + 1e-9) * counted ? area : intersect(area, outlineOf(estimated, cells));
}

Polygon standingGround(const DepositModel& model, const Selection& selection, std::size_t group,
                       const Monitor& monitor) {
  const std::string& name = model.groups[group].name;
  Polygon ground = groundOfGroup(model, group);
  if (!selection.boundary.empty())
    ground = intersect(ground, uniteFor(name, selection.boundary, monitor));
  if (selection.depletion.empty()) return ground;
  return subtract(ground, uniteFor(name, selection.depletion, monitor));
}

// The collars or the topography may have trimmed that outline, but nothing lies beyond it.
bool followsItsHoles(const DepositModel& model) {
  return std::ranges::any_of(model.parts, [&](const DepositPart& part) {
    const Polygon& drilled = model.groups[part.group].drilledGround;
    return model.domains.empty() && !part.area.isRectangle() &&
           part.area.area() > 0.75 * drilled.area() &&
           subtract(part.area, drilled).area() < 1e-6 * drilled.area();
  });
}

std::vector<Point> holesOfGroup(const DepositModel& model, std::size_t group) {
  std::vector<Point> holes;
  for (const DepositPart& part : model.parts) {
    if (part.group == group) append(holes, locationsOf(part.samples));
  }
  return holes;
}

}  // namespace orestat
