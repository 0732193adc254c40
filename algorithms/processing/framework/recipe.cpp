#include "processing/framework/recipe.h"

#include <QJsonDocument>

#include "qt_text.h"

namespace orestat {

std::string Recipe::textOf(const Algorithm& algorithm, const Inputs& inputs) {
  QVariantMap parameters;
  for (const Parameter& parameter : algorithm.parameters) {
    if (parameter.defaultText != nullptr) parameters[parameter.name] = QString("");
    if (!inputs.has(parameter)) continue;
    QStringList arguments;
    for (const std::string& one : inputs.entries.at(parameter.name).arguments) arguments << qt(one);
    // A model's file may be edited later, so its text is kept.
    if (parameter.kind == Parameter::kModel) arguments = QStringList{qt(inputs.text(parameter))};
    parameters[parameter.name] =
        arguments.size() == 1 ? QVariant(arguments.front()) : QVariant(arguments);
  }
  return QJsonDocument::fromVariant(
             QVariantMap{{"algorithm", algorithm.id}, {"parameters", parameters}})
      .toJson(QJsonDocument::Compact)
      .toStdString();
}

Recipe Recipe::parse(const std::string& text) {
  const QVariantMap saved =
      QJsonDocument::fromJson(QByteArray::fromStdString(text)).toVariant().toMap();
  return {saved["algorithm"].toString().toStdString(), saved["parameters"].toMap()};
}

}  // namespace orestat
