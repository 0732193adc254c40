#pragma once

#include <QList>

#include "processing/framework/algorithm.h"

class QObject;
class QgsAbstractProcessingParameterWidgetWrapper;

namespace orestat {

/// For as long as `owner` lives, it fills a dialog's lists from the chosen tables. It preselects
/// a likely grade, and the intercepts' thickness and density. Unless the widgets are a row of a
/// batch, it also offers again the density, units and cutoffs that were last given in the project.
void assistDialog(Algorithm algorithm,
                  const QList<QgsAbstractProcessingParameterWidgetWrapper*>& wrappers, bool isBatch,
                  QObject& owner);

}  // namespace orestat
