#include "geostat/mining/model_change.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "geostat/blocks/coverage.h"
#include "geostat/counting/block_classes.h"
#include "geostat/counting/selected_ground.h"
#include "geostat/geometry/point_index.h"
#include "geostat/geometry/shapes.h"
#include "geostat/mining/model_ground.h"

namespace orestat {
namespace {

using Step = ChangeSteps::Step;

/// Blocks of one cell are paired across domains only where a domain has no other partner.
constexpr double kOtherDomain = 1e-30;

/// One model, block by block. Shares are of a whole cell.
struct Side {
  const DepositModel& model;
  Selection selection;
  /// The same, in the ground that both models count.
  Selection common = selection;
  std::vector<int> classes{};
  /// At the earlier cutoff.
  std::vector<BlockOre> blocks{};
  std::vector<double> standing{};
  std::vector<double> inCommon{};

  [[nodiscard]] int classOf(std::size_t block) const {
    return classes.empty() ? kNone : classes[block];
  }
  [[nodiscard]] const DepositPart& partOf(std::size_t block) const {
    return model.partOf(model.blocks[block]);
  }
  [[nodiscard]] std::string domainOf(std::size_t block) const {
    return model.domains.empty() ? "" : model.domains[partOf(block).domain];
  }
  [[nodiscard]] std::vector<double> sharesIn(const Selection& ground,
                                             const Monitor& monitor) const {
    const SelectedGround selected(model, ground, monitor);
    std::vector<double> shares(model.blocks.size());
    for (std::size_t i = 0; i < shares.size(); ++i)
      shares[i] = model.blocks[i].isEstimated ? selected.shareCounted(i) : 0;
    return shares;
  }
};

/// An earlier block and one of today's that share some of the common ground.
struct Overlap {
  std::size_t previous;
  std::size_t current;
  double weight;
  /// The earlier block's area, in today's cells.
  double cells;
};

/// Today's model under the earlier cutoff, value and equivalent.
Selection underEarlierRule(const StatedModel& previous, const StatedModel& current,
                           const std::vector<ElementPair>& elements) {
  Selection selection = current.selection;
  selection.cutoffs = previous.selection.cutoffs;
  selection.value = previous.selection.value;
  const std::vector<double>& factors = previous.selection.equivalent;
  selection.equivalent.assign(factors.empty() ? 0 : current.model.variables.elements.size(), 0.0);
  for (std::size_t k = 0; k < factors.size(); ++k) {
    const auto pair = std::ranges::find(elements, k, &ElementPair::previous);
    if (pair != elements.end()) {
      selection.equivalent[pair->current] = factors[k];
    } else if (factors[k] != 0) {
      throw Error(
          i18n("The equivalent grade of PREVIOUS takes in %1, which DEPOSIT lacks. Give an "
               "EQUIVALENT of the elements that both have.",
               previous.model.variables.elements[k].name));
    }
  }
  return selection;
}

class Explainer {
 public:
  Explainer(const StatedModel& previous, const StatedModel& current,
            const std::vector<GroupPair>& groups, const std::vector<ElementPair>& elements,
            Monitor& monitor)
      : then_{previous.model, previous.selection},
        now_{current.model, current.selection, underEarlierRule(previous, current, elements)},
        pairs_(groups),
        elements_(elements),
        monitor_(monitor) {}

  ModelChange explain() {
    findCommonGround();
    readBlocks();
    layGrid();
    overlay();
    followEarlierBlocks();
    followTodaysBlocks();
    addTotals();
    countRanges();
    change_.followsHoles = followsItsHoles(then_.model) || followsItsHoles(now_.model);
    return std::move(change_);
  }

