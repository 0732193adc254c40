#include "geostat/counting/count.h"
#include "processing/catalogue.h"
#include "processing/resources/deposit_input.h"
#include "processing/resources/report_input.h"
#include "processing/resources/resource_blocks.h"
#include "processing/resources/resource_elements.h"
#include "processing/resources/statement_output.h"
#include "ui/report/finding_text.h"
#include "ui/report/selection_section.h"
#include "ui/report/statement_report.h"

namespace orestat {
namespace {

constexpr auto kStatementCutoffs = kCutoffs.explained(
    Tr("Ore is above these grades or values, such as 0.5,1,2. Empty: the estimate's own, or 0 for "
       "a value."));
constexpr auto kLimit =
    kBoundary
        .explained(Tr("Only the ground inside is counted, such as a lease or a pit's outline."))
        .advanced();
constexpr auto kTable =
    kOutputTable.explained(Tr("Tonnes, grades, metal and value, with P10, P50 and P90."));
constexpr auto kReport =
    kResourceReport.explained(Tr("The statement, and what each constraint removed."));
constexpr auto kBlocks = kOutputVector.explained(
    Tr("What is counted of each block: its diluted grades, value, class and chance of being ore."));

void runStatement(Run& run) {
  const OpenDeposit deposit(run);
  const DepositModel& model = deposit.model;
  Selection selection = deposit.selection();
  selection.boundary = readBoundary(run, deposit.frame, deposit.groups());
  requireSound(selection, model);
  DepositModel printed = model;
  chooseMetalUnits(run, printed.variables.elements);
  const std::string title = i18n("%1 (statement)", deposit.subject());

  ResourceBlocks writer(run, model, selection, deposit.frame.crs(), title, {kBlocks});
  MappedBlocks mapped;
  BlockMapper mapper(mapped, run.wants(kBlocks) ? &writer : nullptr);
  const bool wantsBlocks = run.wants(kBlocks) || run.wants(kReport);
  Stage counting(run, 0.1, 0.97);
  Count counted = count(model, selection, counting, {wantsBlocks ? &mapper : nullptr, wantsBlocks});
  writer.finish(counted);

  for (const std::string& sentence : describeSelection(selection, counted)) run.info(sentence);
  for (const std::string& sentence : describeSteps(counted)) run.info(sentence);
  logFindings(counted.findings, run);
  writeStatement(run, kTable, counted.statement, title);
  if (!run.wants(kReport)) return;
  counted.statement.contents.elements = printed.variables.elements;
  const DepositRecord& record = deposit.saved.record;
  const StatementOrigin origin{
      completed(deposit.origin(), run), record.product,
      record.cutoffsWereGiven || run.has(kCutoffs) || run.has(kBaseCutoff)};
  run.writeReport(kReport, statementReport(printed, selection, counted, mapped, origin));
}

}  // namespace

Algorithm statementAlgorithm() {
  return {
      "statement",
      Group::kResources,
      Tr("Resource statement"),
      Tr("resource,statement,tonnes,metal,cutoff,net smelter "
         "return,nsr,constraint,dilution,stopes"),
      Tr("Counts a saved deposit model under the constraints of mining: cutoffs, the value of a "
         "tonne, a condition, a mining width, mined-out ground and shapes. It takes seconds, since "
         "nothing is simulated again.\n"
         "Each constraint is applied in every realisation, so every figure has P10 to P90. The "
         "report says how many tonnes each one removed. With nothing but the model, it gives the "
         "estimate's own table."),
      {kDeposit,
       kStatementCutoffs,
       kValue,
       kCondition,
       kMiningWidth,
       kDepletion.with(&Parameter::isAdvanced, false),
       kShapes,
       kResourceClassSpacings.explained(
           Tr("The widest spacings for measured, indicated and inferred, such as 25,50,100. Empty: "
              "the estimate's own classes.")),
       kBaseCutoff,
       kShapeField,
       kLimit,
       kKeepDepletion,
       kProduction,
       kClassPolygons,
       kEquivalent,
       kTitle,
       kAuthor,
       kDate,
       kMetalUnits,
       kTable,
       kReport,
       kBlocks},
      {},
      runStatement};
}

}  // namespace orestat
