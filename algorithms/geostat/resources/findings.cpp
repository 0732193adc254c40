#include "geostat/resources/findings.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "geostat/statistics/histogram.h"

namespace orestat {
namespace {

constexpr double kWidestGap = 0.1;

std::string inThreeFigures(double value) { return groupedNumber(roundToDigits(value, 3), 3); }

std::string describeGap(const std::string& method, const std::string& figure, double own,
                        double table) {
  return own > table
             ? i18n("%1 gives %2 more %3 than the table.", method, percent(own / table - 1), figure)
             : i18n("%1 gives %2 less %3 than the table.", method, percent(1 - own / table),
                    figure);
}

}  // namespace

std::string prefixOf(const Scope& scope) {
  if (scope.group && scope.domain)
    return i18n("Group %1, domain %2: ", *scope.group, *scope.domain);
  return scope.group    ? i18n("Group %1: ", *scope.group)
         : scope.domain ? i18n("Domain %1: ", *scope.domain)
                        : "";
}

std::string describeArea(const AreaSummary& area) {
  const std::string size = groupedNumber(area.polygon.area());
  std::vector<std::string> sentences{
      area.source == AreaSummary::kBoundary
          ? i18n("The area reported, %1, is the boundary given.", size)
      : area.source == AreaSummary::kExtent
          ? i18n("The area reported, %1, is the extent given.", size)
          : i18n("No boundary was given, so the area reported, %1, is the drilled ground: the "
                 "holes and half their spacing around them.",
                 size)};
  if (area.depleted > 0)
    sentences.push_back(i18n("%1 of it is mined out, and is not counted.",
                             percent(area.depleted / area.polygon.area())));
  if (area.tooFar > 0)
    sentences.push_back(i18n("%1 of it lies beyond MAX_DISTANCE, and is not counted.",
                             percent(area.tooFar / area.polygon.area())));
  return join(sentences, " ");
}

std::string describeCapping(const PartSummary& part, bool applied) {
  const CapEffect& effect = part.capEffect;
  if (applied) {
    return i18n("Capping cuts %1 of %2 samples and removes %3 of their metal.", effect.outliers,
                withoutBarren(part.capped).size(), percent(effect.metalRemoved));
  }
  if (effect.outliers == 0) return i18n("Krige-Hawkins finds no outlier, and nothing is capped.");
  return i18n(
      "Krige-Hawkins finds %1 assays that are high for their neighbours, and capping them would "
      "remove %2 of the samples' metal. "
      "They are not capped: high assays are usually real, and the simulation limits their reach. "
      "Check them, and set CAPPING if they are not.",
      effect.outliers, percent(effect.metalRemoved));
}

std::string describeVariable(const VariableSummary& variable) {
  std::vector<std::string> sentences;
  switch (variable.variogram) {
    case VariableSummary::kNotNeeded:
      return i18n("One value of %1, %2, serves all this ground.", variable.name,
                  formatNumber(Distribution(variable.samples).mean(), 4));
    case VariableSummary::kGiven:
      sentences.push_back(
          i18n("The variogram of the scores of %1 is fixed by SCORE_MODEL, so P10 to P90 leaves "
               "out any doubt about it.",
               variable.name));
      break;
    case VariableSummary::kImpliedByModel:
      sentences.push_back(
          i18n("The variogram of the scores of %1 is the one that MODEL implies, so P10 to P90 "
               "leaves out any doubt about it.",
               variable.name));
      break;
    case VariableSummary::kDrawn:
      sentences.push_back(i18n(
          "Each realisation draws its own histogram, mean and variogram of %1.", variable.name));
      if (variable.spread) sentences.push_back(variable.spread->describe());
  }
  const std::size_t barren = variable.role == VariableSummary::kThickness
                                 ? std::ranges::count(variable.samples, 0.0, &Sample::value)
                                 : 0;
  if (barren > 0)
    sentences.push_back(
        i18n("%1 holes are barren, so the orebody's edge is simulated too.", barren));
  if (variable.censored > barren) {
    sentences.push_back(
        i18n("%1 samples share a value, such as zero or a detection limit, and each realisation "
             "draws their scores afresh.",
             variable.censored - barren));
  }
  for (const auto& [name, correlation] : variable.correlations)
    sentences.push_back(i18n("Its scores have a correlation of %1 with those of %2.",
                             std::round(correlation * 100) / 100, name));
  return join(sentences, " ");
}

std::string describeSearch(const PartSummary& part) {
  const auto chosen =
      std::ranges::find(part.neighbourhoods, part.search.maxSamples, &NeighbourhoodScore::samples);
  if (chosen == part.neighbourhoods.end()) {
    return part.search.maxSamples == 0
               ? i18n("Kriging uses every sample in its search.")
               : i18n("Kriging uses up to %1 samples.", part.search.maxSamples);
  }
  return i18n(
      "Kriging uses %1 samples, since more would improve little: the slope of regression is %2 and "
      "the efficiency %3.",
      chosen->samples, formatNumber(chosen->slope, 3), percent(chosen->efficiency));
}

std::string describeExtrapolation(const ResourceSummary& summary) {
  return i18n(
      "%1 of the tonnes lie outside the drilled ground, and the farthest block is %2 from a hole.",
      percent(std::round(summary.extrapolated * 1000) / 1000),
      inThreeFigures(summary.byDistance.upperLimits.back()));
}

void reportPart(const PartSummary& part, const ResourceOptions& options, Monitor& monitor) {
  constexpr std::size_t kFewSamples = 30;
  const Samples ore = withoutBarren(part.uncapped);
  if (ore.size() < kFewSamples) {
    monitor.warn(
        i18n("There are only %1 samples in ore. They may have missed a rich or a barren part "
             "altogether, which P10 to P90 cannot show.",
             ore.size()));
  }
  if (!options.contents.elements.empty()) {
    Stage named(monitor, 1, 1, options.contents.elements.front().name + ": ");
    warnIfMixed(ore, named);
    monitor.info(describeCapping(part, options.appliesCapping));
  }
  if (part.capEffect.metalRemoved > 0.15) {
    monitor.warn(i18n("%1 of the metal rests on %2 outlying assays. Check them.",
                      percent(part.capEffect.metalRemoved), part.capEffect.outliers));
  }
  for (const VariableSummary& variable : part.variables) {
    monitor.info(describeVariable(variable));
    if (variable.role != VariableSummary::kThickness && 2 * variable.samples.size() < ore.size()) {
      monitor.warn(
          i18n("Only %1 of the %2 samples in ore have a value of %3. Elsewhere it rests on its "
               "link with the other variables.",
               variable.samples.size(), ore.size(), variable.name));
    }
  }
  monitor.info(describeSearch(part));
  for (const NeighbourhoodScore& score : part.neighbourhoods) {
    if (score.samples != part.search.maxSamples || !(score.efficiency < 0.3)) continue;
    monitor.warn(
        i18n("The kriging efficiency is only %1: the drilling is too wide to say which blocks are "
             "ore. Trust the table more than the map.",
             percent(score.efficiency)));
  }
}

void reportArea(const AreaSummary& area, Monitor& monitor) {
  monitor.info(describeArea(area));
  const double missing = area.withoutGrade / area.polygon.area();
  if (missing > 1e-6)
    monitor.warn(i18n("%1 of the area has no grade and is not counted.", percent(missing)));
}

void warnIfOutsideDiffers(const Samples& samples, const Domains& domains, Monitor& monitor) {
  if (!domains.bounded() || domains.named()) return;
  Samples inside;
  Samples outside;
  for (const Sample& sample : withoutBarren(samples))
    (domains.at(sample.at) == kNone ? outside : inside).push_back(sample);
  if (inside.empty() || 10 * outside.size() < inside.size()) return;
  const double within = meanOf(inside).value;
  const double beyond = meanOf(outside).value;
  if (!(std::abs(within - beyond) > 0.5 * std::max(std::abs(within), std::abs(beyond)))) return;
  monitor.warn(
      i18n("The %1 samples outside the boundary are used too, and average %2 against %3 inside. If "
           "it is a contact, set DOMAIN_FIELD to keep them out.",
           outside.size(), formatNumber(beyond, 4), formatNumber(within, 4)));
}

void findGaps(Reconciliation& totals, bool hasGrade) {
  using Total = Reconciliation::Total;
  const auto compare = [&](const std::string& method, const Total& own, const std::string& reason) {
    std::vector<std::string> sentences;
    bool beyondSpread = false;
    const auto judge = [&](double Total::*figure, const Spread& spread, const std::string& name) {
      const double table = totals.table.*figure;
      if (!(table > 0 && std::abs(own.*figure / table - 1) > kWidestGap)) return;
      sentences.push_back(describeGap(method, name, own.*figure, table));
      beyondSpread = beyondSpread || own.*figure < spread.p10 || own.*figure > spread.p90;
    };
    judge(&Total::tonnes, totals.tonnes, i18n("tonnage"));
    if (hasGrade) judge(&Total::metal, totals.metal, i18n("metal"));
    if (sentences.empty()) return;
    sentences.push_back(reason);
    sentences.push_back(beyondSpread
                            ? i18n("The gap is wider than P10 to P90, so the total is less sure "
                                   "than the table says. Split ore from waste with DOMAIN_FIELD, "
                                   "or leave thinly drilled ground out with MAX_DISTANCE.")
                            : i18n("The gap lies within P10 to P90."));
    totals.gaps.push_back(join(sentences, " "));
  };
  compare(i18n("The sum of the blocks"), totals.blocks,
          i18n("The blocks are kriged with MODEL, while the table is simulated."));
  compare(i18n("Ordinary kriging"), totals.kriged,
          i18n("Kriging averages the assays as they are, so it spreads an extreme one, or a rich "
               "cluster, farther than the simulation does."));
  compare(
      i18n("The nearest-sample estimate"), totals.nearestSample,
      i18n("It gives each hole all the ground around it, and %1 of its total rests on three holes.",
           percent(totals.topThreeShare)));
  for (const Reconciliation::Further& element : totals.further) {
    if (!element.isWellAssayed || !(std::abs(element.table / element.samples - 1) > kWidestGap))
      continue;
    totals.gaps.push_back(
        i18n("The blocks' mean grade of %1 differs from its declustered samples' by %2. Such a gap "
             "comes from a few extreme assays or from mixed populations, and its metal is unsure "
             "by as much.",
             element.name, percent(element.table / element.samples - 1)));
  }
}

void reportChecks(const ResourceSummary& summary, Monitor& monitor) {
  monitor.info(describeExtrapolation(summary));
  if (summary.extrapolated > 0.15) {
    monitor.warn(describeExtrapolation(summary) + " " +
                 i18n("Those tonnes are extrapolation, not measurement. Draw the boundary closer, "
                      "or set MAX_DISTANCE."));
  }
  if (summary.gradeChecks) monitor.info(describeSwath(summary.gradeChecks->swath));
  if (summary.thicknessChecks)
    monitor.info(i18n("Thickness: %1", describeSwath(summary.thicknessChecks->swath)));
  for (const std::string& gap : summary.reconciliation.gaps) monitor.warn(gap);
}

}  // namespace orestat
