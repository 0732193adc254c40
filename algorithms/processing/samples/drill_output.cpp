#include "processing/samples/drill_output.h"

#include <set>

#include "geostat/drillholes/unseen_core.h"
#include "processing/samples/column_account.h"

namespace orestat {
namespace {

constexpr auto kOutputProblems =
    P{P::kTableOut, "OUTPUT_PROBLEMS", Tr("Problems"),
      Tr("Each gap, overlap and other fault, by hole and depth, with what was done.")}
        .optional();
constexpr auto kOutputTraces =
    P{P::kLayerOut, "OUTPUT_TRACES", Tr("Traces"),
      Tr("Each interval as a 3D line with its grades and code, to draw on a plan or a section.")}
        .onRequest();
constexpr Result kProblems{"PROBLEMS", Tr("Problems found")};
constexpr Result kMetalIn{"METAL_IN", Tr("First grade x length in the assays")};
constexpr Result kMetalOut{"METAL_OUT", Tr("First grade x length in the output")};
constexpr Result kMetalDropped{"METAL_DROPPED", Tr("First grade x length left out")};

/// Of each kind. A longer list would bury the warnings.
constexpr std::size_t kMostLogged = 20;

std::string depthsOf(const Problem& problem) {
  if (std::isnan(problem.from + problem.to)) return {};
  return compose(", %1–%2", formatNumber(problem.from), formatNumber(problem.to));
}

std::string summaryOf(const std::vector<Problem>& problems) {
  std::map<std::string, std::size_t> counts;
  for (const Problem& problem : problems) ++counts[problem.kind];
  std::vector<std::string> kinds;
  for (const auto& [kind, count] : counts) kinds.push_back(compose("'%1': %2", kind, count));
  return i18n("Problems by kind: %1. The log lists up to %2 of each, and OUTPUT_PROBLEMS all.",
              join(kinds, ", "), kMostLogged);
}

}  // namespace

Parameters drillOutputs(const Parameter& output) {
  return {output, kOutputProblems, kOutputTraces, kOutputColumns};
}

std::vector<Result> drillResults() { return {kProblems, kMetalIn, kMetalOut, kMetalDropped}; }

void reportProblems(Run& run, const std::vector<Problem>& problems) {
  const Schema schema{.columns = {{"hole", Column::kText},
                                  {"from"},
                                  {"to"},
                                  {"problem", Column::kText},
                                  {"action", Column::kText}}};
  LayerWriter* table = run.wants(kOutputProblems)
                           ? &run.layerWriter(kOutputProblems, schema, {i18n("Drillhole problems")})
                           : nullptr;
  std::map<std::string, std::size_t> counts;
  for (const Problem& problem : problems) {
    if (table != nullptr)
      table->add({problem.hole, problem.from, problem.to, problem.kind, problem.action});
    if (++counts[problem.kind] > kMostLogged) continue;
    const std::string depths =
        std::isnan(problem.from + problem.to)
            ? ""
            : compose(", %1–%2", exactNumber(problem.from), exactNumber(problem.to));
    run.info(i18n("Hole '%1'%2: %3. %4", problem.hole, depths, problem.kind, problem.action));
  }
  // Nearly every database has these, and they need no mending.
  constexpr std::string_view kUsual = "|gap|no assays|partial survey|";
  const bool allAreUsual = std::ranges::all_of(problems, [&](const Problem& one) {
    return kUsual.find("|" + one.kind + "|") != std::string_view::npos;
  });
  if (!allAreUsual) {
    run.warn(summaryOf(problems));
  } else if (!problems.empty()) {
    run.info(summaryOf(problems));
  }
  run.set(kProblems, wholeNumber(problems.size()));
}

void recordProblems(EarlierStep& step, const std::vector<Problem>& problems) {
  constexpr std::size_t kMostNamed = 8;
  std::map<std::string, std::vector<const Problem*>> byKind;
  for (const Problem& problem : problems) byKind[problem.kind].push_back(&problem);
  std::vector<ProblemTally>& tallies = step.problems;
  for (const auto& [kind, cases] : byKind) {
    std::set<std::string> holes;
    std::vector<std::string> named;
    for (const Problem* one : cases) {
      if (holes.insert(one->hole).second && named.size() < kMostNamed) named.push_back(one->hole);
    }
    const std::string list = join(named, ", ");
    tallies.push_back({kind, cases.size(),
                       holes.size() > named.size()
                           ? i18n("%1 and %2 more", list, holes.size() - named.size())
                           : list,
                       compose("%1%2: %3", cases.front()->hole, depthsOf(*cases.front()),
                               cases.front()->action)});
  }
  std::ranges::stable_sort(tallies, std::greater(), &ProblemTally::count);
  std::erase_if(step.warnings, [summary = summaryOf(problems)](const Caveat& one) {
    return one.warning == summary;
  });
}

void reportMetal(Run& run, const Drilling& drilling, const std::vector<MetalAccount>& metal,
                 Tr keptLine) {
  for (std::size_t g = 0; g < metal.size(); ++g) {
    const MetalAccount& account = metal[g];
    const std::string& name = drilling.grades[g].column;
    const auto matters = [&](double part) {
      return std::abs(part) > 1e-9 * std::abs(account.assayed);
    };
    const auto amount = [&](double part) { return formatNumber(matters(part) ? part : 0, 9); };
    run.info(compose(keptLine.str(), name, amount(account.assayed), amount(account.kept)));
    if (matters(account.assayed - account.kept) || matters(account.assumed)) {
      run.info(i18n(
          "%1, the rest: %2 dropped by the rules, %3 in waste, %4 in rows with problems, and %5 "
          "counted twice by overlaps; less %6 given to core without this assay or a density.",
          name, amount(account.dropped), amount(account.waste), amount(account.faulty),
          amount(account.repeated), amount(account.assumed)));
    }
    if (matters(account.faulty)) {
      const double dropped = account.faulty / (account.assayed - account.repeated);
      run.caution(
          {i18n("%1: %2 of the metal is dropped by the problems listed.", name, percent(dropped)),
           i18n("%1 of the assays' %2 is lost to faults in the drillhole tables.", percent(dropped),
                drilling.grades[g].element),
           std::abs(dropped)});
    }
  }
  const MetalAccount& first = metal.front();
  run.set(kMetalIn, first.assayed);
  run.set(kMetalOut, first.kept);
  run.set(kMetalDropped,
          first.dropped + first.waste + first.faulty + first.repeated - first.assumed);
}

SampleHistory historyOf(const Drilling& drilling) {
  return {.grades = drilling.grades, .metresPerUnit = drilling.metresPerUnit};
}

void writeTraces(Run& run, const Drilling& drilling, SampleHistory history,
                 const std::function<bool(std::size_t, const Interval&)>& isKept) {
  if (!run.wants(kOutputTraces)) return;
  history.grades = drilling.grades;
  history.passOn(run);
  Schema schema{Schema::kLines3D, drilling.crs, {{"hole", Column::kText}, {"from"}, {"to"}}};
  for (const SampleHistory::Grade& grade : drilling.grades)
    schema.columns.push_back({grade.column});
  const bool withDomain = !drilling.domainColumn.empty();
  if (withDomain) schema.columns.push_back({"domain", Column::kText});
  if (isKept) schema.columns.push_back({"intercept", Column::kInteger});
  const SampleHistory::Grade& shown = drilling.grades.front();
  LayerWriter& writer =
      run.layerWriter(kOutputTraces, schema, {i18n("%1 (traces)", shown.element), shown.column});
  const std::vector<Hole>& holes = drilling.database.holes;
  for (std::size_t h = 0; h < holes.size(); ++h) {
    run.stopIfCancelled();
    for (const Interval& one : wholeLengthOf(holes[h], drilling.grades.size())) {
      std::vector<Cell> cells{holes[h].name, one.from, one.to};
      cells.insert(cells.end(), one.grades.begin(), one.grades.end());
      if (withDomain) cells.push_back(one.domain.empty() ? Cell() : Cell(one.domain));
      if (isKept) cells.push_back(wholeNumber(isKept(h, one) ? 1 : 0));
      std::vector<Vertex> line;
      for (const Point3 point : holes[h].trace.path(one.from, one.to))
        line.push_back({{point.x, point.y}, point.z});
      writer.add(cells, line);
    }
  }
}

}  // namespace orestat
