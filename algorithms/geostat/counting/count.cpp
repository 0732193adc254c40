#include "geostat/counting/count.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <map>

#include "geostat/base/parallel.h"
#include "geostat/classes/classes.h"
#include "geostat/counting/block_classes.h"
#include "geostat/counting/count_realisation.h"
#include "geostat/counting/selected_ground.h"
#include "geostat/deposit/one_realisation.h"

namespace orestat {
namespace {

/// Tonnes and metal in each realisation.
struct AmountSums {
  explicit AmountSums(std::size_t realisations) : tonnes(realisations), metal(realisations) {}

  /// The metal is always that of the mined tonnes, since waste holds none.
  void add(std::span<const double> own, std::span<const double> ownMetal, double share) {
    for (std::size_t r = 0; r < tonnes.size(); ++r) {
      tonnes[r] += share * own[r];
      metal[r] += share * ownMetal[r];
    }
  }
  void add(const AmountSums& other, double share = 1) { add(other.tonnes, other.metal, share); }
  [[nodiscard]] Amount amount() const { return {spreadOf(tonnes), spreadOf(metal)}; }
  [[nodiscard]] Amount without(const AmountSums& other) const {
    AmountSums difference = *this;
    difference.add(other, -1);
    return difference.amount();
  }

  std::vector<double> tonnes;
  std::vector<double> metal;
};

/// The amounts that a count follows, after those of CountStep::Kind.
enum Tracked { kOreOutside = CountStep::kCondition + 1, kWithoutValue, kTrackedCount };

/// All that some of the blocks add up to.
struct Sums {
  Sums(const Cutoffs& cutoffs, std::size_t realisations, const Contents& contents)
      : counter(cutoffs, realisations, contents),
        amounts(kTrackedCount, AmountSums(realisations)) {}

  AmountSums& ofGroup(std::size_t group) {
    return groups.try_emplace(group, amounts.front().tonnes.size()).first->second;
  }
  Sums& operator+=(const Sums& other) {
    counter += other.counter;
    for (std::size_t i = 0; i < amounts.size(); ++i) amounts[i].add(other.amounts[i]);
    for (const auto& [group, sums] : other.groups) ofGroup(group).add(sums);
    return *this;
  }

  Counter counter;
  std::vector<AmountSums> amounts;
  std::map<std::size_t, AmountSums> groups;
};

/// What every thread reads.
struct Job {
  const DepositModel& model;
  const Selection& selection;
  Contents contents;
  SelectedGround ground;
  /// By the rule; empty without one.
  std::vector<int> classes{};
  Cutoffs cutoffs{};
  bool describesBlocks = false;

  [[nodiscard]] int classOf(std::size_t block, int drawn = kNone) const {
    if (drawn != kNone) return drawn;
    return !classes.empty() ? classes[block] : selection.classifies() ? kUnclassified : kNone;
  }
  [[nodiscard]] Scope scopeOf(std::size_t group, std::size_t domain, int resourceClass,
                              int shape = kNone) const {
    Scope scope;
    if (model.hasGroups()) scope.group = model.groups[group].name;
    if (!model.domains.empty()) scope.domain = model.domains[domain];
    if (resourceClass != kNone) scope.resourceClass = resourceClass;
    if (shape != kNone) scope.shape = ground.shapeNames()[shape];
    return scope;
  }
};

/// Counts one piece of the model at a time.
class PieceCounter {
 public:
  explicit PieceCounter(const Job& job)
      : sums(job.cutoffs, job.model.realisations, job.contents),
        job_(job),
        selector_(job.model, job.selection),
        all_(job.model.realisations),
        aboveCutoff_(all_),
        ore_(all_),
        withoutValue_(all_) {}

  void count() {
    const std::size_t size = job_.model.valuesInBlock();
    sums = Sums(job_.cutoffs, job_.model.realisations, job_.contents);
    blocks.clear();
    for (std::size_t i = 0; i < values.size() / size; ++i)
      countBlock(first + i, std::span(values).subspan(i * size, size));
  }

  std::size_t first = 0;
  std::vector<float> values;
  Sums sums;
  std::vector<CountedBlock> blocks;

