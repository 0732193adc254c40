#include "io/layers/drawing.h"

#include <cpl_vsi.h>

#include <atomic>

#include "io/dataset.h"
#include "io/gdal_errors.h"

namespace orestat {
namespace {

/// Text as a value of an OGR style.
std::string styleText(const std::string& text) {
  return '"' + join(split(join(split(text, '\\'), "\\\\"), '"'), "\\\"") + '"';
}

OGRGeometryH polygonOf(const std::vector<Point3>& corners) {
  OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing);
  for (std::size_t i = 0; i <= corners.size(); ++i) {
    const Point3 corner = corners[i % corners.size()];
    OGR_G_AddPoint(ring, corner.x, corner.y, corner.z);
  }
  OGRGeometryH polygon = OGR_G_CreateGeometry(wkbPolygon25D);
  OGR_G_AddGeometryDirectly(polygon, ring);
  return polygon;
}

bool draw(const std::string& path, const std::vector<DrawnOutline>& outlines, double labelHeight) {
  GDALDriverH driver = GDALGetDriverByName("DXF");
  const Dataset file(driver != nullptr
                         ? GDALCreate(driver, path.c_str(), 0, 0, 0, GDT_Unknown, nullptr)
                         : nullptr);
  OGRLayerH entities =
      file ? GDALDatasetCreateLayer(file.get(), "entities", nullptr, wkbUnknown, nullptr) : nullptr;
  if (entities == nullptr) return false;
  bool isWhole = true;
  const auto add = [&](const std::string& layer, OGRGeometryH geometry, const std::string& style) {
    const OgrFeature feature(OGR_F_Create(OGR_L_GetLayerDefn(entities)));
    OGR_F_SetFieldString(feature.get(), OGR_F_GetFieldIndex(feature.get(), "Layer"), layer.c_str());
    OGR_F_SetGeometryDirectly(feature.get(), geometry);
    if (!style.empty()) OGR_F_SetStyleString(feature.get(), style.c_str());
    isWhole = OGR_L_CreateFeature(entities, feature.get()) == OGRERR_NONE && isWhole;
  };
  for (const DrawnOutline& outline : outlines) {
    for (const std::vector<Point3>& ring : outline.rings) add(outline.layer, polygonOf(ring), "");
    OGRGeometryH point = OGR_G_CreateGeometry(wkbPoint25D);
    OGR_G_SetPoint(point, 0, outline.labelAt.x, outline.labelAt.y, outline.labelAt.z);
    add("labels", point, compose("LABEL(t:%1,s:%2g,p:5)", styleText(outline.label), labelHeight));
  }
  return isWhole;
}

/// GDAL declares inches, by which CAD would scale the drawing as it is inserted.
std::string inUnit(std::string dxf, const std::string& unit) {
  const std::size_t variable = dxf.find("$INSUNITS");
  const std::size_t code = dxf.find("70", variable);
  const std::size_t digit = dxf.find_first_of("0123456789", code + 2);
  if (code != std::string::npos && digit != std::string::npos)
    dxf[digit] = unit == "m" ? '6' : unit == "ft" ? '2' : '0';
  return dxf;
}

}  // namespace

std::string dxfOf(const std::vector<DrawnOutline>& outlines, double labelHeight,
                  const std::string& unit) {
  static std::atomic<unsigned> drawings = 0;
  const std::string path = compose("/vsimem/orestat_drawing_%1.dxf", ++drawings);
  const GdalErrors errors;
  // Mine planning programs take lines, and not the hatches that polygons would become.
  CPLSetThreadLocalConfigOption("DXF_WRITE_HATCH", "NO");
  const bool isWhole = draw(path, outlines, labelHeight);
  CPLSetThreadLocalConfigOption("DXF_WRITE_HATCH", nullptr);
  vsi_l_offset size = 0;
  const GByte* bytes = VSIGetMemFileBuffer(path.c_str(), &size, FALSE);
  std::string dxf = bytes != nullptr ? std::string(bytes, bytes + size) : "";
  VSIUnlink(path.c_str());
  if (!isWhole || dxf.empty()) {
    throw Error(
        i18n("GDAL could not write the DXF (%1). Leave OUTPUT_DXF empty, and export the "
             "shapes from QGIS.",
             errors.first()));
  }
  return inUnit(std::move(dxf), unit);
}

}  // namespace orestat