 private:
  void findCommonGround() {
    const double step = std::min(now_.model.grid.cellWidth, then_.model.grid.cellWidth);
    DrawnAreas mined = then_.selection.depletion;
    DrawnAreas todays;
    DrawnAreas earlier;
    double shared = 0;
    for (const GroupPair& pair : pairs_) {
      const std::string& was = then_.model.groups[pair.previous].name;
      const std::string& is = now_.model.groups[pair.current].name;
      const auto addMoved = [&](const Polygon& polygon, DrawnAreas& to) {
        to.push_back({movedPolygon(polygon, pair.toPrevious, step), was});
      };
      Polygon ground = groundOfGroup(now_.model, pair.current);
      Polygon before = groundOfGroup(then_.model, pair.previous);
      if (!now_.selection.boundary.empty()) {
        const Polygon boundary = uniteFor(is, now_.selection.boundary, monitor_);
        addMoved(boundary, then_.selection.boundary);
        ground = intersect(ground, boundary);
      }
      if (const Polygon out = uniteFor(is, now_.selection.depletion, monitor_); !out.empty())
        addMoved(out, mined);
      addMoved(ground, todays);
      before = subtract(before, uniteFor(was, then_.selection.depletion, monitor_));
      earlier.push_back({intersect(movedPolygon(before, pair.toCurrent, step), ground), is});
      shared += earlier.back().polygon.area();
    }
    if (shared == 0) {
      throw Error(
          i18n("DEPOSIT and PREVIOUS have no ground in common. Check that they are models of one "
               "deposit, and that each has its true CRS."));
    }
    unmined_ = then_.selection;
    unmined_.depletion = std::move(mined);
    then_.common = unmined_;
    then_.common.boundary = std::move(todays);
    now_.common.boundary = std::move(earlier);
  }

  void readBlocks() {
    std::vector<std::size_t> was;
    std::vector<std::size_t> is;
    for (const ElementPair& pair : elements_) {
      was.push_back(pair.previous);
      is.push_back(pair.current);
      change_.elements.push_back(now_.model.variables.elements[pair.current]);
    }
    Silent silent(monitor_);
    for (Side* side : {&then_, &now_}) {
      Stage stage(monitor_, side == &then_ ? 0 : 0.15, side == &then_ ? 0.15 : 0.3);
      side->classes = classifyBlocks(side->model, side->selection, silent);
      side->blocks = meanOreOfBlocks(side->model, side->common, side->classes,
                                     side == &then_ ? was : is, stage);
      side->standing = side->sharesIn(side->selection, monitor_);
      side->inCommon = side->sharesIn(side->common, monitor_);
    }
    Stage stage(monitor_, 0.3, 0.45);
    today_ = meanOreOfBlocks(now_.model, now_.selection, now_.classes, is, stage);
    notMined_ = then_.sharesIn(unmined_, monitor_);
  }

  [[nodiscard]] const GroupPair* pairOf(std::size_t earlierGroup) const {
    const auto found = std::ranges::find(pairs_, earlierGroup, &GroupPair::previous);
    return found == pairs_.end() ? nullptr : &*found;
  }

  [[nodiscard]] Polygon footprintOf(std::size_t block, const GroupPair& pair) const {
    return movedPolygon(Polygon::of(then_.model.grid.cell(then_.model.blocks[block].cell)),
                        pair.toCurrent, kInfinity);
  }

  void layGrid() {
    const Grid& own = now_.model.grid;
    Box bounds = own.extent();
    for (const GroupPair& pair : pairs_) {
      const Box box = then_.model.grid.extent();
      bounds.include(movedPolygon(Polygon::of(box), pair.toCurrent, box.diagonal() / 50).bounds());
    }
    const auto cellsIn = [](double gap, double side) {
      return static_cast<std::size_t>(std::max(std::ceil(gap / side - 1e-6), 0.0));
    };
    left_ = cellsIn(own.extent().low.x - bounds.low.x, own.cellWidth);
    top_ = cellsIn(bounds.high.y - own.extent().high.y, own.cellHeight);
    const std::size_t bottom = cellsIn(own.extent().low.y - bounds.low.y, own.cellHeight);
    change_.grid = {
        own.lowerLeft - Point{real(left_) * own.cellWidth, real(bottom) * own.cellHeight},
        own.cellWidth, own.cellHeight,
        left_ + own.columns + cellsIn(bounds.high.x - own.extent().high.x, own.cellWidth),
        top_ + own.rows + bottom};
    for (const DepositGroup& group : now_.model.groups) change_.groups.push_back({group.name});
    for (const GroupPair& pair : pairs_) findNewHoles(pair);
  }

