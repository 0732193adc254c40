#include "io/deposit/deposit_file.h"

#include <QCryptographicHash>
#include <QFileInfo>
#include <QJsonArray>
#include <QJsonDocument>
#include <QtEndian>
#include <array>
#include <cstring>

#include "io/dataset.h"
#include "io/deposit/deposit_records.h"
#include "io/destinations/staging.h"
#include "io/gdal_errors.h"
#include "qt_text.h"

namespace orestat {
namespace {

constexpr int kFormat = 1;
/// GDAL offers every table as a layer, but for those with the prefix of the format's extensions.
constexpr auto kTable = "gpkgext_orestat_deposit";
/// The rows of that table. The pieces of the realisations follow them.
enum Row { kFormatRow = 1, kHeaderRow, kNumbersRow, kFirstPieceRow };

/// It finds damage, and is no defence against a forger. The salt ties a record to its place and to
/// its own model.
QByteArray checksumOf(const QByteArray& data, std::size_t row, const QByteArray& salt) {
  QCryptographicHash hash(QCryptographicHash::Md5);
  hash.addData(salt + QByteArray::number(static_cast<qulonglong>(row)));
  hash.addData(data);
  return hash.result().toHex();
}

/// Of every block's outline and of these columns, so that a user may add columns of their own.
QString checksumOfBlocks(OGRLayerH layer, const QJsonArray& columns, const Monitor& monitor) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  std::vector<int> fields;
  for (const auto& name : columns) {
    fields.push_back(OGR_FD_GetFieldIndex(definition, name.toString().toUtf8().constData()));
    if (fields.back() < 0) return {};
  }
  QCryptographicHash hash(QCryptographicHash::Md5);
  QByteArray bytes;
  const auto add = [&](double number) {
    std::array<char, sizeof number> own{};
    qToLittleEndian(number, own.data());
    bytes.append(own.data(), own.size());
  };
  OGR_L_ResetReading(layer);
  while (const OgrFeature block{OGR_L_GetNextFeature(layer)}) {
    monitor.stopIfCancelled();
    bytes.clear();
    for (const int field : fields) {
      if (OGR_F_IsFieldSetAndNotNull(block.get(), field) == 0) {
        bytes += '-';
      } else if (OGR_Fld_GetType(OGR_FD_GetFieldDefn(definition, field)) == OFTString) {
        bytes += OGR_F_GetFieldAsString(block.get(), field);
      } else {
        add(OGR_F_GetFieldAsDouble(block.get(), field));
      }
    }
    if (OGRGeometryH outline = OGR_F_GetGeometryRef(block.get())) {
      QByteArray wkb(OGR_G_WkbSize(outline), 0);
      OGR_G_ExportToWkb(outline, wkbNDR, reinterpret_cast<unsigned char*>(wkb.data()));
      bytes += wkb;
    }
    hash.addData(bytes);
  }
  return hash.result().toHex();
}

class DepositWriter {
 public:
  DepositWriter(std::string path, std::string name)
      : path_(std::move(path)),
        name_(std::move(name)),
        dataset_(openDataset(path_, GDAL_OF_VECTOR | GDAL_OF_UPDATE)) {
    require(dataset_ && GDALDatasetStartTransaction(dataset_.get(), FALSE) == OGRERR_NONE);
  }

