#include "ui/report/selection_section.h"

#include <cmath>

#include "geostat/classes/classes.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

std::string describeEquivalent(const Contents& contents) {
  std::vector<std::string> terms;
  for (std::size_t k = 0; k < contents.equivalent.size(); ++k) {
    if (contents.equivalent[k] != 0)
      terms.push_back(compose("%1 x %2 (%3)", contents.equivalent[k], contents.elements[k].name,
                              contents.elements[k].gradeUnit));
  }
  return join(terms, " + ");
}

std::string titleOf(const CountStep& step, const Count& count) {
  switch (step.kind) {
    case CountStep::kModel: return i18n("The whole model");
    case CountStep::kBoundary: return i18n("The boundary");
    case CountStep::kDepletion: return i18n("Mined-out ground");
    case CountStep::kShapes: return i18n("The shapes");
    case CountStep::kMiningWidth: return i18n("The mining width");
    case CountStep::kCutoff:
      return i18n("The cutoff of %1", cutoffText(count.cutoffs.base, count.statement.contents));
    case CountStep::kCondition: return i18n("The condition");
  }
  return {};
}

Spread opposite(const Spread& spread) {
  return {-spread.mean, -spread.p90, -spread.p50, -spread.p10};
}

}  // namespace

std::vector<std::string> describeSelection(const Selection& selection, const Count& count) {
  const Contents& contents = count.statement.contents;
  std::vector<std::string> sentences{
      count.statement.isInShapes
          ? i18n("The resource is constrained by shapes: everything inside them is counted, "
                 "whatever its grade, and nothing outside.")
          : i18n("The selection is free: a block counts in each realisation in which it is ore, "
                 "as if mining will know its grade and can take it alone.")};
  if (!selection.shapeRules.empty())
    sentences.push_back(i18n("The shapes were drawn %1.", selection.shapeRules));
  if (selection.value) {
    sentences.push_back(
        i18n("The cutoffs apply to the value of a tonne, %1.", selection.value->source));
  } else if (!contents.equivalent.empty()) {
    sentences.push_back(
        i18n("The cutoffs apply to the equivalent, %1.", describeEquivalent(contents)));
  } else if (contents.hasGrade && contents.elements.size() > 1) {
    sentences.push_back(
        i18n("The cutoffs apply to %1. The other elements are those of the same blocks.",
             contents.elements.front().name));
  }
  if (selection.value && !contents.equivalent.empty())
    sentences.push_back(i18n("The equivalent is %1.", describeEquivalent(contents)));
  if (selection.condition) {
    sentences.push_back(
        count.statement.isInShapes
            ? i18n("The condition %1 removes nothing from a shape, and is no part of its chance of "
                   "paying. Of the tonnes in the shapes, %2 t pass the cutoff but fail it.",
                   selection.condition->source, roundedMean(count.failingCondition.tonnes))
            : i18n("Ore must also meet the condition %1.", selection.condition->source));
  }
  if (selection.miningWidth > 0) {
    sentences.push_back(
        i18n("Where the body is thinner than the mining width of %1, it is diluted to that with "
             "waste of the same density, which holds none of any element.",
             trimmed(formatNumber(selection.miningWidth) + " " + contents.lengthUnit)));
  }
  if (!selection.boundary.empty())
    sentences.push_back(i18n("Only the ground inside the boundary is counted."));
  if (!selection.depletion.empty()) sentences.push_back(i18n("Mined-out ground is not counted."));
  return sentences;
}

std::string describeWholeIntercepts(const DepositModel& model, const Count& count) {
  const Statement& statement = count.statement;
  if (!model.variables.hasGrade || model.variables.thickness || statement.isInShapes ||
      (!statement.contents.hasValue && count.cutoffs.listed.back() <= 0))
    return {};
  return i18n(
      "A cutoff selects whole intercepts, from wall to wall, and never a richer part within them. "
      "Intercepts that were picked at a higher cutoff would give fewer tonnes at a higher grade.");
}

