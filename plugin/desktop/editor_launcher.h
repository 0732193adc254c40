#pragma once

#include <QVariantMap>
#include <optional>

class QWidget;

namespace orestat {

class VariogramEditor;

/// A variogram editor with a bar for choosing the layer, field and variable. `around` holds the
/// values of the dialog that it is opened from, by parameter name; `variable` is as in
/// ModelParameter's metadata, and is the only one that OK is offered for, unless there is no
/// dialog. The editor deletes itself on closing.
VariogramEditor* newEditor(const QVariantMap& around, const std::optional<QString>& variable,
                           const QString& model, QWidget* parent);

}  // namespace orestat
