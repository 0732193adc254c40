#include <algorithm>
#include <array>
#include <cmath>

#include "geostat/base/lists.h"
#include "geostat/classes/classes.h"
#include "geostat/counting/count.h"
#include "geostat/mining/infill_plan.h"
#include "geostat/mining/model_ground.h"
#include "io/layers/sample_reader.h"
#include "processing/catalogue.h"
#include "processing/mining/model_place.h"
#include "processing/resources/deposit_input.h"
#include "processing/resources/resource_elements.h"
#include "processing/resources/statement_output.h"
#include "ui/report/infill_report.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

constexpr std::size_t kUsualCount = 20;
constexpr std::size_t kMostHoles = 1000;

constexpr auto kHoleCount = P{P::kInteger, "COUNT", Tr("Holes"),
                              Tr("How many to place. Empty: 20, or all those of your own plan.")}
                                .atLeast(1)
                                .atMost(kMostHoles)
                                .optional();
constexpr auto kAim =
    P{P::kChoice, "AIM", Tr("Aim"),
      Tr("The first drills where an assay could change what is mined, the second where it tells "
         "most of the total, and the third where it closes the drill spacing.")}
        .among(Tr("Tell ore from waste|Narrow the total metal|Raise the class"));
constexpr auto kInfillCutoff = P{P::kNumber, "CUTOFF", Tr("Cutoff"),
                                 Tr("Empty: the estimate's base cutoff, or 0 for a value. To "
                                    "narrow the total, empty takes all "
                                    "the metal.")}
                                   .optional();
constexpr auto kAllowed =
    P{P::kPolygonLayer, "ALLOWED", Tr("Allowed ground"),
      Tr("Holes go only inside these polygons. The ore outside them still counts.")}
        .optional();
constexpr auto kLeastSpacing =
    P{P::kNumber, "MIN_SPACING", Tr("Least spacing"),
      Tr("From any other hole, old or new. Empty: nearly half the drill spacing.")}
        .atLeast(0)
        .optional();
constexpr auto kPlan = P{P::kPointLayer, "PLAN", Tr("Your own plan"),
                         Tr("Points where you mean to drill. They are ranked, and set against as "
                            "many proposed holes.")}
                           .optional();
constexpr auto kCost =
    P{P::kNumber, "COST", Tr("Cost of a hole"),
      Tr("In the money of the value or of the price. The report says where drilling stops paying.")}
        .positive()
        .optional();
constexpr auto kPrice =
    P{P::kNumber, "PRICE", Tr("Price of the metal"),
      Tr("What the mine gets for a tonne, kilogram or ounce of it, in the model's unit of metal. "
         "It turns a gain in metal into money, where there is no value of a tonne.")}
        .positive()
        .optional();
constexpr auto kTargetClass =
    P{P::kChoice, "TARGET_CLASS", Tr("Class to reach"),
      Tr("For the third aim. Choose indicated to drill inferred ore up to it.")}
        .among(Tr("Any better class|Measured|Indicated|Inferred"))
        .advanced();
constexpr auto kHoles =
    P{P::kLayerOut, "OUTPUT", Tr("Holes in order"),
      Tr("Points with their rank and gain. From a section they have the world's coordinates too.")}
        .optional();
constexpr auto kReport =
    kResourceReport.explained(Tr("The gain against the number of holes, with maps."));
constexpr Result kTotalGain{"TOTAL_GAIN", Tr("Gain of all the holes")};
constexpr Result kHolesThatPay{"HOLES_THAT_PAY", Tr("Holes that pay their cost")};

/// The user's own holes.
struct DrawnPlan {
  std::vector<DrillSite> sites;
  std::vector<std::string> names;
};

