#include "geostat/counting/block_count.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "geostat/classes/classes.h"
#include "geostat/resources/findings.h"

namespace orestat {
namespace {

double sumOf(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

/// By tonnes, or evenly if there are none.
double meanGrade(std::span<const double> grades, std::span<const double> tonnes) {
  const double total = sumOf(tonnes);
  return total > 0 ? std::inner_product(grades.begin(), grades.end(), tonnes.begin(), 0.0) / total
                   : sumOf(grades) / real(grades.size());
}

/// In up to six round classes, of which the last takes the farthest twentieth or so.
TonnesByLength tonnesBy(const std::vector<GroupSummary>& groups, double MappedBlock::*length) {
  Distribution lengths;
  for (const GroupSummary& group : groups) {
    for (const MappedBlock& block : group.blocks) lengths.add(block.*length, block.tonnes);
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
  for (const GroupSummary& group : groups) {
    for (const MappedBlock& block : group.blocks) {
      if (block.tonnes > 0)
        table.tonnes[std::ranges::lower_bound(table.upperLimits, block.*length) -
                     table.upperLimits.begin()] += block.tonnes;
    }
  }
  return table;
}

}  // namespace

BlockCount::BlockCount(std::deque<GroupEstimate>& groups, const Grid& grid,
                       const VariableLayout& layout, const ResourceOptions& options,
                       Monitor& monitor)
    : groups_(groups),
      grid_(grid),
      layout_(layout),
      options_(options),
      realisations_(options.simulation.realisations),
      grades_(sampleOfBlocks()),
      cutoffs_(chooseCutoffs(monitor)),
      statement_(cutoffs_, realisations_, options.contents),
      otherCapping_(cutoffs_, realisations_, options.contents.count()),
      everything_({-kInfinity}, realisations_),
      simulatedCurve_(curveCutoffs(grades_, cutoffs_), realisations_),
      krigedCurve_(curveCutoffs(grades_, cutoffs_), 1) {}

void BlockCount::load(std::span<const double> all, double tonnesFactor,
                      std::optional<std::size_t> grade, Values& values) const {
  const auto of = [&](std::size_t variable) {
    return all.subspan(variable * realisations_, realisations_);
  };
  values.tonnes.assign(realisations_, tonnesFactor);
  values.volumePerTonne.assign(realisations_, 1 / options_.density);
  if (layout_.thickness) {
    values.thickness = of(*layout_.thickness);
    std::ranges::transform(values.tonnes, values.thickness, values.tonnes.begin(),
                           std::multiplies<>());
  }
  if (layout_.density) {
    const std::span<const double> density = of(*layout_.density);
    std::ranges::transform(values.tonnes, density, values.tonnes.begin(), std::multiplies<>());
    std::ranges::transform(density, values.volumePerTonne.begin(),
                           [](double one) { return one > 0 ? 1 / one : 0; });
  }
  std::vector<std::span<const double>>& grades = values.realised.grades;
  grades.clear();
  for (const std::size_t variable : layout_.elements)
    grades.push_back(of(grades.empty() ? grade.value_or(variable) : variable));
  values.realised.tonnes = values.tonnes;
  values.realised.cutoffGrade = grades.empty() ? values.thickness : grades.front();
  if (const std::vector<double>& factors = options_.contents.equivalent; !factors.empty()) {
    values.equivalent.assign(realisations_, 0.0);
    for (std::size_t k = 0; k < factors.size(); ++k) {
      for (std::size_t r = 0; r < realisations_; ++r)
        values.equivalent[r] += factors[k] * grades[k][r];
    }
    values.realised.cutoffGrade = grades.emplace_back(values.equivalent);
  }
  if (options_.contents.hasVolume) grades.emplace_back(values.volumePerTonne);
}

Distribution BlockCount::sampleOfBlocks() const {
  constexpr std::size_t kMostBlocks = 3000;
  Distribution grades;
  Values values;
  for (GroupEstimate& group : groups_) {
    const std::size_t stride = 1 + group.blocks().size() / kMostBlocks;
    for (std::size_t i = 0; i < group.blocks().size(); i += stride) {
      const std::vector<double> all = group.realisations()->read(i, 1);
      load(all, group.tonnesFactor(i), {}, values);
      for (std::size_t r = i % kBatch % realisations_; r < realisations_; r += kBatch)
        grades.add(values.realised.cutoffGrade[r], values.tonnes[r] * real(stride));
    }
  }
  if (grades.empty()) grades.add(0, 1);
  grades.finish();
  return grades;
}

std::vector<double> BlockCount::chooseCutoffs(Monitor& monitor) const {
  if (!options_.cutoffs.empty()) return options_.cutoffs;
  std::vector<double> cutoffs = suitedCutoffs(grades_);
  monitor.info(i18n("Cutoffs: %1.", joinNumbers(cutoffs, ",")));
  return cutoffs;
}

Scope BlockCount::scopeOf(const GroupSummary& group, std::size_t domain, int resourceClass) const {
  return {group.name,
          options_.domains.named() ? std::optional(options_.domains.name(domain)) : std::nullopt,
          resourceClass == kNone ? std::nullopt : std::optional(resourceClass)};
}

void BlockCount::run(BlockSink& sink, ResourceSummary& summary, Monitor& monitor) {
  const std::size_t chunk = std::clamp<std::size_t>(100000 / realisations_, 1, 1024);
  const std::size_t valuesInBlock = layout_.count * realisations_;
  summary.cutoffs = cutoffs_;
  for (std::size_t k = 1; k < layout_.elements.size(); ++k)
    summary.reconciliation.further.push_back({options_.contents.elements[k].name});
  sink.begin(grid_, cutoffs_);
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    GroupEstimate& group = groups_[g];
    summary.groups.push_back(group.summary());
    // An empty domain or class still has its rows.
    for (std::size_t domain = 0; domain < options_.domains.count(); ++domain) {
      for (const int resourceClass : {kMeasured, kIndicated, kInferred})
        statement_[scopeOf(summary.groups.back(), domain,
                           options_.classifies() ? resourceClass : kNone)];
    }
    std::vector<double> all;
    const std::vector<ReportedArea::Block>& blocks = group.blocks();
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      monitor.stopIfCancelled();
      if (i % chunk == 0) {
        monitor.progress((real(g) + share(i, blocks.size())) / real(groups_.size()));
        all = group.realisations()->read(i, std::min(chunk, blocks.size() - i));
      }
      ResourceBlock block{blocks[i].cell, g, static_cast<std::size_t>(blocks[i].domain),
                          blocks[i].isLargest, group.plainEstimates(i).found};
      if (block.isCounted)
        count(group, i, std::span(all).subspan(i % chunk * valuesInBlock, valuesInBlock), block,
              summary);
      sink.write(block);
    }
  }
  finish(summary);
}

void BlockCount::count(GroupEstimate& group, std::size_t index, std::span<const double> all,
                       ResourceBlock& block, ResourceSummary& summary) {
  const ReportedArea::Block& ground = group.blocks()[index];
  const GroupEstimate::PlainEstimates& plain = group.plainEstimates(index);
  const PartSummary& part = group.planOf(ground.domain).summary;
  block.fraction = ground.fraction;
  block.cellFraction = ground.cellFraction;
  block.distance = ground.distance;
  block.resourceClass = group.classOf(index);
  if (layout_.otherCapping) {
    load(all, group.tonnesFactor(index), layout_.otherCapping, values_);
    otherCapping_.add(values_.realised);
  }
  load(all, group.tonnesFactor(index), {}, values_);
  statement_[scopeOf(summary.groups.back(), block.domain, block.resourceClass)].add(
      values_.realised);
  everything_.add(values_.realised);
  simulatedCurve_.add(values_.realised);
  describe(values_, plain, part.modelWasGiven && !layout_.elements.empty(), block);
  compare(block, plain, summary);
  tonnesOfParts_[&part] += block.tonnes;
  summary.groups.back().blocks.push_back(
      {block.cell, block.estimate, block.thickness, block.tonnes,
       1 - share(std::ranges::count(values_.tonnes, 0.0), realisations_), ground.distance,
       ground.spacing, block.resourceClass, block.isLargest, group.inDrilledGround(index)});
}

void BlockCount::describe(const Values& values, const GroupEstimate::PlainEstimates& plain,
                          bool isKriged, ResourceBlock& block) const {
  const double count = real(realisations_);
  const bool hasGrade = !layout_.elements.empty();
  const RealisedBlock& realised = values.realised;
  const std::span<const double> grades = hasGrade ? realised.grades.front() : values.thickness;
  block.tonnes = sumOf(values.tonnes) / count;
  block.thickness = options_.thickness ? *options_.thickness : sumOf(values.thickness) / count;
  block.density =
      layout_.density ? 1 / meanGrade(values.volumePerTonne, values.tonnes) : options_.density;
  block.simulatedMean = hasGrade ? meanGrade(grades, values.tonnes) : block.thickness;
  for (std::size_t k = 1; k < options_.contents.volumeIndex(); ++k)
    block.otherGrades.push_back(meanGrade(realised.grades[k], values.tonnes));

  std::vector<double> inOre;
  block.probabilities.assign(cutoffs_.size(), 0.0);
  for (std::size_t r = 0; r < realisations_; ++r) {
    if (values.tonnes[r] > 0 || block.tonnes == 0 || !hasGrade) inOre.push_back(grades[r]);
    for (std::size_t c = 0; values.tonnes[r] > 0 && c < cutoffs_.size() &&
                            isAbove(realised.cutoffGrade[r], cutoffs_[c]);
         ++c)
      ++block.probabilities[c];
  }
  for (double& probability : block.probabilities) probability /= count;
  std::ranges::sort(inOre);
  block.q5 = quantileOfSorted(inOre, 0.05);
  block.q95 = quantileOfSorted(inOre, 0.95);
  double squares = 0;
  for (const double grade : inOre) squares += square(grade - block.simulatedMean);

  block.kriged = hasGrade ? plain.krigedGrade : plain.krigedThickness;
  // Where the orebody pinches out, kriging has no grade to give.
  isKriged = isKriged && !std::isnan(block.kriged);
  block.estimate = isKriged ? block.kriged : block.simulatedMean;
  block.variance = isKriged           ? plain.krigingVariance
                   : inOre.size() > 1 ? squares / real(inOre.size() - 1)
                                      : kNoValue;
}

void BlockCount::compare(const ResourceBlock& block, const GroupEstimate::PlainEstimates& plain,
                         ResourceSummary& summary) {
  const auto add = [](Reconciliation::Total& total, double tonnes, double grade) {
    total = {total.tonnes + tonnes, total.metal + tonnes * grade};
  };
  const double tonnesPerThickness =
      options_.units.tonnes(block.fraction * grid_.cellArea(), 1, block.density);
  Reconciliation& totals = summary.reconciliation;
  add(totals.table, block.tonnes, block.simulatedMean);
  for (std::size_t k = 0; k < totals.further.size(); ++k)
    totals.further[k].table += block.tonnes * block.otherGrades[k];
  add(totals.blocks, block.tonnes, block.estimate);

  const double krigedTonnes = tonnesPerThickness * plain.krigedThickness;
  const double krigedGrade = std::isnan(block.kriged) ? block.simulatedMean : block.kriged;
  add(totals.kriged, krigedTonnes, krigedGrade);
  krigedCurve_.add(krigedTonnes, {&krigedGrade, 1});

  const double nearestTonnes =
      tonnesPerThickness * options_.thickness.value_or(plain.nearest->thickness);
  add(totals.nearestSample, nearestTonnes, plain.nearest->value);
  nearestShares_[plain.nearest] +=
      nearestTonnes * (layout_.elements.empty() ? 1 : plain.nearest->value);

  const Point centre = grid_.centre(block.cell);
  if (summary.gradeChecks)
    summary.gradeChecks->swath.addBlock(centre, block.estimate, block.tonnes);
  if (summary.thicknessChecks)
    summary.thicknessChecks->swath.addBlock(centre, block.thickness, block.fraction);
}

void BlockCount::compareFurtherElements(Reconciliation& totals) const {
  const std::size_t firstGrade = layout_.thickness ? 1 : 0;
  for (std::size_t k = 0; k < totals.further.size(); ++k) {
    Reconciliation::Further& element = totals.further[k];
    element.table /= totals.table.tonnes;
    for (const auto& [part, tonnes] : tonnesOfParts_) {
      const Samples& assayed = part->variables[firstGrade + 1 + k].samples;
      element.samples += meanOf(assayed).value * tonnes / totals.table.tonnes;
      if (share(assayed.size(), part->variables[firstGrade].samples.size()) < 0.8)
        element.isWellAssayed = false;
    }
  }
}

void BlockCount::finish(ResourceSummary& summary) {
  const bool hasGrade = !layout_.elements.empty();
  summary.statement = statement_.statement();
  summary.simulatedCurve = simulatedCurve_.resources();
  if (hasGrade) summary.otherCapping = otherCapping_.resources();
  if (options_.contents.equivalent.empty()) summary.krigedCurve = krigedCurve_.resources();

  Reconciliation& totals = summary.reconciliation;
  const Resource everything = everything_.resources().front();
  totals.tonnes = everything.tonnes;
  totals.metal = everything.contents.front().metal;
  std::vector<double> shares;
  for (const auto& [sample, amount] : nearestShares_) shares.push_back(amount);
  std::ranges::sort(shares, std::greater<>());
  totals.topThreeShare =
      sumOf(std::span(shares).first(std::min<std::size_t>(3, shares.size()))) / sumOf(shares);
  compareFurtherElements(totals);
  findGaps(totals, hasGrade);

  summary.byDistance = tonnesBy(summary.groups, &MappedBlock::distance);
  summary.bySpacing = tonnesBy(summary.groups, &MappedBlock::spacing);
  for (const GroupSummary& group : summary.groups) {
    for (const MappedBlock& block : group.blocks) {
      if (!block.inDrilledGround && block.tonnes > 0)
        summary.extrapolated += block.tonnes / totals.table.tonnes;
    }
  }
}

}  // namespace orestat
