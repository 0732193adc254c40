#pragma once

#include <QVariantMap>
#include <QWidget>
#include <functional>

class QComboBox;
class QLineEdit;

namespace orestat {

/// The thickness, density and units with which smooth blocks are counted.
class CountForm : public QWidget {
 public:
  /// `onChange` is called for the user's own changes.
  CountForm(const QStringList& gradeUnits, const QStringList& metalUnits,
            const std::function<void()>& onChange);

  /// By the names of `gradetonnage`'s parameters.
  [[nodiscard]] QVariantMap values() const;
  void setValues(const QVariantMap& values);
  /// Blocks that have their own thickness or density need none from here.
  void setNeeded(bool thickness, bool density);

 private:
  QLineEdit* thickness_;
  QLineEdit* density_;
  QComboBox* gradeUnit_;
  QComboBox* metalUnit_;
};

}  // namespace orestat
