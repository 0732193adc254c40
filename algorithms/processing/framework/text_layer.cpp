#include "processing/framework/text_layer.h"

#include <qgsproviderregistry.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>
#include <QUrlQuery>

#include "io/destinations/staging.h"
#include "qgis_compat.h"

namespace orestat {
namespace {

bool isUsualEncoding(const QString& name) {
  return QStringList{"", "utf-8", "utf8", "system"}.contains(name.toLower());
}

bool isPlainName(const std::string& name) {
  return !name.starts_with("field_") &&
         std::ranges::all_of(name, [](unsigned char letter) { return letter < 128; });
}

/// Whether a delimited text layer has a setting that OreStat's reader would not find by itself.
bool hasOwnSettings(const QUrlQuery& query) {
  const auto value = [&](const char* key) { return query.queryItemValue(key).toLower(); };
  const auto isOn = [&](const char* key) {
    return value(key).startsWith('y') || value(key) == "true";
  };
  return !isUsualEncoding(value("encoding")) || value("skipLines").toInt() > 0 ||
         value("useHeader").startsWith('n') || value("type") == "regexp" || isOn("xyDms") ||
         query.hasQueryItem("wktField");
}

/// Adds the points' coordinates as columns, since no column of the file need hold them.
std::array<std::string, 3> addAxes(QgsVectorLayer& layer) {
  std::array<std::string, 3> axes;
  if (layer.geometryType() != compat::kPointGeometry) return axes;
  for (std::size_t i = 0; i < (QgsWkbTypes::hasZ(layer.wkbType()) ? 3U : 2U); ++i) {
    const QString axis(QChar("xyz"[i]));
    QString name = "point_" + axis;
    while (layer.fields().lookupField(name) >= 0) name += '_';
    layer.addExpressionField(axis + "(point_n($geometry, 1))", QgsField(name, compat::kReal));
    axes[i] = name.toStdString();
  }
  return axes;
}

}  // namespace

bool isSheetFile(const std::string& path) {
  return isFile(path) && QStringList{"csv", "tsv", "txt", "dat", "out", "xlsx", "gslib"}.contains(
                             QFileInfo(qt(path)).suffix().toLower());
}

std::optional<TextLayer> TextLayer::of(const QgsVectorLayer& layer, bool whole) {
  TextLayer text{QgsProviderRegistry::instance()
                     ->decodeUri(layer.providerType(), layer.source())
                     .value("path")
                     .toString()
                     .toStdString()};
  const bool isDelimited = layer.providerType() == "delimitedtext";
  if (!isDelimited && (!isSheetFile(text.path) || lowerCase(text.path).ends_with(".xlsx")))
    return std::nullopt;
  QUrl url = QUrl::fromEncoded(layer.source().toUtf8());
  QUrlQuery query(isDelimited ? url.query(QUrl::FullyEncoded) : QString());
  const std::array keys{"xField", "yField", "zField"};
  for (std::size_t i = 0; i < keys.size(); ++i)
    text.axes[i] = query.queryItemValue(keys[i], QUrl::FullyDecoded).toStdString();
  if (!whole || !layer.isValid() || !layer.subsetString().isEmpty() || layer.isModified() ||
      layer.fields().size() != layer.dataProvider()->fields().size()) {
    text.path.clear();
    return text;
  }
  const QString encoding = layer.dataProvider()->encoding();
  const bool isSet = isDelimited ? hasOwnSettings(query) || !isSheetFile(text.path) ||
                                       !std::ranges::all_of(text.axes, isPlainName)
                                 : layer.source().contains("|option:") ||
                                       !isUsualEncoding(encoding) || layer.isSpatial();
  if (!isSet) return text;
  query.removeAllQueryItems("detectTypes");
  query.addQueryItem("detectTypes", "no");
  url.setQuery(query);
  QgsVectorLayer copy(isDelimited ? QString::fromLatin1(url.toEncoded()) : layer.source(),
                      layer.name(), layer.providerType());
  if (!isDelimited) copy.setProviderEncoding(encoding);
  copy.setCrs(layer.crs());
  if (text.axes[0].empty() || query.hasQueryItem("xyDms")) text.axes = addAxes(copy);
  text.asSet = Layer::snapshotOf(copy, false);
  return text;
}

}  // namespace orestat
