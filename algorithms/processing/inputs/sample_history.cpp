#include "processing/inputs/sample_history.h"

#include <tuple>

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

std::string itemOf(const Metadata& metadata, const std::string& key) {
  const auto found = metadata.find(key);
  return found == metadata.end() ? std::string() : found->second;
}

}  // namespace

Metadata recordOf(const std::vector<Caveat>& caveats, const std::string& stem) {
  Metadata record;
  for (std::size_t i = 0; i < caveats.size(); ++i) {
    const std::string key = compose("%1_%2", stem, i + 1);
    record[key] = caveats[i].warning;
    if (!caveats[i].words.empty()) record[key + "_words"] = caveats[i].words;
    if (std::isfinite(caveats[i].reach)) record[key + "_reach"] = formatNumber(caveats[i].reach);
  }
  return record;
}

std::vector<Caveat> caveatsIn(const Metadata& metadata, const std::string& stem) {
  std::vector<Caveat> caveats;
  for (;;) {
    const std::string key = compose("%1_%2", stem, caveats.size() + 1);
    if (!metadata.contains(key)) return caveats;
    caveats.push_back({metadata.at(key), itemOf(metadata, key + "_words"),
                       parseNumber(itemOf(metadata, key + "_reach")).value_or(kNoValue)});
  }
}

std::string textOf(const Plane& plane) {
  return joinNumbers(
      {plane.origin.x, plane.origin.y, plane.origin.z, plane.dip, plane.dipDirection}, ",");
}

std::string fingerprintOf(std::vector<Point3> points) {
  if (points.empty()) return "0";
  std::ranges::sort(points, {}, [](Point3 point) { return std::tuple(point.x, point.y, point.z); });
  const Point3 centre = 100 * centreOf(points);
  return joinNumbers(
      {real(points.size()), std::round(centre.x), std::round(centre.y), std::round(centre.z)}, ",");
}

SampleHistory SampleHistory::of(const Layer& layer) { return of(layer.metadata()); }

SampleHistory SampleHistory::of(const Metadata& metadata) {
  const auto get = [&](const std::string& key) { return itemOf(metadata, key); };
  const auto list = [&](const std::string& stem) {
    std::vector<std::string> items;
    while (metadata.contains(compose("%1_%2", stem, items.size() + 1)))
      items.push_back(get(compose("%1_%2", stem, items.size() + 1)));
    return items;
  };
  SampleHistory history{.metresPerUnit = parseNumber(get("metres_per_unit")),
                        .section = planeIn(get("section")),
                        .orebody = planeIn(get("orebody")),
                        .worldCrs = get("world_crs"),
                        .fingerprint = get("fingerprint"),
                        .minThickness = parseNumber(get("min_thickness")).value_or(0),
                        .hasBodyDensities = !get("body_densities").empty(),
                        .collarText = get("collars")};
  for (std::size_t i = 1;; ++i) {
    Body body{get(compose("body_%1", i)), get(compose("body_%1_surface", i))};
    if (body.name.empty() && body.surface.empty()) break;
    history.bodies.push_back(std::move(body));
  }
  if (!get("thickness").empty()) history.trueThickness = get("thickness") == "true";
  for (const std::string& column : list("grade")) {
    const std::string stem = compose("grade_%1", history.grades.size() + 1);
    history.grades.push_back({column, get(stem + "_element"), get(stem + "_unit")});
  }
  for (const std::string& title : list("step")) {
    const std::string stem = compose("step_%1", history.steps.size() + 1);
    history.steps.push_back({title, list(stem + "_rule"),
                             parseNumber(get(stem + "_metal_dropped")).value_or(kNoValue),
                             caveatsIn(metadata, stem + "_warning")});
    std::vector<ProblemTally>& problems = history.steps.back().problems;
    for (const std::string& kind : list(stem + "_problem")) {
      const std::string key = compose("%1_problem_%2", stem, problems.size() + 1);
      const double count = std::clamp(parseNumber(get(key + "_count")).value_or(0), 0.0, 1e9);
      problems.push_back(
          {kind, static_cast<std::size_t>(count), get(key + "_holes"), get(key + "_example")});
    }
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

std::vector<Point3> SampleHistory::collars() const {
  const std::vector<std::string> parts = split(collarText, ',');
  const auto number = [&](std::size_t i) { return parseNumber(parts[i]).value_or(kNoValue); };
  std::vector<Point3> points;
  for (std::size_t i = 0; i + 2 < parts.size(); i += 3) {
    const Point3 point{number(i), number(i + 1), number(i + 2)};
    if (!std::isnan(length(point))) points.push_back(point);
  }
  return points;
}

void SampleHistory::setCollars(const std::vector<Point3>& collars) {
  constexpr std::size_t kMost = 5000;
  std::vector<double> numbers;
  for (std::size_t i = 0; i < collars.size(); i += collars.size() / kMost + 1) {
    for (const double number : {collars[i].x, collars[i].y, collars[i].z})
      numbers.push_back(std::round(number * 100) / 100);
  }
  collarText = joinNumbers(numbers, ",");
}

void SampleHistory::forgetPlaces() {
  orebody.reset();
  fingerprint.clear();
  collarText.clear();
  for (Body& body : bodies) body.surface.clear();
}

void SampleHistory::addStep(const Run& run, std::string title, std::vector<std::string> rules,
                            double metalDropped) {
  steps.push_back({std::move(title), std::move(rules), metalDropped, run.caveats()});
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
  put("fingerprint", fingerprint);
  put("collars", collarText);
  if (minThickness > 0) put("min_thickness", exactNumber(minThickness));
  if (hasBodyDensities) put("body_densities", "true");
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    put(compose("body_%1", i + 1), bodies[i].name);
    put(compose("body_%1_surface", i + 1), bodies[i].surface);
  }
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
    for (const auto& [key, value] : recordOf(steps[i].warnings, stem + "_warning")) put(key, value);
    for (std::size_t p = 0; p < steps[i].problems.size(); ++p) {
      const ProblemTally& tally = steps[i].problems[p];
      const std::string key = compose("%1_problem_%2", stem, p + 1);
      put(key, tally.kind);
      put(key + "_count", asText(tally.count));
      put(key + "_holes", tally.holes);
      put(key + "_example", tally.example);
    }
  }
}

}  // namespace orestat
