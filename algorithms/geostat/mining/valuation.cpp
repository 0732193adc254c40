#include "geostat/mining/valuation.h"

#include "geostat/counting/selected_ground.h"
#include "geostat/geometry/shapes.h"
#include "geostat/mining/outlines.h"

namespace orestat {
namespace {

Expression operation(std::string name, std::vector<Expression> operands) {
  return {.kind = Expression::kOperation, .name = std::move(name), .operands = std::move(operands)};
}

/// Means over the realisations, for the part of a cell that its blocks fill.
struct CellSums {
  explicit CellSums(CellSize size)
      : share(size), tonnes(size), worth(size), failing(size), unknown(size) {}

  void add(const DepositBlock& block, const SelectedBlock& selected) {
    const RealisedBlock& mined = selected.mined;
    double all = 0;
    double value = 0;
    double meeting = 0;
    for (std::size_t r = 0; r < mined.tonnes.size(); ++r) {
      all += mined.tonnes[r];
      if (std::isnan(mined.cutoffGrade[r])) continue;
      value += mined.tonnes[r] * mined.cutoffGrade[r];
      meeting += selected.tonnesMeetingCondition[r];
    }
    const double weight = block.fraction / real(mined.tonnes.size());
    share[block.cell] += block.fraction;
    tonnes[block.cell] += weight * all;
    worth[block.cell] += weight * value;
    failing[block.cell] += weight * (all - meeting);
  }

  Cells<double> share;
  Cells<double> tonnes;
  Cells<double> worth;
  Cells<double> failing;
  /// Cells with a block that was not estimated.
  CellSet unknown;
};

/// Nothing if the model does not know the outline of each of the group's parts.
std::optional<Polygon> areaOf(const DepositModel& model, std::span<const DepositBlock> blocks) {
  std::vector<bool> isSeen(model.parts.size());
  std::vector<Polygon> areas;
  for (const DepositBlock& block : blocks) {
    if (isSeen[block.part]) continue;
    isSeen[block.part] = true;
    if (areas.emplace_back(model.partOf(block).area).empty()) return std::nullopt;
  }
  return unite(areas);
}

}  // namespace

Selection withValue(Selection selection, const DepositModel& model) {
  if (selection.value) return selection;
  const Expression grade{.kind = Expression::kVariable,
                         .name = !selection.equivalent.empty() ? "equivalent"
                                 : model.variables.hasGrade ? model.variables.elements.front().name
                                                            : "thickness"};
  const Expression lowest{.number = selection.cutoffs.front()};
  // A grade that is stored as the cutoff itself is not above it, however it was rounded.
  selection.value = operation(
      "if", {operation("=", {grade, lowest}), {.number = 0}, operation("-", {grade, lowest})});
  for (double& cutoff : selection.cutoffs) cutoff -= lowest.number;
  return selection;
}

ValuedGround valueGroup(const DepositModel& model, const Selection& selection,
                        std::span<const int> classes, std::size_t group, Monitor& monitor) {
  const auto groupOf = [&](const DepositBlock& block) { return model.partOf(block).group; };
  const auto first = std::ranges::lower_bound(model.blocks, group, {}, groupOf);
  const auto end = std::ranges::upper_bound(model.blocks, group, {}, groupOf);
  if (first == end) return {};
  const Lattice cells(model.grid);
  CellSums sums(cells.size());
  Selector selector(model, selection);
  const auto add = [&](std::size_t i, std::span<const float> values) {
    const DepositBlock& block = model.blocks[i];
    if (!block.isEstimated) {
      sums.unknown[block.cell] = 1;
      return;
    }
    sums.add(block, selector.select(block, values, classes.empty() ? kNone : classes[i]));
  };
  forEachBlock(model, monitor, add, first - model.blocks.begin(), end - model.blocks.begin());

  const std::optional<Polygon> area = areaOf(model, {first, end});
  CellSet known(cells.size());
  CellSet barred(cells.size());
  CellSet fringe(cells.size());
  for (std::size_t i = 0; i < known.count(); ++i) {
    known[i] = sums.share[i] > 0 && sums.unknown[i] == 0 ? 1 : 0;
    barred[i] = sums.failing[i] > sums.tonnes[i] / 2 ? 1 : 0;
    // Without an outline, a block's share is spread over its whole cell.
    fringe[i] = !area && known[i] != 0 && sums.share[i] < 1 - 1e-6 ? 1 : 0;
    const double filled =
        known[i] == 0 ? kNoValue : model.grid.cellArea() * (area ? sums.share[i] : 1);
    sums.tonnes[i] /= filled;
    sums.worth[i] /= filled;
  }
  const std::string& name = model.groups[group].name;
  ValuedGround ground{.grid = model.grid,
                      .tonnes = std::move(sums.tonnes),
                      .worth = std::move(sums.worth),
                      .standing = outlineOf(known, cells),
                      .mined = uniteFor(name, selection.depletion, monitor),
                      .barred = outlineOf(barred, cells),
                      .fringe = outlineOf(fringe, cells)};
  if (area) ground.standing = intersect(ground.standing, *area);
  if (!selection.boundary.empty())
    ground.standing = intersect(ground.standing, uniteFor(name, selection.boundary, monitor));
  if (!ground.mined.empty()) ground.standing = subtract(ground.standing, ground.mined);
  return ground;
}

double valueOfFreeCells(const ValuedGround& ground, double cutoff) {
  if (ground.standing.empty()) return 0;
  const Lattice cells(ground.grid);
  const Cells<double> standing = cells.sharesOf(ground.standing);
  const Cells<double> barred = cells.sharesOf(ground.barred);
  double sum = 0;
  for (std::size_t i = 0; i < standing.count(); ++i) {
    const double value = ground.worth[i] - cutoff * ground.tonnes[i];
    if (value > 0 && barred[i] < 0.5) sum += standing[i] * value;
  }
  return sum * cells.cellArea();
}

}  // namespace orestat
