#include "processing/sections/intercept_rows.h"

#include "geostat/drillholes/hole.h"
#include "io/tables/number_column.h"
#include "processing/inputs/intercept_columns.h"

namespace orestat {
namespace {

double numberIn(const Feature& feature, std::optional<std::size_t> column) {
  return column ? readNumber(feature.cell(*column), NumberRules().forMeasurements()) : kNoValue;
}

}  // namespace

std::optional<InterceptRows> InterceptRows::of(const Layer& layer, const SampleHistory& history) {
  InterceptRows rows;
  for (const auto& [name, index] :
       {std::pair(kThicknessColumn, &rows.thickness_),
        std::pair(kHoleAzimuthColumn, &rows.holeAzimuth_),
        std::pair(kHoleDipColumn, &rows.holeDip_), std::pair(kOreDipColumn, &rows.oreDip_),
        std::pair(kOreDipDirectionColumn, &rows.oreDipDirection_)}) {
    const std::optional<std::size_t> column = layer.findColumn(name);
    if (!column || layer.kind() != GeometryKind::kPoint) return std::nullopt;
    *index = *column;
  }
  rows.accumulation_ = layer.findColumn(kAccumulationColumn);
  if (!rows.accumulation_) rows.accumulation_ = layer.findColumn("accumulati");  // in a shapefile
  rows.waste_ = layer.findColumn(kWasteColumn);
  rows.length_ = layer.findColumn("length");
  rows.from_ = layer.findColumn("from");
  rows.partial_ = layer.findColumn(kPartialColumn);
  rows.diluted_ = layer.findColumn("diluted");
  for (const SampleHistory::Grade& grade : history.grades) {
    if (const auto column = layer.findColumn(grade.column)) rows.grades_.push_back(*column);
  }
  return rows;
}

double InterceptRows::thicknessOf(const Feature& feature) const {
  return numberIn(feature, thickness_);
}

bool InterceptRows::isDiluted(const Feature& feature) const {
  return numberIn(feature, diluted_) == 1;
}

std::optional<Plane> InterceptRows::attitudeOf(const Feature& feature) const {
  const Plane plane{{}, numberIn(feature, oreDip_), numberIn(feature, oreDipDirection_)};
  return std::isnan(plane.dip + plane.dipDirection) ? std::nullopt : std::optional(plane);
}

// The length comes from the thickness where it can, since a user may have corrected that.
Pierce InterceptRows::pierceOf(const Feature& feature, Point3 at) const {
  const Point3 direction = plunging(numberIn(feature, holeAzimuth_), numberIn(feature, holeDip_));
  const std::optional<Plane> attitude = attitudeOf(feature);
  const double cut = attitude ? std::abs(dot(direction, attitude->normal())) : 1;
  const double along = cut > 0.05 ? thicknessOf(feature) / cut : numberIn(feature, length_);
  if (!(along * length(direction) > 0)) return {at};
  const bool isPartial = numberIn(feature, partial_) > 0;
  const bool atCollar = std::abs(numberIn(feature, from_)) < kTouching;
  return {at, direction, along, isPartial && atCollar, isPartial && !atCollar};
}

Feature InterceptRows::withThickness(const Feature& feature, double thickness, double dilution,
                                     const Section& section) const {
  const double factor = thickness == 0 ? 1 : thickness / thicknessOf(feature);
  Feature changed =
      feature.withCell(thickness_, thickness * dilution)
          .withCell(oreDip_, section.isBent() ? kNoValue : section.plane().dip)
          .withCell(oreDipDirection_, section.isBent() ? kNoValue : section.plane().dipDirection);
  for (const std::optional<std::size_t> column : {accumulation_, waste_}) {
    if (column) changed = changed.withCell(*column, factor * numberIn(feature, column));
  }
  if (dilution == 1) return changed;
  for (const std::size_t column : grades_)
    changed = changed.withCell(column, numberIn(feature, column) / dilution);
  return diluted_ ? changed.withCell(*diluted_, wholeNumber(1)) : changed;
}

}  // namespace orestat
