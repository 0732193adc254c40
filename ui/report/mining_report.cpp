#include "ui/report/mining_report.h"

#include "ui/report/map.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

constexpr std::size_t kMostMaps = 8;
constexpr std::size_t kMostRows = 200;
/// A map with more corners than this shows colours alone.
constexpr std::size_t kMostCorners = 20000;

std::string lengthOf(double length, const std::string& unit) {
  return formatNumber(length, 4) + (unit.empty() ? "" : " " + unit);
}

std::string chanceOf(const Holding& holding) {
  const double chance = holding.chanceOfPaying;
  return std::isnan(chance) ? formatNumber(kNoValue) : compose("%1%", std::lround(100 * chance));
}

std::string valueTitle(const MiningPlan& plan) {
  const Contents& contents = plan.contents;
  if (plan.hasOwnValue || !contents.hasGrade || !contents.equivalent.empty()) return i18n("Value");
  return i18n("Value (t x %1)", contents.elements.front().gradeUnit);
}

/// A table of what polygons hold. Its first columns name them.
class HoldingTable {
 public:
  HoldingTable(const MiningPlan& plan, std::vector<std::string> names)
      : table{std::move(names)}, plan_(plan) {
    std::vector<std::string>& headings = table.headings;
    headings.push_back(i18n("Tonnes"));
    if (tonnesVary()) headings.push_back(i18n("P10 – P90"));
    const std::vector<Element>& elements = plan.contents.elements;
    for (const Element& element : elements)
      headings.push_back(element.gradeUnit.empty()
                             ? element.name
                             : compose("%1 (%2)", element.name, element.gradeUnit));
    if (plan.contents.hasGrade)
      addWithRange(headings, compose("%1 (%2)", i18n("Metal"), elements.front().metalUnit),
                   i18n("P10 – P90"));
    addWithRange(headings, valueTitle(plan), i18n("P10 – P90"));
    if (plan.hasSpread) headings.push_back(i18n("Chance that it pays"));
  }

  void add(std::vector<std::string> cells, const Holding& holding) {
    const Contents& contents = plan_.contents;
    const Resource& held = holding.resource;
    const auto addSpread = [&](const Spread& spread, double factor) {
      addWithRange(cells, roundedMean(spread, factor), rangeOf(spread, factor));
    };
    cells.push_back(roundedMean(held.tonnes));
    if (tonnesVary()) cells.push_back(rangeOf(held.tonnes));
    for (std::size_t k = 0; k < contents.elements.size(); ++k)
      cells.push_back(roundedMean(held.contents[k].grade));
    if (contents.hasGrade)
      addSpread(held.contents.front().metal, contents.elements.front().metalFactor);
    addSpread(held.contents[contents.valueIndex()].metal, 1);
    if (plan_.hasSpread) cells.push_back(chanceOf(holding));
    table.rows.push_back(std::move(cells));
  }

  TextTable table;

 private:
  [[nodiscard]] bool tonnesVary() const {
    const Spread& tonnes = plan_.ore.resource.tonnes;
    return plan_.hasSpread && tonnes.p90 - tonnes.p10 > 1e-6 * tonnes.mean;
  }

  void addWithRange(std::vector<std::string>& cells, std::string mean, std::string range) const {
    cells.push_back(std::move(mean));
    if (plan_.hasSpread) cells.push_back(std::move(range));
  }

  const MiningPlan& plan_;
};

std::size_t countOre(const MiningPlan& plan) {
  return std::ranges::count_if(
      plan.shapes, [](const MineableShape& shape) { return shape.laid.bin.has_value(); });
}

void addDestinations(Report& report, const MiningPlan& plan) {
  HoldingTable sums(plan, {i18n("Destination"), i18n("Shapes")});
  for (const auto& [name, holding] : plan.destinations) {
    sums.add({name, asText(std::ranges::count(plan.shapes, name, &MineableShape::destination))},
             holding);
  }
  if (plan.destinations.size() > 1) {
    sums.table.totals = {sums.table.rows.size()};
    sums.add({i18n("All"), asText(countOre(plan))}, plan.ore);
  }
  report.table(sums.table);
  report.paragraph(
      plan.hasSpread
          ? i18n(
                "Everything inside a shape is counted, whatever its grade. The shapes were chosen "
                "once, and then counted in every realisation. A shape pays where its mean is above "
                "the lowest cutoff.")
          : i18n("Everything inside a shape is counted, whatever its grade. One estimate gives no "
                 "range, and hides some loss and dilution. A deposit model shows both."));
}

