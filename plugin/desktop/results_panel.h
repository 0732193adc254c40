#pragma once

class QDockWidget;
class QgsLayerTreeView;
class QgsMapCanvas;
class QWidget;

namespace orestat {

/// The docked panel for looking at a raster or block layer: its bands, its tonnes above a cutoff,
/// and the samples behind any block. It works only while it is shown, and may be deleted at any
/// time.
QDockWidget* newResultsPanel(QgsMapCanvas& canvas, QgsLayerTreeView& layerTree, QWidget* window);

}  // namespace orestat
