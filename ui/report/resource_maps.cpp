#include "ui/report/resource_maps.h"

#include <algorithm>
#include <functional>
#include <vector>

#include "geostat/classes/classes.h"
#include "geostat/resources/findings.h"
#include "ui/report/map.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

Map mapOf(const GroupSummary& group, const Grid& grid, const ResourceOptions& options,
          const std::string& lengthUnit, const std::function<double(const MappedBlock&)>& valueOf) {
  std::vector<double> values(grid.cells(), kNoValue);
  for (const MappedBlock& block : group.blocks) {
    if (block.isLargest) values[block.cell] = valueOf(block);
  }
  Map map(grid);
  map.paintRows(0, values);
  map.samples = group.holes;
  map.unit = lengthUnit;
  map.outlines = options.depletion.rings;
  if (!options.domains.named()) append(map.outlines, group.area.polygon.rings);
  for (const Domains::Area& area : options.domains.areas()) {
    if (!area.name.empty()) append(map.outlines, area.polygon.rings);
  }
  return map;
}

}  // namespace

void addResourceMaps(Report& report, const ResourceSummary& summary, const ResourceOptions& options,
                     const std::string& lengthUnit) {
  const Grid& grid = summary.grid;
  const std::vector<Element>& elements = options.contents.elements;
  for (const GroupSummary& group : summary.groups) {
    const std::string prefix = prefixOf({group.name});
    const auto map = [&](const auto& valueOf) {
      return mapOf(group, grid, options, lengthUnit, valueOf);
    };
    report.paragraph(prefix + describeArea(group.area));
    if (group.blocks.empty()) continue;
    if (!elements.empty()) {
      // Where a block is seldom ore its grade says little, and would colour barren ground.
      const Map grades = map([](const MappedBlock& block) {
        return block.oreShare >= 0.5 ? block.estimate : kNoValue;
      });
      const bool kriged = std::ranges::any_of(group.parts, &PartSummary::modelWasGiven);
      report.map(
          grades.svg(compose("%1 (%2)", elements.front().name, elements.front().gradeUnit),
                     Ramp::kGrade),
          prefix +
              (kriged ? i18n("Kriged grades on blocks of %1 x %2. White dots are samples.",
                             grid.cellWidth, grid.cellHeight)
                      : i18n("The realisations' mean grade on blocks of %1 x %2. White dots are "
                             "samples.",
                             grid.cellWidth, grid.cellHeight)) +
              (options.thickness
                   ? ""
                   : " " + i18n("Blocks that are barren in most realisations are left white.")));
    }
    if (!options.thickness) {
      report.map(
          map(&MappedBlock::thickness)
              .svg(lengthUnit.empty() ? i18n("Thickness") : i18n("Thickness (%1)", lengthUnit),
                   Ramp::kGrade),
          prefix + i18n("The realisations' mean thickness, which counts barren ground as 0."));
    }
    if (!options.classifies()) continue;
    Map classes = map([](const MappedBlock& block) {
      return real(block.resourceClass == kUnclassified ? kInferred : block.resourceClass - 1);
    });
    classes.categories = {titleOfClass(kMeasured), titleOfClass(kIndicated),
                          titleOfClass(kInferred), titleOfClass(kUnclassified)};
    report.map(classes.svg(i18n("Class"), Ramp::kGrade), prefix + i18n("The classes."));
  }
}

}  // namespace orestat