std::string describeClasses(const Selection& selection) {
  const ClassRule& rule = selection.classRule;
  std::vector<std::string> sentences;
  if (!rule.spacings.empty()) {
    std::vector<std::string> limits;
    for (const int one : {kMeasured, kIndicated, kInferred}) {
      if (const double widest = rule.spacings[one - 1]; widest > 0)
        limits.push_back(compose("%1 %2", titleOfClass(one), widest));
    }
    sentences.push_back(i18n("The widest drill spacing of each class is: %1.", join(limits, "; ")));
  } else if (rule.production) {
    sentences.push_back(
        i18n("At %1 t a year, a block is measured where the quarter's production around it has its "
             "metal within 15% nine times in ten, and indicated where a year's has. The rest is "
             "inferred. Production is all the ground in a square, with no cutoff.",
             groupedNumber(*rule.production, 6)));
  }
  if (rule.classifies()) {
    sentences.push_back(
        i18n("The classes are made before any depletion, and are smoothed, so that no lone block "
             "or ring around one hole is left."));
  }
  if (!selection.classAreas.empty()) {
    sentences.push_back(
        rule.classifies() ? i18n("Polygons that were drawn by hand override them.")
                          : i18n("The classes were drawn by hand, and the rest is unclassified."));
  }
  return join(sentences, " ");
}

std::vector<std::string> describeSteps(const Count& count) {
  std::vector<std::string> sentences;
  for (const CountStep& step : count.steps) {
    const std::string title = titleOf(step, count);
    const std::string left = roundedMean(step.left.tonnes);
    sentences.push_back(step.kind == CountStep::kModel ? i18n("%1: %2 t.", title, left)
                        : step.kind == CountStep::kMiningWidth
                            ? i18n("%1: adds %2 t, which makes %3 t.", title,
                                   roundedMean(opposite(step.removed.tonnes)), left)
                            : i18n("%1: removes %2 t, which leaves %3 t.", title,
                                   roundedMean(step.removed.tonnes), left));
  }
  if (count.statement.isInShapes && !std::isnan(count.cutoffs.base)) {
    sentences.push_back(
        i18n("At the cutoff of %1, the shapes take in %2 t of waste and leave %3 t of ore outside.",
             cutoffText(count.cutoffs.base, count.statement.contents),
             roundedMean(count.wasteInside.tonnes), roundedMean(count.oreOutside.tonnes)));
    if (count.failingCondition.tonnes.mean > 0)
      sentences.back() += " " + i18n("Here, what fails the condition is waste too.");
  }
  return sentences;
}

void addSteps(Report& report, const Count& count) {
  const Contents& contents = count.statement.contents;
  TextTable table{{i18n("Constraint, in turn"), i18n("Change (t)"), i18n("Left (t)"),
                   i18n("%1, P10 – P90", i18n("Left (t)"))}};
  if (contents.hasGrade) {
    const Element& main = contents.elements.front();
    table.headings.push_back(compose("%1 (%2)", main.name, main.gradeUnit));
    table.headings.push_back(compose("%1 (%2)", main.name, main.metalUnit));
  }
  for (const CountStep& step : count.steps) {
    const auto& [tonnes, metal] = step.left;
    table.rows.push_back(
        {titleOf(step, count),
         step.kind == CountStep::kModel ? "" : roundedMean(opposite(step.removed.tonnes)),
         roundedMean(tonnes), rangeOf(tonnes)});
    if (!contents.hasGrade) continue;
    table.rows.back().push_back(groupedNumber(metal.mean / tonnes.mean, 3));
    table.rows.back().push_back(roundedMean(metal, contents.elements.front().metalFactor));
  }
  report.table(table);
  if (const auto sentences = describeSteps(count); sentences.size() > count.steps.size())
    report.paragraph(sentences.back());
}

}  // namespace orestat
