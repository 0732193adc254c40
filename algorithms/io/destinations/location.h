#pragma once

#include <string>
#include <vector>

class QgsMapLayer;

namespace orestat {

/// Where a layer or a file is stored. QGIS has many ways to name one table; all decode to this.
struct Location {
  /// QGIS's name for what reads it, such as "ogr" or "postgres".
  std::string provider{};
  /// Empty on a server.
  std::string file{};
  /// Empty where the whole file is meant.
  std::string table{};
  /// A database provider's own text for it.
  std::string uri{};
  /// The SQL behind an input that is a view or a query, which may read other tables.
  std::string query{};

  /// Decodes a path, `path|layername=`, `provider:uri` or `provider://uri`.
  static Location ofDestination(const std::string& text);
  /// All that a layer reads: its own table, and those that it joins or is built from.
  static std::vector<Location> ofLayer(const QgsMapLayer& layer);

  [[nodiscard]] bool onServer() const { return file.empty(); }
  /// A GeoPackage or SpatiaLite file, in which one table can change and leave the others alone.
  [[nodiscard]] bool inDatabaseFile() const;
  /// Whether writing here would change `other`. Where that cannot be told, the answer is yes.
  [[nodiscard]] bool overwrites(const Location& other) const;
  /// For messages. It never holds a password.
  [[nodiscard]] std::string name() const;
};

}  // namespace orestat
