#include "processing/inputs/sample_frame.h"

#include "io/coordinates/ground_scale.h"
#include "processing/inputs/parameters.h"

namespace orestat {
namespace {

/// Whether the frame could depend on which of the samples count.
bool placeMatters(const Placement& placement, const Crs& target) {
  if (target.known() || placement.crs.inDegrees()) return true;
  const auto scale = GroundScale(placement.crs).at(placement.middle());
  constexpr double kNearlyTrue = 0.003;
  return placement.crs.onEarth() && (!scale || std::abs(scale->area - 1) > kNearlyTrue);
}

}  // namespace

Placement placementOfSamples(const Layer& layer, const std::string& field,
                             const std::string& thicknessField, const NumberRules& rules,
                             const Monitor& monitor) {
  const std::optional<std::size_t> grade = layer.findColumn(field);
  const std::optional<std::size_t> thickness = layer.findColumn(thicknessField);
  const auto counts = [&](const Feature& feature) {
    const double width = thickness ? readNumber(feature.cell(*thickness), rules) : 1;
    if (width == 0) return true;  // a barren hole needs no grade
    return !std::isnan(width + (grade ? readNumber(feature.cell(*grade), rules) : 0));
  };
  Placement all = layer.placementOf(counts, monitor);
  if (!all.hasStrayDegrees()) return all;
  // The reader of samples leaves the strays out, and names them.
  const auto isNear = [&](const Vertex& vertex) {
    constexpr double kDegreesAround = 5;
    const Point step = vertex.at - all.middle();
    return std::hypot(std::remainder(step.x, 360), step.y) < kDegreesAround;
  };
  return layer.placementOf(
      [&](const Feature& feature) {
        return counts(feature) && std::ranges::all_of(feature.vertices(), isNear);
      },
      monitor);
}

Frame frameOfSamples(Run& run) {
  const Layer& layer = run.layer(kInput);
  const Crs target = run.crs(kTargetCrs);
  if (!placeMatters(layer.placement(), target)) return run.frameFor(layer.placement(), target);
  return run.frameFor(
      placementOfSamples(layer, run.text(kField), run.text(kThicknessField), numberRules(run), run),
      target);
}

}  // namespace orestat
