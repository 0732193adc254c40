#include "processing/inputs/sample_history.h"

#include "io/tables/column_units.h"
#include "processing/framework/run.h"

namespace orestat {
namespace {

std::optional<Plane> planeIn(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string& part : split(text, ',')) {
    if (const auto number = parseNumber(part)) numbers.push_back(*number);
  }
  if (numbers.size() != 5) return std::nullopt;
  return Plane{{numbers[0], numbers[1], numbers[2]}, numbers[3], numbers[4]};
}

}  // namespace

std::string textOf(const Plane& plane) {
  return joinNumbers(
      {plane.origin.x, plane.origin.y, plane.origin.z, plane.dip, plane.dipDirection}, ",");
}

SampleHistory SampleHistory::of(const Layer& layer) { return of(layer.metadata()); }

SampleHistory SampleHistory::of(const Metadata& metadata) {
  const auto get = [&](const std::string& key) {
    const auto found = metadata.find(key);
    return found == metadata.end() ? std::string() : found->second;
  };
  const auto list = [&](const std::string& stem) {
    std::vector<std::string> items;
    while (metadata.contains(compose("%1_%2", stem, items.size() + 1)))
      items.push_back(get(compose("%1_%2", stem, items.size() + 1)));
    return items;
  };
  SampleHistory history{.metresPerUnit = parseNumber(get("metres_per_unit")),
                        .section = planeIn(get("section")),
                        .orebody = planeIn(get("orebody")),
                        .worldCrs = get("world_crs")};
  if (!get("thickness").empty()) history.trueThickness = get("thickness") == "true";
  for (const std::string& column : list("grade")) {
    const std::string stem = compose("grade_%1", history.grades.size() + 1);
    history.grades.push_back({column, get(stem + "_element"), get(stem + "_unit")});
  }
  for (const std::string& title : list("step")) {
    const std::string stem = compose("step_%1", history.steps.size() + 1);
    history.steps.push_back({title, list(stem + "_rule"),
                             parseNumber(get(stem + "_metal_dropped")).value_or(kNoValue),
                             list(stem + "_warning")});
  }
  return history;
}

SampleHistory::Grade SampleHistory::gradeOf(const std::string& column) const {
  for (const Grade& grade : grades) {
    if (lowerCase(grade.column) == lowerCase(column)) return grade;
  }
  const GradeName name = gradeNameOf(column);
  return {column, name.element, name.unit};
}

void SampleHistory::addStep(const Run& run, std::string title, std::vector<std::string> rules,
                            double metalDropped) {
  steps.push_back({std::move(title), std::move(rules), metalDropped, run.warnings()});
}

void SampleHistory::passOn(Run& run) const {
  const auto put = [&](const std::string& key, const std::string& value) {
    if (!value.empty()) run.describeOutputs(key, value);
  };
  const auto putList = [&](const std::string& stem, const std::vector<std::string>& items) {
    for (std::size_t i = 0; i < items.size(); ++i) put(compose("%1_%2", stem, i + 1), items[i]);
  };
  if (metresPerUnit) put("metres_per_unit", exactNumber(*metresPerUnit));
  if (section) put("section", textOf(*section));
  if (orebody) put("orebody", textOf(*orebody));
  put("world_crs", worldCrs);
  if (trueThickness) put("thickness", *trueThickness ? "true" : "down the hole");
  for (std::size_t i = 0; i < grades.size(); ++i) {
    const std::string stem = compose("grade_%1", i + 1);
    put(stem, grades[i].column);
    put(stem + "_element", grades[i].element);
    put(stem + "_unit", grades[i].unit);
  }
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const std::string stem = compose("step_%1", i + 1);
    put(stem, steps[i].title);
    putList(stem + "_rule", steps[i].rules);
    if (!std::isnan(steps[i].metalDropped))
      put(stem + "_metal_dropped", exactNumber(steps[i].metalDropped));
    putList(stem + "_warning", steps[i].warnings);
  }
}

}  // namespace orestat
