#include "ui/report/resource_report.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "geostat/resources/findings.h"
#include "ui/report/check_sections.h"
#include "ui/report/resource_maps.h"
#include "ui/report/resource_model_sections.h"
#include "ui/report/resource_section.h"
#include "ui/report/validation_section.h"

namespace orestat {
namespace {

/// Writes the page section by section. The index at its end refers to their headings.
class ResourcePage {
 public:
  ResourcePage(const ResourceSummary& summary, const ResourceOptions& options,
               const ResourceOrigin& origin)
      : summary_(summary),
        options_(options),
        origin_(origin),
        report_(i18n("%1: resource estimate", origin.subject)) {}

  Report write() {
    addOpening();
    addResource();
    addInputs();
    report_.heading(statistics_);
    addSampleStatistics(report_, summary_, options_);
    if (hasGrade()) {
      report_.heading(outliers_);
      addCapping(report_, summary_, options_, origin_.holes);
    }
    addGround();
    addClasses();
    report_.heading(model_);
    addModels(report_, summary_);
    addCurves();
    addChecks();
    addIndex();
    return report_;
  }

 private:
  [[nodiscard]] bool hasGrade() const { return !options_.contents.elements.empty(); }
  [[nodiscard]] bool hasDensities() const {
    return std::ranges::any_of(summary_.groups, [](const GroupSummary& group) {
      return !group.parts.empty() &&
             group.parts.front().variables.back().role == VariableSummary::kDensity;
    });
  }

  void addOpening() {
    for (const std::string& gap : summary_.reconciliation.gaps) report_.summarise(gap);
    report_.summarise(describeStatement(summary_.statement));
    if (options_.cutoffs.empty() && hasGrade())
      report_.summarise(
          i18n("No cutoffs were given, so they are round values across the grades, and none is an "
               "economic one."));
    for (const ResourceOrigin::Step& step : origin_.steps) {
      if (!step.warnings.empty())
        report_.summarise(
            i18n("The earlier step '%1' warned: %2", step.title, join(step.warnings, " ")));
    }
    report_.summarise(
        i18n("This report supports a competent person's judgement. It claims compliance with no "
             "reporting code.") +
        " " +
        (options_.classifies()
             ? i18n("Its classes follow a rule, and are for that person to accept or change.")
             : i18n("It classifies nothing.")));
  }

  void addResource() {
    report_.heading(resource_);
    const Contents& contents = options_.contents;
    if (!contents.equivalent.empty()) {
      std::vector<std::string> terms;
      for (std::size_t k = 0; k < contents.elements.size(); ++k) {
        if (contents.equivalent[k] != 0)
          terms.push_back(compose("%1 x %2 (%3)", contents.equivalent[k], contents.elements[k].name,
                                  contents.elements[k].gradeUnit));
      }
      report_.paragraph(i18n("The cutoffs apply to the equivalent, %1.", join(terms, " + ")));
    } else if (contents.elements.size() > 1) {
      report_.paragraph(
          i18n("The cutoffs apply to %1. The other elements are those of the same blocks.",
               contents.elements.front().name));
    }
    addStatement(report_, summary_.statement);
    report_.paragraph(
        i18n("P10 to P90 covers what lies between the holes, and the doubt about the histogram, "
             "the mean and any variogram that was not given. It does not cover errors in the "
             "assays, the surveys, the boundary or the geology. The tonnes are in place: there is "
             "no mining loss, and no dilution beyond the block."));
    if (summary_.statement.splitsBy(&Scope::group) || summary_.statement.splitsBy(&Scope::domain)) {
      report_.paragraph(
          i18n("Groups and domains are simulated apart, so their errors partly cancel in a total. "
               "If they are likely to err the same way, as benches of one orebody cut by the same "
               "holes are, the total's true range is wider: at most from the sum of their P10s to "
               "the sum of their P90s."));
    }
  }

