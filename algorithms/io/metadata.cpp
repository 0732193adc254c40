#include "io/metadata.h"

#include <QJsonDocument>
#include <QJsonObject>

#include "qt_text.h"

namespace orestat {

std::string encodeMetadata(const Metadata& metadata) {
  QJsonObject object;
  for (const auto& [key, value] : metadata) object.insert(qt(key), qt(value));
  return QJsonDocument(object).toJson(QJsonDocument::Compact).toStdString();
}

Metadata decodeMetadata(const char* text) {
  const QJsonObject object = QJsonDocument::fromJson(QByteArray(text)).object();
  Metadata metadata;
  for (const QString& key : object.keys())
    metadata[key.toStdString()] = object.value(key).toString().toStdString();
  return metadata;
}

}  // namespace orestat
