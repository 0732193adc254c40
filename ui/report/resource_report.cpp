#include "ui/report/resource_report.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "ui/report/check_sections.h"
#include "ui/report/finding_text.h"
#include "ui/report/findings_section.h"
#include "ui/report/first_page.h"
#include "ui/report/resource_maps.h"
#include "ui/report/resource_model_sections.h"
#include "ui/report/resource_section.h"
#include "ui/report/resource_text.h"
#include "ui/report/rock_sections.h"
#include "ui/report/selection_section.h"
#include "ui/report/validation_section.h"

namespace orestat {
namespace {

bool isGap(const Finding& finding) {
  return finding.kind == Finding::kBlocksGap || finding.kind == Finding::kKrigingGap ||
         finding.kind == Finding::kNearestGap;
}

std::string difference(double own, double other) {
  return percent(std::round((own / other - 1) * 1000) / 1000);
}

/// Writes the page section by section. The index at its end refers to their headings.
class ResourcePage {
 public:
  ResourcePage(const ResourceSummary& summary, const ResourceOptions& options,
               const Selection& selection, const ResourceOrigin& origin)
      : summary_(summary),
        options_(options),
        selection_(selection),
        origin_(origin),
        report_(i18n("%1: resource estimate", origin.subject)) {}

  Report write() {
    addFirstPage(report_, summary_.model, selection_, summary_.count, summary_.blocks, origin_,
                 !selection_.cutoffs.empty());
    report_.heading(resource_);
    addResource(report_, summary_.model, summary_.count);
    addCurves();
    report_.heading(inputs_);
    addInputs(report_, summary_.model, origin_);
    report_.heading(statistics_);
    addSampleStatistics(report_, summary_, options_);
    if (hasGrade()) {
      report_.heading(outliers_);
      addCapping(report_, summary_, options_, origin_.holes);
    }
    addRocks(report_, summary_);
    addGround();
    addClasses();
    report_.heading(model_);
    addModels(report_, summary_);
    addChecks();
    addFindingAppendices(report_, origin_);
    addIndex();
    return report_;
  }

 private:
  [[nodiscard]] bool hasGrade() const { return options_.variables.hasGrade; }

  void addTonnesBy(const TonnesByLength& split, const std::string& title) {
    TextTable table{{title}, {{i18n("Share of the tonnes")}}};
    for (std::size_t i = 0; i < split.tonnes.size(); ++i) {
      const std::string from = groupedNumber(i > 0 ? split.upperLimits[i - 1] : 0);
      table.headings.push_back(i + 1 < split.tonnes.size()
                                   ? from + " – " + groupedNumber(split.upperLimits[i])
                                   : i18n("Over %1", from));
      table.rows[0].push_back(percent(
          std::round(1000 * split.tonnes[i] / summary_.reconciliation.table.tonnes) / 1000));
    }
    report_.table(table);
  }

  void addGround() {
    report_.heading(ground_);
    if (const std::string unit = options_.units.lengthSymbol(); !unit.empty())
      report_.paragraph(i18n("Throughout this report, lengths are in %1 and areas in %1².", unit));
    for (std::size_t g = 0; g < summary_.groups.size(); ++g) {
      const GroupSummary& group = summary_.groups[g];
      report_.paragraph(prefixOf({group.name}) +
                        describeArea(group.area, summary_.count.minedAreas[g]));
      addBlockMaps(report_, summary_.model, selection_, g, summary_.blocks[g], origin_,
                   std::ranges::any_of(group.parts, &PartSummary::modelWasGiven));
    }
    report_.paragraph(describeExtrapolation(summary_) + " " +
                      i18n("These shares are of all the tonnes, with no cutoff."));
    addTonnesBy(summary_.byDistance, i18n("Distance to the nearest hole"));
  }

  void addClasses() {
    report_.heading(classes_);
    if (selection_.classifies()) {
      report_.paragraph(describeClasses(selection_));
    } else {
      report_.paragraph(
          i18n("No classes were asked for. Set CLASS_SPACINGS or PRODUCTION to make them; the "
               "table below may help to choose."));
    }
    report_.paragraph(
        i18n("The drill spacing at a block is 1.41 times its mean distance to the three nearest "
             "holes."));
    if (selection_.classifies())
      report_.paragraph(
          i18n("These shares are before any smoothing, which moves narrow strips and islands to a "
               "lower class."));
    addTonnesBy(summary_.bySpacing, i18n("Drill spacing"));
  }

  void addCurves() {
    std::vector<NamedResources> curves{{i18n("Simulated"), summary_.count.curve}};
    if (!summary_.krigedCurve.empty()) curves.push_back({i18n("Kriged"), summary_.krigedCurve});
    addSensitivity(report_, summary_.count, curves);
    report_.paragraph(
        i18n("The resource is counted on the realisations, and so assumes that mining will know "
             "each block's grade. Any map of estimates is smoother than the real blocks, and "
             "misstates the ore above a cutoff."));
  }

