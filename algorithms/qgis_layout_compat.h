#pragma once

// The differences between QGIS versions that only print layouts meet. Their headers are too heavy
// for qgis_compat.h.

// A label's header includes one that QGIS does not install, for a pointer that only QGIS uses.
#if !__has_include(<qgswebframe.h>)
#define QGSWEBPAGE_H
class QgsWebPage;
#endif

#include <qgslayoutitemlabel.h>
#include <qgslayoutitemlegend.h>
#include <qgslayoutitemmapgrid.h>
#include <qgslayoutitemscalebar.h>
#include <qgstextformat.h>

#include "qgis_compat.h"

namespace orestat::compat {

#if _QGIS_VERSION_INT >= 34200
using LegendPart = Qgis::LegendComponent;
#else
using LegendPart = QgsLegendStyle::Style;
#endif

#if _QGIS_VERSION_INT >= 33000
inline constexpr auto kMapUnits = Qgis::DistanceUnit::Unknown;
#else
inline constexpr auto kMapUnits = QgsUnitTypes::DistanceUnknownUnit;
#endif

inline QFont fontOf(const QgsTextFormat& format) {
  QFont font = format.font();
  font.setPointSizeF(format.size());
  return font;
}

inline void setFormat(QgsLayoutItemLabel& label, const QgsTextFormat& format) {
#if _QGIS_VERSION_INT >= 32400
  label.setTextFormat(format);
#else
  label.setFont(fontOf(format));
  label.setFontColor(format.color());
#endif
}

inline void setFormat(QgsLayoutItemLegend& legend, LegendPart part, const QgsTextFormat& format) {
#if _QGIS_VERSION_INT >= 33000
  legend.rstyle(part).setTextFormat(format);
#else
  legend.setStyleFont(part, fontOf(format));
#endif
}

/// The legend then lists what it is given, and no longer follows the project.
inline void listByHand(QgsLayoutItemLegend& legend) {
#if _QGIS_VERSION_INT >= 39900
  legend.setSyncMode(Qgis::LegendSyncMode::Manual);
#else
  legend.setAutoUpdateModel(false);
#endif
}

}  // namespace orestat::compat
