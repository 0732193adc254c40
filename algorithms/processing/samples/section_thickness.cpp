#include "processing/samples/section_thickness.h"

#include "geostat/drillholes/intercepts.h"
#include "io/tables/number_column.h"
#include "processing/inputs/thickness.h"
#include "processing/samples/intercept_columns.h"
#include "ui/report/report.h"

namespace orestat {
namespace {

double numberIn(const Feature& feature, std::size_t column) {
  return readNumber(feature.cell(column), NumberRules().forMeasurements());
}

}  // namespace

SectionThickness::SectionThickness(const Layer& layer, const Plane& plane,
                                   const std::optional<Plane>& fitted, Monitor& monitor)
    : plane_(plane), accumulation_(layer.findColumn(kAccumulationColumn)) {
  constexpr double kFlattestCut = 0.15;
  for (const auto& [name, index] :
       {std::pair(kThicknessColumn, &thickness_), std::pair(kHoleAzimuthColumn, &holeAzimuth_),
        std::pair(kHoleDipColumn, &holeDip_), std::pair(kOreDipColumn, &oreDip_),
        std::pair(kOreDipDirectionColumn, &oreDipDirection_)}) {
    const std::optional<std::size_t> column = layer.findColumn(name);
    if (!column) return;
    *index = *column;
  }
  if (!accumulation_) accumulation_ = layer.findColumn("accumulati");  // as a shapefile cuts it
  double lengths = 0;
  double thicknesses = 0;
  std::size_t grazing = 0;
  Silent silent(monitor);
  layer.forEach({}, silent, [&](const Feature& feature) {
    const double length = numberIn(feature, thickness_);
    const double factor = factorOf(feature);
    if (!(length * factor >= 0) || length == 0) return;
    lengths += length;
    thicknesses += length * factor;
    grazing += factor < kFlattestCut ? 1 : 0;
  });
  if (lengths == 0) return;
  ratio_ = thicknesses / lengths;
  converts_ = ratio_ >= kFlattestCut;
  if (!converts_) {
    monitor.warn(
        i18n("The holes run along this plane, so it is not the orebody's, and thickness stays the "
             "length down the hole. To count tonnes, give the orebody's DIP and DIP_DIRECTION."));
    return;
  }
  monitor.info(
      i18n("Lengths down the hole are now true thicknesses on this plane, which are %1 of "
           "them. The column length keeps the lengths.",
           percent(ratio_)));
  if (grazing > 0) {
    monitor.warn(i18n(
        "%1 holes cut the plane at less than 9°, so their true thickness is doubtful.", grazing));
  }
  if (fitted && fitted->angleTo(plane) > kNoticeableTilt) {
    monitor.warn(
        i18n("The intercepts follow a plane at %1° to this one. Their thickness is true only if "
             "the orebody lies in this plane.",
             std::round(fitted->angleTo(plane))));
  }
}

double SectionThickness::factorOf(const Feature& feature) const {
  if (!std::isnan(numberIn(feature, oreDip_))) return kNoValue;
  return trueThickness(1, plunging(numberIn(feature, holeAzimuth_), numberIn(feature, holeDip_)),
                       plane_);
}

Feature SectionThickness::operator()(const Feature& feature) const {
  const double factor = converts_ ? factorOf(feature) : kNoValue;
  if (std::isnan(factor)) return feature;
  const Feature changed = feature.withCell(thickness_, factor * numberIn(feature, thickness_))
                              .withCell(oreDip_, plane_.dip)
                              .withCell(oreDipDirection_, plane_.dipDirection);
  return accumulation_
             ? changed.withCell(*accumulation_, factor * numberIn(feature, *accumulation_))
             : changed;
}

}  // namespace orestat
