#include "io/coordinates/map_axes.h"

#include <cpl_conv.h>
#include <ogr_srs_api.h>
#include <qgscoordinatetransform.h>

#include "io/gdal_errors.h"

namespace orestat {
namespace {

using Reference = std::unique_ptr<std::remove_pointer_t<OGRSpatialReferenceH>,
                                  decltype(&OSRDestroySpatialReference)>;

Reference referenceOf(const Crs& crs) {
  return {OSRNewSpatialReference(crs.wkt().c_str()), OSRDestroySpatialReference};
}

/// kNoValue where it cannot be moved.
Point moved(const Crs& from, const Crs& to, Point point) {
  return reprojectionBetween(from, to).neededOnlyIn({})(point);
}

}  // namespace

Reprojection reprojectionBetween(const Crs& from, const Crs& to) {
  return Reprojection(
      QgsCoordinateTransform(from.qgis(), to.qgis(), QgsCoordinateTransformContext()));
}

double degreesOutside(const Crs& crs, Point point) {
  if (!crs.onEarth()) return 0;
  const QgsRectangle area = crs.qgis().bounds();
  if (!(area.yMaximum() > area.yMinimum())) return 0;
  const Crs globe = Crs::ofEpsg(4326);
  const Point place = moved(crs, globe, point);
  // Far outside its zone, a projection's inverse gives a place that does not lead back.
  if (!(std::abs(place.y) <= 90) ||
      (!crs.inDegrees() && !(length(moved(globe, crs, place) - point) < 1000)))
    return kInfinity;
  // An area that crosses the dateline has its west edge above its east.
  const double width =
      area.xMaximum() - area.xMinimum() + (area.xMaximum() < area.xMinimum() ? 360 : 0);
  const double across =
      std::abs(std::remainder(place.x - area.xMinimum() - width / 2, 360)) - width / 2;
  return std::max({0.0, across * std::cos(place.y * kRadiansPerDegree), area.yMinimum() - place.y,
                   place.y - area.yMaximum()});
}

bool seemsSwapped(const Crs& crs, Point point) {
  constexpr double kFar = 3;
  constexpr double kNear = 0.5;
  return degreesOutside(crs, point) > kFar && degreesOutside(crs, {point.y, point.x}) < kNear;
}

bool hasTurnedAxes(const Crs& crs) {
  const std::string wkt = lowerCase(crs.wkt());
  return crs.onEarth() && !crs.inDegrees() &&
         (wkt.find(",west,") != std::string::npos || wkt.find(",west]") != std::string::npos);
}

double trueNorthAt(const Crs& crs, Point point) {
  if (!crs.onEarth()) return 0;
  const Crs globe = Crs::ofEpsg(4326);
  const Point place = moved(crs, globe, point);
  const Point step = moved(globe, crs, place + Point{0, 1e-4}) - moved(globe, crs, place);
  return std::isnan(step.x) ? 0 : std::atan2(step.x, step.y) / kRadiansPerDegree;
}

Crs utmZoneAround(const Crs& crs, Point point) {
  // Some geographic CRSs count from Paris, or in grads.
  const Point degrees = reprojectionBetween(crs, Crs::ofEpsg(4326))(point);
  const int zone = static_cast<int>(std::floor(std::fmod(degrees.x + 540, 360) / 6)) + 1;
  return Crs::ofEpsg((degrees.y >= 0 ? 32600 : 32700) + zone);
}

int utmZoneOf(const Crs& crs) {
  const GdalErrors ignored;
  const Reference reference = referenceOf(crs);
  return reference && crs.metresPerUnit() == 1 ? OSRGetUTMZone(reference.get(), nullptr) : 0;
}

Crs inUtmZone(const Crs& crs, int zone) {
  const GdalErrors ignored;
  const Reference own = referenceOf(crs);
  int isNorth = 0;
  OSRGetUTMZone(own.get(), &isNorth);
  const Reference other{OSRCloneGeogCS(own.get()), OSRDestroySpatialReference};
  OSRSetUTM(other.get(), zone, isNorth);
  char* text = nullptr;
  OSRExportToWkt(other.get(), &text);
  const std::unique_ptr<char, decltype(&VSIFree)> owned(text, VSIFree);
  return Crs::ofWkt(text != nullptr ? text : "");
}

}  // namespace orestat