  void findNewHoles(const GroupPair& pair) {
    std::vector<Point> earlier = holesOfGroup(then_.model, pair.previous);
    if (earlier.empty()) return;
    if (pair.toCurrent) std::ranges::transform(earlier, earlier.begin(), pair.toCurrent);
    const PointIndex index(std::move(earlier));
    // A hole moves a little when its intercept or the section does.
    const double slack = now_.model.grid.cellWidth * (pair.toCurrent ? 0.5 : 0.05);
    for (const Point hole : holesOfGroup(now_.model, pair.current)) {
      if (index.nearest(hole, 1).front().squaredDistance > square(slack))
        change_.groups[pair.current].newHoles.push_back(hole);
    }
  }

  /// Of one of today's blocks, on the change's grid.
  [[nodiscard]] std::size_t cellOf(std::size_t block) const {
    const std::size_t cell = now_.model.blocks[block].cell;
    const std::size_t columns = now_.model.grid.columns;
    return (cell / columns + top_) * change_.grid.columns + cell % columns + left_;
  }

  /// Today's blocks of a group in one cell of the change's grid.
  [[nodiscard]] std::span<const std::size_t> blocksAt(std::size_t group, std::size_t cell) const {
    const auto rank = [&](std::size_t block) {
      return std::pair(now_.partOf(block).group, cellOf(block));
    };
    return {std::ranges::lower_bound(order_, std::pair(group, cell), {}, rank),
            std::ranges::upper_bound(order_, std::pair(group, cell), {}, rank)};
  }

  void overlay() {
    order_.resize(now_.blocks.size());
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    earlierWeights_.resize(then_.blocks.size());
    todaysWeights_.resize(now_.blocks.size());
    for (std::size_t i = 0; i < then_.blocks.size(); ++i) {
      if (i % 1024 == 0) monitor_.stopIfCancelled();
      const GroupPair* pair = pairOf(then_.partOf(i).group);
      if (pair == nullptr || then_.inCommon[i] == 0) continue;
      const Polygon footprint = footprintOf(i, *pair);
      const double cells = (pair->toCurrent ? footprint.area() : then_.model.grid.cellArea()) /
                           change_.grid.cellArea();
      forEachCoveredCell(change_.grid, footprint, [&](std::size_t cell, double share) {
        for (const std::size_t j : blocksAt(pair->current, cell)) {
          const double weight = share * then_.inCommon[i] * now_.inCommon[j] *
                                (then_.domainOf(i) == now_.domainOf(j) ? 1 : kOtherDomain);
          if (weight == 0) continue;
          overlaps_.push_back({i, j, weight, cells});
          earlierWeights_[i] += weight;
          todaysWeights_[j] += weight;
        }
      });
    }
    for (std::size_t i = 0; i < earlierWeights_.size(); ++i) {
      if (earlierWeights_[i] == 0) then_.inCommon[i] = 0;
    }
    for (std::size_t j = 0; j < todaysWeights_.size(); ++j) {
      if (todaysWeights_[j] == 0) now_.inCommon[j] = 0;
    }
    for (const Overlap& overlap : overlaps_) followOverlap(overlap);
  }

  void record(const std::string& group, int resourceClass, Step step, const MeanOre& ore,
              double share) {
    parts_[{group, resourceClass}].ore[step].add(ore, share);
  }

