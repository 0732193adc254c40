#include "ui/report/resource_maps.h"

#include <algorithm>
#include <functional>

#include "geostat/base/lists.h"
#include "geostat/classes/classes.h"
#include "ui/report/map.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

Map mapOf(const DepositModel& model, const Selection& selection, std::size_t group,
          const std::vector<MappedBlock>& blocks,
          const std::function<double(const MappedBlock&)>& valueOf) {
  std::vector<double> values(model.grid.cells(), kNoValue);
  for (const MappedBlock& block : blocks) {
    if (block.isLargest) values[block.cell] = valueOf(block);
  }
  Map map(model.grid);
  map.paintRows(0, values);
  map.unit = model.units.lengthSymbol();
  for (const DepositPart& part : model.parts) {
    if (part.group != group) continue;
    append(map.samples, locationsOf(part.samples));
    append(map.outlines, part.area.rings);
  }
  for (const DrawnAreas* areas : {&selection.boundary, &selection.depletion, &selection.shapes}) {
    for (const DrawnArea& area : *areas) {
      if (area.appliesTo(model.groups[group].name)) append(map.outlines, area.polygon.rings);
    }
  }
  return map;
}

}  // namespace

void addBlockMaps(Report& report, const DepositModel& model, const Selection& selection,
                  std::size_t group, const std::vector<MappedBlock>& blocks, bool areKriged) {
  if (blocks.empty()) return;
  const Grid& grid = model.grid;
  const DepositVariables& variables = model.variables;
  const std::string prefix = model.hasGroups() ? prefixOf({model.groups[group].name}) : "";
  const auto map = [&](const auto& valueOf) {
    return mapOf(model, selection, group, blocks, valueOf);
  };
  if (variables.hasGrade) {
    // Where a block is seldom ore its grade says little, and would colour barren ground.
    const Map grades = map(
        [](const MappedBlock& block) { return block.oreShare >= 0.5 ? block.estimate : kNoValue; });
    const Element& main = variables.elements.front();
    report.map(
        grades.svg(compose("%1 (%2)", main.name, main.gradeUnit), Ramp::kGrade),
        prefix +
            (areKriged ? i18n("Kriged grades on blocks of %1 x %2. White dots are samples.",
                              grid.cellWidth, grid.cellHeight)
                       : i18n("The realisations' mean grade on blocks of %1 x %2. White dots are "
                              "samples.",
                              grid.cellWidth, grid.cellHeight)) +
            (variables.thickness
                 ? ""
                 : " " + i18n("Blocks that are barren in most realisations are left white.")));
  }
  if (!variables.thickness) {
    const std::string unit = model.units.lengthSymbol();
    report.map(
        map(&MappedBlock::thickness)
            .svg(unit.empty() ? i18n("Thickness") : i18n("Thickness (%1)", unit), Ramp::kGrade),
        prefix + i18n("The realisations' mean thickness, which counts barren ground as 0."));
  }
  if (!selection.classifies()) return;
  Map classes = map([](const MappedBlock& block) {
    return real(block.resourceClass == kUnclassified ? kInferred : block.resourceClass - 1);
  });
  classes.categories = {titleOfClass(kMeasured), titleOfClass(kIndicated), titleOfClass(kInferred),
                        titleOfClass(kUnclassified)};
  report.map(classes.svg(i18n("Class"), Ramp::kGrade), prefix + i18n("The classes."));
}

}  // namespace orestat
