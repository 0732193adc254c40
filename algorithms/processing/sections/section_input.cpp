#include "processing/sections/section_input.h"

#include <utility>

#include "processing/inputs/line_input.h"

namespace orestat {

Section sectionAlongLine(Run& run, const Reprojection& reprojection,
                         const std::optional<Plane>& drawnOn) {
  const std::vector<std::vector<Point>> lines = linesOf(run.layer(kSectionLine), reprojection, run);
  if (lines.size() != 1 || lines[0].front() == lines[0].back()) {
    throw Error(
        i18n("SECTION_LINE must hold one line, whose ends do not meet. Select one, and tick "
             "Selected features only."));
  }
  const std::vector<Point>& line = lines[0];
  const Point span = line.back() - line.front();
  const bool isStraight = std::ranges::all_of(line, [&](Point point) {
    return std::abs(cross(span, point - line.front())) <= 1e-3 * squaredLength(span);
  });
  if (isStraight && !drawnOn) return Section(Plane::alongLine(line.front(), line.back()));
  return {drawnOn.value_or(Section::kPlan), line};
}

FaultLines readFaults(Run& run, const Frame& frame, const Box& holes) {
  if (!run.has(kFaults)) return {};
  DrawnLines drawn = readDrawnLines(run, kFaults, frame, holes);
  FaultLines faults{std::move(drawn.lines), drawn.areOnMap};
  run.info(faults.inPlan ? i18n("Faults: %1, taken as vertical, from the map.", faults.lines.size())
                         : i18n("Faults: %1, taken as drawn on the section.", faults.lines.size()));
  return faults;
}

std::string describeTurnedSection(const Plane& limb) {
  return i18n(
      "The orebody is folded, and one limb cannot be seen from the plane of the other, so the "
      "section is laid across both. To keep a boundary that was drawn on that limb's section, "
      "give "
      "Project to section the PLANE %1.",
      textOf(limb));
}

bool isSameSection(const Section& a, const Section& b) {
  return SurfaceRecord{a}.text() == SurfaceRecord{b}.text();
}

}  // namespace orestat
