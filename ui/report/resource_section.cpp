#include "ui/report/resource_section.h"

#include "geostat/base/text.h"
#include "ui/axis.h"

namespace orestat {
namespace {

/// An estimate does not have more figures than this.
std::string rounded(double value) {
  return groupedNumber(std::isfinite(value) ? roundToDigits(value, 4) : value);
}

}  // namespace

TextTable resourceTable(const std::vector<NamedResources>& parts, const std::string& nameHeading,
                        const Units& units, bool withSpread) {
  const std::string metal = units.metalSymbol();
  TextTable table{{i18n("Cutoff (%1)", units.gradeSymbol()), i18n("Ore (t)"),
                   i18n("Grade (%1)", units.gradeSymbol()), i18n("Metal (%1)", metal)}};
  if (withSpread) {
    table.headings.insert(table.headings.end(),
                          {i18n("Ore P10 (t)"), i18n("Ore P90 (t)"), i18n("Metal P10 (%1)", metal),
                           i18n("Metal P90 (%1)", metal)});
  }
  if (parts.size() > 1) table.headings.insert(table.headings.begin(), nameHeading);
  const double factor = units.metalFactor();
  for (const NamedResources& part : parts) {
    for (const Resource& row : part.rows) {
      std::vector<std::string>& cells = table.rows.emplace_back();
      if (parts.size() > 1) cells.push_back(part.name);
      cells.insert(cells.end(), {groupedNumber(row.cutoff, 9), rounded(row.tonnes.mean),
                                 rounded(row.grade.mean), rounded(row.metal.mean * factor)});
      if (!withSpread) continue;
      cells.insert(cells.end(), {rounded(row.tonnes.p10), rounded(row.tonnes.p90),
                                 rounded(row.metal.p10 * factor), rounded(row.metal.p90 * factor)});
    }
  }
  return table;
}

void addResourceCurves(Report& report, const std::vector<NamedResources>& curves,
                       const Units& units) {
  const auto add = [&](Spread Resource::*figure, double factor, const std::string& title,
                       const std::string& caption) {
    Chart chart{i18n("Cutoff (%1)", units.gradeSymbol()), title, {}, kFromZeroY};
    Series band{Series::kBand, {}, "P10–P90"};
    for (const Resource& row : curves.front().rows) {
      if (!((row.*figure).p90 > (row.*figure).p10) && band.points.empty()) continue;
      band.points.insert(band.points.begin(), {row.cutoff, (row.*figure).p10 * factor});
      band.points.push_back({row.cutoff, (row.*figure).p90 * factor});
    }
    if (!band.points.empty()) chart.series.push_back(band);
    for (std::size_t i = 0; i < curves.size(); ++i) {
      Series& line = chart.series.emplace_back(
          Series{i == 0 ? Series::kLine : Series::kDashes, {}, curves[i].name, i});
      for (const Resource& row : curves[i].rows)
        line.points.push_back({row.cutoff, (row.*figure).mean * factor});
    }
    report.chart(chart, caption);
  };
  add(&Resource::tonnes, 1, i18n("Ore (t)"), i18n("Tonnes above each cutoff."));
  add(&Resource::grade, 1, i18n("Grade (%1)", units.gradeSymbol()),
      i18n("The mean grade above each cutoff."));
  add(&Resource::metal, units.metalFactor(), i18n("Metal (%1)", units.metalSymbol()),
      i18n("Metal above each cutoff."));
}

std::string describeResource(const Resource& resource, const Units& units, bool withSpread) {
  const std::string cutoff = groupedNumber(resource.cutoff, 9) + " " + units.gradeSymbol();
  if (resource.tonnes.mean == 0) return i18n("Nothing is above %1.", cutoff);
  const auto metal = [&](double amount) {
    return rounded(amount * units.metalFactor()) + " " + units.metalSymbol();
  };
  const std::string text = i18n("Above %1 there are %2 t of ore at %3 %4, holding %5 of metal.",
                                cutoff, rounded(resource.tonnes.mean), rounded(resource.grade.mean),
                                units.gradeSymbol(), metal(resource.metal.mean));
  return text + (withSpread ? " " + i18n("Eight in ten realisations hold from %1 to %2.",
                                         metal(resource.metal.p10), metal(resource.metal.p90))
                            : "");
}

}  // namespace orestat
