#include "geostat/mining/infill_panels.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>

#include "geostat/base/lists.h"
#include "geostat/base/normal.h"
#include "geostat/counting/block_classes.h"
#include "geostat/counting/selected_ground.h"
#include "geostat/counting/selector.h"
#include "geostat/surface/surface.h"

namespace orestat {
namespace {

using Values = std::vector<double>;

double meanProduct(const Values& a, const Values& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / real(a.size());
}

/// Leaves what the earlier ones do not explain of it, with a variance of 1, or else all zeros.
void standardise(Values& values, std::span<const Values> earlier) {
  const double size = meanProduct(values, values);
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / real(values.size());
  for (double& value : values) value -= mean;
  for (const Values& other : earlier) {
    const double slope = meanProduct(values, other);
    for (std::size_t r = 0; r < values.size(); ++r) values[r] -= slope * other[r];
  }
  const double variance = meanProduct(values, values);
  const double factor = variance > 1e-10 * size ? 1 / std::sqrt(variance) : 0;
  for (double& value : values) value *= factor;
}

/// Adds blocks to their panels.
class BlockValuer {
 public:
  BlockValuer(const DepositModel& model, const Selection& selection)
      : model_(model),
        cutoff_(selection.cutoffs.front()),
        cutsThickness_(!contentsOf(model, selection).cutoffIndex()),
        margins_(model.realisations),
        profits_(margins_),
        metal_(margins_),
        ordered_(margins_),
        scores_(margins_),
        order_(model.realisations) {
    unknowns_.fill(margins_);
    for (std::size_t r = 0; r < model.realisations; ++r)
      quantiles_.push_back(normalQuantile((real(r) + 0.5) / real(model.realisations)));
  }

  void read(const SelectedBlock& block) {
    const RealisedBlock& mined = block.mined;
    const double count = real(model_.realisations);
    chance = oreTonnes = 0;
    for (std::size_t r = 0; r < margins_.size(); ++r) {
      const double grade = mined.cutoffGrade[r];
      const double ore = isAbove(grade, cutoff_) ? block.tonnesMeetingCondition[r] : 0;
      chance += ore > 0 ? 1 / count : 0;
      oreTonnes += ore / count;
      metal_[r] = model_.variables.hasGrade && ore > 0
                      ? ore * block.gradesMeetingCondition.front()[r]
                      : ore;
      margins_[r] = std::isnan(grade) ? 0 : grade - (std::isfinite(cutoff_) ? cutoff_ : 0);
      // Ore that fails the condition is taken to cost what it would have earned.
      if (margins_[r] > 0 && mined.tonnes[r] > 0) margins_[r] *= 2 * ore / mined.tonnes[r] - 1;
      profits_[r] = margins_[r] * (cutsThickness_ ? model_.units.tonnes(model_.grid.cellArea(), 1,
                                                                        block.density[r])
                                                  : mined.tonnes[r]);
    }
    profit = std::max(std::accumulate(profits_.begin(), profits_.end(), 0.0) / count, 0.0);
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    std::ranges::sort(order_, {}, [&](std::size_t r) { return std::pair(margins_[r], r); });
    for (std::size_t k = 0; k < order_.size(); ++k) {
      ordered_[k] = profits_[order_[k]];
      const bool isTied = k > 0 && margins_[order_[k]] == margins_[order_[k - 1]];
      scores_[order_[k]] = isTied ? scores_[order_[k - 1]] : quantiles_[k];
    }
    standardise(scores_, {});
    unknowns_[kOfThickness].assign(block.thickness.begin(), block.thickness.end());
    readRocks(block);
    unknowns_[kOfGrade] = scores_;
    for (std::size_t k = 0; k < kUnknowns; ++k)
      standardise(unknowns_.at(k), std::span(unknowns_).first(k));
  }

  void addTo(InfillPanel& panel, double share) const {
    const KnowledgeWorth worth(ordered_);
    panel.worth.add(worth, share);
    panel.oreTonnes += share * oreTonnes;
    for (std::size_t k = 0; k < kUnknowns; ++k) {
      panel.shares.at(k) += share * worth.most() * square(meanProduct(scores_, unknowns_.at(k)));
      panel.slopes.at(k) += share * meanProduct(metal_, unknowns_.at(k));
    }
  }

  /// Of a whole cell of the block that was last read.
  double chance = 0;
  double oreTonnes = 0;
  double profit = 0;

 private:
  /// The main grade that the block would have if each rock had its own mean.
  void readRocks(const SelectedBlock& block) {
    Values& ofRocks = unknowns_[kOfRocks];
    std::ranges::fill(ofRocks, 0.0);
    for (const SelectedRock& rock : block.rocks) {
      const double total = std::accumulate(rock.share.begin(), rock.share.end(), 0.0);
      if (!model_.variables.hasGrade || !(total > 0)) continue;
      const double mean = std::inner_product(rock.share.begin(), rock.share.end(),
                                             rock.mined.grades.front().begin(), 0.0) /
                          total;
      for (std::size_t r = 0; r < ofRocks.size(); ++r) ofRocks[r] += mean * rock.share[r];
    }
  }

