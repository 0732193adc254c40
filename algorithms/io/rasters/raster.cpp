#include "io/rasters/raster.h"

#include <cpl_conv.h>
#include <cpl_vsi.h>

#include <QTemporaryDir>
#include <array>

#include "io/dataset.h"
#include "io/destinations/read_back.h"
#include "io/destinations/staging.h"
#include "io/gdal_errors.h"
#include "qt_text.h"

namespace orestat {
namespace {

/// Far from any grade, and finite, which every format and viewer can take.
constexpr float kNoData = -std::numeric_limits<float>::max();
/// For other formats. Their text headers round the largest float to a number that is none.
constexpr float kNoDataInCopies = -1e30F;
/// As in GSLIB's files, anything larger is no value.
constexpr double kLargestValue = 1e20;
constexpr int kStripRows = 16;

GDALDriverH driverFor(const std::string& path, const std::string& format) {
  if (!format.empty()) {
    if (GDALDriverH chosen = GDALGetDriverByName(format.c_str())) return chosen;
    throw Error(i18n("This QGIS cannot write the format '%1'. Choose GeoTIFF.", format));
  }
  std::string extension = lowerCase(utf8Of(pathOf(path).extension()));
  extension.erase(0, 1);
  if (extension == "tif" || extension == "tiff") return GDALGetDriverByName("GTiff");
  for (int i = 0; i < GDALGetDriverCount() && !extension.empty() && extension != "vrt"; ++i) {
    GDALDriverH driver = GDALGetDriver(i);
    const auto item = [&](const char* key) {
      const char* value = GDALGetMetadataItem(driver, key, nullptr);
      return std::string(value != nullptr ? value : "");
    };
    const std::string types = item(GDAL_DMD_CREATIONDATATYPES);
    if (item(GDAL_DCAP_RASTER) == "YES" &&
        !(item(GDAL_DCAP_CREATE) + item(GDAL_DCAP_CREATECOPY)).empty() &&
        (types.empty() || types.find("Float32") != std::string::npos) &&
        std::ranges::count(split(item(GDAL_DMD_EXTENSIONS), ' '), extension) > 0) {
      return driver;
    }
  }
  throw Error(i18n("A '.%1' file cannot hold a raster of grades. Use .tif.", extension));
}

int asInt(std::size_t value) { return static_cast<int>(value); }

/// GDAL 3.10 can lose its last buffered write to a full disk and report nothing. The file's strips
/// then overlap, or run past its end.
bool holdsAllItsStrips(const std::string& geotiff) {
  const Dataset dataset(GDALOpenEx(geotiff.c_str(), GDAL_OF_RASTER, nullptr, nullptr, nullptr));
  VSIStatBufL file{};
  if (!dataset || VSIStatL(geotiff.c_str(), &file) != 0) return false;
  std::vector<std::pair<GIntBig, GIntBig>> offsetsAndSizes{{file.st_size, 0}};
  for (int band = 1; band <= GDALGetRasterCount(dataset.get()); ++band) {
    for (int strip = 0; strip * kStripRows < GDALGetRasterYSize(dataset.get()); ++strip) {
      const auto item = [&](const std::string& key) {
        const char* value = GDALGetMetadataItem(GDALGetRasterBand(dataset.get(), band),
                                                (key + std::to_string(strip)).c_str(), "TIFF");
        return value != nullptr ? CPLAtoGIntBig(value) : 0;
      };
      offsetsAndSizes.emplace_back(item("BLOCK_OFFSET_0_"), item("BLOCK_SIZE_0_"));
    }
  }
  std::ranges::sort(offsetsAndSizes);
  GIntBig end = 0;
  for (const auto& [offset, size] : offsetsAndSizes) {
    if (offset < end) return false;
    end = offset + size;
  }
  return end == file.st_size;
}

/// QGIS appends a layer's options for GDAL to its source.
Dataset openSource(const std::string& source) {
  const auto end = source.find("|option:");
  CPLStringList options;
  for (const QString& option : qt(source).split("|option:").mid(1))
    options.AddString(option.section('|', 0, 0).toUtf8().constData());
  return Dataset(GDALOpenEx(source.substr(0, end).c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR,
                            nullptr, options.List(), nullptr));
}

void copyToFormat(const Dataset& geotiff, const std::string& path, GDALDriverH driver) {
  const GdalErrors errors;
  const int bands = GDALGetRasterCount(geotiff.get());
  if (Dataset(
          GDALCreateCopy(driver, path.c_str(), geotiff.get(), FALSE, nullptr, nullptr, nullptr))) {
    if (errors.first().empty()) return;
  }
  throw writeFailure(path, i18n("with %1 bands: %2", bands, errors.first()));
}

/// Copies a corner of the empty raster, so that a format's refusal comes before the work.
void tryFormat(const Dataset& geotiff, const std::string& path, GDALDriverH driver) {
  const QTemporaryDir folder;
  if (!folder.isValid()) return;
  constexpr int kCorner = 4;
  const int bands = GDALGetRasterCount(geotiff.get());
  const Dataset corner(GDALCreate(
      GDALGetDriverByName("MEM"), "", std::min(kCorner, GDALGetRasterXSize(geotiff.get())),
      std::min(kCorner, GDALGetRasterYSize(geotiff.get())), bands, GDT_Float32, nullptr));
  std::array<double, 6> place{};
  GDALGetGeoTransform(geotiff.get(), place.data());
  GDALSetGeoTransform(corner.get(), place.data());
  GDALSetSpatialRef(corner.get(), GDALGetSpatialRef(geotiff.get()));
  for (int band = 1; band <= bands; ++band) {
    GDALSetRasterNoDataValue(GDALGetRasterBand(corner.get(), band), kNoDataInCopies);
    GDALFillRaster(GDALGetRasterBand(corner.get(), band), 1, 0);
  }
  const std::string trial = folder.filePath(qt(utf8Of(pathOf(path).filename()))).toStdString();
  copyToFormat(corner, trial, driver);
  const GdalErrors errors;
  if (!openDataset(trial, GDAL_OF_RASTER)) throw writeFailure(path, i18n("it cannot be read back"));
}

}  // namespace

void requireRasterFormat(const std::string& path, const std::string& format) {
  driverFor(path, format);
}

void CloseDataset::operator()(void* dataset) const { GDALClose(dataset); }

Raster::Raster(const std::string& path, std::string name, Crs crs, Exclusion excludes)
    : placement_{std::move(name), std::move(crs), {}}, excludes_(std::move(excludes)) {
  const GdalErrors errors;
  dataset_ = openSource(path);
  if (!dataset_) {
    throw Error(
        i18n("'%1' cannot be read as a file (%2). Save it as a GeoTIFF with Export, Save As.",
             placement_.name, errors.first()));
  }
  if (GDALGetRasterCount(dataset_.get()) == 0) {
    throw Error(i18n("'%1' holds several rasters. Add one of them to QGIS, and choose that.",
                     placement_.name));
  }
  std::array<double, 6> place{};
  if (GDALGetGeoTransform(dataset_.get(), place.data()) != CE_None || place[1] <= 0 ||
      place[2] != 0 || place[4] != 0) {
    throw Error(
        i18n("'%1' is not a georeferenced, unrotated raster file. Save it as a GeoTIFF "
             "with Warp (reproject).",
             placement_.name));
  }
  const int rows = GDALGetRasterYSize(dataset_.get());
  bottomUp_ = place[5] > 0;
  grid_ = {{place[0], bottomUp_ ? place[3] : place[3] + rows * place[5]},
           place[1],
           std::abs(place[5]),
           static_cast<std::size_t>(GDALGetRasterXSize(dataset_.get())),
           static_cast<std::size_t>(rows)};
  placement_.bounds = grid_.extent();
  for (int band = 1; band <= GDALGetRasterCount(dataset_.get()); ++band) {
    const std::string description = GDALGetDescription(GDALGetRasterBand(dataset_.get(), band));
    bands_.push_back(description.empty() ? std::to_string(band) : description);
  }
}

Metadata Raster::metadata() const {
  return decodeMetadata(GDALGetMetadataItem(dataset_.get(), kMetadataItem, nullptr));
}

bool Raster::hasBand(const std::string& name) const { return std::ranges::count(bands_, name) > 0; }

std::size_t Raster::band(const std::string& nameOrNumber) const {
  for (std::size_t i = 0; i < bands_.size(); ++i) {
    if (lowerCase(bands_[i]) == lowerCase(nameOrNumber) || std::to_string(i + 1) == nameOrNumber)
      return i;
  }
  throw Error(i18n("'%1' has no band '%2'. Choose one of: %3.", placement_.name, nameOrNumber,
                   join(bands_, ", ")));
}

void Raster::read(std::size_t band, std::size_t column, std::size_t row, std::size_t columns,
                  std::span<double> values) const {
  GDALRasterBandH source = GDALGetRasterBand(dataset_.get(), asInt(band) + 1);
  const int rows = asInt(values.size() / columns);
  const int lineBytes = asInt(columns * sizeof(double));
  const auto fill = [&](GDALRasterBandH from, std::span<double> into) {
    if (GDALRasterIO(from, GF_Read, asInt(column),
                     bottomUp_ ? asInt(grid_.rows - row) - rows : asInt(row), asInt(columns), rows,
                     bottomUp_ ? into.last(columns).data() : into.data(), asInt(columns), rows,
                     GDT_Float64, 0, bottomUp_ ? -lineBytes : lineBytes) != CE_None) {
      throw Error(i18n("'%1' could not be read (%2). The file may be damaged.", placement_.name,
                       CPLGetLastErrorMsg()));
    }
  };
  fill(source, values);
  if ((GDALGetMaskFlags(source) & (GMF_ALL_VALID | GMF_NODATA)) == 0) {
    std::vector<double> mask(values.size());
    fill(GDALGetMaskBand(source), mask);
    for (std::size_t i = 0; i < mask.size(); ++i) values[i] = mask[i] == 0 ? kNoValue : values[i];
  }
  int hasNoData = 0;
  double noData = GDALGetRasterNoDataValue(source, &hasNoData);
  if (GDALGetRasterDataType(source) == GDT_Float32 && std::abs(noData) < 1e38) {
    noData = static_cast<float>(noData);
  }
  // Conversions often lose the declaration of a raster's no-data value.
  constexpr std::array kVoids{-9999.0, -32767.0, -32768.0, -99999.0, -999999.0};
  const double scale = GDALGetRasterScale(source, nullptr);
  const double offset = GDALGetRasterOffset(source, nullptr);
  for (double& value : values) {
    const bool empty = (hasNoData != 0 && value == noData) || !(std::abs(value) <= kLargestValue) ||
                       std::ranges::count(kVoids, value) > 0;
    value = value * scale + offset;
    if (empty || (excludes_ && excludes_(band, value))) value = kNoValue;
  }
}

std::vector<double> Raster::readRows(std::size_t band, std::size_t first, std::size_t count) const {
  std::vector<double> values(count * grid_.columns);
  read(band, 0, first, grid_.columns, values);
  return values;
}

double Raster::valueAt(Point point) const {
  if (!placement_.bounds.contains(point)) return kNoValue;
  const auto index = [](double position, std::size_t count) {
    return std::min(static_cast<std::size_t>(position), count - 1);
  };
  double value = kNoValue;
  read(0, index((point.x - grid_.lowerLeft.x) / grid_.cellWidth, grid_.columns),
       index((placement_.bounds.high.y - point.y) / grid_.cellHeight, grid_.rows), 1, {&value, 1});
  return value;
}

RasterWriter::RasterWriter(std::string path, const Grid& grid,
                           const std::vector<std::string>& bands, const Crs& crs,
                           std::string format)
    : path_(std::move(path)),
      format_(std::move(format)),
      crs_(crs),
      columns_(grid.columns),
      bands_(bands.size()) {
  GDALDriverH tiff = GDALGetDriverByName("GTiff");
  geotiff_ = driverFor(path_, format_) == tiff ? path_ : path_ + ".tif";
  const GdalErrors errors;
  const std::string stripRows = "BLOCKYSIZE=" + std::to_string(kStripRows);
  // SPARSE_OK spares a cancelled run from filling the rest of the file on closing.
  std::array<const char*, 6> options{"BIGTIFF=IF_SAFER",       "INTERLEAVE=BAND",
                                     "PHOTOMETRIC=MINISBLACK", stripRows.c_str(),
                                     "SPARSE_OK=TRUE",         nullptr};
  dataset_.reset(GDALCreate(tiff, geotiff_.c_str(), asInt(grid.columns), asInt(grid.rows),
                            asInt(bands_), GDT_Float32, const_cast<char**>(options.data())));
  if (!dataset_) throw writeFailure(path_, errors.first());
  const Point corner = grid.at(0, 0);
  std::array<double, 6> place{corner.x, grid.cellWidth, 0, corner.y, 0, -grid.cellHeight};
  GDALSetGeoTransform(dataset_.get(), place.data());
  if (crs.known()) GDALSetProjection(dataset_.get(), crs.wkt().c_str());
  for (std::size_t i = 0; i < bands_; ++i) {
    GDALRasterBandH band = GDALGetRasterBand(dataset_.get(), asInt(i) + 1);
    GDALSetDescription(band, bands[i].c_str());
    GDALSetRasterNoDataValue(band, geotiff_ == path_ ? kNoData : kNoDataInCopies);
  }
  if (geotiff_ != path_) tryFormat(dataset_, path_, driverFor(path_, format_));
}

void RasterWriter::setMetadata(const std::string& key, const std::string& value) {
  GDALSetMetadataItem(dataset_.get(), key.c_str(), value.c_str(), nullptr);
}

void RasterWriter::writeRows(std::size_t first, std::span<const double> values) {
  const GdalErrors errors;
  const float noData = geotiff_ == path_ ? kNoData : kNoDataInCopies;
  buffer_.resize(values.size() / bands_);
  const int rows = asInt(buffer_.size() / columns_);
  for (std::size_t band = 0; band < bands_; ++band) {
    for (std::size_t cell = 0; cell < buffer_.size(); ++cell) {
      const double value = values[cell * bands_ + band];
      buffer_[cell] = std::abs(value) < -kNoData ? static_cast<float>(value) : noData;
    }
    GDALRasterBandH target = GDALGetRasterBand(dataset_.get(), asInt(band) + 1);
    // Flushing at once keeps GDAL's cache from growing with the grid.
    if (GDALRasterIO(target, GF_Write, 0, asInt(first), asInt(columns_), rows, buffer_.data(),
                     asInt(columns_), rows, GDT_Float32, 0, 0) != CE_None ||
        GDALFlushRasterCache(target) != CE_None || !errors.first().empty()) {
      throw writeFailure(path_, errors.first());
    }
  }
}

void RasterWriter::close(Monitor& monitor) {
  {
    const GdalErrors errors;
    dataset_.reset();
    if (!holdsAllItsStrips(geotiff_) || !errors.first().empty())
      throw writeFailure(path_, errors.first());
  }
  if (geotiff_ != path_)
    copyToFormat(openDataset(geotiff_, GDAL_OF_RASTER), path_, driverFor(path_, format_));
  checkRasterCopy(path_, geotiff_, crs_, monitor);
  if (geotiff_ != path_) GDALDeleteDataset(nullptr, geotiff_.c_str());
}

}  // namespace orestat
