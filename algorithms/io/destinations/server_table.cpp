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

void ServerTable::inherit(Monitor& monitor) {
  const QString table =
      "to_regclass(E'" + qualified(uri_.table()).replace('\\', "\\\\").replace('\'', "''") + "')";
  const auto rowsOf = [&](QString sql) {
    try {
      return connection_->executeSql(sql.replace("<table>", table));
    } catch (const QgsException& refusal) {
      throw failure(refusal.what().toStdString());
    }
  };
  std::vector<std::string> lost;
  const auto keep = [&](const QString& what, const QString& sql) {
    try {
      execute(sql);
      return true;
    } catch (const Error&) {
      lost.push_back(what.toStdString());
      return false;
    }
  };
  // Without the policies that limit them, the grants would show more rows than they did.
  const bool hasPolicies =
      !rowsOf("SELECT 1 FROM pg_class WHERE oid = <table> AND relrowsecurity").isEmpty();
  for (const QVariantList& grant :
       rowsOf("SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE "
              "grantee::regrole::text END || "
              "CASE WHEN is_grantable THEN ' WITH GRANT OPTION' ELSE '' END FROM pg_class, "
              "aclexplode(coalesce(relacl, acldefault('r', relowner))) WHERE oid = <table> AND "
              "grantee <> quote_ident(current_user)::regrole")) {
    const QString what = "GRANT " + grant[0].toString() + " TO " + grant[1].toString();
    if (hasPolicies) {
      lost.push_back(what.toStdString());
    } else {
      keep(what, "GRANT " + grant[0].toString() + " ON " + qualified(draft_) + " TO " +
                     grant[1].toString());
    }
  }
  int count = 0;
  for (const QVariantList& index : rowsOf(
           "SELECT relname::text, CASE WHEN indisunique THEN 'UNIQUE' ELSE '' END, "
           "substring(pg_get_indexdef(indexrelid) FROM ' USING .*') FROM pg_index JOIN pg_class ON "
           "oid = indexrelid WHERE indrelid = <table> AND NOT indisprimary ORDER BY 1")) {
    const QString name = draft_ + '_' + QString::number(++count);
    if (keep("INDEX " + index[0].toString(), "CREATE " + index[1].toString() + " INDEX " +
                                                 quoted(name) + " ON " + qualified(draft_) +
                                                 index[2].toString()))
      renames_ += "; ALTER INDEX " + qualified(name) + " RENAME TO " + quoted(index[0].toString());
  }
  for (const QVariantList& other : rowsOf(
           "SELECT 'TRIGGER ' || tgname FROM pg_trigger WHERE tgrelid = <table> AND NOT "
           "tgisinternal "
           "UNION SELECT 'POLICY ' || polname FROM pg_policy WHERE polrelid = <table> "
           "UNION SELECT 'CONSTRAINT ' || conname FROM pg_constraint WHERE conrelid = <table> AND "
           "contype IN ('c', 'f', 'x') "
           "UNION SELECT 'GRANT (' || attname || ')' FROM pg_attribute WHERE attrelid = <table> "
           "AND "
           "attacl IS NOT NULL "
           "UNION SELECT 'COMMENT' FROM pg_description WHERE objoid = <table> ORDER BY 1"))
    lost.push_back(other[0].toString().toStdString());
  if (lost.empty()) return;
  monitor.warn(
      i18n("The new '%1' lacks these of the table that it replaces: %2. Make them again if you "
           "need them.",
           location_.name(), join(lost, "; ")));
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

void ServerTable::closed(const LayerTotals& written, const Metadata& /*metadata*/,
                         Monitor& monitor) {
  if (!isPostgres()) return;
  if (execute("SELECT count(*) FROM " + qualified(draft_)).toULongLong() < written.rows)
    throw failure(i18n("it does not hold all its rows"));
  inherit(monitor);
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
            qualified(draft_) + " RENAME TO " + quoted(uri_.table()) + renames_);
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
