#include "io/coordinates/ground_scale.h"

#include <ogr_srs_api.h>

#include <array>
#include <map>

#include "geostat/geometry/space.h"
#include "io/gdal_errors.h"

namespace orestat {
namespace {

using Reference = std::unique_ptr<std::remove_pointer_t<OGRSpatialReferenceH>,
                                  decltype(&OSRDestroySpatialReference)>;
using Transformation = std::unique_ptr<std::remove_pointer_t<OGRCoordinateTransformationH>,
                                       decltype(&OCTDestroyCoordinateTransformation)>;

Reference owned(OGRSpatialReferenceH reference) {
  if (reference != nullptr) OSRSetAxisMappingStrategy(reference, OAMS_TRADITIONAL_GIS_ORDER);
  return {reference, OSRDestroySpatialReference};
}

Reference parse(const std::string& wkt) {
  const GdalErrors ignored;
  Reference reference = owned(OSRNewSpatialReference(nullptr));
  if (wkt.empty() || OSRSetFromUserInput(reference.get(), wkt.c_str()) != OGRERR_NONE)
    reference.reset();
  return reference;
}

/// A mine grid that is defined from a projection, by a shift, a turn and a scale.
bool isDerived(const std::string& wkt) { return wkt.starts_with("DERIVEDPROJCRS"); }

}  // namespace

std::optional<double> linearUnitOf(const std::string& wkt) {
  const Reference reference = parse(wkt);
  const double metres = reference ? OSRGetLinearUnits(reference.get(), nullptr) : 0;
  return metres > 0 ? std::optional(metres) : std::nullopt;
}

bool isProjection(const std::string& wkt) {
  const Reference reference = parse(wkt);
  return reference && (OSRIsProjected(reference.get()) != 0 || isDerived(wkt));
}

struct GroundScale::State {
  /// From the centre of the ellipsoid, in metres.
  [[nodiscard]] Point3 onEllipsoid(double longitude, double latitude) const {
    longitude *= radiansPerUnit;
    latitude *= radiansPerUnit;
    const double across = radius / std::sqrt(1 - eccentricitySquared * square(std::sin(latitude)));
    return {across * std::cos(latitude) * std::cos(longitude),
            across * std::cos(latitude) * std::sin(longitude),
            across * (1 - eccentricitySquared) * std::sin(latitude)};
  }

  Transformation toAngles{nullptr, OCTDestroyCoordinateTransformation};
  double metresPerUnit = 1;
  double radiansPerUnit = 0;
  double radius = 0;
  double eccentricitySquared = 0;
  std::map<std::pair<double, double>, double> areas;
};

GroundScale::GroundScale(const Crs& crs) : state_(std::make_unique<State>()) {
  const GdalErrors ignored;
  const Reference map = parse(crs.wkt());
  const bool derived = isDerived(crs.wkt());
  if (!map || (OSRIsProjected(map.get()) == 0 && !derived)) return;
  const Reference globe = derived ? parse("EPSG:4326") : owned(OSRCloneGeogCS(map.get()));
  if (!globe) return;
  state_->toAngles.reset(OCTNewCoordinateTransformation(map.get(), globe.get()));
  state_->metresPerUnit = OSRGetLinearUnits(map.get(), nullptr);
  state_->radiansPerUnit = OSRGetAngularUnits(globe.get(), nullptr);
  state_->radius = OSRGetSemiMajor(globe.get(), nullptr);
  state_->eccentricitySquared = 1 - square(OSRGetSemiMinor(globe.get(), nullptr) / state_->radius);
  // A sphere of the Earth's size is only a way to draw it, and is up to 1% from its true areas.
  if (state_->eccentricitySquared == 0 &&
      std::abs(state_->radius / SRS_WGS84_SEMIMAJOR - 1) < 0.005) {
    state_->radius = SRS_WGS84_SEMIMAJOR;
    state_->eccentricitySquared = 1 - square(1 - 1 / SRS_WGS84_INVFLATTENING);
  }
}

GroundScale::~GroundScale() = default;

// Tissot's indicatrix, from the ground under a small cross on the map.
std::optional<GroundScale::Local> GroundScale::at(Point point) const {
  if (!state_->toAngles) return std::nullopt;
  constexpr double kArmInMetres = 100;
  const double arm = kArmInMetres / state_->metresPerUnit;
  std::array x{point.x - arm, point.x + arm, point.x, point.x};
  std::array y{point.y, point.y, point.y - arm, point.y + arm};
  const GdalErrors ignored;
  if (OCTTransform(state_->toAngles.get(), 4, x.data(), y.data(), nullptr) == 0)
    return std::nullopt;
  const Point3 first = state_->onEllipsoid(x[1], y[1]) - state_->onEllipsoid(x[0], y[0]);
  const Point3 second = state_->onEllipsoid(x[3], y[3]) - state_->onEllipsoid(x[2], y[2]);
  const double unit = square(2 * kArmInMetres);
  const double squares = (dot(first, first) + dot(second, second)) / unit;
  const double area =
      std::sqrt(dot(first, first) * dot(second, second) - square(dot(first, second))) / unit;
  if (!(area > 0) || !std::isfinite(squares)) return std::nullopt;
  const double sum = std::sqrt(squares + 2 * area);
  const double difference = std::sqrt(std::max(0.0, squares - 2 * area));
  return Local{area, (sum - difference) / 2, (sum + difference) / 2};
}

double GroundScale::areaNear(Point point) {
  if (!state_->toAngles) return 1;
  const double side = 1000 / state_->metresPerUnit;
  const Point node{std::round(point.x / side) * side, std::round(point.y / side) * side};
  const auto [entry, isNew] = state_->areas.try_emplace({node.x, node.y}, 1);
  if (isNew) entry->second = at(node).value_or(Local{1, 1, 1}).area;
  return entry->second;
}

}  // namespace orestat