 private:
  void countBlock(std::size_t index, std::span<const float> own) {
    const DepositBlock& block = job_.model.blocks[index];
    const bool isWritten = job_.describesBlocks && job_.ground.shareCounted(index) > 0;
    if (isWritten) blocks.push_back(placeOf(index));
    if (!block.isEstimated) return;
    const std::span<const SelectedGround::Piece> pieces = job_.ground.piecesOf(index);
    int resourceClass = job_.classOf(index, pieces.empty() ? kNone : pieces.front().drawnClass);
    const SelectedBlock* selected = &select(block, own, resourceClass);
    double left = 0;
    double largest = 0;
    for (const SelectedGround::Piece& piece : pieces) {
      // An expression may use the class.
      if (const int next = job_.classOf(index, piece.drawnClass); next != resourceClass)
        selected = &select(block, own, resourceClass = next);
      left += piece.share;
      if (!job_.ground.isCounted(piece)) {
        sums.amounts[kOreOutside].add(ore_, piece.share);
        continue;
      }
      add(job_.model.partOf(block), *selected, piece, resourceClass);
      if (!isWritten || piece.share <= largest) continue;
      largest = piece.share;
      blocks.back().summarise(*selected, job_.cutoffs.listed, job_.contents.hasGrade);
      blocks.back().resourceClass = resourceClass;
      blocks.back().shape = piece.shape;
    }
    const auto addInPlace = [&](AmountSums& to, double share) {
      to.add(selected->tonnesInPlace, all_.metal, share);
    };
    addInPlace(sums.amounts[CountStep::kModel], block.fraction);
    addInPlace(sums.amounts[CountStep::kBoundary], job_.ground.shareInside(index));
    addInPlace(sums.amounts[CountStep::kDepletion], left);
    addInPlace(sums.ofGroup(job_.model.partOf(block).group), left);
  }

  const SelectedBlock& select(const DepositBlock& block, std::span<const float> own,
                              int resourceClass) {
    const SelectedBlock& selected = selector_.select(block, own, resourceClass);
    const RealisedBlock& mined = selected.mined;
    const double base = job_.cutoffs.base;
    for (std::size_t r = 0; r < mined.tonnes.size(); ++r) {
      const double grade = job_.contents.hasGrade ? mined.grades.front()[r] : 0;
      const bool passes = std::isnan(base) || isAbove(mined.cutoffGrade[r], base);
      all_.metal[r] = grade * (all_.tonnes[r] = mined.tonnes[r]);
      aboveCutoff_.metal[r] = grade * (aboveCutoff_.tonnes[r] = passes ? mined.tonnes[r] : 0);
      ore_.tonnes[r] = passes ? selected.tonnesMeetingCondition[r] : 0;
      ore_.metal[r] =
          job_.contents.hasGrade ? selected.gradesMeetingCondition.front()[r] * ore_.tonnes[r] : 0;
      withoutValue_.tonnes[r] = std::isnan(mined.cutoffGrade[r]) ? mined.tonnes[r] : 0;
    }
    return selected;
  }

  void add(const DepositPart& part, const SelectedBlock& selected,
           const SelectedGround::Piece& piece, int resourceClass) {
    counted_ = selected.mined;
    if (!job_.cutoffs.isInShapes) {
      counted_.tonnes = selected.tonnesMeetingCondition;
      counted_.grades = selected.gradesMeetingCondition;
    }
    sums.counter.add(job_.scopeOf(part.group, part.domain, resourceClass, piece.shape), counted_,
                     piece.share);
    for (const SelectedRock& rock : selected.rocks) {
      counted_ = rock.mined;
      if (!job_.cutoffs.isInShapes) counted_.tonnes = rock.tonnesMeetingCondition;
      Scope scope = job_.scopeOf(part.group, part.domain, resourceClass);
      scope.rock = job_.model.variables.rocks[rock.rock];
      sums.counter.add(scope, counted_, piece.share);
    }
    sums.amounts[CountStep::kShapes].add(selected.tonnesInPlace, all_.metal, piece.share);
    sums.amounts[CountStep::kMiningWidth].add(all_, piece.share);
    sums.amounts[CountStep::kCutoff].add(aboveCutoff_, piece.share);
    sums.amounts[CountStep::kCondition].add(ore_, piece.share);
    if (job_.contents.hasValue) sums.amounts[kWithoutValue].add(withoutValue_, piece.share);
  }

  /// Blocks of one cell and one group stand together in the model.
  [[nodiscard]] CountedBlock placeOf(std::size_t index) const {
    const DepositModel& model = job_.model;
    const auto sharesCell = [&](std::size_t other) {
      return model.blocks[other].cell == model.blocks[index].cell &&
             model.partOf(model.blocks[other]).group == model.partOf(model.blocks[index]).group;
    };
    CountedBlock block{index, job_.ground.shareCounted(index), 0};
    std::size_t other = index;
    while (other > 0 && sharesCell(other - 1)) --other;
    for (; other < model.blocks.size() && sharesCell(other); ++other) {
      const double share = job_.ground.shareCounted(other);
      block.cellFraction = std::min(block.cellFraction + share, 1.0);
      if (share > block.fraction || (share == block.fraction && other < index))
        block.isLargest = false;
    }
    return block;
  }

