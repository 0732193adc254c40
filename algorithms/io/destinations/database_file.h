#pragma once

#include "io/destinations/location.h"
#include "io/destinations/vector_file.h"
#include "io/rasters/raster.h"

namespace orestat {

class Staging;

/// Throws an Error if another connection is writing to this database, or keeps it from being
/// written.
void requireUnlocked(const std::string& file);

/// A GeoPackage or SpatiaLite file whose tables are replaced in one transaction, so that a failure
/// or a crash leaves it as it was. The file itself stays in place, as QGIS may have it open.
class DatabaseFile {
 public:
  /// A file that does not exist yet is staged. If another program makes it meanwhile, the tables
  /// are added to that one.
  DatabaseFile(const Location& location, Staging& staging);
  DatabaseFile(const DatabaseFile&) = delete;
  DatabaseFile& operator=(const DatabaseFile&) = delete;
  ~DatabaseFile();

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] bool isGeoPackage() const { return isGeoPackage_; }
  /// Throws an Error if the name belongs to something that a layer cannot replace.
  void requireReplaceable(const std::string& table) const;
  /// Copies the layer of the GeoPackage `from`. No one else sees it before commit().
  void replace(const std::string& table, const std::string& geometryColumn, const std::string& from,
               const Monitor& monitor);
  /// Before the staged files move: a new file is finished where it is.
  void finishIfNew();
  void commit();

 private:
  void useExisting();
  void begin();

  std::string file_;
  /// Empty if the file exists.
  std::string staged_;
  bool isGeoPackage_;
  /// Another program made the file during the run, so none of its tables may be replaced.
  bool appeared_ = false;
  /// Open while a transaction is.
  Dataset dataset_;
};

/// A table of a DatabaseFile. It is written whole to a GeoPackage at `scratch` first.
class DatabaseTable final : public VectorFile {
 public:
  DatabaseTable(Location location, DatabaseFile& database, const std::string& scratch);

  [[nodiscard]] FormatRules rules(compat::WkbType type) const override;
  std::unique_ptr<QgsFeatureSink> open(const QgsFields& fields, compat::WkbType type,
                                       const Crs& crs) override;
  void prepare(const Monitor& monitor) override;
  void commit() override { database_.commit(); }
  [[nodiscard]] QString id() const override;

 private:
  Location location_;
  DatabaseFile& database_;
  std::string geometryColumn_;
  bool hasGeometry_ = false;
};

}  // namespace orestat
