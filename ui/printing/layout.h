#pragma once

#include <string>

#include "ui/printing/printed_sheet.h"

class QgsMapLayer;
class QgsPrintLayout;
class QgsProject;

namespace orestat {

/// Adds an ordinary print layout and its layers to the project, which owns them. Only the project's
/// own thread may call it. The blocks take the colours of `styledAs` if that is not null.
QgsPrintLayout* addLayout(QgsProject& project, const PrintedSheet& sheet,
                          const QgsMapLayer* styledAs = nullptr);
std::string nameOf(const QgsPrintLayout& layout);

/// As a PDF, a PNG, or a QGIS project that holds the layout, by the path's extension.
void exportSheet(const PrintedSheet& sheet, const std::string& path);

}  // namespace orestat
