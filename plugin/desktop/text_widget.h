#pragma once

namespace orestat {

/// Gives every parameter of text its widget: a list where it names a column or a code, a button
/// to draw a section, or else a plain box. Safe to call again.
void registerTextWidget();

}  // namespace orestat
