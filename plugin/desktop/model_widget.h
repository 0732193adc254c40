#pragma once

namespace orestat {

/// Gives every MODEL parameter its widget, in dialogs, batch mode and the modeler. Safe to call
/// again.
void registerModelWidget();

}  // namespace orestat
