#include "ui/report/resource_model_sections.h"

#include <algorithm>
#include <functional>

#include "ui/report/gaussian_section.h"
#include "ui/report/resource_section.h"
#include "ui/report/resource_text.h"
#include "ui/report/rock_sections.h"
#include "ui/report/sample_section.h"
#include "ui/report/variogram_section.h"

namespace orestat {
namespace {

void forEachPart(const ResourceSummary& summary,
                 const std::function<void(const PartSummary&)>& visit) {
  for (const GroupSummary& group : summary.groups) std::ranges::for_each(group.parts, visit);
}

}  // namespace

void addSampleStatistics(Report& report, const ResourceSummary& summary,
                         const ResourceOptions& options) {
  report.paragraph(
      std::string(options.planning.hasWeights
                      ? i18n("Each sample counts by its own weight, except in the plain mean.")
                      : i18n("Each sample counts by the reported ground that it stands for, except "
                             "in the plain mean.")) +
      (options.variables.thickness
           ? ""
           : " " + i18n("Barren holes count in the thickness alone, and grades here "
                        "are not weighted by thickness.")) +
      (options.appliesCapping ? " " + i18n("The first grade is as capped.") : ""));
  TextTable table{{i18n("Variable"), i18n("Samples"), i18n("Lowest"), i18n("Median"), i18n("Mean"),
                   i18n("Plain mean"), i18n("Highest"), i18n("Coefficient of variation")}};
  forEachPart(summary, [&](const PartSummary& part) {
    for (const VariableSummary& variable : part.variables) {
      const Distribution weighted(variable.samples);
      const Distribution plain(valuesOf(variable.samples));
      table.rows.push_back(
          {prefixOf(part.scope) + variable.name, groupedNumber(real(variable.samples.size()))});
      for (const double value :
           {plain.lowest(), weighted.quantile(0.5), weighted.mean(), plain.mean(), plain.highest()})
        table.rows.back().push_back(groupedNumber(value));
      table.rows.back().push_back(formatNumber(coefficientOfVariation(weighted), 2));
    }
  });
  report.table(table);
  forEachPart(summary, [&](const PartSummary& part) {
    for (const VariableSummary& variable : part.variables)
      addDistributionCharts(report, variable.samples, prefixOf(part.scope) + variable.name);
  });
}

void addCapping(Report& report, const ResourceSummary& summary, const ResourceOptions& options,
                const HoleNames& holes) {
  const std::vector<Element>& elements = options.variables.elements;
  bool anyOutlier = false;
  forEachPart(summary, [&](const PartSummary& part) {
    report.paragraph(prefixOf(part.scope) + describeCapping(part, options.appliesCapping));
    if (part.capEffect.outliers == 0) return;
    anyOutlier = true;
    addLargestCuts(report, part.uncapped, part.capped, elements.front().name, holes);
  });
  if (elements.size() > 1)
    report.paragraph(
        i18n("Only %1 is searched for outliers. To cap another element, run Cap outliers first.",
             elements.front().name));
  if (!anyOutlier) return;
  const NamedResources reported{
      options.appliesCapping ? i18n("Capped, as reported") : i18n("Uncapped, as reported"),
      summary.count.statement.total()};
  const NamedResources other{options.appliesCapping ? i18n("Uncapped") : i18n("Capped"),
                             summary.otherCapping};
  report.paragraph(
      i18n("The effect of capping on the whole resource, which was simulated both ways:"));
  report.table(comparisonTable({reported, other}, summary.count.statement.contents));
}

void addModels(Report& report, const ResourceSummary& summary) {
  report.paragraph(
      i18n("Each variable is turned into normal scores, simulated %1 times, turned back, and "
           "averaged over each block. The variograms below are of those scores, less what the "
           "variables before each one explain.",
           summary.model.realisations));
  report.paragraph(
      i18n("A drawn model is not fitted to the dots. Close pairs decide it, as they decide the "
           "blocks, so dots at long distances can lie well above or below it."));
  forEachPart(summary, [&](const PartSummary& part) {
    for (const auto& [prefix, drawn] : modelsIn(part)) {
      const VariableSummary& variable = *drawn;
      report.paragraph(prefix + describeVariable(variable));
      if (variable.lags.empty()) continue;
      report.chart(
          variogramChart(variable.lags, &variable.model),
          prefix + (variable.spread
                        ? i18n("The variogram of the scores of %1, and the centre of "
                               "the drawn models.",
                               variable.name)
                        : i18n("The variogram of the scores of %1, and its model.", variable.name)),
          i18n("Larger dots hold more pairs."));
      if (variable.pairs) addBivariateCheck(report, *variable.pairs, prefix + variable.name);
    }
  });
}

}  // namespace orestat
