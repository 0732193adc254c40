#include "geostat/mining/model_pairing.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "geostat/base/names.h"

namespace orestat {
namespace {

std::string mainGradeOf(const DepositModel& model) {
  return model.variables.hasGrade ? model.variables.elements.front().name : i18n("tonnes alone");
}

std::string groupsOf(const DepositModel& model) {
  std::vector<std::string> names;
  for (const DepositGroup& group : model.groups) names.push_back(group.name);
  return model.hasGroups() ? join(names, ", ") : i18n("none");
}

}  // namespace

std::vector<ElementPair> pairElements(const DepositModel& previous, const DepositModel& current,
                                      Monitor& monitor) {
  if (!sameName(mainGradeOf(previous), mainGradeOf(current))) {
    throw Error(
        i18n("DEPOSIT is a model of %1, and PREVIOUS of %2. Give two models of the same element. "
             "If only the field's name differs, rename it and estimate again.",
             mainGradeOf(current), mainGradeOf(previous)));
  }
  const std::vector<Element>& earlier = previous.variables.elements;
  std::vector<ElementPair> pairs;
  for (std::size_t k = 0; k < current.variables.elements.size(); ++k) {
    const Element& element = current.variables.elements[k];
    const auto found = std::ranges::find_if(
        earlier, [&](const Element& other) { return sameName(other.name, element.name); });
    if (found == earlier.end() || !element.isGrade()) continue;
    if (found->isGrade() && Units::gradeNamed(found->gradeUnit).has_value() &&
        (found->gradeUnit == element.gradeUnit ||
         (std::ranges::count(split("g/t ppm", ' '), found->gradeUnit) > 0 &&
          std::ranges::count(split("g/t ppm", ' '), element.gradeUnit) > 0))) {
      pairs.push_back({static_cast<std::size_t>(found - earlier.begin()), k});
      continue;
    }
    const std::string message = i18n(
        "%1 is in %2 in DEPOSIT, and in %3 in PREVIOUS. To compare it, estimate both in one "
        "unit of grade.",
        element.name, element.gradeUnit, found->gradeUnit);
    if (k == 0 && current.variables.hasGrade) throw Error(message);
    monitor.warn(message);
  }
  return pairs;
}

std::vector<GroupPair> pairGroups(const DepositModel& previous, const DepositModel& current) {
  if (previous.groups.size() == 1 && current.groups.size() == 1 &&
      !(previous.hasGroups() && current.hasGroups()))
    return {{0, 0}};
  std::vector<GroupPair> pairs;
  for (std::size_t now = 0; now < current.groups.size(); ++now) {
    for (std::size_t then = 0; then < previous.groups.size(); ++then) {
      if (sameName(previous.groups[then].name, current.groups[now].name))
        pairs.push_back({then, now});
    }
  }
  if (!pairs.empty()) return pairs;
  throw Error(
      i18n("The two models share no seam, lens or bench. DEPOSIT has: %1. PREVIOUS has: %2. "
           "Estimate both with the same names in GROUP_FIELD.",
           groupsOf(current), groupsOf(previous)));
}

Polygon movedPolygon(const Polygon& polygon, const GroupPair::Move& move, double step) {
  if (!move) return polygon;
  Polygon moved;
  for (const Ring& ring : polygon.rings) {
    Ring corners;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point edge = ring[(i + 1) % ring.size()] - ring[i];
      const auto pieces = static_cast<std::size_t>(std::clamp(length(edge) / step, 0.0, 1e3)) + 1;
      for (std::size_t k = 0; k < pieces; ++k)
        corners.push_back(move(ring[i] + share(k, pieces) * edge));
    }
    moved.addRing(std::move(corners), signedArea(ring) < 0);
  }
  return moved;
}

}  // namespace orestat