DrawnPlan readPlan(Run& run, const OpenDeposit& deposit, const ModelPlace& place) {
  if (!run.has(kPlan)) return {};
  const Layer& layer = run.layer(kPlan);
  const DepositModel& model = deposit.model;
  const GroupNames groups = deposit.groups();
  const std::optional<std::size_t> groupColumnOf = groupColumn(layer, groups);
  const bool piercesAll = holesPierceAllGroups(model);
  if (!piercesAll && !groupColumnOf) {
    throw Error(i18n(
        "The model's groups are drilled apart, so '%1' needs a column named %2 or group, which "
        "says where each hole goes.",
        layer.name(), groups.field));
  }
  const std::optional<std::size_t> names = usualHoleField(layer).empty()
                                               ? layer.findColumn("name")
                                               : layer.column(usualHoleField(layer));
  // Points with an elevation that lie off the section are targets in the world.
  const Box around = model.grid.extent().grown(model.grid.extent().diagonal() / 2);
  const bool isInWorld = place.isOnSection() && layer.hasZ() && !SampleHistory::of(layer).section &&
                         !around.contains(layer.placement().middle());
  DrawnPlan plan;
  Silent silent(run);
  const Reprojection move =
      isInWorld ? Reprojection() : deposit.frame.forOther(layer.placement(), run);
  layer.forEach(move, silent, [&](const Feature& feature) {
    std::optional<std::size_t> group;
    const std::string named = groupColumnOf ? textOf(feature.cell(*groupColumnOf)) : "";
    if (!named.empty() || !piercesAll) group = indexOfGroup(named, groups);
    if (group && *group >= groups.names.size()) {
      throw Error(i18n("Feature %1 of '%2' names the group '%3'. Give one of: %4.", feature.id(),
                       layer.name(), named, join(groups.names, ", ")));
    }
    for (const auto [at, z] : feature.vertices()) {
      const std::string& body = model.groups[group.value_or(0)].name;
      plan.sites.push_back({isInWorld ? place.fromWorld(body, {at.x, at.y, z}) : at, group});
      const std::string name = names ? textOf(feature.cell(*names)) : "";
      plan.names.push_back(name.empty() ? asText(feature.id()) : name);
    }
  });
  if (plan.sites.empty() || plan.sites.size() > kMostHoles) {
    throw Error(
        i18n("'%1' has %2 points, and PLAN takes from 1 to %3. Check its filter or selection.",
             layer.name(), plan.sites.size(), kMostHoles));
  }
  return plan;
}

void chooseCutoff(Run& run, const OpenDeposit& deposit, InfillAim aim, Selection& selection) {
  if (run.has(kInfillCutoff) || selection.value) {
    selection.cutoffs = {run.optionalNumber(kInfillCutoff).value_or(0)};
    return;
  }
  const bool wasChosen = deposit.saved.record.cutoffsWereGiven && !selection.cutoffs.empty();
  if (aim == InfillAim::kTotalMetal || (aim == InfillAim::kClass && !wasChosen))
    return selection.cutoffs.clear();
  const Contents contents = contentsOf(deposit.model, selection);
  double cutoff = Cutoffs::of(selection.cutoffs, std::nullopt, contents).base;
  const bool isUsable = cutoff > 0 || aim == InfillAim::kClass;
  if (!isUsable) {
    // A cutoff of 0 leaves nothing to decide.
    selection.cutoffs.clear();
    Silent silent(run);
    const std::vector<double> round = count(deposit.model, selection, silent).cutoffs.listed;
    cutoff = round[round.size() / 2];
  }
  selection.cutoffs = {cutoff};
  if (wasChosen && isUsable) return;
  run.warn(
      i18n("No cutoff was given, so the holes are placed for %1. Set CUTOFF to the one that pays.",
           cutoffText(cutoff, contents)));
}

std::string metalUnitOf(const DepositModel& model) {
  if (!model.variables.hasGrade) return "t";
  const Element& main = model.variables.elements.front();
  return compose("%1 %2", main.metalUnit, main.name);
}

/// Sets the factor that gives the gains their unit, and returns that unit.
std::string chooseUnit(const Run& run, const DepositModel& model, const Selection& selection,
                       InfillOptions& options) {
  const bool isProfit = options.aim == InfillAim::kOreOrWaste;
  if (run.has(kPrice) && (!isProfit || selection.value)) {
    throw Error(
        i18n("PRICE is for telling ore from waste by a cutoff. With VALUE or another AIM, leave it "
             "empty."));
  }
  if (isProfit && run.has(kCost) && !run.has(kPrice) && !selection.value) {
    throw Error(
        i18n("COST is money, and a gain above a cutoff is metal. Give PRICE as well, or give VALUE "
             "in place of the cutoff."));
  }
  if (options.aim == InfillAim::kClass) return "t";
  if (isProfit && selection.value) return {};
  if (model.variables.hasGrade) options.gainFactor = model.variables.elements.front().metalFactor;
  options.gainFactor *= run.optionalNumber(kPrice).value_or(1);
  return run.has(kPrice) ? "" : metalUnitOf(model);
}