  const DepositModel& model_;
  double cutoff_;
  bool cutsThickness_;
  /// In each realisation.
  Values margins_;
  Values profits_;
  Values metal_;
  Values ordered_;
  Values scores_;
  std::array<Values, kUnknowns> unknowns_;
  std::vector<std::size_t> order_;
  Values quantiles_;
};

/// A quarter of the drill spacing, in whole cells, unless there would be very many.
PartPanels emptyPanels(const DepositModel& model, const DepositPart& part, double finest) {
  constexpr double kMostPanels = 20000;
  const double area = part.area.area();
  double spacing = typicalSpacing(part.samples);
  // A few scout holes far out must not set the scale for a closely drilled core.
  spacing = std::clamp(1.5 * spacingOf(locationsOf(part.samples)), spacing / 3, spacing);
  if (!(spacing > 0)) spacing = std::sqrt(area);
  const double side = std::max(std::min({spacing / 4, finest / 4, std::sqrt(area) / 20}),
                               std::sqrt(area / kMostPanels));
  const auto inCells = [&](double cell) { return cell * std::max(1.0, std::round(side / cell)); };
  return {spacing, {inCells(model.grid.cellWidth), inCells(model.grid.cellHeight)}};
}

}  // namespace

std::vector<VariogramModel> variogramsOf(const DepositModel& model, const DepositPart& part,
                                         Unknown unknown) {
  const DepositVariables& variables = model.variables;
  const auto listed = [&](std::size_t index) {
    return index < part.scoreModels.size() ? part.scoreModels[index]
                                           : std::vector<VariogramModel>();
  };
  const std::size_t thickness = variables.thickness ? SIZE_MAX : variables.thicknessIndex();
  if (unknown == kOfThickness) return listed(thickness);
  std::vector<VariogramModel> grades;
  for (std::size_t v = 0; v < variables.othersIndex() && grades.empty(); ++v) {
    if (v != thickness) grades = listed(v);
  }
  // The contacts' variograms follow those of the simulated variables.
  const std::vector<VariogramModel> contacts = listed(variables.othersIndex());
  if (unknown == kOfRocks) {
    if (variables.rocks.empty()) return {};
    return contacts.empty() ? grades : contacts;
  }
  // Blocks do not record two populations of grade, so their contacts count with the grade.
  if (variables.rocks.empty()) append(grades, contacts);
  return grades;
}

InfillPanels panelsOf(const DepositModel& model, const Selection& selection, double finest,
                      Monitor& monitor) {
  InfillPanels all{.counted = Values(model.blocks.size()),
                   .chances = Values(model.blocks.size(), kNoValue)};
  Silent silent(monitor);
  all.classes = classifyBlocks(model, selection, silent);
  for (const DepositPart& part : model.parts) all.parts.push_back(emptyPanels(model, part, finest));
  const SelectedGround ground(model, selection, monitor);
  Selector selector(model, selection);
  BlockValuer valuer(model, selection);
  std::vector<std::map<std::pair<long, long>, InfillPanel>> found(model.parts.size());
  forEachBlock(model, monitor, [&](std::size_t i, std::span<const float> values) {
    const DepositBlock& block = model.blocks[i];
    const double share = block.isEstimated ? ground.shareCounted(i) : 0;
    if (share == 0) return;
    const int resourceClass = all.classes.empty() ? kNone : all.classes[i];
    valuer.read(selector.select(block, values, resourceClass));
    all.counted[i] = share;
    all.chances[i] = valuer.chance;
    all.profit += share * valuer.profit;
    const Point from = model.grid.centre(block.cell) - model.grid.lowerLeft;
    const Point size = all.parts[block.part].size;
    InfillPanel& panel =
        found[block.part][{static_cast<long>(from.y / size.y), static_cast<long>(from.x / size.x)}];
    valuer.addTo(panel, share);
    panel.at = panel.at + share * from;
    panel.cells += share;
    if (share <= panel.largest) return;
    panel.largest = share;
    panel.resourceClass = resourceClass;
  });
  for (std::size_t p = 0; p < found.size(); ++p) {
    for (auto& [place, panel] : found[p]) {
      panel.at = model.grid.lowerLeft + (1 / panel.cells) * panel.at;
      for (double& share : panel.shares) share /= std::max<double>(panel.worth.most(), 1e-300);
      all.parts[p].panels.push_back(panel);
    }
  }
  return all;
}

}  // namespace orestat