  void addInputs() {
    report_.heading(inputs_);
    const double metres = options_.units.metresPerUnit;
    TextTable table{
        {i18n("Item"), i18n("Value")},
        {{i18n("Date"), origin_.date},
         {i18n("Samples"),
          i18n("'%1': %2 used, %3 skipped", origin_.layer, groupedNumber(real(origin_.samplesUsed)),
               groupedNumber(real(origin_.samplesSkipped)))},
         {i18n("Checksum (SHA-256) of the samples and polygons as read"), origin_.checksum},
         {i18n("CRS"), origin_.crs},
         {i18n("Unit of length"), compose("%1 m", metres)},
         {i18n("Blocks"), compose("%1 x %2", summary_.grid.cellWidth, summary_.grid.cellHeight)},
         {i18n("Thickness"), options_.thickness ? formatNumber(*options_.thickness)
                                                : i18n("Simulated from the samples")},
         {i18n("Density (t/m³)"),
          hasDensities() ? i18n("Simulated from the samples") : formatNumber(options_.density)}}};
    for (const Element& element : options_.contents.elements)
      table.rows.push_back({element.name, i18n("The field '%1', in %2; metal in %3", element.column,
                                               element.gradeUnit, element.metalUnit)});
    report_.table(table);
    if (origin_.steps.empty())
      report_.paragraph(i18n("The layer holds no record of how its samples were made."));
    for (const ResourceOrigin::Step& step : origin_.steps) {
      std::vector<std::string> items = step.rules;
      if (!std::isnan(step.metalDropped))
        items.push_back(i18n("It dropped %1 of the metal.",
                             percent(std::round(step.metalDropped * 1000) / 1000)));
      if (!step.warnings.empty())
        items.push_back(i18n("Its warnings are at the top of this report."));

      report_.paragraph(i18n("Earlier step: %1.", step.title));
      report_.list(items);
    }
  }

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
    if (!origin_.lengthUnit.empty())
      report_.paragraph(
          i18n("Throughout this report, lengths are in %1 and areas in %1².", origin_.lengthUnit));
    addResourceMaps(report_, summary_, options_, origin_.lengthUnit);
    report_.paragraph(describeExtrapolation(summary_) + " " +
                      i18n("These shares are of all the tonnes, with no cutoff."));
    addTonnesBy(summary_.byDistance, i18n("Distance to the nearest hole"));
  }

  void addClasses() {
    report_.heading(classes_);
    const std::vector<double>& widest = options_.classSpacings;
    if (!widest.empty()) {
      report_.paragraph(
          i18n("Blocks are measured up to a drill spacing of %1, indicated up to %2, and inferred "
               "up to %3. The classes are then smoothed, so that no lone block or ring around one "
               "hole is left.",
               widest[0], widest[1], widest[2]));
    } else if (options_.production) {
      report_.paragraph(i18n(
          "At %1 t a year, a block is measured where the quarter's production around it has its "
          "metal within 15% in nine realisations of ten, and indicated where a year's has. The "
          "rest is inferred. Production is all the ground in a square, with no cutoff. The classes "
          "are then smoothed, so that no lone block or ring around one hole is left.",
          groupedNumber(*options_.production, 6)));
    } else {
      report_.paragraph(
          i18n("No classes were asked for. Set CLASS_SPACINGS or PRODUCTION to make them; the "
               "table below may help to choose."));
    }
    report_.paragraph(
        i18n("The drill spacing at a block is 1.41 times its mean distance to the three nearest "
             "holes."));
    if (options_.classifies())
      report_.paragraph(
          i18n("These shares are before any smoothing, which moves narrow strips and islands to a "
               "lower class."));
    addTonnesBy(summary_.bySpacing, i18n("Drill spacing"));
  }

  void addCurves() {
    report_.heading(i18n("Grade-tonnage curves"));
    std::vector<NamedResources> curves{{i18n("Simulated"), summary_.simulatedCurve}};
    report_.paragraph(
        i18n("The resource is counted on the realisations, and so assumes that mining will know "
             "each block's grade. Any map of estimates is smoother than the real blocks, and "
             "misstates the ore above a cutoff."));
    if (!summary_.krigedCurve.empty()) curves.push_back({i18n("Kriged"), summary_.krigedCurve});
    addResourceCurves(report_, curves, options_.contents);
  }