void addMap(Report& report, const MiningPlan& plan, std::span<const MineableShape> shapes) {
  Box extent;
  std::size_t corners = 0;
  for (const MineableShape& shape : shapes) {
    extent.include(shape.laid.polygon.bounds());
    for (const Ring& ring : shape.laid.polygon.rings) corners += ring.size();
  }
  Map map(extent);
  map.unit = plan.contents.lengthUnit;
  map.categories = {kWaste};
  for (const auto& [name, holding] : plan.destinations) map.categories.push_back(name);
  for (const MineableShape& shape : shapes) {
    const Polygon& polygon = shape.laid.polygon;
    map.paint(polygon,
              real(std::ranges::find(map.categories, shape.destination) - map.categories.begin()));
    if (corners <= kMostCorners) std::ranges::copy(polygon.rings, std::back_inserter(map.outlines));
  }
  const std::string& group = shapes.front().group;
  report.map(map.svg(i18n("Destination"), Ramp::kGrade),
             group.empty() ? i18n("The shapes.") : i18n("The shapes of %1.", group));
}

void addMaps(Report& report, const MiningPlan& plan) {
  auto first = plan.shapes.begin();
  for (std::size_t maps = 0; first != plan.shapes.end() && maps < kMostMaps; ++maps) {
    const auto end = std::find_if(first, plan.shapes.end(), [&](const MineableShape& shape) {
      return shape.group != first->group;
    });
    addMap(report, plan, {first, end});
    first = end;
  }
}

void addLossAndDilution(Report& report, const MiningPlan& plan) {
  const Contents& contents = plan.contents;
  TextTable table{{"", i18n("Tonnes"), i18n("Of the free selection")}};
  if (contents.hasGrade) {
    const Element& element = contents.elements.front();
    table.headings.push_back(compose("%1 (%2)", element.name, element.gradeUnit));
    table.headings.push_back(compose("%1 (%2)", i18n("Metal"), element.metalUnit));
  }
  // A column is rounded alike throughout, so that it adds up.
  const auto rounded = [](double figure, double whole) {
    const double unit = std::pow(10, std::floor(std::log10(std::max(std::abs(whole), 1e-9))) - 3);
    return groupedNumber(unit * std::round(figure / unit) + 0.0, 6);
  };
  const auto add = [&](const std::string& name, const Amount& amount, double sign) {
    const double tonnes = amount.tonnes.mean;
    auto& row =
        table.rows.emplace_back(std::vector{name, rounded(sign * tonnes, plan.free.tonnes.mean),
                                            percent(tonnes / plan.free.tonnes.mean, 3)});
    if (!contents.hasGrade) return;
    row.push_back(formatNumber(tonnes > 0 ? amount.metal.mean / tonnes : kNoValue, 3));
    const double factor = contents.elements.front().metalFactor;
    row.push_back(
        rounded(sign * amount.metal.mean * factor, plan.free.contents.front().metal.mean * factor));
  };
  const auto amountOf = [](const Resource& resource) {
    return Amount{resource.tonnes, resource.contents.front().metal};
  };
  add(i18n("Free selection"), amountOf(plan.free), 1);
  add(i18n("Ore lost"), plan.oreOutside, -1);
  add(i18n("Waste taken in"), plan.wasteInside, 1);
  add(i18n("In the shapes"), amountOf(plan.ore.resource), 1);
  table.totals = {table.rows.size() - 1};
  report.heading(i18n("From the free selection to the shapes"));
  report.paragraph(
      i18n("The free selection takes every block that is ore, as if each could be mined alone and "
           "its grade were known. Ore outside the shapes is lost, and waste inside dilutes them."));
  report.table(table);
}

