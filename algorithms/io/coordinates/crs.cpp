#include "io/coordinates/crs.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>

#include "io/coordinates/ground_scale.h"
#include "io/coordinates/map_axes.h"
#include "qgis_compat.h"

namespace orestat {
namespace {

/// No deposit is this wide, but a small mine grid read as degrees is.
constexpr double kWidestInDegrees = 20;

/// One this wide is a deposit in degrees, whatever lies far from it.
constexpr double kWidestDeposit = 1;

double widthOf(const Box& box) { return std::max(box.width(), box.height()); }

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

Crs Crs::ofWkt(const std::string& wkt) {
  return Crs(QgsCoordinateReferenceSystem::fromWkt(qt(wkt)));
}

bool Crs::operator==(const Crs& other) const { return *crs_ == *other.crs_; }

bool Crs::known() const { return crs_->isValid(); }

bool Crs::inDegrees() const { return known() && crs_->isGeographic(); }

bool Crs::onEarth() const { return known() && (inDegrees() || isProjection(wkt())); }

std::string Crs::name() const {
  if (!known()) return i18n("no CRS");
  return (crs_->authid().isEmpty() ? crs_->userFriendlyIdentifier() : crs_->authid()).toStdString();
}

std::string Crs::wkt() const { return known() ? crs_->toWkt(compat::kWkt).toStdString() : ""; }

std::optional<double> Crs::metresPerUnit() const {
  return known() && !inDegrees() ? linearUnitOf(wkt()) : std::nullopt;
}

Reprojection::Reprojection(const QgsCoordinateTransform& transform)
    : transform_(std::make_shared<const QgsCoordinateTransform>(transform)) {}

Reprojection Reprojection::neededOnlyIn(const Box& needed) const {
  Reprojection copy = *this;
  copy.needed_ = needed;
  return copy;
}

Point Reprojection::operator()(Point point) const {
  if (!transform_) return point;
  try {
    const QgsPointXY moved = transform_->transform(point.x, point.y);
    if (transform_->isValid() && std::isfinite(moved.x() + moved.y()))
      return {moved.x(), moved.y()};
  } catch (const QgsCsException&) {  // NOLINT(bugprone-empty-catch): reported just below
  }
  if (needed_ && !needed_->contains(point)) return {kNoValue, kNoValue};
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
  // Longitudes may also run from 0 to 360, but a wide layer there is more likely a mine grid.
  const Box globe{{-180, -90}, {widthOf(bounds) > kWidestInDegrees ? 180.0 : 380.0, 90}};
  return crs.inDegrees() && !bounds.empty() &&
         !(globe.contains(bounds.low) && globe.contains(bounds.high));
}

bool Placement::hasStrayDegrees() const {
  return crs.inDegrees() && !bulk.empty() && widthOf(bulk) <= kWidestDeposit &&
         (widthOf(bounds) > kWidestInDegrees || mislabelled()) &&
         !Placement{{}, crs, bulk}.mislabelled();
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
  if (input.hasStrayDegrees()) {
    throw Error(
        i18n("'%1' lies near longitude %2, latitude %3, but some features are far away: its "
             "bounds run from (%4, %5) to (%6, %7). Correct their coordinates, or filter them out.",
             input.name, input.middle().x, input.middle().y, input.bounds.low.x, input.bounds.low.y,
             input.bounds.high.x, input.bounds.high.y));
  }
  if (!input.crs.inDegrees() && !input.bounds.empty() && seemsSwapped(input.crs, input.middle())) {
    throw Error(
        i18n("'%1' lies far outside the area of %2, and inside it once X and Y are swapped. Its X "
             "is probably the northing: run Swap X and Y coordinates, or import it again.",
             input.name, input.crs.name()));
  }
  const bool tooWide =
      input.crs.inDegrees() && !target.known() && widthOf(input.bounds) > kWidestInDegrees;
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
    crs_ = input.bounds.empty() ? Crs::ofEpsg(32631) : utmZoneAround(crs_, input.bounds.centre());
    monitor.warn(
        i18n("'%1' is in degrees. Distances are measured in metres, and output is written, "
             "in the local UTM zone, %2. Set TARGET_CRS to use another.",
             input.name, crs_.name()));
  }
  forInput_ = from(input_);
  measureScale(input, monitor);
  forInput_ = forInput_.neededOnlyIn(input.bounds);
}

void Frame::measureScale(const Placement& input, Monitor& monitor) {
  if (!crs_.onEarth() || input.bounds.empty()) return;
  const GroundScale ground(crs_);
  const std::optional<GroundScale::Local> scale = ground.at(forInput_(input.middle()));
  if (!scale) {
    monitor.warn(
        i18n("'%1' lies where %2 has no known scale, so its coordinates are taken as true "
             "lengths. Check that this is its true CRS.",
             input.name, crs_.name()));
    return;
  }
  const Box& around = input.bulk.empty() ? input.bounds : input.bulk;
  for (const Point corner : {around.low, around.high}) {
    const auto there = ground.at(forInput_.neededOnlyIn({})(corner));
    if (!there || !isDistorted(there->area / scale->area)) continue;
    monitor.warn(
        i18n("The scale of %1 changes by over 1% across '%2'. Set TARGET_CRS to one that "
             "suits the area, such as a UTM zone.",
             crs_.name(), input.name));
    break;
  }
  stretched_ = isDistorted(scale->shortest) || isDistorted(scale->longest);
  if (isDistorted(scale->area)) groundArea_ = scale->area;
  if (!stretched_ && groundArea_ == 1) return;
  monitor.warn(
      i18n("Where '%1' lies, %2 draws areas %3 times their size on the ground, and lengths %4 to "
           "%5 times. "
           "Tonnes are those on the ground, but ranges, cell sizes and areas are as drawn. For "
           "true lengths "
           "set TARGET_CRS to a UTM zone; if this is a mine grid, clear the layer's CRS.",
           input.name, crs_.name(), formatNumber(1 / scale->area, 4),
           formatNumber(1 / scale->longest, 4), formatNumber(1 / scale->shortest, 4)));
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
  return Placement{other.name, input_, other.bounds}.mislabelled() ? Reprojection() : from(input_);
}

}  // namespace orestat
