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
          const std::vector<MappedBlock>& blocks, const ResourceOrigin& origin,
          const std::function<double(const MappedBlock&)>& valueOf) {
  std::vector<double> values(model.grid.cells(), kNoValue);
  for (const MappedBlock& block : blocks) {
    if (block.isLargest) values[block.cell] = valueOf(block);
  }
  Map map(model.grid);
  map.paintRows(0, values);
  map.unit = model.units.lengthSymbol();
  if (origin.sectionDip > 0) {
    map.xTitle = i18n("Along strike");
    map.yTitle = i18n("Up the dip");
  }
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

/// Where a block is seldom ore its grade says little, and would colour barren ground.
double gradeOf(const MappedBlock& block) {
  return block.oreShare >= 0.5 ? block.estimate : kNoValue;
}

std::string gradeTitle(const DepositModel& model) {
  const Element& main = model.variables.elements.front();
  return compose("%1 (%2)", main.name, main.gradeUnit);
}

std::string thicknessTitle(const DepositModel& model) {
  const std::string unit = model.units.lengthSymbol();
  return unit.empty() ? i18n("Thickness") : i18n("Thickness (%1)", unit);
}

std::string prefixOfGroup(const DepositModel& model, std::size_t group) {
  return model.hasGroups() ? prefixOf({model.groups[group].name}) : "";
}

}  // namespace

void addBlockMaps(Report& report, const DepositModel& model, const Selection& selection,
                  std::size_t group, const std::vector<MappedBlock>& blocks,
                  const ResourceOrigin& origin, bool areKriged) {
  if (blocks.empty()) return;
  const DepositVariables& variables = model.variables;
  const std::string prefix = prefixOfGroup(model, group);
  const auto map = [&](const auto& valueOf) {
    return mapOf(model, selection, group, blocks, origin, valueOf);
  };
  if (variables.hasGrade) {
    const std::string size(trimmed(compose("%1 x %2 %3", model.grid.cellWidth,
                                           model.grid.cellHeight, model.units.lengthSymbol())));
    report.map(
        map(gradeOf).svg(gradeTitle(model), Ramp::kGrade),
        prefix + (areKriged ? i18n("Kriged grades on blocks of %1.", size)
                            : i18n("The realisations' mean grade on blocks of %1.", size)),
        i18n("White dots are samples.") +
            (variables.thickness
                 ? ""
                 : " " + i18n("Blocks that are barren in most realisations are left white.")));
  }
  if (!variables.thickness) {
    report.map(map(&MappedBlock::thickness).svg(thicknessTitle(model), Ramp::kGrade),
               prefix + i18n("The realisations' mean thickness, which counts barren ground as 0."));
  }
  if (!selection.classifies()) return;
  Map classes = map([](const MappedBlock& block) {
    return real(block.resourceClass == kUnclassified ? kInferred : block.resourceClass - 1);
  });
  for (const int one : {kMeasured, kIndicated, kInferred, kUnclassified}) {
    classes.categories.push_back(titleOfClass(one));
    classes.categoryColours.push_back(classColour(one));
  }
  report.map(classes.svg(i18n("Class"), Ramp::kGrade), prefix + i18n("The classes."));
}

void addMainMap(Report& report, const DepositModel& model, const Selection& selection,
                const MappedBlocks& blocks, const ResourceOrigin& origin) {
  std::vector<double> tonnes;
  for (const std::vector<MappedBlock>& group : blocks) {
    tonnes.push_back(0);
    for (const MappedBlock& block : group) tonnes.back() += block.tonnes;
  }
  const std::size_t group = std::ranges::max_element(tonnes) - tonnes.begin();
  if (tonnes.empty() || blocks[group].empty()) return;
  Map map = mapOf(model, selection, group, blocks[group], origin, [](const MappedBlock& block) {
    return block.resourceClass == kUnclassified && block.oreShare >= 0.5 ? -kInfinity
                                                                         : gradeOf(block);
  });
  map.greyMeaning = titleOfClass(kUnclassified);
  map.mostHeight = 280;
  const bool hasGrade = model.variables.hasGrade;
  const std::string subject = hasGrade
                                  ? i18n("The grade of %1", model.variables.elements.front().name)
                                  : i18n("The thickness");
  report.map(
      map.svg(hasGrade ? gradeTitle(model) : thicknessTitle(model), Ramp::kGrade),
      prefixOfGroup(model, group) +
          (origin.sectionDip >= 1
               ? i18n("%1, with the holes, in the plane of the orebody, which dips %2°.", subject,
                      std::round(origin.sectionDip))
               : i18n("%1, with the samples.", subject)),
      i18n("Black lines bound the ground that was estimated, and any outlines that were given."));
}

}  // namespace orestat
