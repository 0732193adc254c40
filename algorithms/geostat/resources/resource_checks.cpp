#include "geostat/resources/resource_checks.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace orestat {
namespace {

constexpr double kWidestGap = 0.1;
/// One group has fewer holes than the whole, so chance alone puts the methods farther apart.
constexpr double kWidestGapInGroup = 0.2;

/// In up to six round classes, of which the last takes the farthest twentieth or so.
TonnesByLength tonnesBy(const MappedBlocks& groups, double MappedBlock::*length) {
  Distribution lengths;
  for (const std::vector<MappedBlock>& group : groups) {
    for (const MappedBlock& block : group) lengths.add(block.*length, block.tonnes);
  }
  if (lengths.empty()) return {{0}, {0}};
  lengths.finish();
  TonnesByLength table;
  const double usual = lengths.quantile(0.95, QuantileRule::kStep);
  const double step = usual > 0 && std::isfinite(usual) ? roundStep(usual / 2.5) : kInfinity;
  for (int k = 1; k * step < std::min(lengths.highest(), usual + step); ++k)
    table.upperLimits.push_back(roundToDigits(k * step, 6));
  table.upperLimits.push_back(lengths.highest());
  table.tonnes.resize(table.upperLimits.size());
  for (const std::vector<MappedBlock>& group : groups) {
    for (const MappedBlock& block : group) {
      if (block.tonnes > 0)
        table.tonnes[std::ranges::lower_bound(table.upperLimits, block.*length) -
                     table.upperLimits.begin()] += block.tonnes;
    }
  }
  return table;
}

Findings findGaps(const Reconciliation& totals, const Scope& scope, bool hasGrade, double limit) {
  using Total = Reconciliation::Total;
  Findings findings;
  for (const auto& [kind, own] : {std::pair(Finding::kBlocksGap, totals.blocks),
                                  std::pair(Finding::kKrigingGap, totals.kriged),
                                  std::pair(Finding::kNearestGap, totals.nearestSample)}) {
    Finding::Gap gap;
    const auto judge = [&](double figure, double table, const Spread& spread) {
      if (!(table > 0 && std::abs(figure / table - 1) > limit)) return kNoValue;
      gap.isBeyondSpread = gap.isBeyondSpread || figure < spread.p10 || figure > spread.p90;
      return figure / table - 1;
    };
    const Total& table = totals.table;
    gap.tonnes = judge(own.tonnes, table.tonnes, totals.spread.tonnes);
    if (hasGrade) gap.metal = judge(own.metal, table.metal, totals.spread.metal);
    if (!std::isnan(gap.tonnes) || !std::isnan(gap.metal))
      findings.push_back({kind, scope, {}, 0, totals.topThreeShare, limit, gap});
  }
  for (const Reconciliation::Further& element : totals.further) {
    const double gap = element.table / element.samples - 1;
    if (element.isWellAssayed && std::abs(gap) > limit)
      findings.push_back({Finding::kElementGap, scope, element.name, 0, gap, limit});
  }
  return findings;
}

/// The report's table lists every group, so of many that differ only the largest are findings.
Findings findGapsInGroups(const std::vector<GroupSummary>& groups, bool hasGrade) {
  constexpr std::size_t kMostGroups = 3;
  std::vector<std::pair<double, Finding>> found;
  for (const GroupSummary& group : groups) {
    const Reconciliation& totals = group.reconciliation;
    const Findings own = findGaps(totals, {group.name}, hasGrade, kWidestGapInGroup);
    const auto sizeOf = [](const Finding& one) {
      return std::fmax(std::fmax(std::abs(one.gap.tonnes), std::abs(one.gap.metal)), 0);
    };
    if (own.empty()) continue;
    const Finding widest = std::ranges::max(own, {}, sizeOf);
    found.emplace_back(sizeOf(widest) * totals.table.tonnes, widest);
  }
  std::ranges::stable_sort(found, std::greater<>(), &std::pair<double, Finding>::first);
  Findings findings;
  for (std::size_t i = 0; i < std::min(found.size(), kMostGroups); ++i)
    findings.push_back(found[i].second);
  return findings;
}

}  // namespace

ResourceChecks::ResourceChecks(SimulatedDeposit& deposit, BlockSink* next)
    : summary_(deposit.summary),
      model_(summary_.model),
      plain_(deposit.plain),
      next_(summary_.blocks, next),
      tonnesOfParts_(model_.parts.size()) {
  const std::vector<Element>& elements = model_.variables.elements;
  for (std::size_t k = model_.variables.hasGrade ? 1 : 0; k < elements.size(); ++k)
    summary_.reconciliation.further.push_back({elements[k].name});
  for (GroupSummary& group : summary_.groups) {
    group.reconciliation.further = summary_.reconciliation.further;
    for (const PartSummary& part : group.parts) parts_.push_back(&part);
  }
  for (const DepositGroup& group : model_.groups) drilledGround_.emplace_back(group.drilledGround);
  for (const DepositPart& part : model_.parts) nearestShares_.emplace_back(part.samples.size());
}

void ResourceChecks::begin(const DepositModel& model, const Cutoffs& cutoffs,
                           const std::vector<std::string>& shapes) {
  kriged_.emplace(cutoffs, 1, Contents{});
  next_.begin(model, cutoffs, shapes);
}

