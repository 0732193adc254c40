#include "geostat/samples/declustering.h"
#include "processing/catalogue.h"
#include "processing/common/study.h"

namespace orestat {
namespace {

constexpr auto kSpacing =
    P{P::kNumber, "SPACING", Tr("Drill spacing"),
      Tr("The outline lies half of this beyond the outer samples. Empty: measured.")}
        .positive()
        .optional();
constexpr auto kOutput = P{P::kLayerOut, "OUTPUT", Tr("Outline"), Tr("One polygon.")};

void drawOutline(Run& run) {
  const Layer& layer = run.layer(kInput);
  const Frame frame = run.frameFor(layer.placement(), run.crs(kTargetCrs));
  Samples samples;
  layer.forEach(frame.forInput(), run, [&](const Feature& feature) {
    for (const Vertex& vertex : feature.vertices()) samples.push_back({vertex.at});
  });
  if (samples.empty())
    throw Error(
        i18n("'%1' has no features with a location. Check its filter or selection.", layer.name()));
  samples = sorted(std::move(samples));
  const double spacing = run.has(kSpacing) ? run.number(kSpacing) : typicalSpacing(samples);
  if (spacing == 0)
    throw Error(i18n("The samples are all at one place, so they show no spacing. Set SPACING."));
  run.info(i18n("Drill spacing: %1.", spacing));
  const Polygon outline = convexOutlineOf(samples, spacing);
  run.layerWriter(kOutput, {Schema::kPolygons, frame.crs(), {{"spacing"}, {"area"}}},
                  {i18n("Outline")})
      .add({spacing, outline.area()}, outline);
}

}  // namespace

Algorithm outlineAlgorithm() {
  return {"outline",
          Group::kBlocks,
          Tr("Outline of the drilling"),
          Tr("outline,hull,boundary,extrapolation"),
          Tr("Where no orebody has been drawn, this is as far as an estimate should go: the hull "
             "of the samples, plus "
             "half a drill spacing.\n"
             "Use it as any estimator's boundary. It is convex, so edit it where the drilling has "
             "a bay or a gap."),
          {kInput, kSpacing, kTargetCrs, kOutput},
          {},
          drawOutline};
}

}  // namespace orestat
