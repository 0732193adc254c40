#pragma once

#include "processing/framework/algorithm.h"

namespace orestat {

/// Called once the desktop's widgets are registered. Scripts and qgis_process never see the change.
void enterDesktopMode();
bool inDesktopMode();

/// In the desktop, where dialogs show labels and not names, each name of a parameter becomes its
/// label. Elsewhere the message stays as it is.
std::string forReader(const std::string& message, const Parameters& parameters);
/// The message with each parameter's name turned into its label, wherever it runs.
std::string withLabels(const std::string& message, const Parameters& parameters);

}  // namespace orestat
