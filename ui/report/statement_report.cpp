#include "ui/report/statement_report.h"

#include "ui/report/first_page.h"
#include "ui/report/resource_maps.h"
#include "ui/report/resource_section.h"
#include "ui/report/selection_section.h"

namespace orestat {

Report statementReport(const DepositModel& model, const Selection& selection, const Count& count,
                       const MappedBlocks& blocks, const StatementOrigin& origin) {
  Report report(origin.title.empty() ? i18n("%1: resource statement", origin.estimate.subject)
                                     : origin.title);
  report.summarise(origin.author.empty() ? i18n("As at %1.", origin.date)
                                         : i18n("By %1, as at %2.", origin.author, origin.date));
  addFirstPage(report, model, selection, count, origin.estimate, origin.cutoffsWereGiven);
  if (!origin.warnings.empty()) {
    report.paragraph(i18n("The estimate warned:"));
    report.list(origin.warnings);
  }
  report.heading(i18n("Resource"));
  addResource(report, model, count);
  report.heading(i18n("What each constraint removed"));
  addSteps(report, count);
  if (!count.curve.empty()) {
    report.heading(i18n("Grade-tonnage curves"));
    addResourceCurves(report, {{"", count.curve}}, count.statement.contents);
  }
  report.heading(i18n("Maps"));
  if (selection.classifies()) report.paragraph(describeClasses(selection));
  for (std::size_t group = 0; group < blocks.size(); ++group)
    addBlockMaps(report, model, selection, group, blocks[group]);

  report.heading(i18n("The deposit model"));
  report.paragraph(
      i18n("%1 made it on %2, from the layer '%3'. Its own report gives each decision "
           "and check of that estimate.",
           origin.product, origin.estimate.date, origin.estimate.layer));
  addInputs(report, model, origin.estimate);
  return report;
}

}  // namespace orestat