  void write(const DepositModel& model, const DepositRecord& record, const std::string& style,
             Monitor& monitor) {
    OGRLayerH blocks = GDALDatasetGetLayer(dataset_.get(), 0);
    require(blocks != nullptr);
    DepositRecords records = recordsOf(model, record);
    QJsonArray columns;
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(blocks);
    for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i)
      columns.append(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, i)));
    records.header["layer_columns"] = columns;
    records.header["layer_checksum"] = checksumOfBlocks(blocks, columns, monitor);
    records.header["blocks_in_piece"] = real(model.blocksInPiece());
    addStyle(blocks, style);

    // GDAL would not create a table with the final name.
    table_ = createTable("orestat_deposit", "NOT_REGISTERED",
                         {{"name", OFTString}, {"data", OFTBinary}, {"checksum", OFTString}});
    add(kFormatRow, "format", QByteArray::number(kFormat));
    salt_ = add(kHeaderRow, "header", QJsonDocument(records.header).toJson(QJsonDocument::Compact));
    add(kNumbersRow, "numbers", records.numbers);
    for (std::size_t first = 0, row = kFirstPieceRow; first < model.blocks.size();
         first += model.blocksInPiece(), ++row) {
      monitor.stopIfCancelled();
      monitor.progress(share(first, model.blocks.size()));
      const std::vector<float> values =
          model.store->read(first, std::min(model.blocksInPiece(), model.blocks.size() - first));
      QByteArray bytes(static_cast<int>(values.size() * sizeof(float)), 0);
      qToLittleEndian<float>(values.data(), std::ssize(values), bytes.data());
      add(row, "realisations", bytes);
    }
    require(GDALDatasetCommitTransaction(dataset_.get()) == OGRERR_NONE);
    dataset_.reset();
    const std::array<const char*, 2> listed{"LIST_ALL_TABLES=NO", nullptr};
    dataset_.reset(GDALOpenEx(path_.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE, nullptr,
                              listed.data(), nullptr));
    require(dataset_ != nullptr);
    firstValue(dataset_, compose("ALTER TABLE orestat_deposit RENAME TO %1", kTable));
    dataset_.reset();
    require(true);
  }

 private:
  void require(bool worked) const {
    if (!worked || !errors_.first().empty()) throw writeFailure(name_, errors_.first());
  }

  OGRLayerH createTable(const char* name, const char* variant,
                        const std::vector<std::pair<const char*, OGRFieldType>>& fields) {
    CPLStringList options;
    options.SetNameValue("ASPATIAL_VARIANT", variant).SetNameValue("FID", "id");
    OGRLayerH table =
        GDALDatasetCreateLayer(dataset_.get(), name, nullptr, wkbNone, options.List());
    require(table != nullptr);
    for (const auto& [column, type] : fields) {
      OGRFieldDefnH field = OGR_Fld_Create(column, type);
      if (type == OFTInteger) OGR_Fld_SetSubType(field, OFSTBoolean);
      const OGRErr outcome = OGR_L_CreateField(table, field, TRUE);
      OGR_Fld_Destroy(field);
      require(outcome == OGRERR_NONE);
    }
    return table;
  }

  /// In the table that QGIS reads a layer's default style from.
  void addStyle(OGRLayerH blocks, const std::string& style) {
    std::vector<std::pair<const char*, OGRFieldType>> fields;
    for (const char* name :
         {"f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column", "styleName",
          "styleQML", "styleSLD", "description", "owner", "ui"})
      fields.emplace_back(name, OFTString);
    fields.emplace_back("useAsDefault", OFTInteger);
    fields.emplace_back("update_time", OFTDateTime);
    OGRLayerH styles = createTable("layer_styles", "GPKG_ATTRIBUTES", fields);
    const OgrFeature row(OGR_F_Create(OGR_L_GetLayerDefn(styles)));
    int field = 0;
    for (const char* text : {"", "", OGR_L_GetName(blocks), OGR_L_GetGeometryColumn(blocks),
                             "estimate", style.c_str()})
      OGR_F_SetFieldString(row.get(), field++, text);
    OGR_F_SetFieldInteger(row.get(), OGR_F_GetFieldIndex(row.get(), "useAsDefault"), 1);
    require(OGR_L_CreateFeature(styles, row.get()) == OGRERR_NONE);
  }

  QByteArray add(std::size_t row, const char* name, const QByteArray& data) {
    QByteArray checksum = checksumOf(data, row, salt_);
    const OgrFeature feature(OGR_F_Create(OGR_L_GetLayerDefn(table_)));
    OGR_F_SetFID(feature.get(), static_cast<GIntBig>(row));
    OGR_F_SetFieldString(feature.get(), 0, name);
    OGR_F_SetFieldBinary(feature.get(), 1, static_cast<int>(data.size()), data.constData());
    OGR_F_SetFieldString(feature.get(), 2, checksum.constData());
    require(OGR_L_CreateFeature(table_, feature.get()) == OGRERR_NONE);
    return checksum;
  }

  // It outlives the dataset, whose closing can fail.
  GdalErrors errors_;
  std::string path_;
  std::string name_;
  Dataset dataset_;
  OGRLayerH table_ = nullptr;
  QByteArray salt_;
};

Dataset openGeoPackage(const std::string& path) {
  const GdalErrors ignored;
  const std::array<const char*, 2> drivers{"GPKG", nullptr};
  return Dataset(GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, drivers.data(), nullptr, nullptr));
}

bool hasDepositTable(const Dataset& dataset) {
  const GdalErrors ignored;
  return dataset &&
         firstValue(dataset, "SELECT name FROM sqlite_master WHERE name = " + sqlText(kTable));
}

class DepositReader final : public RealisationStore {
 public:
  explicit DepositReader(const std::string& path)
      : name_(QFileInfo(qt(path)).fileName().toStdString()), dataset_(openGeoPackage(path)) {
    if (!dataset_ && lowerCase(path).ends_with(".gpkg")) throw damaged();
    if (!hasDepositTable(dataset_)) {
      throw Error(
          i18n("'%1' is not a deposit model. Give the file that Estimate resource writes as "
               "OUTPUT_DEPOSIT; a layer that was exported from it holds only the blocks' means.",
               name_));
    }
    if (const int format = rowAt(kFormatRow).first.toInt(); format > kFormat) {
      throw Error(
          i18n("'%1' is a deposit model of format %2, from a later OreStat, and this one reads "
               "format %3. Update the plugin.",
               name_, format, kFormat));
    }
  }