  void addReconciliation() {
    const Reconciliation& totals = summary_.reconciliation;
    TextTable table{{i18n("Method"), i18n("Ore (t)"), i18n("Difference")}};
    if (hasGrade())
      append(table.headings, {compose("%1 (%2)", options_.variables.elements.front().name,
                                      options_.variables.elements.front().metalUnit),
                              i18n("Difference")});
    const auto cells = [](double own, Spread spread, double factor) {
      const double mean = std::exchange(spread.mean, own);
      return std::vector{roundedMean(spread, factor), difference(own, mean)};
    };
    for (const auto& [name, total] :
         {std::pair(i18n("The table, from the realisations"), totals.table),
          std::pair(i18n("The sum of the blocks"), totals.blocks),
          std::pair(i18n("Ordinary kriging"), totals.kriged),
          std::pair(i18n("The nearest-sample estimate"), totals.nearestSample)}) {
      append(table.rows.emplace_back(1, name), cells(total.tonnes, totals.spread.tonnes, 1));
      if (hasGrade())
        append(table.rows.back(), cells(total.metal, totals.spread.metal,
                                        options_.variables.elements.front().metalFactor));
    }
    report_.paragraph(
        i18n("The simulation is held against two independent methods on the same ground, with no "
             "cutoff.") +
        " " +
        (std::ranges::none_of(summary_.findings,
                              [](const Finding& one) { return isGap(one) && !one.scope.group; })
             ? i18n("They agree within 10%.")
             : i18n("They differ by more than 10%, as Appendix A explains.")));
    report_.table(table);
    TextTable further{{i18n("Element"), i18n("Blocks' mean grade"), i18n("Declustered samples"),
                       i18n("Difference")}};
    for (const Reconciliation::Further& element : totals.further) {
      further.rows.push_back({element.isWellAssayed
                                  ? element.name
                                  : i18n("%1 (assayed in only some samples)", element.name),
                              groupedNumber(element.table, 3), groupedNumber(element.samples, 3),
                              difference(element.table, element.samples)});
    }
    if (!further.rows.empty()) report_.table(further);
  }

  void addGroupChecks() {
    const auto amountOf = [&](const Reconciliation::Total& total) {
      return hasGrade() ? total.metal : total.tonnes;
    };
    TextTable table{{i18n("Group"), i18n("Ore (t)"), i18n("Ordinary kriging"),
                     i18n("The nearest-sample estimate")}};
    for (const GroupSummary& group : summary_.groups) {
      const Reconciliation& totals = group.reconciliation;
      if (!(totals.table.tonnes > 0)) continue;
      table.rows.push_back({group.name.value_or(""), roundedMean(totals.spread.tonnes),
                            difference(amountOf(totals.kriged), amountOf(totals.table)),
                            difference(amountOf(totals.nearestSample), amountOf(totals.table))});
    }
    report_.paragraph(hasGrade() ? i18n("In each group, their metal differs from the table's by:")
                                 : i18n("In each group, their tonnes differ from the table's by:"));
    report_.table(table);
  }

  void addChecks() {
    report_.heading(checks_);
    addReconciliation();
    if (summary_.groups.size() > 1) addGroupChecks();
    for (const GroupSummary& group : summary_.groups) {
      for (const PartSummary& part : group.parts)
        report_.paragraph(prefixOf(part.scope) + describeSearch(part) + " " +
                          i18n("Its model is %1.", printModel(part.krigingModel)));
    }
    const auto add = [&](const std::optional<VariableChecks>& checks, const std::string& name) {
      if (!checks) return;
      report_.heading(i18n("Swaths and cross-validation of %1", name));
      report_.paragraph(describeSwath(checks->swath) +
                        (&checks == &summary_.gradeChecks && !options_.variables.thickness
                             ? " " + i18n("Here both are weighted by thickness.")
                             : ""));
      addSwath(report_, checks->swath, name);
      report_.paragraph(i18n("Cross-validation is by ordinary kriging.") + " " +
                        describeErrors(checks->validation));
      addErrorCharts(report_, checks->validation, name);
    };
    if (hasGrade()) add(summary_.gradeChecks, options_.variables.elements.front().name);
    add(summary_.thicknessChecks, i18n("thickness"));
  }

  void addIndex() {
    const std::string person = i18n("For the competent person");
    const auto see = [](const std::vector<std::string>& sections) {
      return i18n("See: %1.", join(sections, "; "));
    };
    const auto partly = [&](const std::vector<std::string>& sections, const std::string& rest) {
      return see(sections) + " " + i18n("Software cannot answer the rest: %1.", rest);
    };
    std::vector<std::string> techniques{statistics_, model_, checks_};
    if (hasGrade()) techniques.insert(techniques.begin() + 1, outliers_);
    report_.appendix(i18n("Index to JORC Table 1, section 3"));
    report_.paragraph(
        i18n("This says where each heading of that checklist is answered. It is no claim of "
             "compliance."));
    report_.table(
        {{i18n("Heading"), i18n("Where")},
         {{i18n("Database integrity"),
           partly({inputs_}, i18n("how the data were captured and verified"))},
          {i18n("Site visits"), person},
          {i18n("Geological interpretation"),
           partly({ground_, model_}, i18n("how sure the geology is, and its alternatives"))},
          {i18n("Dimensions"), see({ground_})},
          {i18n("Estimation and modelling techniques"), see(techniques)},
          {i18n("Moisture"), person},
          {i18n("Cut-off parameters"),
           partly({resource_}, i18n("the economic basis of the cutoffs"))},
          {i18n("Mining factors or assumptions"), person},
          {i18n("Metallurgical factors or assumptions"), person},
          {i18n("Environmental factors or assumptions"), person},
          {i18n("Bulk density"), partly({options_.variables.density ? inputs_ : statistics_},
                                        i18n("how it was measured"))},
          {i18n("Classification"),
           partly({classes_}, i18n("whether the classes reflect the competent person's view"))},
          {i18n("Audits or reviews"), person},
          {i18n("Discussion of relative accuracy and confidence"), see({resource_, checks_})}}});
  }

