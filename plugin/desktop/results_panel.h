#pragma once

#include <functional>

class QDockWidget;
class QgsLayerTreeView;
class QgsMapCanvas;
class QgsPrintLayout;
class QWidget;

namespace orestat {

/// The docked panel for looking at a raster or block layer: its bands, its tonnes above a cutoff,
/// and the samples behind any block. It works only while it is shown, and may be deleted at any
/// time. `onLayout` is called with each print layout that it adds to the project.
QDockWidget* newResultsPanel(QgsMapCanvas& canvas, QgsLayerTreeView& layerTree, QWidget* window,
                             std::function<void(QgsPrintLayout*)> onLayout = {});

}  // namespace orestat
