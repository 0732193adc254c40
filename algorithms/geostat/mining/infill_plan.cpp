#include "geostat/mining/infill_plan.h"

#include <algorithm>
#include <cmath>

#include "geostat/classes/classes.h"
#include "geostat/counting/count.h"
#include "geostat/counting/mean_ore.h"
#include "geostat/mining/hole_ranking.h"
#include "geostat/mining/model_ground.h"

namespace orestat {
namespace {

class InfillPlanner {
 public:
  InfillPlanner(const DepositModel& model, const Selection& selection, const InfillOptions& options,
                Monitor& monitor)
      : model_(model),
        selection_(selection),
        options_(options),
        monitor_(monitor),
        plan_{options.aim} {}

  InfillPlan plan() {
    const bool isPlanned = !options_.planned.empty();
    Stage reading(monitor_, 0, 0.2);
    panels_ = panelsOf(model_, selection_, finest(), reading);
    findToday();
    plan_.piercesAllGroups = holesPierceAllGroups(model_);
    const DrillSites sites = laySites();
    Stage proposing(monitor_, 0.25, isPlanned ? 0.75 : 1);
    const HoleRanking ranking = rank(sites, proposing);
    if (!isPlanned && ranking.sites.size() < options_.count) throw tooMany(ranking.sites.size());
    (isPlanned ? plan_.proposed : plan_.holes) = holesOf(ranking, sites);
    plan_.step = sites.step();
    for (std::size_t site = 0; site < ranking.alone.size(); ++site)
      plan_.alone.emplace_back(sites.all()[site], gainOf(ranking.alone[site]));
    if (isPlanned) judgePlanned();
    plan_.chances = std::move(panels_.chances);
    plan_.classes = std::move(panels_.classes);
    return std::move(plan_);
  }

 private:
  /// The closest drilling that the aim may call for.
  [[nodiscard]] double finest() const {
    if (options_.aim != InfillAim::kClass) return kInfinity;
    const std::vector<double>& widest = selection_.classRule.spacings;
    return options_.targetClass == kNone ? *std::ranges::upper_bound(widest, 0.0)
                                         : widest[options_.targetClass - 1];
  }

  /// Nobody drills near twins, though a large nugget can favour them. The default gives way only
  /// where it would leave the holes little choice.
  DrillSites laySites() {
    const double spacing =
        std::min(std::ranges::min(panels_.parts, {}, &PartPanels::spacing).spacing, finest());
    const auto sitesAt = [&](double least) {
      plan_.leastSpacing = least;
      return DrillSites(model_, selection_, panels_,
                        {options_.allowed, least, options_.count, finest()}, monitor_);
    };
    if (options_.leastSpacing) return sitesAt(*options_.leastSpacing);
    DrillSites wide = sitesAt(roundToDigits(0.45 * spacing, 2));
    if (wide.hasRoomFor(2 * options_.count)) return wide;
    return sitesAt(roundToDigits(spacing / 4, 2));
  }

  [[nodiscard]] Error tooMany(std::size_t fitting) const {
    return Error{
        i18n("COUNT is %1, but only %2 holes fit in the ground that is allowed, at least %3 from "
             "each other and from the holes that exist. Lower COUNT or MIN_SPACING, or allow more "
             "ground.",
             options_.count, fitting,
             trimmed(asText(plan_.leastSpacing) + " " + model_.units.lengthSymbol()))};
  }

  void findToday() {
    if (std::ranges::max(panels_.counted) == 0) {
      throw Error(i18n(
          "No block is left inside BOUNDARY and outside the mined ground. Check their CRS, and "
          "that they were drawn on the same plan or section as the blocks."));
    }
    if (options_.aim == InfillAim::kOreOrWaste) findProfit();
    if (options_.aim == InfillAim::kTotalMetal) findRange();
    if (options_.aim == InfillAim::kClass) findOreToRaise();
  }

  void findProfit() {
    plan_.today = options_.gainFactor * panels_.profit;
    plan_.mostGain = 0;
    for (const PartPanels& part : panels_.parts) {
      for (const InfillPanel& panel : part.panels)
        plan_.mostGain += options_.gainFactor * panel.worth.most();
    }
    if (plan_.mostGain > 0) return;
    throw Error(
        i18n("At the cutoff of %1 no block is in doubt between ore and waste, so no hole would "
             "change a decision. Check the cutoff and its unit, or choose another AIM.",
             selection_.cutoffs.front()));
  }

  void findRange() {
    Silent silent(monitor_);
    const Amount all = count(model_, selection_, silent).steps.back().left;
    const auto [mean, p10, p50, p90] = model_.variables.hasGrade ? all.metal : all.tonnes;
    const double factor = options_.gainFactor;
    plan_.metal = {factor * mean, factor * p10, factor * p50, factor * p90};
    plan_.today = factor * (p90 - p10);
    if (plan_.today > 0) return;
    throw Error(
        i18n("The total is the same in nearly all realisations, so there is no range to narrow. "
             "Check the cutoff and its unit."));
  }

