#include "plugin/desktop/expression_builder.h"

#include <qgsexpressionbuilderdialog.h>
#include <qgsexpressioncontextutils.h>
#include <qgsvectordataprovider.h>
#include <qgsvectorlayer.h>

#include <QLineEdit>

#include "geostat/counting/selector.h"
#include "plugin/desktop/ask.h"
#include "processing/resources/deposit_input.h"
#include "qgis_compat.h"

namespace orestat {
namespace {

/// Nothing where no model is chosen yet, as in the modeler.
ExpressionVariables variablesIn(const QVariantMap& values, bool isCondition) {
  const Inputs inputs = ask({kDeposit}, values).inputs;
  if (!inputs.has(kDeposit)) return {};
  try {
    const SavedDeposit saved = openDeposit(inputs.entries.at(kDeposit.name).file, Monitor(), false);
    Selection selection = saved.record.selection;
    const auto isSet = [&](const Parameter& one) { return !values[one.name].toString().isEmpty(); };
    if (isCondition && isSet(kValue)) selection.value.emplace();
    if (isSet(kResourceClassSpacings) || isSet(kProduction) || isSet(kClassPolygons))
      selection.classRule.production = 1;
    return variablesOf(saved.model, selection);
  } catch (const Error&) {
    return {};  // the run will say what is wrong with it
  }
}

}  // namespace

void buildExpression(const QVariantMap& values, bool isCondition, QLineEdit& line) {
  QgsVectorLayer::LayerOptions options(false);
  options.skipCrsValidation = true;
  QgsVectorLayer layer("None", qt(i18n("Deposit model")), "memory", options);
  const ExpressionVariables variables = variablesIn(values, isCondition);
  QList<QgsField> fields;
  std::size_t rows = 1;
  for (const std::vector<std::string>& names : variables.columns) {
    if (!names.empty()) fields.append(QgsField(qt(names.front()), compat::kReal));
  }
  const auto numbers = fields.size();
  for (const auto& label : variables.labels) {
    fields.append(QgsField(qt(label.name), compat::kText));
    rows = std::max(rows, label.words.size());
  }
  layer.dataProvider()->addAttributes(fields);
  layer.updateFields();
  // The builder lists a field's values from the features, and tries the expression on the first.
  for (std::size_t row = 0; row < rows; ++row) {
    QgsAttributes cells(numbers, 1.0);
    for (const auto& label : variables.labels)
      cells.append(qt(label.words[row % label.words.size()]));
    QgsFeature feature(layer.fields());
    feature.setAttributes(cells);
    layer.dataProvider()->addFeature(feature);
  }
  const QgsExpressionContext context(
      {QgsExpressionContextUtils::globalScope(),
       QgsExpressionContextUtils::projectScope(QgsProject::instance())});
  QgsExpressionBuilderDialog dialog(&layer, line.text(), &line, "orestat", context);
  dialog.setAllowEvalErrors(true);
  if (dialog.exec() == QDialog::Accepted) line.setText(dialog.expressionText());
}

}  // namespace orestat
