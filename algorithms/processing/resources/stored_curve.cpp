#include "processing/resources/stored_curve.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "qt_text.h"

namespace orestat {

std::string StoredCurve::text() const {
  QJsonArray rows;
  for (const TonnageCurve::Row& row : curve.rows) {
    QJsonArray numbers{row.cutoff};
    // JSON holds null where there is no value.
    for (const Spread& one : {row.tonnes, row.grade, row.metal})
      numbers << one.mean << one.p10 << one.p50 << one.p90;
    rows.append(numbers);
  }
  return QJsonDocument(QJsonObject{{"rows", rows},
                                   {"realisations", real(curve.realisations)},
                                   {"grade_unit", qt(curve.gradeUnit)},
                                   {"metal_unit", qt(curve.metalUnit)},
                                   {"band", qt(band)},
                                   {"in_raster", real(inRaster)},
                                   {"in_layer", real(inLayer)}})
      .toJson(QJsonDocument::Compact)
      .toStdString();
}

std::optional<StoredCurve> StoredCurve::in(const Metadata& metadata) {
  if (!metadata.contains(kKey)) return std::nullopt;
  const QJsonObject saved =
      QJsonDocument::fromJson(QByteArray::fromStdString(metadata.at(kKey))).object();
  const auto text = [&](const char* key) { return saved.value(key).toString().toStdString(); };
  const auto count = [&](const char* key) {
    return static_cast<std::size_t>(saved.value(key).toInt());
  };
  StoredCurve stored{{{}, count("realisations"), text("grade_unit"), text("metal_unit")},
                     text("band"),
                     count("in_raster"),
                     count("in_layer")};
  for (const auto& row : saved.value("rows").toArray()) {
    const auto at = [numbers = row.toArray()](int i) { return numbers.at(i).toDouble(kNoValue); };
    const auto spread = [&](int i) { return Spread{at(i), at(i + 1), at(i + 2), at(i + 3)}; };
    stored.curve.rows.push_back({at(0), spread(1), spread(5), spread(9)});
  }
  return stored.curve.rows.empty() ? std::nullopt : std::optional(stored);
}

}  // namespace orestat
