#pragma once

#include <QString>
#include <string>
#include <vector>

#include "ui/printing/printed_sheet.h"

class QgsCoordinateReferenceSystem;
class QgsMapLayer;
class QgsProject;
class QgsTextFormat;
class QgsVectorLayer;

namespace orestat {

struct SheetLayer {
  QgsVectorLayer* layer;
  /// What the legend says of it: one line with its name, or each of its classes.
  enum Listing { kOneLine, kClasses } listing;
};

/// Adds the sheet's styled layers to the project, in a hidden group of this name, and returns them
/// from the top down. They are stored in the project's own file. The blocks take the colours of
/// `styledAs` if that is not null.
std::vector<SheetLayer> addSheetLayers(QgsProject& project, const PrintedSheet& sheet,
                                       const QString& name, const QgsMapLayer* styledAs);

/// A section or a mine grid gets one that says only its unit, which a layout needs for its scale.
QgsCoordinateReferenceSystem crsOf(const PrintedSheet& sheet);
QgsTextFormat paperFormat(double points, bool isBold = false);
/// QGIS runs what stands between [% and %] in a layout's text. This keeps all of it as text.
QString literal(const std::string& text);

}  // namespace orestat
