#pragma once

#include <qgsprocessingcontext.h>
#include <qgsproject.h>

#include "processing/framework/qgis_inputs.h"
#include "processing/interactive/quiet_run.h"

namespace orestat {

/// Opens the layers that the values name, in the current project. With `readValidInputs` it throws
/// no Error, and leaves out what cannot be read.
inline Question ask(const Parameters& declared, const QVariantMap& values,
                    decltype(&readInputs) read = readValidInputs) {
  QgsProcessingContext context;
  context.setProject(QgsProject::instance());
  return {read(declared, values, context),
          std::make_shared<const QgsCoordinateTransformContext>(context.transformContext())};
}

/// What the user last gave for a parameter in this project; invalid if nothing.
inline QVariant remembered(const QString& parameter) {
  bool found = false;
  const QString text = QgsProject::instance()->readEntry("orestat", parameter, {}, &found);
  return found ? text : QVariant();
}

inline void remember(const QString& parameter, const QVariant& value) {
  if (remembered(parameter).toString() != value.toString())
    QgsProject::instance()->writeEntry("orestat", parameter, value.toString());
}

}  // namespace orestat