void addCost(Report& report, const MiningPlan& plan) {
  TextTable table{{"", valueTitle(plan), i18n("Of the free selection")}};
  const auto add = [&](const std::string& name, double value) {
    table.rows.push_back(
        {name, groupedNumber(roundToDigits(value, 4)), percent(value / plan.freeValue, 3)});
  };
  add(i18n("Free selection"), plan.freeValue);
  if (plan.hasSpread) add(i18n("Single blocks, chosen by what is known today"), plan.blocksValue);
  add(i18n("Upper bound for shapes that keep the rules"), plan.bound);
  add(i18n("These shapes"), plan.shapesValue);
  table.totals = {table.rows.size() - 1};
  report.heading(i18n("What the rules cost"));
  report.paragraph(
      i18n("These are expected values above the lowest cutoff. The rules cost %1, which is %2 of "
           "what single blocks would give. The bound holds for corners on steps of %3 by %4.",
           groupedNumber(roundToDigits(std::max(0.0, plan.blocksValue - plan.shapesValue), 3)),
           percent(std::max(0.0, 1 - plan.shapesValue / plan.blocksValue)),
           lengthOf(plan.step.x, plan.contents.lengthUnit),
           lengthOf(plan.step.y, plan.contents.lengthUnit)));
  report.table(table);
  if (plan.byWidth.size() < 2) return;
  Series costs{Series::kLineAndDots};
  Series chosen{.mark = Series::kDots, .name = i18n("These shapes"), .colour = 1, .sizes = {1}};
  for (const auto& [width, value] : plan.byWidth) {
    costs.points.push_back({width, 100 * std::max(0.0, 1 - value / plan.blocksValue)});
    if (width == plan.rules.width) chosen.points.push_back(costs.points.back());
  }
  const std::string& unit = plan.contents.lengthUnit;
  report.chart(
      {.xTitle = i18n("Least width") + (unit.empty() ? "" : " (" + unit + ")"),
       .yTitle = i18n("Value lost (%)"),
       .series = {costs, chosen},
       .reach = kFromOrigin},
      i18n("What other widths would cost. A square shape stays square; the other rules stay "
           "as they are."));
}

void addShapes(Report& report, const MiningPlan& plan) {
  const bool hasClasses = std::ranges::any_of(
      plan.shapes, [](const MineableShape& shape) { return shape.resourceClass != kNone; });
  std::vector names{i18n("Shape")};
  if (plan.cutoffs.size() > 1) names.push_back(i18n("Destination"));
  if (hasClasses) names.push_back(i18n("Class"));
  HoldingTable each(plan, names);
  for (const MineableShape& shape : plan.shapes) {
    if (!shape.laid.bin || each.table.rows.size() == kMostRows) continue;
    std::vector cells{shape.name};
    if (plan.cutoffs.size() > 1) cells.push_back(shape.destination);
    if (hasClasses) cells.push_back(titleOfClass(shape.resourceClass));
    each.add(std::move(cells), shape.holding);
  }
  report.heading(i18n("Each shape"));
  if (countOre(plan) > kMostRows)
    report.paragraph(
        i18n("These are the first %1 of %2. The layer has them all.", kMostRows, countOre(plan)));
  report.table(each.table);
}

}  // namespace

std::string describeRules(const ShapeRules& rules, const std::string& unit) {
  std::vector parts{
      i18n("at least %1 by %2", lengthOf(rules.width, unit), lengthOf(rules.height, unit))};
  if (rules.azimuth != 0) parts.push_back(i18n("turned to %1°", rules.azimuth));
  if (rules.pillar > 0)
    parts.push_back(i18n("with pillars of at least %1", lengthOf(rules.pillar, unit)));
  if (rules.levelSpacing) {
    parts.push_back(i18n("cut at levels every %1 from %2", lengthOf(*rules.levelSpacing, unit),
                         rules.levels.front()));
  } else if (!rules.levels.empty()) {
    parts.push_back(i18n("cut at the levels %1", joinNumbers(rules.levels, ", ")));
  }
  if (rules.stopeLength)
    parts.push_back(i18n("at most %1 long", lengthOf(*rules.stopeLength, unit)));
  if (rules.reachesEdge) parts.push_back(i18n("trimmed at the edge of the ground"));
  return join(parts, ", ");
}

std::vector<std::string> describePlan(const MiningPlan& plan) {
  if (!plan.hasOre()) return {i18n("No shape pays, so all the ground is waste.")};
  const Resource& ore = plan.ore.resource;
  // Rounded up, so that the claim stays true.
  const double gap = std::ceil(1000 * (plan.bound / plan.shapesValue - 1) - 1e-6) / 1000;
  return {i18n("Ore shapes: %1. They hold %2.", countOre(plan), describeOre(ore, plan.contents)),
          gap > 0
              ? i18n("They win %1 of the free selection's value, and no shapes that keep the rules "
                     "could win over %2 more than they do.",
                     percent(plan.shapesValue / plan.freeValue), percent(gap))
              : i18n("They win %1 of the free selection's value, and no shapes that keep the rules "
                     "could win more.",
                     percent(plan.shapesValue / plan.freeValue))};
}

Report miningReport(const std::string& title, const MiningPlan& plan,
                    const std::vector<std::string>& rules) {
  Report report(title);
  report.summarise(join(describePlan(plan), " "));
  report.heading(i18n("Mineable shapes"));
  report.list(rules);
  if (!plan.hasOre()) return report;
  addDestinations(report, plan);
  addMaps(report, plan);
  addLossAndDilution(report, plan);
  addCost(report, plan);
  addShapes(report, plan);
  return report;
}

}  // namespace orestat
