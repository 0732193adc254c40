#pragma once

#include <qgsdatasourceuri.h>

#include "io/destinations/layer_output.h"
#include "io/destinations/location.h"

class QgsAbstractDatabaseProviderConnection;

namespace orestat {

/// A table on a database server. On PostgreSQL it is written under a name of its own, and takes
/// the earlier table's place in one transaction. On other servers the table must be a new one.
class ServerTable final : public LayerOutput {
 public:
  /// Throws an Error at once if the server cannot be reached or the table cannot be replaced.
  explicit ServerTable(Location location);
  /// Drops what was written, unless it was committed.
  ~ServerTable() override;

  [[nodiscard]] FormatRules rules(compat::WkbType type) const override;
  std::unique_ptr<QgsFeatureSink> open(const QgsFields& fields, compat::WkbType type,
                                       const Crs& crs) override;
  void closed(const LayerTotals& written, const Metadata& metadata, Monitor& monitor) override;
  void prepare(const Monitor& monitor) override;
  void commit() override;
  [[nodiscard]] QString id() const override;
  [[nodiscard]] Error failure(const std::string& reason) const override;

 private:
  [[nodiscard]] bool isPostgres() const { return location_.provider == "postgres"; }
  [[nodiscard]] QString qualified(const QString& table) const;
  /// Runs SQL as one transaction, and gives its first value.
  QVariant execute(const QString& sql) const;
  /// Throws an Error if the table could not be dropped and another made.
  void rehearse() const;
  /// Gives the draft the earlier table's grants and indexes, and warns of all that it cannot keep.
  void inherit(Monitor& monitor);

  Location location_;
  QgsDataSourceUri uri_;
  std::unique_ptr<QgsAbstractDatabaseProviderConnection> connection_;
  /// The table that holds the rows until they are committed.
  QString draft_;
  /// SQL that gives the draft's indexes their old names, once those are free.
  QString renames_;
};

}  // namespace orestat