  const Job& job_;
  Selector selector_;
  /// Of a whole cell of the block that was last selected.
  AmountSums all_;
  AmountSums aboveCutoff_;
  AmountSums ore_;
  AmountSums withoutValue_;
  RealisedBlock counted_;
};

/// Of what the cutoffs apply to, by tonnes. Mined ground is in it, so that the cutoffs that are
/// chosen stay as they are while the mine advances.
Distribution sampleOfBlocks(const Job& job, Monitor& monitor) {
  constexpr std::size_t kMostBlocks = 3000;
  constexpr std::size_t kEveryNth = 8;
  const DepositModel& model = job.model;
  const std::size_t stride = 1 + model.blocks.size() / kMostBlocks;
  Distribution grades;
  Selector selector(model, job.selection);
  forEachBlock(model, monitor, [&](std::size_t i, std::span<const float> values) {
    const DepositBlock& block = model.blocks[i];
    if (i % stride != 0 || !block.isEstimated) return;
    const RealisedBlock& mined = selector.select(block, values, job.classOf(i)).mined;
    for (std::size_t r = i % kEveryNth % model.realisations; r < model.realisations;
         r += kEveryNth) {
      if (!std::isnan(mined.cutoffGrade[r]))
        grades.add(mined.cutoffGrade[r], mined.tonnes[r] * job.ground.shareInside(i));
    }
  });
  if (grades.empty()) grades.add(0, 1);
  grades.finish();
  return grades;
}

Cutoffs chooseCutoffs(const Job& job, bool withCurve, Monitor& monitor) {
  const Selection& selection = job.selection;
  const bool isInShapes = !selection.shapes.empty();
  std::vector<double> listed = selection.cutoffs;
  if (listed.empty() && selection.value && !selection.baseCutoff) listed = {0};
  const bool chooses = listed.empty() && !isInShapes && !selection.value;
  const Distribution grades = chooses || withCurve ? sampleOfBlocks(job, monitor) : Distribution();
  if (chooses) listed = suitedCutoffs(grades);
  Cutoffs cutoffs = Cutoffs::of(listed, selection.baseCutoff, job.contents);
  if (chooses) monitor.info(i18n("Cutoffs: %1.", joinNumbers(cutoffs.listed, ",")));
  cutoffs.isInShapes = isInShapes;
  if (withCurve && !isInShapes) cutoffs.curve = curveCutoffs(grades, cutoffs.listed);
  return cutoffs;
}

/// An empty domain, class or shape still has its rows.
void listScopes(const Job& job, Counter& counter) {
  const DepositModel& model = job.model;
  for (std::size_t group = 0; group < model.groups.size(); ++group) {
    if (model.groups[group].isLeftOut) continue;
    for (std::size_t domain = 0; domain < std::max<std::size_t>(model.domains.size(), 1);
         ++domain) {
      for (const int resourceClass : {kMeasured, kIndicated, kInferred})
        counter.list(
            job.scopeOf(group, domain, job.selection.classifies() ? resourceClass : kNone));
    }
  }
  for (const std::string& rock : model.variables.rocks) counter.list({.rock = rock});
  for (const std::string& shape : job.ground.shapeNames()) counter.list({.shape = shape});
}

Sums addUp(const Job& job, BlockSink* sink, Monitor& monitor) {
  const DepositModel& model = job.model;
  Sums total(job.cutoffs, model.realisations, job.contents);
  listScopes(job, total.counter);
  std::deque<PieceCounter> slots;
  while (std::ssize(slots) <= monitor.threads()) slots.emplace_back(job);
  std::size_t next = 0;
  runPipeline({.slotCount = slots.size(),
               .read =
                   [&](std::size_t slot) {
                     if (next == model.blocks.size()) return false;
                     const std::size_t blocks =
                         std::min(model.blocksInPiece(), model.blocks.size() - next);
                     slots[slot].first = next;
                     slots[slot].values = model.store->read(next, blocks);
                     next += blocks;
                     return true;
                   },
               .work = [&](std::size_t slot, std::size_t /*worker*/) { slots[slot].count(); },
               .write =
                   [&](std::size_t slot) {
                     total += slots[slot].sums;
                     for (const CountedBlock& block : slots[slot].blocks) sink->write(block);
                     monitor.progress(share(slots[slot].first, model.blocks.size()));
                   }},
              monitor);
  return total;
}

std::vector<CountStep> stepsOf(const Job& job, const Sums& sums) {
  const Selection& selection = job.selection;
  const bool isFree = selection.shapes.empty();
  std::vector<CountStep> steps{{CountStep::kModel, sums.amounts.front().amount()}};
  for (const auto& [kind, applies] :
       {std::pair(CountStep::kBoundary, !selection.boundary.empty()),
        std::pair(CountStep::kDepletion, !selection.depletion.empty()),
        std::pair(CountStep::kShapes, !isFree),
        std::pair(CountStep::kMiningWidth, selection.miningWidth > 0),
        std::pair(CountStep::kCutoff, isFree),
        std::pair(CountStep::kCondition, isFree && selection.condition)}) {
    const AmountSums& left = sums.amounts[kind];
    if (applies)
      steps.push_back({kind, left.amount(), sums.amounts[steps.back().kind].without(left)});
  }
  return steps;
}

void requireSomeGround(const Job& job) {
  bool anyInside = false;
  bool anyLeft = false;
  for (std::size_t i = 0; i < job.model.blocks.size(); ++i) {
    if (!job.model.blocks[i].isEstimated) continue;
    if (job.ground.shareCounted(i) > 0) return;
    anyInside = anyInside || job.ground.shareInside(i) > 0;
    anyLeft = anyLeft || !job.ground.piecesOf(i).empty();
  }
  if (anyInside && !anyLeft) {
    throw Error(
        i18n("DEPLETION covers all the ground, so no resource is left. Check that its polygons are "
             "the mined-out parts."));
  }
  throw Error(
      i18n("No block lies inside %1. Check its CRS, and that it was drawn on the same plan or "
           "section as the blocks.",
           anyInside ? "SHAPES" : "BOUNDARY"));
}

/// `whole` has the same blocks, and decides their classes.
Count countWithClassesOf(const DepositModel& whole, const DepositModel& model,
                         const Selection& selection, Monitor& monitor,
                         const CountOutputs& outputs) {
  requireSound(selection, whole);
  Job job{model, selection, contentsOf(model, selection), {model, selection, monitor}};
  requireSomeGround(job);
  Stage classifying(monitor, 0, 0.2);
  job.classes = classifyBlocks(whole, selection, classifying);
  Stage choosing(monitor, 0.2, 0.3);
  job.cutoffs = chooseCutoffs(job, outputs.withCurve, choosing);
  job.describesBlocks = outputs.blocks != nullptr;
  if (job.describesBlocks) outputs.blocks->begin(model, job.cutoffs, job.ground.shapeNames());
  Stage adding(monitor, 0.3, 1);
  Sums sums = addUp(job, outputs.blocks, adding);

  const std::vector<AmountSums>& amounts = sums.amounts;
  Count result{
      .cutoffs = job.cutoffs,
      .statement = sums.counter.statement(job.ground.shapeNames()),
      .curve = sums.counter.curve(),
      .steps = stepsOf(job, sums),
      .wasteInside = amounts[CountStep::kMiningWidth].without(amounts[CountStep::kCondition]),
      .oreOutside = amounts[kOreOutside].amount(),
      .failingCondition = amounts[CountStep::kCutoff].without(amounts[CountStep::kCondition]),
      .minedAreas = job.ground.minedAreas(),
      .findings = job.ground.findings()};
  for (std::size_t group = 0; group < model.groups.size(); ++group)
    result.ground.push_back(sums.ofGroup(group).amount());
  result.ground.push_back(amounts[CountStep::kDepletion].amount());
  if (selection.condition && amounts[CountStep::kCutoff].amount().tonnes.mean > 0 &&
      amounts[CountStep::kCondition].amount().tonnes.mean == 0)
    result.findings.push_back({Finding::kConditionKeepsNothing, {}, selection.condition->source});
  if (const double tonnes = amounts[kWithoutValue].amount().tonnes.mean; tonnes > 0)
    result.findings.push_back({.kind = Finding::kValueMissing, .value = tonnes});
  return result;
}

}  // namespace

void requireSound(const Selection& selection, const DepositModel& model) {
  constexpr std::size_t kFewestForErrors = 20;
  const ClassRule& rule = selection.classRule;
  if (!rule.spacings.empty()) requireClassSpacings(rule.spacings);
  if (!rule.spacings.empty() && rule.production)
    throw Error(i18n("Give %1 or %2, not both.", "CLASS_SPACINGS", "PRODUCTION"));
  if (rule.production && model.realisations < kFewestForErrors) {
    throw Error(
        i18n("Classes by PRODUCTION come from the spread of the realisations, so they need at "
             "least %1. Raise REALISATIONS.",
             kFewestForErrors));
  }
  const Selector compiles(model, selection);
}

Count count(const DepositModel& model, const Selection& selection, Monitor& monitor,
            const CountOutputs& outputs) {
  return countWithClassesOf(model, model, selection, monitor, outputs);
}

Count countRealisation(const DepositModel& model, const Selection& selection,
                       std::size_t realisation, Monitor& monitor, const CountOutputs& outputs) {
  return countWithClassesOf(model, realisationOf(model, realisation), selection, monitor, outputs);
}

}  // namespace orestat