void ResourceChecks::write(const CountedBlock& counted) {
  CountedBlock block = counted;
  const DepositBlock& ground = model_.blocks[block.index];
  const PlainEstimates& plain = plain_[block.index];
  const bool hasGrade = model_.variables.hasGrade;
  if (ground.isEstimated) {
    block.kriged = hasGrade ? plain.krigedGrade : plain.krigedThickness;
    // Where the orebody pinches out, kriging has no grade to give.
    if (hasGrade && parts_[ground.part]->modelWasGiven && !std::isnan(block.kriged)) {
      block.estimate = block.kriged;
      block.variance = plain.krigingVariance;
    }
    compare(block, ground);
  }
  next_.write(block);
}

void ResourceChecks::compare(const CountedBlock& block, const DepositBlock& ground) {
  const DepositPart& part = model_.partOf(ground);
  const PlainEstimates& plain = plain_[block.index];
  const Sample& nearest = part.samples[plain.nearest];
  const double tonnesPerThickness = model_.units.tonnes(block.fraction * model_.grid.cellArea(),
                                                        plain.shareBuried, block.density);
  const double krigedTonnes = tonnesPerThickness * plain.krigedThickness;
  const double krigedGrade = std::isnan(block.kriged) ? block.simulatedMean : block.kriged;
  const double nearestTonnes =
      tonnesPerThickness * model_.variables.thickness.value_or(nearest.thickness);
  GroupSummary& group = summary_.groups[part.group];
  for (Reconciliation* totals : {&summary_.reconciliation, &group.reconciliation}) {
    const auto add = [](Reconciliation::Total& total, double tonnes, double grade) {
      total = {total.tonnes + tonnes, total.metal + tonnes * grade};
    };
    add(totals->table, block.tonnes, block.simulatedMean);
    add(totals->blocks, block.tonnes, block.estimate);
    add(totals->kriged, krigedTonnes, krigedGrade);
    add(totals->nearestSample, nearestTonnes, nearest.value);
    const std::size_t first = model_.variables.elements.size() - totals->further.size();
    for (std::size_t k = 0; k < totals->further.size(); ++k)
      totals->further[k].table += block.tonnes * block.contents[first + k];
  }
  kriged_->add({}, {{&krigedTonnes, 1}, {&krigedGrade, 1}, {{&krigedGrade, 1}}});
  tonnesOfParts_[ground.part] += block.tonnes;
  nearestShares_[ground.part][plain.nearest] +=
      nearestTonnes * (model_.variables.hasGrade ? nearest.value : 1);

  const Point centre = model_.grid.centre(ground.cell);
  if (summary_.gradeChecks)
    summary_.gradeChecks->swath.addBlock(centre, block.estimate, block.tonnes);
  if (summary_.thicknessChecks)
    summary_.thicknessChecks->swath.addBlock(centre, block.thickness, block.fraction);
  const bool isDrilled = group.area.source == AreaSummary::kDrilledGround ||
                         drilledGround_[part.group].contains(centre);
  if (!isDrilled) summary_.extrapolated += block.tonnes;
}

void ResourceChecks::finishTotals(std::optional<std::size_t> group, Reconciliation& totals) const {
  totals.spread = summary_.count.ground[group.value_or(model_.groups.size())];
  const std::size_t firstFurther = (model_.variables.thickness ? 0 : 1) +
                                   model_.variables.elements.size() - totals.further.size();
  std::vector<double> shares;
  for (std::size_t p = 0; p < parts_.size(); ++p) {
    if (group && model_.parts[p].group != group) continue;
    append(shares, nearestShares_[p]);
    const std::size_t inOre = withoutBarren(model_.parts[p].samples).size();
    for (std::size_t k = 0; k < totals.further.size(); ++k) {
      const Samples& assayed = parts_[p]->variables[firstFurther + k].samples;
      totals.further[k].samples += meanOf(assayed).value * tonnesOfParts_[p] / totals.table.tonnes;
      if (share(assayed.size(), inOre) < 0.8) totals.further[k].isWellAssayed = false;
    }
  }
  for (Reconciliation::Further& element : totals.further) element.table /= totals.table.tonnes;
  std::ranges::sort(shares, std::greater<>());
  const auto third = shares.begin() + std::min<std::ptrdiff_t>(3, std::ssize(shares));
  totals.topThreeShare = std::accumulate(shares.begin(), third, 0.0) /
                         std::accumulate(shares.begin(), shares.end(), 0.0);
}

void ResourceChecks::finish() {
  constexpr double kMostExtrapolated = 0.15;
  const bool hasGrade = model_.variables.hasGrade;
  if (kriged_ && summary_.count.statement.contents.equivalent.empty())
    summary_.krigedCurve = kriged_->curve();
  finishTotals(std::nullopt, summary_.reconciliation);
  for (std::size_t g = 0; g < summary_.groups.size(); ++g)
    finishTotals(g, summary_.groups[g].reconciliation);
  summary_.byDistance = tonnesBy(summary_.blocks, &MappedBlock::distance);
  summary_.bySpacing = tonnesBy(summary_.blocks, &MappedBlock::spacing);
  if (summary_.extrapolated > 0) summary_.extrapolated /= summary_.reconciliation.table.tonnes;

  Findings& findings = summary_.findings;
  if (summary_.extrapolated > kMostExtrapolated) {
    findings.push_back({.kind = Finding::kExtrapolated,
                        .value = summary_.extrapolated,
                        .limit = kMostExtrapolated});
  }
  append(findings, findGaps(summary_.reconciliation, {}, hasGrade, kWidestGap));
  if (summary_.groups.size() > 1) append(findings, findGapsInGroups(summary_.groups, hasGrade));
}

}  // namespace orestat
