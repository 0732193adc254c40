#include "geostat/counting/block_classes.h"

#include <algorithm>

#include "geostat/base/lists.h"
#include "geostat/classes/class_lattice.h"
#include "geostat/classes/production_classes.h"
#include "geostat/counting/selector.h"

namespace orestat {
namespace {

/// The blocks of one group, which stand together in the model.
struct GroupBlocks {
  std::size_t group;
  std::size_t first;
  std::size_t end;
};

std::vector<GroupBlocks> groupsOf(const DepositModel& model) {
  std::vector<GroupBlocks> groups;
  for (std::size_t i = 0; i < model.blocks.size(); ++i) {
    const std::size_t group = model.partOf(model.blocks[i]).group;
    if (groups.empty() || groups.back().group != group) groups.push_back({group, i, i});
    ++groups.back().end;
  }
  return groups;
}

/// Gives their classes to those of the group's blocks that `belongs` accepts.
void takeClasses(const ClassLattice& lattice, const DepositModel& model, const GroupBlocks& group,
                 const std::function<bool(const DepositBlock&)>& belongs,
                 std::vector<int>& classes) {
  std::vector<Box> boxes;
  std::vector<double> areas;
  for (std::size_t i = group.first; i < group.end; ++i) {
    if (!belongs(model.blocks[i])) continue;
    boxes.push_back(model.grid.cell(model.blocks[i].cell));
    areas.push_back(model.blocks[i].fraction);
  }
  const std::vector<int> own = lattice.classesOf(boxes, areas);
  for (std::size_t i = group.first, next = 0; i < group.end; ++i) {
    if (belongs(model.blocks[i])) classes[i] = own[next++];
  }
}

// Each domain is classified by its own holes.
void classifyBySpacing(const DepositModel& model, const GroupBlocks& group,
                       const std::vector<double>& widest, std::vector<int>& classes,
                       Monitor& monitor) {
  for (std::size_t p = 0; p < model.parts.size(); ++p) {
    const DepositPart& part = model.parts[p];
    if (part.group != group.group) continue;
    ClassLattice lattice = ClassLattice::forSpacings(part.samples, part.area.bounds(), widest);
    lattice.include(part.area);
    lattice.classifyBySpacing(HoleSpacing(part.samples), widest, monitor);
    takeClasses(
        lattice, model, group, [&](const DepositBlock& block) { return block.part == p; }, classes);
  }
}

void classifyByProduction(const DepositModel& model, const GroupBlocks& group,
                          const Selection& selection, std::vector<int>& classes, Monitor& monitor) {
  constexpr std::size_t kMostRealisations = 200;
  constexpr std::size_t kMostValues = 20000000;
  Samples holes;
  Box bounds;
  for (const DepositPart& part : model.parts) {
    if (part.group != group.group) continue;
    append(holes, part.samples);
    bounds.include(part.area.bounds());
  }
  const std::size_t realisations = std::min(model.realisations, kMostRealisations);
  ClassLattice lattice(holes, bounds, kInfinity, kMostValues / realisations);
  const Grid& grid = lattice.grid();
  std::vector<double> tonnes(grid.cells(), 0.0);
  std::vector metal(realisations, std::vector<float>(grid.cells()));
  const Selection inPlace{.equivalent = selection.equivalent};
  const bool hasGrade = contentsOf(model, inPlace).cutoffIndex().has_value();
  Selector selector(model, inPlace);
  const auto spread = [&](std::size_t i, std::span<const float> values) {
    const DepositBlock& block = model.blocks[i];
    if (!block.isEstimated) return;
    const RealisedBlock& own = selector.select(block, values, kNone).mined;
    lattice.forEachCellOf(model.grid.cell(block.cell), [&](std::size_t cell, double share) {
      for (std::size_t r = 0; r < realisations; ++r) {
        const double mass = share * block.fraction * own.tonnes[r];
        tonnes[cell] += mass / real(realisations);
        metal[r][cell] += static_cast<float>(mass * (hasGrade ? own.cutoffGrade[r] : 1));
      }
    });
  };
  forEachBlock(model, monitor, spread, group.first, group.end);
  lattice.classes =
      classesByProduction(grid, tonnes, metal, selection.classRule.production.value_or(0), monitor);

  // A well-known square must not vouch for ground at its edge that no hole comes near.
  const double spacing = typicalSpacing(holes);
  const HoleSpacing drilling(holes);
  const PolygonLocator drilledGround(model.groups[group.group].drilledGround);
  for (std::size_t cell = 0; cell < grid.cells(); ++cell) {
    if (lattice.classes[cell] != kNone && !drilledGround.contains(grid.centre(cell)) &&
        drilling.distanceAt(grid.centre(cell)) > spacing)
      lattice.classes[cell] = kInferred;
  }
  lattice.classes = smoothedClasses(grid, std::move(lattice.classes), spacing, monitor);
  takeClasses(
      lattice, model, group, [](const DepositBlock&) { return true; }, classes);
}

}  // namespace

std::vector<int> classifyBlocks(const DepositModel& model, const Selection& selection,
                                Monitor& monitor) {
  const ClassRule& rule = selection.classRule;
  if (!rule.classifies()) return {};
  std::vector<int> classes(model.blocks.size(), kUnclassified);
  for (const GroupBlocks& group : groupsOf(model)) {
    Stage stage(monitor, share(group.first, classes.size()), share(group.end, classes.size()));
    if (rule.production) {
      classifyByProduction(model, group, selection, classes, stage);
    } else {
      classifyBySpacing(model, group, rule.spacings, classes, stage);
    }
  }
  return classes;
}

}  // namespace orestat