  /// With no store yet.
  SavedDeposit readModel(bool checksBlocks, const Monitor& monitor) {
    if (checked(kFormatRow).toInt() != kFormat) throw damaged();
    const QByteArray header = checked(kHeaderRow);
    salt_ = checksumOf(header, kHeaderRow, {});
    const DepositRecords records{QJsonDocument::fromJson(header).object(), checked(kNumbersRow)};
    std::optional<SavedDeposit> saved = depositOf(records);
    blocksInPiece_ = std::max(records.header["blocks_in_piece"].toInt(), 0);
    if (!saved || blocksInPiece_ == 0) throw damaged();
    valuesInBlock_ = saved->model.valuesInBlock();
    if (checksBlocks) requireUnedited(records.header, monitor);
    return std::move(*saved);
  }

  [[nodiscard]] std::vector<float> read(std::size_t firstBlock, std::size_t blocks) override {
    std::vector<float> values(blocks * valuesInBlock_);
    for (std::size_t block = firstBlock; block < firstBlock + blocks;) {
      if (const std::size_t row = kFirstPieceRow + block / blocksInPiece_; row != pieceRow_) {
        piece_ = checked(row);
        pieceRow_ = row;
      }
      const std::size_t skipped = block % blocksInPiece_;
      const std::size_t taken = std::min(blocksInPiece_ - skipped, firstBlock + blocks - block);
      const std::size_t bytesInBlock = valuesInBlock_ * sizeof(float);
      if (std::cmp_less(piece_.size(), (skipped + taken) * bytesInBlock)) throw damaged();
      const std::size_t count = taken * valuesInBlock_;
      qFromLittleEndian<float>(piece_.constData() + skipped * bytesInBlock,
                               static_cast<qsizetype>(count),
                               &values[(block - firstBlock) * valuesInBlock_]);
      block += taken;
    }
    return values;
  }

 private:
  [[nodiscard]] Error damaged() const {
    return Error{
        i18n("The deposit model '%1' is damaged: part of it is missing or has changed. Copy it "
             "again from its source, or run Estimate resource again.",
             name_)};
  }

  /// Its data and its checksum.
  [[nodiscard]] std::pair<QByteArray, QByteArray> rowAt(std::size_t row) const {
    const GdalErrors ignored;
    const std::string sql = compose("SELECT data, checksum FROM %1 WHERE id = %2", kTable, row);
    OGRLayerH rows = GDALDatasetExecuteSQL(dataset_.get(), sql.c_str(), nullptr, nullptr);
    if (rows == nullptr) throw damaged();
    std::pair<QByteArray, QByteArray> found;
    if (const OgrFeature feature{OGR_L_GetNextFeature(rows)}) {
      int size = 0;
      const GByte* data = OGR_F_GetFieldAsBinary(feature.get(), 0, &size);
      found = {QByteArray(reinterpret_cast<const char*>(data), size),
               OGR_F_GetFieldAsString(feature.get(), 1)};
    }
    GDALDatasetReleaseResultSet(dataset_.get(), rows);
    return found;
  }

  [[nodiscard]] QByteArray checked(std::size_t row) const {
    const auto [data, checksum] = rowAt(row);
    if (checksum != checksumOf(data, row, salt_)) throw damaged();
    return data;
  }

  /// Whoever edits or deletes blocks expects the tonnes to follow, and they would not.
  void requireUnedited(const QJsonObject& header, const Monitor& monitor) const {
    const GdalErrors errors;
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset_.get()); ++i) {
      if (checksumOfBlocks(GDALDatasetGetLayer(dataset_.get(), i),
                           header["layer_columns"].toArray(),
                           monitor) == header["layer_checksum"].toString())
        return;
    }
    if (!errors.first().empty()) throw damaged();
    throw Error(
        i18n("The blocks of '%1' were edited, so they no longer match its realisations. Run "
             "Estimate resource again. To leave ground out or change its class, draw polygons for "
             "DEPLETION, BOUNDARY or CLASS_POLYGONS.",
             name_));
  }

  std::string name_;
  Dataset dataset_;
  QByteArray salt_;
  std::size_t blocksInPiece_ = 0;
  std::size_t valuesInBlock_ = 0;
  std::size_t pieceRow_ = 0;
  QByteArray piece_;
};

}  // namespace

void addDeposit(const std::string& path, const std::string& name, const DepositModel& model,
                const DepositRecord& record, const std::string& style, Monitor& monitor) {
  DepositWriter(path, name).write(model, record, style, monitor);
}

SavedDeposit openDeposit(const std::string& path, const Monitor& monitor, bool checksBlocks) {
  const auto reader = std::make_shared<DepositReader>(path);
  SavedDeposit saved = reader->readModel(checksBlocks, monitor);
  saved.model.store = reader;
  return saved;
}

bool holdsDeposit(const std::string& path) { return hasDepositTable(openGeoPackage(path)); }

}  // namespace orestat
