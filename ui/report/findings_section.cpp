#include "ui/report/findings_section.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace orestat {
namespace {

constexpr std::size_t kMostOnFirstPage = 5;
/// A warning that nobody has weighed stands above the trifles and below the known dangers.
constexpr double kUnweighed = 0.03;
/// About what the figures of a statement are rounded by.
constexpr double kNegligible = 0.01;

struct RankedCaveat {
  std::string step;
  Caveat caveat;
};

std::vector<RankedCaveat> rankedCaveats(const ResourceOrigin& origin) {
  std::vector<RankedCaveat> all;
  const auto add = [&](const std::string& step, const std::vector<Caveat>& caveats) {
    for (Caveat caveat : caveats) {
      if (std::isnan(caveat.reach)) caveat.reach = kUnweighed;
      // Each step that reads a layer may find the same fault in it.
      if (std::ranges::none_of(
              all, [&](const RankedCaveat& one) { return one.caveat.warning == caveat.warning; }))
        all.push_back({step, std::move(caveat)});
    }
  };
  for (const EarlierStep& step : origin.steps) add(step.title, step.warnings);
  add(i18n("Resource"), origin.caveats);
  std::ranges::stable_sort(all, std::greater(),
                           [](const RankedCaveat& one) { return one.caveat.reach; });
  return all;
}

void addProblems(Report& report, const ResourceOrigin& origin) {
  TextTable table{{i18n("Problem"), i18n("Cases"), i18n("Holes"), i18n("The first case")}};
  for (const EarlierStep& step : origin.steps) {
    for (const ProblemTally& tally : step.problems)
      table.rows.push_back(
          {tally.kind, groupedNumber(real(tally.count)), tally.holes, tally.example});
  }
  if (table.rows.empty()) return;
  report.appendix(i18n("Drillhole problems"));
  report.paragraph(
      i18n("The step that read the drillholes can list every case in a table, by hole and depth."));
  report.table(table);
}

}  // namespace

std::vector<std::string> mainFindings(const ResourceOrigin& origin) {
  std::vector<std::string> items;
  for (const auto& [step, caveat] : rankedCaveats(origin)) {
    const std::string& words = caveat.words.empty() ? caveat.warning : caveat.words;
    if (caveat.reach >= kNegligible && std::ranges::count(items, words) == 0)
      items.push_back(words);
  }
  return items;
}

void addMainFindings(Report& report, const ResourceOrigin& origin) {
  std::vector<std::string> covered;
  for (const auto& [step, caveat] : rankedCaveats(origin)) covered.push_back(caveat.warning);
  std::vector<std::string> items = mainFindings(origin);
  if (items.empty()) report.notes({i18n("The checks found nothing of weight to add.")});
  const std::size_t found = items.size();
  items.resize(std::min(found, kMostOnFirstPage));
  report.findings(found > items.size()
                      ? i18n("What could change these figures most (Appendix A has %1 more)",
                             found - items.size())
                      : i18n("What could change these figures most"),
                  items, covered);
}

void addFindingAppendices(Report& report, const ResourceOrigin& origin) {
  TextTable table{{i18n("Step"), i18n("Finding")}};
  // Groups and variables often share a finding, and its cure is given once.
  std::set<std::string> cures;
  for (const auto& [step, caveat] : rankedCaveats(origin)) {
    const std::size_t stop = caveat.warning.rfind(". ");
    const bool isGiven =
        stop != std::string::npos && !cures.insert(caveat.warning.substr(stop)).second;
    table.rows.push_back({step, isGiven ? caveat.warning.substr(0, stop + 1) : caveat.warning});
  }
  if (!table.rows.empty()) {
    report.appendix(i18n("All findings"));
    report.paragraph(
        i18n("Those that could move the result most come first. The cures are for whoever repeats "
             "the work: words in capitals are parameters of that step."));
    report.table(table);
  }
  addProblems(report, origin);
}

}  // namespace orestat
