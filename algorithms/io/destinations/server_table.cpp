#include "io/destinations/server_table.h"

#include <qgsabstractdatabaseproviderconnection.h>
#include <qgsprovidermetadata.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayerexporter.h>

#include <QRegularExpression>
#include <QUuid>

namespace orestat {
namespace {

/// PostgreSQL cuts longer names without a word, which could make two of them one.
constexpr int kLongestName = 63;

QString quoted(QString name) { return '"' + name.replace('"', "\"\"") + '"'; }

/// QGIS repeats the whole connection in some of its messages.
std::string withoutPassword(const std::string& text) {
  static const QRegularExpression kPassword(R"(\s*password=('(\\.|[^'])*'|\S*))");
  return qt(text).remove(kPassword).toStdString();
}

QString draftName() {
  return "orestat_draft_" + QUuid::createUuid().toString(QUuid::Id128).left(12);
}

}  // namespace

ServerTable::ServerTable(Location location)
    : location_(std::move(location)), uri_(qt(location_.uri)) {
  QgsProviderMetadata* provider =
      QgsProviderRegistry::instance()->providerMetadata(qt(location_.provider));
  if (provider == nullptr || location_.table.empty()) {
    throw Error(
        i18n("The output names no table that QGIS can write through '%1'. Choose a file, or a "
             "table of a database.",
             location_.provider));
  }
  if (uri_.geometryColumn().isEmpty()) uri_.setGeometryColumn("geom");
  try {
    connection_.reset(dynamic_cast<QgsAbstractDatabaseProviderConnection*>(
        provider->createConnection(uri_.uri(false), {})));
    if (!connection_) throw failure({});
    if (!isPostgres() && connection_->tableExists(uri_.schema(), uri_.table())) {
      throw Error(
          i18n("'%1' exists, and a failure could lose it. Drop it first, or choose another table.",
               location_.name()));
    }
  } catch (const QgsException& refusal) {
    throw failure(refusal.what().toStdString());
  }
  if (!isPostgres()) return;
  if (uri_.table().toUtf8().size() > kLongestName) throw failure(i18n("its name is too long"));
  if (uri_.schema().isEmpty()) uri_.setSchema(execute("SELECT current_schema()").toString());
  rehearse();
}

ServerTable::~ServerTable() {
  try {
    if (!draft_.isEmpty()) connection_->dropVectorTable(uri_.schema(), draft_);
  } catch (const QgsException&) {  // NOLINT(bugprone-empty-catch): a draft blocks no later run
  }
}

QString ServerTable::qualified(const QString& table) const {
  return quoted(uri_.schema()) + '.' + quoted(table);
}

QVariant ServerTable::execute(const QString& sql) const {
  try {
    return connection_->executeSql(sql).value(0).value(0);
  } catch (const QgsException& refusal) {
    // QGIS repeats the SQL before the server's reason.
    const QString text = refusal.what();
    const auto reason = text.lastIndexOf("ERROR:");
    throw failure((reason < 0 ? text : text.mid(reason)).simplified().toStdString());
  }
}

// The inner block is rolled back by the error that it raises, and by any other.
void ServerTable::rehearse() const {
  const QString table = qualified(uri_.table());
  const QString mark = '$' + draftName() + '$';
  execute("DO " + mark + " BEGIN SET LOCAL lock_timeout = '10s'; DROP TABLE IF EXISTS " + table +
          "; CREATE TABLE " + table +
          " (); RAISE SQLSTATE 'OS000'; EXCEPTION WHEN SQLSTATE 'OS000' THEN NULL; END " + mark);
}

FormatRules ServerTable::rules(compat::WkbType /*type*/) const {
  return {{uri_.geometryColumn(), "xmin", "xmax", "cmin", "cmax", "ctid", "tableoid"}};
}

std::unique_ptr<QgsFeatureSink> ServerTable::open(const QgsFields& fields, compat::WkbType type,
                                                  const Crs& crs) {
  // A column of the user's need not be unique, so it is never made the key.
  QString key = uri_.keyColumn().isEmpty() ? "id" : uri_.keyColumn().remove('"');
  while (fields.lookupField(key) >= 0) key += "_row";
  uri_.setKeyColumn(key);
  if (type == compat::WkbType::NoGeometry) uri_.setGeometryColumn({});
  uri_.setSql({});
  draft_ = isPostgres() ? draftName() : uri_.table();
  QgsDataSourceUri draft = uri_;
  draft.setTable(draft_);
  auto exporter = std::make_unique<QgsVectorLayerExporter>(draft.uri(false), qt(location_.provider),
                                                           fields, type, crs.qgis(), false);
  if (exporter->errorCode() == Qgis::VectorExportResult::Success) return exporter;
  if (!isPostgres()) draft_.clear();  // it may be someone else's
  throw failure(exporter->errorMessage().toStdString());
}

void ServerTable::closed(const Tally& written, const Metadata& /*metadata*/, Monitor& monitor) {
  if (!isPostgres()) return;
  if (execute("SELECT count(*) FROM " + qualified(draft_)).toULongLong() < written.rows)
    throw failure(i18n("it does not hold all its rows"));
  if (written.bounds.empty() || !written.crs.known()) return;
  const QString srid = "SELECT max(ST_SRID(" + quoted(uri_.geometryColumn()) + ")) FROM ";
  if (execute(srid + qualified(draft_)).toInt() == 0) {
    monitor.warn(
        i18n("The database has no code for the CRS %1, so '%2' has no CRS. A .gpkg file keeps it.",
             written.crs.name(), location_.name()));
  }
}

void ServerTable::prepare(const Monitor& /*monitor*/) {
  if (isPostgres()) rehearse();
}

void ServerTable::commit() {
  if (isPostgres()) {
    execute("DROP TABLE IF EXISTS " + qualified(uri_.table()) + "; ALTER TABLE " +
            qualified(draft_) + " RENAME TO " + quoted(uri_.table()));
  }
  draft_.clear();
}

QString ServerTable::id() const { return qt(location_.provider) + "://" + uri_.uri(false); }

Error ServerTable::failure(const std::string& reason) const {
  return Error{
      i18n("Could not write the table '%1' (%2). Check the connection and your rights, or choose "
           "another table.",
           location_.name(), reason.empty() ? i18n("no reason given") : withoutPassword(reason))};
}

}  // namespace orestat
