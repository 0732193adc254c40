#include "ui/report/statement_report.h"

#include "ui/report/findings_section.h"
#include "ui/report/first_page.h"
#include "ui/report/resource_maps.h"
#include "ui/report/resource_section.h"
#include "ui/report/selection_section.h"

namespace orestat {

Report statementReport(const DepositModel& model, const Selection& selection, const Count& count,
                       const MappedBlocks& blocks, const StatementOrigin& origin) {
  const ResourceOrigin& estimate = origin.estimate;
  Report report(estimate.title.empty() ? i18n("%1: resource statement", estimate.subject)
                                       : estimate.title);
  addFirstPage(report, model, selection, count, blocks, estimate, origin.cutoffsWereGiven);
  report.heading(i18n("Resource"));
  addResource(report, model, count);
  report.heading(i18n("What each constraint removed"));
  if (selection.classifies())
    report.paragraph(i18n("These are totals of all the ground, classified or not."));
  addSteps(report, count);
  addSensitivity(report, count, {{"", count.curve}});
  report.heading(i18n("Maps"));
  if (selection.classifies()) report.paragraph(describeClasses(selection));
  for (std::size_t group = 0; group < blocks.size(); ++group)
    addBlockMaps(report, model, selection, group, blocks[group], estimate);

  report.heading(i18n("The deposit model"));
  report.paragraph(
      i18n("%1 made it on %2, from the layer '%3'. Its own report gives each decision "
           "and check of that estimate.",
           origin.product, estimate.date, estimate.layer));
  addInputs(report, model, estimate);
  addFindingAppendices(report, estimate);
  return report;
}

}  // namespace orestat
