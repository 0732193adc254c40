#include "processing/resources/shape_record.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include "geostat/base/text.h"
#include "qt_text.h"

namespace orestat {
namespace {

constexpr auto kKey = "shapes";

// The tree is kept, and not only its text, since a project's variables may change or be missing.
QJsonObject jsonOf(const Expression& expression) {
  QJsonArray operands;
  for (const Expression& operand : expression.operands) operands.append(jsonOf(operand));
  QJsonObject json{{"kind", expression.kind}, {"name", qt(expression.name)}, {"of", operands}};
  if (std::isfinite(expression.number)) json["number"] = expression.number;
  if (!expression.source.empty()) json["source"] = qt(expression.source);
  return json;
}

Expression expressionOf(const QJsonObject& json) {
  Expression expression{.kind = static_cast<Expression::Kind>(
                            std::clamp<int>(json["kind"].toInt(), 0, Expression::kOperation)),
                        .number = json["number"].toDouble(kNoValue),
                        .name = json["name"].toString().toStdString(),
                        .source = json["source"].toString().toStdString()};
  for (const auto& operand : json["of"].toArray())
    expression.operands.push_back(expressionOf(operand.toObject()));
  return expression;
}

}  // namespace

std::optional<ShapeRecord> ShapeRecord::of(const Metadata& metadata) {
  const auto text = metadata.find(kKey);
  if (text == metadata.end()) return std::nullopt;
  const QJsonObject json =
      QJsonDocument::fromJson(QByteArray::fromStdString(text->second)).object();
  if (json.isEmpty()) return std::nullopt;
  ShapeRecord record{.rules = json["rules"].toString().toStdString(),
                     .miningWidth = json["mining_width"].toDouble()};
  if (json["cutoff"].isDouble()) record.cutoff = json["cutoff"].toDouble();
  if (json["value"].isObject()) record.value = expressionOf(json["value"].toObject());
  return record;
}

Metadata ShapeRecord::metadata() const {
  QJsonObject json{{"rules", qt(rules)}, {"mining_width", miningWidth}};
  if (cutoff) json["cutoff"] = *cutoff;
  if (value) json["value"] = jsonOf(*value);
  return {{kKey, QJsonDocument(json).toJson(QJsonDocument::Compact).toStdString()}};
}

}  // namespace orestat
