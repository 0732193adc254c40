#include "geostat/geometry/shapes.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <memory>

#include "geostat/base/error.h"

namespace orestat {
namespace {

/// A GEOS context, and conversions through it.
class Geos {
 public:
  struct Destroy {
    GEOSContextHandle_t context;
    void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context, geometry); }
  };
  using Geometry = std::unique_ptr<GEOSGeometry, Destroy>;

  Geos() : context_(GEOS_init_r()) {
    GEOSContext_setErrorMessageHandler_r(
        context_, [](const char* text, void* kept) { *static_cast<std::string*>(kept) = text; },
        &lastError_);
  }
  Geos(const Geos&) = delete;
  Geos& operator=(const Geos&) = delete;
  ~Geos() { GEOS_finish_r(context_); }

  template <typename Function, typename... Arguments>
  auto call(Function function, Arguments... arguments) const {
    return function(context_, arguments...);
  }

  template <typename Function, typename... Arguments>
  Geometry make(Function function, Arguments... arguments) const {
    Geometry geometry(call(function, arguments...), {context_});
    if (!geometry) {
      throw Error(i18n("A polygon could not be processed (%1). Run Fix geometries on its layer.",
                       lastError_));
    }
    return geometry;
  }

  [[nodiscard]] Geometry collect(int type, std::vector<GEOSGeometry*> parts) const {
    return make(GEOSGeom_createCollection_r, type, parts.data(),
                static_cast<unsigned>(parts.size()));
  }

  [[nodiscard]] Geometry from(const std::vector<Point>& points) const {
    std::vector<GEOSGeometry*> parts(points.size());
    std::ranges::transform(points, parts.begin(), [&](Point point) {
      return call(GEOSGeom_createPointFromXY_r, point.x, point.y);
    });
    return collect(GEOS_MULTIPOINT, parts);
  }

  [[nodiscard]] Geometry from(const Polygon& polygon) const {
    std::vector<GEOSGeometry*> parts;
    for (auto ring = polygon.rings.begin(); ring != polygon.rings.end();) {
      GEOSGeometry* shell = linearRing(*ring++);
      std::vector<GEOSGeometry*> holes;
      while (ring != polygon.rings.end() && signedArea(*ring) < 0) {
        holes.push_back(linearRing(*ring++));
      }
      parts.push_back(
          call(GEOSGeom_createPolygon_r, shell, holes.data(), static_cast<unsigned>(holes.size())));
    }
    return collect(GEOS_MULTIPOLYGON, parts);
  }

  /// The areas of a geometry; its lines and points are dropped.
  [[nodiscard]] Polygon polygonOf(const GEOSGeometry* geometry) const {
    Polygon polygon;
    for (int i = 0; i < call(GEOSGetNumGeometries_r, geometry); ++i) {
      const GEOSGeometry* part = call(GEOSGetGeometryN_r, geometry, i);
      if (call(GEOSGeomTypeId_r, part) != GEOS_POLYGON || call(GEOSisEmpty_r, part) != 0) continue;
      polygon.addRing(corners(call(GEOSGetExteriorRing_r, part)), false);
      for (int hole = 0; hole < call(GEOSGetNumInteriorRings_r, part); ++hole) {
        polygon.addRing(corners(call(GEOSGetInteriorRingN_r, part, hole)), true);
      }
    }
    return polygon;
  }

  [[nodiscard]] Ring corners(const GEOSGeometry* line) const {
    const GEOSCoordSequence* sequence = call(GEOSGeom_getCoordSeq_r, line);
    unsigned size = 0;
    call(GEOSCoordSeq_getSize_r, sequence, &size);
    Ring ring(size);
    for (unsigned i = 0; i < size; ++i) {
      call(GEOSCoordSeq_getXY_r, sequence, i, &ring[i].x, &ring[i].y);
    }
    return ring;
  }

 private:
  [[nodiscard]] GEOSGeometry* linearRing(const Ring& ring) const {
    const auto size = static_cast<unsigned>(ring.size());
    GEOSCoordSequence* sequence = call(GEOSCoordSeq_create_r, size + 1, 2U);
    for (unsigned i = 0; i <= size; ++i) {
      call(GEOSCoordSeq_setXY_r, sequence, i, ring[i % size].x, ring[i % size].y);
    }
    return call(GEOSGeom_createLinearRing_r, sequence);
  }

  GEOSContextHandle_t context_;
  std::string lastError_;
};

}  // namespace

Polygon unite(const std::vector<Polygon>& polygons) {
  if (polygons.size() == 1) return polygons.front();
  const Geos geos;
  std::vector<GEOSGeometry*> parts(polygons.size());
  std::ranges::transform(polygons, parts.begin(),
                         [&](const Polygon& polygon) { return geos.from(polygon).release(); });
  const auto all = geos.collect(GEOS_GEOMETRYCOLLECTION, parts);
  return geos.polygonOf(geos.make(GEOSUnaryUnion_r, all.get()).get());
}

Polygon uniteMany(std::vector<Polygon> polygons, const Monitor& monitor) {
  for (std::size_t batch = 500; polygons.size() > 1; batch = 4) {
    std::vector<Polygon> united;
    for (std::size_t first = 0; first < polygons.size(); first += batch) {
      monitor.stopIfCancelled();
      united.push_back(unite(
          {polygons.begin() + first, polygons.begin() + std::min(first + batch, polygons.size())}));
    }
    polygons = std::move(united);
  }
  return polygons.empty() ? Polygon() : polygons.front();
}

Polygon subtract(const Polygon& a, const Polygon& b) {
  const Geos geos;
  return geos.polygonOf(geos.make(GEOSDifference_r, geos.from(a).get(), geos.from(b).get()).get());
}

Polygon intersect(const Polygon& a, const Polygon& b) {
  const Geos geos;
  return geos.polygonOf(
      geos.make(GEOSIntersection_r, geos.from(a).get(), geos.from(b).get()).get());
}

Polygon hullAround(const std::vector<Point>& points, double margin) {
  constexpr int kStepsPerQuarterCircle = 8;
  const Geos geos;
  const auto hull = geos.make(GEOSConvexHull_r, geos.from(points).get());
  return geos.polygonOf(geos.make(GEOSBuffer_r, hull.get(), margin, kStepsPerQuarterCircle).get());
}

Point interiorPoint(const Polygon& polygon) {
  const Geos geos;
  return geos.corners(geos.make(GEOSPointOnSurface_r, geos.from(polygon).get()).get()).front();
}

}  // namespace orestat
