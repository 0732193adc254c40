#pragma once

#include <QVariantMap>

class QLineEdit;

namespace orestat {

/// Opens QGIS's expression builder on the text of `line`, with the variables of the deposit model
/// that a dialog's `values` name for its fields.
void buildExpression(const QVariantMap& values, bool isCondition, QLineEdit& line);

}  // namespace orestat