std::vector<std::string> describeBasis(const Run& run, const DepositModel& model,
                                       const Selection& selection, const InfillPlan& plan) {
  const std::string unit = model.units.lengthSymbol();
  const auto withUnit = [&](const std::string& text) {
    return std::string(trimmed(text + " " + unit));
  };
  std::vector<std::string> basis;
  if (selection.value) basis.push_back(i18n("A tonne is worth %1.", selection.value->source));
  basis.push_back(selection.cutoffs.empty()
                      ? i18n("All the rock counts, whatever its grade.")
                      : i18n("Ore is above %1.",
                             cutoffText(selection.cutoffs.front(), contentsOf(model, selection))));
  if (plan.aim == InfillAim::kOreOrWaste && !selection.value) {
    basis.push_back(model.variables.hasGrade
                        ? i18n("The profit of a block is its metal, less the metal that it would "
                               "hold at the cutoff.")
                        : i18n("The profit of a block is its tonnes, less those that it would have "
                               "at the cutoff."));
  }
  if (run.has(kPrice))
    basis.push_back(i18n("The price is %1 for 1 %2.", groupedNumber(run.number(kPrice), 9),
                         metalUnitOf(model)));
  if (selection.condition)
    basis.push_back(i18n("Ore must also meet %1.", selection.condition->source));
  if (selection.miningWidth > 0) {
    basis.push_back(i18n("Thinner ore is diluted to a mining width of %1.",
                         withUnit(asText(selection.miningWidth))));
  }
  if (plan.aim == InfillAim::kClass) {
    basis.push_back(i18n("The widest spacings for measured, indicated and inferred are %1.",
                         withUnit(joinNumbers(selection.classRule.spacings, ", "))));
  }
  basis.push_back(
      i18n("Proposed holes keep at least %1 from any other.", withUnit(asText(plan.leastSpacing))));
  if (followsItsHoles(model)) {
    basis.push_back(
        i18n("They stay inside the outline that the estimate drew around the old holes. To drill "
             "in its gaps or beyond it, estimate again with a BOUNDARY."));
  }
  if (model.groups.size() > 1) {
    basis.push_back(plan.piercesAllGroups
                        ? i18n("Each hole passes through all the groups, as the old ones do.")
                        : i18n("Each hole samples one group, as the old ones do."));
  }
  return basis;
}

void writeHoles(Run& run, const InfillPlan& plan, const InfillContext& context, const Crs& crs,
                const std::string& title) {
  if (!run.wants(kHoles)) return;
  const bool paysOrNot = context.cost && plan.aim == InfillAim::kOreOrWaste;
  Schema schema{
      .geometry = Schema::kPoints,
      .crs = crs,
      .columns = {
          {"rank", Column::kInteger}, {"gain"}, {"total_gain"}, {"gain_unit", Column::kText}}};
  if (plan.aim == InfillAim::kTotalMetal) schema.columns.push_back({"range_left"});
  if (plan.aim == InfillAim::kClass) schema.columns.push_back({"lost_without"});
  if (paysOrNot) schema.columns.push_back({"pays", Column::kInteger});
  if (!context.names.empty()) schema.columns.push_back({"name", Column::kText});
  if (!plan.piercesAllGroups) schema.columns.push_back({"group", Column::kText});
  append(schema.columns, {{"x"}, {"y"}});
  if (!context.targets.empty()) append(schema.columns, {{"east"}, {"north"}, {"elevation"}});
  schema.columns.push_back({"distance"});
  if (context.hasCutoff) schema.columns.push_back({"chance_of_ore"});
  LayerWriter& writer = run.layerWriter(kHoles, schema, {title, "rank"});
  const std::size_t paying = plan.holesThatPay(context.cost.value_or(0));
  for (std::size_t k = 0; k < plan.holes.size(); ++k) {
    const InfillHole& hole = plan.holes[k];
    std::vector<Cell> cells{wholeNumber(k + 1), hole.gain, hole.total,
                            context.unit.empty() ? "money" : context.unit};
    if (plan.aim == InfillAim::kTotalMetal) cells.emplace_back(plan.today - hole.total);
    if (plan.aim == InfillAim::kClass) cells.emplace_back(hole.lostWithout);
    if (paysOrNot) cells.push_back(wholeNumber(k < paying ? 1 : 0));
    if (!context.names.empty()) cells.emplace_back(context.names[k]);
    if (!plan.piercesAllGroups)
      cells.emplace_back(context.model.groups[hole.site.group.value_or(0)].name);
    append(cells, {hole.site.at.x, hole.site.at.y});
    if (!context.targets.empty())
      append(cells, {context.targets[k].x, context.targets[k].y, context.targets[k].z});
    cells.emplace_back(hole.distance);
    if (context.hasCutoff) cells.emplace_back(hole.chanceOfOre);
    writer.add(cells, Vertex{hole.site.at});
  }
}

void warnOfPlan(Run& run, const InfillPlan& plan, const DepositModel& model) {
  constexpr std::size_t kFewRealisations = 50;
  if (plan.plannedOutside > 0) {
    run.warn(
        i18n("%1 holes of PLAN lie far from every block, and gain nothing. Check their places.",
             plan.plannedOutside));
  }
  if (plan.aim != InfillAim::kClass && model.realisations < kFewRealisations) {
    run.warn(i18n("With only %1 realisations the gains are rough. Estimate again with 100 or more.",
                  model.realisations));
  }
  if (plan.holes.back().total > 0) return;
  run.warn(
      plan.aim == InfillAim::kClass
          ? i18n("So few holes raise no ground, since a class needs a patch of about four "
                 "squares of its spacing. Raise COUNT, or check CLASS_SPACINGS.")
          : i18n("The holes gain nothing, since they lie far from all ground that is in doubt."));
}

