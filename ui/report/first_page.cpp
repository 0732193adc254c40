#include "ui/report/first_page.h"

#include "geostat/classes/classes.h"
#include "ui/report/findings_section.h"
#include "ui/report/grade_text.h"
#include "ui/report/resource_maps.h"
#include "ui/report/resource_section.h"
#include "ui/report/selection_section.h"

namespace orestat {
namespace {

const Resource* wholeOfClass(const Statement& statement, int resourceClass,
                             const std::optional<std::string>& group = {}) {
  const auto found =
      std::ranges::find(statement.parts, Scope{.group = group, .resourceClass = resourceClass},
                        &Statement::Part::scope);
  return found == statement.parts.end() ? nullptr : &found->rows[statement.base];
}

/// A total that mixes the inferred with the rest is no resource to quote, so it has none.
std::string describeClassified(const Statement& statement) {
  // A resource is not yet ore, in the words of the reporting codes.
  const auto oreOf = [&](int resourceClass) -> std::string {
    const Resource* whole = wholeOfClass(statement, resourceClass);
    if (whole == nullptr || !(whole->tonnes.mean > 0)) return {};
    const Contents& contents = statement.contents;
    if (!contents.hasGrade) return describeOre(*whole, contents);
    const Element& main = contents.elements.front();
    return i18n("%1 t at %2, holding %3 %4 of %5", roundedMean(whole->tonnes),
                describeGrades(*whole, contents),
                roundedMean(whole->contents.front().metal, main.metalFactor), main.metalUnit,
                main.name);
  };
  const std::string surer = oreOf(kMeasuredAndIndicated);
  const std::string inferred = oreOf(kInferred);
  const std::string where =
      statement.isInShapes ? i18n("In the shapes") : i18n("Above %1", baseCutoffText(statement));
  if (surer.empty()) {
    return inferred.empty()
               ? i18n("%1, no ground is measured, indicated or inferred.", where)
               : i18n("%1, the inferred resource is %2. None is measured or indicated.", where,
                      inferred);
  }
  return i18n("%1, the measured and indicated resource is %2.", where, surer) +
         (inferred.empty() ? "" : " " + i18n("The inferred resource is %1.", inferred));
}

std::string headlineOf(const Selection& selection, const Statement& statement) {
  const Resource& total = statement.total()[statement.base];
  std::string words = statement.splitsBy(&Scope::resourceClass) && total.tonnes.mean > 0
                          ? describeClassified(statement)
                          : describeResource(total, statement);
  if (!selection.condition || statement.isInShapes) return words;
  const std::string& condition = selection.condition->source;
  return total.tonnes.mean == 0
             ? i18n("Nothing above %1 meets the condition %2.",
                    cutoffText(total.cutoff, statement.contents), condition)
             : i18n("Only ore that meets the condition %1 is counted.", condition) + " " + words;
}

}  // namespace

std::vector<std::string> notesOfStatement(const DepositModel& model, const Selection& selection,
                                          const Count& count,
                                          const std::optional<std::string>& group) {
  const Statement& statement = count.statement;
  std::vector<std::string> notes = describeSelection(selection, count);
  const std::string unit = model.units.lengthSymbol();
  if (!statement.isInShapes) {
    const std::string size(
        trimmed(compose("%1 x %2 %3", model.grid.cellWidth, model.grid.cellHeight, unit)));
    notes.front() = selection.miningWidth > 0
                        ? i18n(
                              "Every block of %1 that is above the cutoff counts, with no stope or "
                              "pit to limit it.",
                              size)
                        : i18n(
                              "Every block of %1 that is above the cutoff counts, with no stope, "
                              "pit or mining width to limit it.",
                              size);
  }
  if (selection.condition && !statement.isInShapes && !group &&
      count.failingCondition.tonnes.mean > 0) {
    notes.push_back(
        i18n("The condition takes out %1 t that are above the cutoff, in all the ground.",
             roundedMean(count.failingCondition.tonnes)));
  }
  std::size_t samples = 0;
  for (const DepositPart& part : model.parts)
    samples += !group || model.groups[part.group].name == group ? part.samples.size() : 0;
  notes.push_back(
      i18n("The estimate rests on %1 samples or intercepts.", groupedNumber(real(samples))));
  if (const std::vector<double>& widest = selection.classRule.spacings; !widest.empty()) {
    notes.back() +=
        " " +
        i18n("Measured, indicated and inferred ground is drilled at most %1, %2 and %3 apart.",
             widest[0], widest[1], trimmed(formatNumber(widest[2]) + " " + unit));
  } else if (const std::optional<double>& production = selection.classRule.production) {
    notes.back() += " " + i18n("The classes follow how well the metal is known, at %1 t a year.",
                               groupedNumber(*production, 6));
  }
  notes.push_back(
      (model.variables.density ? i18n("The density is %1 t/m³.", *model.variables.density)
                               : i18n("The density is simulated from the samples.")) +
      " " +
      (statement.isInShapes || selection.miningWidth > 0
           ? i18n("There is no allowance for overbreak or for ore that is lost in mining.")
           : i18n("The tonnes are in place: there is no mining loss, and no dilution beyond the "
                  "block.")));
  if (const Resource* rest = wholeOfClass(statement, kUnclassified, group);
      rest != nullptr && rest->tonnes.mean > 0) {
    notes.push_back(i18n("A further %1 t are unclassified, and are no part of this statement.",
                         roundedMean(rest->tonnes)));
  }
  notes.push_back(statement.hasSpread
                      ? i18n("The truth should lie from P10 to P90 eight times in ten. Each figure "
                             "is rounded to "
                             "what that range supports, so parts may not add up to the last digit.")
                      : i18n("Figures are rounded, so parts may not add up to the last digit."));
  notes.push_back(
      i18n("This statement supports a competent person's judgement. It claims compliance with no "
           "reporting code.") +
      " " +
      (!selection.classAreas.empty()
           ? i18n("Classes that were drawn by hand are as they were given.")
       : selection.classifies()
           ? i18n("Its classes follow a rule, and are for that person to accept or change.")
           : i18n("It classifies nothing.")));
  return notes;
}

std::string bylineOf(const ResourceOrigin& origin) {
  const std::string& date = origin.effectiveDate.empty() ? origin.date : origin.effectiveDate;
  return origin.author.empty() ? i18n("As at %1.", date)
                               : i18n("By %1, as at %2.", origin.author, date);
}

void addFirstPage(Report& report, const DepositModel& model, const Selection& selection,
                  const Count& count, const MappedBlocks& blocks, const ResourceOrigin& origin,
                  bool cutoffsWereGiven) {
  const Statement& statement = count.statement;
  report.sign(bylineOf(origin));
  report.summarise(headlineOf(selection, statement));
  if (!cutoffsWereGiven && statement.contents.hasGrade && !selection.value && !statement.isInShapes)
    report.summarise(
        i18n("No cutoffs were given, so they are round values across the grades, and none is an "
             "economic one."));
  report.table(baseTable(statement));
  report.notes(notesOfStatement(model, selection, count));
  addMainFindings(report, origin);
  // The log's totals take in the unclassified ground, and the tables give them with their parts.
  for (const Resource& row : statement.total())
    report.findings({}, {}, {describeResource(row, statement)});
  addMainMap(report, model, selection, blocks, origin);
}

}  // namespace orestat
