#include "ui/report/resource_text.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "ui/report/finding_text.h"
#include "ui/report/rock_sections.h"
#include "ui/report/selection_section.h"

namespace orestat {

std::string describeArea(const AreaSummary& area, double mined) {
  const std::string size = groupedNumber(area.polygon.area());
  std::vector<std::string> sentences{
      area.source == AreaSummary::kBoundary
          ? i18n("The area reported, %1, is the boundary given.", size)
      : area.source == AreaSummary::kExtent
          ? i18n("The area reported, %1, is the extent given.", size)
          : i18n("No boundary was given, so the area reported, %1, is the drilled ground: the "
                 "holes and half their spacing around them.",
                 size)};
  if (mined > 0)
    sentences.push_back(
        i18n("%1 of it is mined out, and is not counted.", percent(mined / area.polygon.area())));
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
  std::vector<std::string> links;
  for (const auto& [name, correlation] : variable.correlations)
    links.push_back(i18n("%1 with those of %2", std::round(correlation * 100) / 100, name));
  if (!links.empty())
    sentences.push_back(i18n("Its scores have a correlation of %1.", join(links, ", ")));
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
      groupedNumber(roundToDigits(summary.byDistance.upperLimits.back(), 3), 3));
}

void logResource(const ResourceSummary& summary, const ResourceOptions& options, Monitor& monitor) {
  for (std::size_t g = 0; g < summary.groups.size(); ++g) {
    const GroupSummary& group = summary.groups[g];
    for (const PartSummary& part : group.parts) {
      Stage named(monitor, 1, 1, prefixOf(part.scope));
      if (options.variables.hasGrade) named.info(describeCapping(part, options.appliesCapping));
      for (const std::string& sentence : describeRocks(part)) named.info(sentence);
      for (const auto& [prefix, variable] : modelsIn(part))
        monitor.info(prefix + describeVariable(*variable));
      named.info(describeSearch(part));
    }
    monitor.info(prefixOf({group.name}) + describeArea(group.area, summary.count.minedAreas[g]));
  }
  monitor.info(describeExtrapolation(summary));
  if (summary.gradeChecks) monitor.info(describeSwath(summary.gradeChecks->swath));
  if (summary.thicknessChecks)
    monitor.info(i18n("Thickness: %1", describeSwath(summary.thicknessChecks->swath)));
  if (const std::string note = describeWholeIntercepts(summary.model, summary.count); !note.empty())
    monitor.info(note);
  logFindings(summary.findings, monitor, &summary.count.statement);
  logFindings(summary.count.findings, monitor);
}

}  // namespace orestat
