#include "io/crs.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>

#include "qgis_compat.h"

namespace orestat {
namespace {

/// No deposit is this wide, but a small mine grid read as degrees is.
constexpr double kWidestInDegrees = 20;

Crs utmZoneAt(Point degrees) {
  const int zone = std::clamp(static_cast<int>(std::floor((degrees.x + 180) / 6)) + 1, 1, 60);
  return Crs::ofEpsg((degrees.y >= 0 ? 32600 : 32700) + zone);
}

}  // namespace

Crs::Crs() : Crs(QgsCoordinateReferenceSystem()) {}

// A GeoPackage stores "no CRS" as a CRS with such a name, and one of them is in degrees.
Crs::Crs(const QgsCoordinateReferenceSystem& crs)
    : crs_(std::make_shared<const QgsCoordinateReferenceSystem>(
          crs.isValid() && crs.authid().isEmpty() &&
                  crs.toWkt().contains("[\"Undefined", Qt::CaseInsensitive)
              ? QgsCoordinateReferenceSystem()
              : crs)) {}

Crs Crs::ofEpsg(int code) {
  return Crs(QgsCoordinateReferenceSystem(QStringLiteral("EPSG:%1").arg(code)));
}

bool Crs::operator==(const Crs& other) const { return *crs_ == *other.crs_; }

bool Crs::known() const { return crs_->isValid(); }

bool Crs::inDegrees() const { return known() && crs_->isGeographic(); }

std::string Crs::name() const {
  if (!known()) return i18n("no CRS");
  return (crs_->authid().isEmpty() ? crs_->userFriendlyIdentifier() : crs_->authid()).toStdString();
}

std::string Crs::wkt() const { return known() ? crs_->toWkt(compat::kWkt).toStdString() : ""; }

std::optional<double> Crs::metresPerUnit() const {
  if (!known() || inDegrees() || crs_->mapUnits() == compat::kUnknownUnit) return std::nullopt;
  return QgsUnitTypes::fromUnitToUnitFactor(crs_->mapUnits(), compat::kMetres);
}

Reprojection::Reprojection(const QgsCoordinateTransform& transform)
    : transform_(std::make_shared<const QgsCoordinateTransform>(transform)) {}

Point Reprojection::operator()(Point point) const {
  if (!transform_) return point;
  try {
    const QgsPointXY moved = transform_->transform(point.x, point.y);
    if (transform_->isValid() && std::isfinite(moved.x() + moved.y()))
      return {moved.x(), moved.y()};
  } catch (const QgsCsException&) {  // NOLINT(bugprone-empty-catch): reported just below
  }
  throw Error(
      i18n("The point (%1, %2) cannot be taken from %3 to %4. Check that each layer is "
           "labelled with its true CRS.",
           point.x, point.y, Crs(transform_->sourceCrs()).name(),
           Crs(transform_->destinationCrs()).name()));
}

Box Reprojection::operator()(const Box& box) const {
  if (!transform_ || box.empty()) return box;
  constexpr int kSteps = 8;  // edges may bow
  Box moved;
  for (int i = 0; i <= kSteps; ++i) {
    for (int j = 0; j <= kSteps; ++j) {
      moved.include((*this)(box.low + Point{box.width() * i / kSteps, box.height() * j / kSteps}));
    }
  }
  return moved;
}

bool Placement::mislabelled() const {
  const Box globe{{-180, -90}, {180, 90}};
  return crs.inDegrees() && !bounds.empty() &&
         !(globe.contains(bounds.low) && globe.contains(bounds.high));
}

Frame::Frame(const Placement& input, const Crs& target,
             const QgsCoordinateTransformContext& context, Monitor& monitor)
    : context_(std::make_shared<const QgsCoordinateTransformContext>(context)), input_(input.crs) {
  if (target.inDegrees()) {
    throw Error(
        i18n("TARGET_CRS (%1) is in degrees, which are not distances. Choose a projected "
             "CRS, or leave it empty.",
             target.name()));
  }
  const bool tooWide = input.crs.inDegrees() && !target.known() &&
                       std::max(input.bounds.width(), input.bounds.height()) > kWidestInDegrees;
  if (input.mislabelled() || tooWide) {
    monitor.warn(
        i18n("'%1' is labelled as degrees (%2), but its coordinates look like a mine grid's "
             "and are used as they are. Give the layer its true CRS; if they really are "
             "degrees, set TARGET_CRS.",
             input.name, input.crs.name()));
    input_ = Crs();
  }
  crs_ = target.known() ? target : input_;
  if (crs_.inDegrees()) {
    crs_ = utmZoneAt(input.bounds.empty() ? Point() : input.bounds.centre());
    monitor.warn(
        i18n("'%1' is in degrees. Distances are measured in metres, and output is written, "
             "in the local UTM zone, %2. Set TARGET_CRS to use another.",
             input.name, crs_.name()));
  }
  if (crs_.name() == "EPSG:3857") {
    monitor.warn(
        i18n("Web Mercator (EPSG:3857) stretches distances and areas away from the equator, "
             "so ranges and tonnes would be too large. Use a UTM zone or the mine's CRS."));
  }
  forInput_ = from(input_);
}

double Frame::lengthFactor() const {
  const double factor =
      input_.metresPerUnit().value_or(kNoValue) / crs_.metresPerUnit().value_or(kNoValue);
  return std::abs(factor - 1) > 1e-4 ? factor : 1;  // the two kinds of foot count as one
}

Reprojection Frame::from(const Crs& source) const {
  if (!source.known() || !crs_.known() || source == crs_) return {};
  return Reprojection(QgsCoordinateTransform(source.qgis(), crs_.qgis(), *context_));
}

Reprojection Frame::forOther(const Placement& other, Monitor& monitor) const {
  if (other.crs.known() && !other.mislabelled()) {
    if (!crs_.known() && !other.crs.inDegrees()) {
      monitor.warn(i18n("'%1' is in %2 but the input has no CRS, so both are used as they are.",
                        other.name, other.crs.name()));
    }
    return from(other.crs);
  }
  if (other.mislabelled() && crs_.known()) {
    monitor.warn(
        i18n("'%1' is labelled as degrees but is not, so it is taken to share the input's "
             "coordinates.",
             other.name));
  }
  return Placement{other.name, input_, other.bounds}.mislabelled() ? Reprojection() : forInput_;
}

}  // namespace orestat