  void addReconciliation() {
    const Reconciliation& totals = summary_.reconciliation;
    TextTable table{{i18n("Method"), i18n("Ore (t)"), i18n("Difference")}};
    if (hasGrade())
      append(table.headings, {compose("%1 (%2)", options_.contents.elements.front().name,
                                      options_.contents.elements.front().metalUnit),
                              i18n("Difference")});
    const auto cells = [](double own, Spread spread, double factor) {
      const double difference = own / std::exchange(spread.mean, own) - 1;
      return std::vector{roundedMean(spread, factor),
                         percent(std::round(difference * 1000) / 1000)};
    };
    for (const auto& [name, total] :
         {std::pair(i18n("The table, from the realisations"), totals.table),
          std::pair(i18n("The sum of the blocks"), totals.blocks),
          std::pair(i18n("Ordinary kriging"), totals.kriged),
          std::pair(i18n("The nearest-sample estimate"), totals.nearestSample)}) {
      append(table.rows.emplace_back(1, name), cells(total.tonnes, totals.tonnes, 1));
      if (hasGrade())
        append(table.rows.back(),
               cells(total.metal, totals.metal, options_.contents.elements.front().metalFactor));
    }
    report_.paragraph(
        i18n("The simulation is held against two independent methods on the same ground, with no "
             "cutoff.") +
        " " +
        (totals.gaps.empty()
             ? i18n("They agree within 10%.")
             : i18n("They differ by more than 10%, as the top of this report explains.")));
    report_.table(table);
    TextTable further{{i18n("Element"), i18n("Blocks' mean grade"), i18n("Declustered samples"),
                       i18n("Difference")}};
    for (const Reconciliation::Further& element : totals.further) {
      further.rows.push_back(
          {element.isWellAssayed ? element.name
                                 : i18n("%1 (assayed in only some samples)", element.name),
           groupedNumber(element.table, 3), groupedNumber(element.samples, 3),
           percent(std::round((element.table / element.samples - 1) * 1000) / 1000)});
    }
    if (!further.rows.empty()) report_.table(further);
  }

  void addChecks() {
    report_.heading(checks_);
    addReconciliation();
    for (const GroupSummary& group : summary_.groups) {
      for (const PartSummary& part : group.parts)
        report_.paragraph(prefixOf(part.scope) + describeSearch(part) + " " +
                          i18n("Its model is %1.", printModel(part.krigingModel)));
    }
    const auto add = [&](const std::optional<VariableChecks>& checks, const std::string& name) {
      if (!checks) return;
      report_.heading(i18n("Swaths and cross-validation of %1", name));
      report_.paragraph(describeSwath(checks->swath) +
                        (&checks == &summary_.gradeChecks && !options_.thickness
                             ? " " + i18n("Here both are weighted by thickness.")
                             : ""));
      addSwath(report_, checks->swath, name);
      report_.paragraph(i18n("Cross-validation is by ordinary kriging.") + " " +
                        describeErrors(checks->validation));
      addErrorCharts(report_, checks->validation, name);
    };
    if (hasGrade()) add(summary_.gradeChecks, options_.contents.elements.front().name);
    add(summary_.thicknessChecks, i18n("thickness"));
  }

  void addIndex() {
    const std::string person = i18n("Software cannot answer this.");
    const auto see = [](const std::vector<std::string>& sections) {
      return i18n("See: %1.", join(sections, "; "));
    };
    const auto partly = [&](const std::vector<std::string>& sections, const std::string& rest) {
      return see(sections) + " " + i18n("Software cannot answer the rest: %1.", rest);
    };
    std::vector<std::string> techniques{statistics_, model_, checks_};
    if (hasGrade()) techniques.insert(techniques.begin() + 1, outliers_);
    report_.heading(i18n("Index to JORC Table 1, section 3"));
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
          {i18n("Bulk density"),
           partly({hasDensities() ? statistics_ : inputs_}, i18n("how it was measured"))},
          {i18n("Classification"),
           partly({classes_}, i18n("whether the classes reflect the competent person's view"))},
          {i18n("Audits or reviews"), person},
          {i18n("Discussion of relative accuracy and confidence"), see({resource_, checks_})}}});
  }

  const ResourceSummary& summary_;
  const ResourceOptions& options_;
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

Report resourceReport(const ResourceSummary& summary, const ResourceOptions& options,
                      const ResourceOrigin& origin) {
  return ResourcePage(summary, options, origin).write();
}

}  // namespace orestat