  static void paint(ChangedCell::State& state, const BlockOre& block, double share,
                    double shareOfCell, int resourceClass) {
    state.tonnes += share * block.ore.tonnes;
    state.metal += share * block.ore.metalOf(0);
    state.rockTonnes += share * block.tonnes;
    if (block.tonnes > 0) state.rockMetal += share * block.tonnes * block.grade;
    if (shareOfCell <= state.largest) return;
    state.largest = shareOfCell;
    state.resourceClass = resourceClass;
  }

  void followOverlap(const Overlap& overlap) {
    const auto [i, j, weight, cells] = overlap;
    const double shareThen = then_.inCommon[i] * weight / earlierWeights_[i];
    const double shareNow = now_.inCommon[j] * weight / todaysWeights_[j];
    const BlockOre& before = then_.blocks[i];
    const MeanOre is = now_.blocks[j].ore.times(shareNow);
    // Today's rock, with the earlier share of ore in it and that ore's earlier grade.
    const MeanOre between =
        before.tonnes > 0 && now_.model.variables.hasGrade
            ? before.ore.times(shareThen * cells * now_.blocks[j].tonnes / before.tonnes)
            : is;
    GroupChange& group = change_.groups[now_.partOf(j).group];
    const int was = then_.classOf(i);
    record(group.name, was, Step::kThickness, MeanOre(between).add(before.ore, -shareThen), 1);
    record(group.name, was, Step::kGrade, MeanOre(is).add(between, -1), 1);
    if (was != now_.classOf(j)) {
      record(group.name, was, Step::kReclassified, is, -1);
      record(group.name, now_.classOf(j), Step::kReclassified, is, 1);
    }
    if (was != kNone) change_.classMoves[{was, now_.classOf(j)}] += is.tonnes;
    paint(group.cells[cellOf(j)].before, before, shareThen, shareNow, was);
  }

  void followEarlierBlocks() {
    for (std::size_t i = 0; i < then_.blocks.size(); ++i) {
      if (i % 1024 == 0) monitor_.stopIfCancelled();
      if (then_.standing[i] == 0) continue;
      const GroupPair* pair = pairOf(then_.partOf(i).group);
      const std::string& group = pair != nullptr ? change_.groups[pair->current].name
                                                 : then_.model.groups[then_.partOf(i).group].name;
      const MeanOre& ore = then_.blocks[i].ore;
      const double mined = then_.standing[i] - notMined_[i];
      const double dropped = notMined_[i] - then_.inCommon[i];
      record(group, then_.classOf(i), Step::kPrevious, ore, then_.standing[i]);
      record(group, then_.classOf(i), Step::kMinedOut, ore, -mined);
      record(group, then_.classOf(i), Step::kDropped, ore, -dropped);
      if (pair != nullptr && mined + dropped > 1e-7) paintLoss(i, *pair, mined, dropped);
    }
  }

  /// What has gone is laid on the cells that have room for it.
  void paintLoss(std::size_t i, const GroupPair& pair, double mined, double dropped) {
    std::vector<std::pair<std::size_t, double>> rooms;
    double total = 0;
    double cells = 0;
    forEachCoveredCell(change_.grid, footprintOf(i, pair), [&](std::size_t cell, double share) {
      double room = 1;
      for (const std::size_t j : blocksAt(pair.current, cell)) room -= now_.inCommon[j];
      total += rooms.emplace_back(cell, share * std::max(room, 1e-9)).second;
      cells += share;
    });
    for (const auto& [index, room] : rooms) {
      ChangedCell& cell = change_.groups[pair.current].cells[index];
      const double part = room / total;
      paint(cell.before, then_.blocks[i], part * (mined + dropped),
            part * cells * (mined + dropped), then_.classOf(i));
      cell.shares[ChangedCell::kMinedOut] += part * cells * mined;
      cell.shares[ChangedCell::kDropped] += part * cells * dropped;
    }
  }