  void findOreToRaise() {
    Silent silent(monitor_);
    const std::vector<BlockOre> blocks =
        meanOreOfBlocks(model_, selection_, panels_.classes, {}, silent);
    const std::vector<double>& widest = selection_.classRule.spacings;
    const int best = options_.targetClass != kNone
                         ? options_.targetClass
                         : kMeasured + static_cast<int>(std::ranges::count(widest, 0.0));
    MeanOre below;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      if (panels_.classes[i] == kUnclassified || panels_.classes[i] > best)
        below.add(blocks[i].ore, panels_.counted[i]);
    }
    plan_.today = below.tonnes;
    if (plan_.today > 0) return;
    throw Error(
        i18n("No ore is left to raise: all of it is %1 or better. Check the cutoff and "
             "CLASS_SPACINGS, or choose another AIM.",
             nameOfClass(best)));
  }

  HoleRanking rank(const DrillSites& sites, Monitor& monitor) const {
    if (options_.aim == InfillAim::kOreOrWaste)
      return rankForProfit(model_, panels_, sites, options_.count, monitor);
    if (options_.aim == InfillAim::kTotalMetal)
      return rankForTotal(model_, panels_, sites, options_.count, monitor);
    return rankForClass(model_, selection_, panels_, sites, options_.count, options_.targetClass,
                        monitor);
  }

  [[nodiscard]] double gainOf(double total) const {
    // Part of the range is doubt about the histogram's tail, which no choice of place removes. On
    // synthetic deposits about this share of the scores' narrowing followed.
    constexpr double kShareThatFollows = 2.0 / 3;
    if (options_.aim == InfillAim::kTotalMetal)
      return kShareThatFollows * plan_.today * (1 - std::sqrt(std::max(1 - total, 0.0)));
    return options_.aim == InfillAim::kClass ? total : options_.gainFactor * total;
  }

  void describePlace(InfillHole& hole) const {
    for (const DepositPart& part : model_.parts) {
      if (!hole.site.meets(part.group)) continue;
      for (const Sample& sample : part.samples)
        hole.distance = std::fmin(hole.distance, length(sample.at - hole.site.at));
    }
    for (std::size_t group = 0; group < model_.groups.size(); ++group) {
      if (!hole.site.meets(group)) continue;
      const auto [first, end] = blocksAt(model_, group, hole.site.at);
      for (std::size_t i = first; i < end; ++i)
        hole.chanceOfOre = std::fmax(hole.chanceOfOre, panels_.chances[i]);
    }
  }

  [[nodiscard]] std::vector<InfillHole> holesOf(const HoleRanking& ranking,
                                                const DrillSites& sites) const {
    std::vector<InfillHole> holes;
    for (std::size_t k = 0; k < ranking.sites.size(); ++k) {
      const double total = gainOf(ranking.totals[k]);
      InfillHole hole{sites.all()[ranking.sites[k]], ranking.sites[k],
                      total - (holes.empty() ? 0 : holes.back().total), total};
      if (!ranking.lostWithout.empty()) hole.lostWithout = ranking.lostWithout[k];
      describePlace(hole);
      holes.push_back(hole);
    }
    return holes;
  }

  void judgePlanned() {
    const DrillSites sites(model_, panels_, options_.planned);
    std::vector<bool> isInside(options_.planned.size());
    for (std::size_t p = 0; p < model_.parts.size(); ++p) {
      for (const std::size_t site : sites.inPart(p)) isInside[site] = true;
    }
    plan_.plannedOutside = std::ranges::count(isInside, false);
    if (plan_.plannedOutside == isInside.size()) {
      throw Error(i18n(
          "No hole of PLAN lies in the model. Check its CRS, and that it was drawn on the same "
          "plan or section as the blocks."));
    }
    Stage judging(monitor_, 0.75, 1);
    plan_.holes = holesOf(rank(sites, judging), sites);
  }

  const DepositModel& model_;
  const Selection& selection_;
  const InfillOptions& options_;
  Monitor& monitor_;
  InfillPanels panels_;
  InfillPlan plan_;
};

}  // namespace

std::size_t InfillPlan::holesThatPay(double cost) const {
  std::size_t count = 0;
  double most = 0;
  for (std::size_t k = 1; k <= holes.size(); ++k) {
    if (const double left = holes[k - 1].total - real(k) * cost; left > most) {
      most = left;
      count = k;
    }
  }
  return count;
}

InfillPlan planInfill(const DepositModel& model, Selection selection, const InfillOptions& options,
                      Monitor& monitor) {
  constexpr std::size_t kFewestRealisations = 8;
  requireSound(selection, model);
  if (selection.cutoffs.empty()) selection.cutoffs = {-kInfinity};
  selection.baseCutoff.reset();
  if (options.aim != InfillAim::kClass && model.realisations < kFewestRealisations) {
    throw Error(i18n(
        "The worth of a hole comes from the spread of the realisations, and the model has only "
        "%1. Estimate it again with REALISATIONS of 100 or more.",
        model.realisations));
  }
  const std::vector<double>& widest = selection.classRule.spacings;
  if (options.aim == InfillAim::kClass && widest.empty()) {
    throw Error(
        i18n("To raise a class, the classes must be by drill spacing, and the model's are not. Set "
             "CLASS_SPACINGS, such as 25,50,100."));
  }
  if (options.aim == InfillAim::kClass && options.targetClass != kNone &&
      widest[options.targetClass - 1] == 0) {
    throw Error(i18n("CLASS_SPACINGS allows no %1 ground. Choose another TARGET_CLASS.",
                     nameOfClass(options.targetClass)));
  }
  return InfillPlanner(model, selection, options, monitor).plan();
}

}  // namespace orestat
