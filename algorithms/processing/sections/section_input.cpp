#include "processing/sections/section_input.h"

#include <utility>

namespace orestat {
namespace {

std::vector<std::vector<Point>> linesOf(const Layer& layer, const Reprojection& reprojection,
                                        const Monitor& monitor) {
  std::vector<std::vector<Point>> lines;
  Silent silent(monitor);
  layer.forEach(reprojection, silent, [&](const Feature& feature) {
    for (std::vector<Point>& line : feature.lines()) lines.push_back(std::move(line));
  });
  return lines;
}

}  // namespace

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
  const Layer& layer = run.layer(kFaults);
  FaultLines faults{linesOf(layer, {}, run)};
  if (faults.lines.empty())
    throw Error(i18n("'%1' holds no line. Check its filter or selection.", layer.name()));
  const auto nearHoles = [&] {
    return boundsOf(faults.lines).meets(holes.grown(holes.diagonal()));
  };
  if (layer.placement().crs.known() && !layer.placement().mislabelled()) {
    std::vector<std::vector<Point>> drawn =
        std::exchange(faults.lines, linesOf(layer, frame.forOther(layer.placement(), run), run));
    faults.inPlan = nearHoles();
    // A new layer takes the project's CRS, even when it is drawn on a section.
    if (!faults.inPlan) faults.lines = std::move(drawn);
  } else {
    faults.inPlan = !SampleHistory::of(layer).section && nearHoles();
  }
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
