#include "ui/report/first_page.h"

#include "geostat/classes/classes.h"
#include "ui/report/resource_section.h"
#include "ui/report/selection_section.h"

namespace orestat {
namespace {

const Resource* wholeOfClass(const Statement& statement, int resourceClass) {
  const auto found = std::ranges::find(statement.parts, Scope{.resourceClass = resourceClass},
                                       &Statement::Part::scope);
  return found == statement.parts.end() ? nullptr : &found->rows[statement.base];
}

std::string headlineOf(const Selection& selection, const Statement& statement) {
  const Resource& total = statement.total()[statement.base];
  if (!selection.condition || statement.isInShapes) return describeStatement(statement);
  const std::string& condition = selection.condition->source;
  return total.tonnes.mean == 0
             ? i18n("Nothing above %1 meets the condition %2.",
                    cutoffText(total.cutoff, statement.contents), condition)
             : i18n("Only ore that meets the condition %1 is counted.", condition) + " " +
                   describeStatement(statement);
}

std::vector<std::string> notesOf(const DepositModel& model, const Selection& selection,
                                 const Count& count) {
  const Statement& statement = count.statement;
  std::vector<std::string> notes = describeSelection(selection, count);
  notes.push_back(
      (model.variables.density ? i18n("The density is %1 t/m³.", *model.variables.density)
                               : i18n("The density is simulated from the samples.")) +
      " " +
      (statement.isInShapes || selection.miningWidth > 0
           ? i18n("There is no allowance for overbreak or for ore that is lost in mining.")
           : i18n("The tonnes are in place: there is no mining loss, and no dilution beyond the "
                  "block.")));
  if (const Resource* rest = wholeOfClass(statement, kUnclassified);
      rest != nullptr && rest->tonnes.mean > 0) {
    notes.push_back(i18n("A further %1 t are unclassified, and are no part of this statement.",
                         roundedMean(rest->tonnes)));
  }
  notes.push_back(
      i18n("The truth should lie from P10 to P90 eight times in ten. Each figure is rounded to "
           "what that range supports, so parts may not add up to the last digit."));
  notes.push_back(
      i18n("This report supports a competent person's judgement. It claims compliance with no "
           "reporting code.") +
      " " +
      (!selection.classAreas.empty()
           ? i18n("Classes that were drawn by hand are as they were given.")
       : selection.classifies()
           ? i18n("Its classes follow a rule, and are for that person to accept or change.")
           : i18n("It classifies nothing.")));
  return notes;
}

}  // namespace

void addFirstPage(Report& report, const DepositModel& model, const Selection& selection,
                  const Count& count, const ResourceOrigin& origin, bool cutoffsWereGiven) {
  const Statement& statement = count.statement;
  report.summarise(headlineOf(selection, statement));
  if (!cutoffsWereGiven && statement.contents.hasGrade && !selection.value && !statement.isInShapes)
    report.summarise(
        i18n("No cutoffs were given, so they are round values across the grades, and none is an "
             "economic one."));
  report.table(baseTable(statement));
  std::vector<std::string> notes = notesOf(model, selection, count);
  std::vector<std::string> warned;
  for (const EarlierStep& step : origin.steps) {
    if (!step.warnings.empty()) warned.push_back("'" + step.title + "'");
  }
  if (!warned.empty()) {
    notes.push_back(i18n("Earlier steps gave warnings, which are quoted with the inputs: %1.",
                         join(warned, ", ")));
  }
  report.list(notes);
}

}  // namespace orestat