  void followTodaysBlocks() {
    for (std::size_t j = 0; j < now_.blocks.size(); ++j) {
      const double share = now_.standing[j];
      if (share == 0) continue;
      GroupChange& group = change_.groups[now_.partOf(j).group];
      const int is = now_.classOf(j);
      const MeanOre& ore = now_.blocks[j].ore;
      record(group.name, is, Step::kAdded, ore, share - now_.inCommon[j]);
      record(group.name, is, Step::kCutoff, MeanOre(today_[j].ore).add(ore, -1), share);
      record(group.name, is, Step::kCurrent, today_[j].ore, share);
      ChangedCell& cell = group.cells[cellOf(j)];
      paint(cell.after, today_[j], share, share, is);
      cell.shares[ChangedCell::kKept] += now_.inCommon[j];
      cell.shares[ChangedCell::kAdded] += share - now_.inCommon[j];
    }
  }

  void addTotals() {
    for (const auto& [key, own] : parts_) {
      const auto& [group, resourceClass] = key;
      std::vector<Scope> scopes{{}};
      const bool isNamed = now_.model.groups.size() > 1 || then_.model.groups.size() > 1;
      if (isNamed) scopes.push_back({.group = group});
      if (resourceClass != kNone) scopes.push_back({.resourceClass = resourceClass});
      if (resourceClass != kNone && isNamed)
        scopes.push_back({.group = group, .resourceClass = resourceClass});
      for (const Scope& scope : scopes) {
        for (std::size_t step = 0; step < own.ore.size(); ++step)
          change_.steps[scope].ore[step].add(own.ore[step]);
      }
    }
    // Round-off is no change.
    for (auto& [scope, steps] : change_.steps) {
      const MeanOre size = MeanOre(steps.ore.front()).add(steps.ore.back());
      for (MeanOre& ore : steps.ore) {
        ore.metal.resize(elements_.size());
        if (std::abs(ore.tonnes) < 1e-11 * size.tonnes) ore.tonnes = 0;
        for (std::size_t k = 0; k < ore.metal.size(); ++k) {
          if (std::abs(ore.metal[k]) < 1e-11 * std::abs(size.metalOf(k))) ore.metal[k] = 0;
        }
      }
    }
  }

  void countRanges() {
    double done = 0.6;
    const auto amountOf = [&](const Side& side, Selection selection) {
      if (!selection.value && !selection.condition) selection.classRule = {};
      Stage stage(monitor_, done, done + 0.1);
      done += 0.1;
      return count(side.model, selection, stage);
    };
    change_.previous = amountOf(then_, then_.selection).steps.back().left;
    const Count today = amountOf(now_, now_.selection);
    change_.current = today.steps.back().left;
    change_.findings = today.findings;
    if (overlaps_.empty()) return;
    change_.commonBefore = amountOf(then_, then_.common).steps.back().left;
    change_.commonNow = amountOf(now_, now_.common).steps.back().left;
  }

  Side then_;
  Side now_;
  const std::vector<GroupPair>& pairs_;
  const std::vector<ElementPair>& elements_;
  Monitor& monitor_;

  /// The earlier model less all that is mined out today, and its blocks' shares.
  Selection unmined_;
  std::vector<double> notMined_;
  /// Today's blocks at today's cutoff.
  std::vector<BlockOre> today_;
  /// The columns and rows that the change's grid has before today's.
  std::size_t left_ = 0;
  std::size_t top_ = 0;
  std::vector<std::size_t> order_;
  std::vector<Overlap> overlaps_;
  std::vector<double> earlierWeights_;
  std::vector<double> todaysWeights_;
  std::map<std::pair<std::string, int>, ChangeSteps> parts_;
  ModelChange change_;
};

}  // namespace

ChangedCell::Ground ChangedCell::ground() const {
  return static_cast<Ground>(std::ranges::max_element(shares) - shares.begin());
}

ModelChange explainChange(const StatedModel& previous, const StatedModel& current,
                          const std::vector<GroupPair>& groups,
                          const std::vector<ElementPair>& elements, Monitor& monitor) {
  return Explainer(previous, current, groups, elements, monitor).explain();
}

}  // namespace orestat
