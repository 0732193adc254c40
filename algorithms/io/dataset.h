#pragma once

#include <cpl_string.h>
#include <gdal.h>
#include <ogr_api.h>

#include <memory>
#include <string>
#include <type_traits>

#include "io/rasters/raster.h"

// Small helpers over GDAL's C interface.
namespace orestat {

struct DestroyOgrFeature {
  void operator()(OGRFeatureH feature) const { OGR_F_Destroy(feature); }
};
using OgrFeature = std::unique_ptr<std::remove_pointer_t<OGRFeatureH>, DestroyOgrFeature>;

/// Null if GDAL cannot open it. `flags` are GDAL's, such as GDAL_OF_VECTOR.
inline Dataset openDataset(const std::string& path, unsigned flags) {
  return Dataset(GDALOpenEx(path.c_str(), flags, nullptr, nullptr, nullptr));
}

/// Empty for null, which GDAL gives for "none".
inline std::string textOrEmpty(const char* text) { return text != nullptr ? text : ""; }

inline std::string driverNameOf(const Dataset& dataset) {
  return GDALGetDriverShortName(GDALGetDatasetDriver(dataset.get()));
}

/// Runs a query. Gives the first row's first value, or nothing if there is no row.
inline std::optional<std::string> firstValue(const Dataset& dataset, const std::string& sql) {
  OGRLayerH rows = GDALDatasetExecuteSQL(dataset.get(), sql.c_str(), nullptr, nullptr);
  if (rows == nullptr) return std::nullopt;
  std::optional<std::string> value;
  if (const OgrFeature row{OGR_L_GetNextFeature(rows)})
    value = OGR_F_GetFieldAsString(row.get(), 0);
  GDALDatasetReleaseResultSet(dataset.get(), rows);
  return value;
}

/// Text as a literal of SQL.
inline std::string sqlText(const std::string& text) {
  return "'" + join(split(text, '\''), "''") + "'";
}

}  // namespace orestat