  const ResourceSummary& summary_;
  const ResourceOptions& options_;
  const Selection& selection_;
  const ResourceOrigin& origin_;
  Report report_;
  std::string resource_ = i18n("Resource");
  std::string inputs_ = i18n("Inputs and their history");
  std::string statistics_ = i18n("Sample statistics");
  std::string outliers_ = i18n("Outliers and capping");
  std::string ground_ = i18n("Area, maps and extrapolation");
  std::string classes_ = i18n("Classes and drill spacing");
  std::string model_ = i18n("The model");
  std::string checks_ = i18n("Checks");
};

}  // namespace

void addResource(Report& report, const DepositModel& model, const Count& count) {
  const Statement& statement = count.statement;
  addStatement(report, statement);
  addRockStatement(report, statement);
  if (const std::string note = describeWholeIntercepts(model, count); !note.empty())
    report.paragraph(note);
  report.paragraph(
      i18n("P10 to P90 covers what lies between the holes, and the doubt about the histogram, the "
           "mean and any variogram that was not given. It does not cover errors in the assays, "
           "the surveys, the boundary or the geology."));
  if (statement.splitsBy(&Scope::group) || statement.splitsBy(&Scope::domain)) {
    report.paragraph(
        i18n("Groups and domains are simulated apart, so their errors partly cancel in a total. "
             "If they are likely to err the same way, as benches of one orebody cut by the same "
             "holes are, the total's true range is wider: at most from the sum of their P10s to "
             "the sum of their P90s."));
  }
}

void addSensitivity(Report& report, const Count& count, const std::vector<NamedResources>& curves) {
  if (count.curve.empty()) return;
  const Statement& statement = count.statement;
  report.heading(i18n("Sensitivity to the cutoff"));
  addClassCurves(report, statement);
  if (statement.splitsBy(&Scope::resourceClass))
    report.paragraph(i18n("The next curves are of all the ground, classified or not."));
  addResourceCurves(report, curves, statement.contents, count.cutoffs.base);
}

void addInputs(Report& report, const DepositModel& model, const ResourceOrigin& origin) {
  const auto numberOr = [](const std::optional<double>& constant) {
    return constant ? formatNumber(*constant) : i18n("Simulated from the samples");
  };
  TextTable table{
      {i18n("Item"), i18n("Value")},
      {{i18n("Date"), origin.date},
       {i18n("Samples"),
        i18n("'%1': %2 used, %3 skipped", origin.layer, groupedNumber(real(origin.samplesUsed)),
             groupedNumber(real(origin.samplesSkipped)))},
       {i18n("Checksum (SHA-256) of the samples and polygons as read"), origin.checksum},
       {i18n("CRS"), origin.crs},
       {i18n("Unit of length"), compose("%1 m", model.units.metresPerUnit)},
       {i18n("Blocks"), compose("%1 x %2", model.grid.cellWidth, model.grid.cellHeight)},
       {i18n("Realisations"), asText(model.realisations)},
       {i18n("Thickness"), numberOr(model.variables.thickness)},
       {i18n("Density (t/m³)"), numberOr(model.variables.density)}}};
  for (const Element& element : model.variables.elements) {
    table.rows.push_back(
        {element.name, element.isGrade()
                           ? i18n("The field '%1', in %2; metal in %3", element.column,
                                  element.gradeUnit, element.metalUnit)
                           : i18n("The field '%1', which is no grade", element.column)});
  }
  report.table(table);
  if (origin.steps.empty())
    report.paragraph(i18n("The layer holds no record of how its samples were made."));
  for (const EarlierStep& step : origin.steps) {
    std::vector<std::string> items = step.rules;
    if (!std::isnan(step.metalDropped))
      items.push_back(i18n("It dropped %1 of the metal in the core that it was to use.",
                           percent(std::round(step.metalDropped * 1000) / 1000)));
    report.paragraph(i18n("Earlier step: %1.", step.title));
    report.list(items);
  }
}

Report resourceReport(const ResourceSummary& summary, const ResourceOptions& options,
                      const Selection& selection, const ResourceOrigin& origin) {
  return ResourcePage(summary, options, selection, origin).write();
}

}  // namespace orestat
