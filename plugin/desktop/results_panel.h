#pragma once

class QDockWidget;
class QgisInterface;

namespace orestat {

/// The docked panel for looking at a raster or block layer: its bands, its tonnes above a cutoff,
/// and the samples behind any block. It works only while it is shown, and may be deleted at any
/// time.
QDockWidget* newResultsPanel(QgisInterface& desktop);

}  // namespace orestat
