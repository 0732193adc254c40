#include "processing/resources/tonnage.h"

#include "ui/axis.h"

namespace orestat {

void checkGradeUnit(const Units& units, const std::string& field, double highestGrade,
                    Monitor& monitor) {
  std::string name = lowerCase(field);
  std::ranges::replace_if(
      name,
      [](char letter) {
        return std::string_view("_-.()[]").find(letter) != std::string_view::npos;
      },
      ' ');
  const auto says = [words = split(name, ' ')](std::string_view any) {
    return std::ranges::find_first_of(words, split(any, ' ')) != words.end();
  };
  const bool inPercent = units.grade == Units::Grade::kPercent;
  const bool saysPercent = says("pct percent") || name.find('%') != std::string::npos;
  if (inPercent && highestGrade > 100) {
    monitor.warn(i18n(
        "Grades reach %1, which cannot be a percentage, so the metal is wrong. Set GRADE_UNIT.",
        highestGrade));
  } else if (says("ppb oz/t opt") ||
             (inPercent ? !saysPercent && says("g/t gpt ppm au ag pt pd") : saysPercent)) {
    monitor.warn(
        i18n("'%1' does not look like a grade in %2. If it is not, the metal is wrong: "
             "set GRADE_UNIT, or convert the grades.",
             field, units.gradeSymbol()));
  }
}

void checkFactor(const Parameter& number, bool hasNumber, const Parameter& column, bool hasColumn,
                 Monitor& monitor) {
  if (hasNumber && hasColumn)
    throw Error(i18n("Give %1 or %2, not both.", number.name, column.name));
  if (!hasNumber && !hasColumn)
    monitor.warn(i18n("%1 is 1. Set it, or the tonnes are only relative.", number.name));
}

std::vector<double> readCutoffs(Run& run, const std::function<const Distribution&()>& grades) {
  if (!run.numbers(kCutoffs).empty()) return distinctNumbers(run, kCutoffs);
  const Distribution& spread = grades();
  std::vector<double> cutoffs = Axis::around(spread.lowest(), spread.quantile(0.95), 0, 1).ticks();
  if (cutoffs.size() > 2) cutoffs.pop_back();
  run.info(i18n("Cutoffs: %1.", joinNumbers(cutoffs, ",")));
  return cutoffs;
}

std::vector<double> curveCutoffs(const Distribution& grades, const std::vector<double>& cutoffs) {
  constexpr std::size_t kSteps = 50;
  const double high = std::max(grades.quantile(0.98), std::min(cutoffs.back(), grades.highest()));
  std::vector<double> steps;
  for (std::size_t i = 0; i <= kSteps; ++i)
    steps.push_back(std::lerp(grades.lowest(), high, share(i, kSteps)));
  return steps;
}

ResourceBook::ResourceBook(const std::vector<double>& cutoffs, std::size_t realisations)
    : withSpread_(realisations > 1), empty_(cutoffs, realisations), total_(empty_) {}

GradeTonnage* ResourceBook::open(const std::string& domain) {
  return domain.empty() ? nullptr : &domains_.try_emplace(domain, empty_).first->second;
}

void ResourceBook::add(const std::string& domain, double tonnes, std::span<const double> grades) {
  total_.add(tonnes, grades);
  if (GradeTonnage* own = open(domain)) own->add(tonnes, grades);
}

std::vector<NamedResources> ResourceBook::parts() const {
  std::vector<NamedResources> all;
  for (const auto& [name, sums] : domains_) all.push_back({name, sums.resources()});
  all.push_back({domains_.contains("total") ? "(total)" : "total", total_.resources()});
  return all;
}

void ResourceBook::write(Run& run, const Parameter& output, const Units& units,
                         const std::string& title) const {
  for (const Resource& row : total_.resources())
    run.info(describeResource(row, units, withSpread_));
  if (!run.wants(output)) return;
  Schema schema{.columns = {{"cutoff"},
                            {"tonnes"},
                            {"grade"},
                            {"metal"},
                            {"grade_unit", Column::kText},
                            {"metal_unit", Column::kText}}};
  if (!domains_.empty()) schema.columns.push_back({"domain", Column::kText});
  for (const char* figure : {"tonnes", "grade", "metal"}) {
    for (const int level : {10, 50, 90}) {
      if (withSpread_) schema.columns.push_back({compose("%1_p%2", figure, level)});
    }
  }
  LayerWriter& writer = run.layerWriter(output, schema, {title});
  const double factor = units.metalFactor();
  for (const NamedResources& part : parts()) {
    for (const Resource& row : part.rows) {
      std::vector<Cell> cells{row.cutoff,          row.tonnes.mean,
                              row.grade.mean,      row.metal.mean * factor,
                              units.gradeSymbol(), units.metalSymbol()};
      if (!domains_.empty()) cells.emplace_back(part.name);
      for (const auto& [spread, scale] :
           {std::pair(row.tonnes, 1.0), std::pair(row.grade, 1.0), std::pair(row.metal, factor)}) {
        if (withSpread_)
          cells.insert(cells.end(), {spread.p10 * scale, spread.p50 * scale, spread.p90 * scale});
      }
      writer.add(cells);
    }
  }
}

void ResourceBook::addTo(Report& report, const Units& units) const {
  const std::vector<Resource> rows = total_.resources();
  report.summarise(describeResource(rows[(rows.size() - 1) / 2], units, withSpread_));
  report.heading(i18n("Resource"));
  report.table(resourceTable(parts(), i18n("Domain"), units, withSpread_));
  if (withSpread_)
    report.paragraph(
        i18n("Figures are means over the realisations. A tenth of them fall below P10, and a tenth "
             "above P90."));
}

}  // namespace orestat