void runInfill(Run& run) {
  const OpenDeposit deposit(run);
  const DepositModel& model = deposit.model;
  const ModelPlace place(SampleHistory::of(run.layer(kDeposit)));
  const DrawnPlan drawn = readPlan(run, deposit, place);
  InfillOptions options{
      .aim = run.choice<InfillAim>(kAim),
      .count = run.has(kHoleCount) ? run.count(kHoleCount)
               : run.has(kPlan)    ? drawn.sites.size()
                                   : kUsualCount,
      .allowed = readAreas(run, kAllowed, deposit.frame, deposit.groups()),
      .leastSpacing = run.optionalNumber(kLeastSpacing),
      .planned = drawn.sites,
      .targetClass = run.count(kTargetClass) == 0 ? kNone : run.choice<int>(kTargetClass)};
  if (run.has(kAllowed) && options.allowed.empty()) {
    throw Error(i18n("'%1' holds no polygon with an area. Check its filter or selection.",
                     run.layer(kAllowed).name()));
  }
  if (run.has(kPlan) && options.count > drawn.sites.size()) {
    throw Error(i18n("COUNT is %1, but PLAN has only %2 holes. Leave COUNT empty to rank them all.",
                     options.count, drawn.sites.size()));
  }
  if (options.targetClass != kNone && options.aim != InfillAim::kClass)
    throw Error(
        i18n("TARGET_CLASS is for raising the class. Choose that AIM, or any better class."));
  Selection selection = deposit.selection(/*saysCutoffs=*/false);
  selection.boundary = readBoundary(run, deposit.frame, deposit.groups());
  InfillContext context{model, chooseUnit(run, model, selection, options),
                        run.optionalNumber(kCost)};
  chooseCutoff(run, deposit, options.aim, selection);

  Stage planning(run, 0.03, 0.97);
  const InfillPlan plan = planInfill(model, selection, options, planning);
  context.hasCutoff = !selection.cutoffs.empty();
  context.targetClass = options.targetClass;
  for (const InfillHole& hole : plan.holes) {
    if (run.has(kPlan)) context.names.push_back(drawn.names[hole.planned]);
    if (place.isOnSection())
      context.targets.push_back(
          place.toWorld(model.groups[hole.site.group.value_or(0)].name, hole.site.at));
  }
  for (const DrawnArea& area : options.allowed) append(context.outlines, area.polygon.rings);
  const std::vector<std::string> basis = describeBasis(run, model, selection, plan);
  for (const std::string& sentence : basis) run.info(sentence);
  for (const std::string& sentence : describeInfill(plan, context)) run.info(sentence);
  warnOfPlan(run, plan, model);
  run.set(kTotalGain, plan.holes.back().total);
  if (context.cost && plan.aim == InfillAim::kOreOrWaste)
    run.set(kHolesThatPay, wholeNumber(plan.holesThatPay(*context.cost)));
  const std::string title = i18n("%1 (infill holes)", deposit.subject());
  writeHoles(run, plan, context, deposit.frame.crs(), title);
  if (run.wants(kReport)) run.writeReport(kReport, infillReport(title, plan, context, basis));
}

}  // namespace

Algorithm infillHolesAlgorithm() {
  return {
      "infillholes",
      Group::kResources,
      Tr("Infill holes"),
      Tr("infill,drilling,drill plan,targets,exploration,value of information,upgrade,conversion"),
      Tr("Ranks the places to drill next, given the holes that exist: to tell ore from waste, to "
         "narrow the range of the total metal, or to raise the most tonnes a class. It can also "
         "judge a plan that you drew.\n"
         "The report charts the gain against the number of holes. Given the cost of a hole, it "
         "says "
         "where drilling stops paying."),
      {kDeposit,
       kHoleCount,
       kAim,
       kInfillCutoff,
       kValue,
       kAllowed,
       kLeastSpacing,
       kPlan,
       kCost,
       kPrice,
       kTargetClass,
       kResourceClassSpacings
           .explained(Tr("The widest spacings for measured, indicated and inferred, such as "
                         "25,50,100. Empty: the estimate's own classes."))
           .advanced(),
       kCondition.advanced(),
       kMiningWidth.advanced(),
       kBoundary
           .explained(Tr("Only the ore inside counts, such as that of the next years' mining."))
           .advanced(),
       kDepletion,
       kKeepDepletion,
       kEquivalent,
       kHoles,
       kReport},
      {kTotalGain, kHolesThatPay},
      runInfill};
}

}  // namespace orestat
