// The plugin's menu, which the Python loader adds in the desktop only.

#include <qgisinterface.h>
#include <qgsapplication.h>
#include <qgsmessagebar.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingregistry.h>
#include <qgspythonrunner.h>

#include <QClipboard>
#include <QDir>
#include <QMenu>

#include "plugin/bundled_model.h"
#include "plugin/desktop/editor_launcher.h"
#include "plugin/desktop/model_widget.h"
#include "plugin/desktop/sample_data.h"
#include "qgis_compat.h"
#include "ui/editor/variogram_editor.h"

namespace orestat {
namespace {

QPointer<QMenu>& installedMenu() {
  static QPointer<QMenu> menu;
  return menu;
}

void openEditor(QgisInterface& desktop) {
  const QgsMapLayer* active = desktop.activeLayer();
  VariogramEditor* editor =
      newEditor({{"INPUT", active != nullptr ? active->id() : ""}}, {}, {}, desktop.mainWindow());
  QObject::connect(editor, &QDialog::accepted, editor, [editor, &desktop] {
    QGuiApplication::clipboard()->setText(editor->modelText());
    desktop.messageBar()->pushInfo(
        "OreStat", qt(i18n("The model was copied. Paste it into any Variogram model box.")));
  });
  editor->show();
}

/// Opens the user's own copy, which is made once and never overwritten.
void editWorkflow(const QFileInfo& bundled) {
  const QDir models(QgsApplication::qgisSettingsDirPath() + "processing/models");
  const QString copy = models.filePath(bundled.fileName());
  if (models.mkpath(".") && QFile::copy(bundled.filePath(), copy))
    QFile::setPermissions(copy, QFile::permissions(copy) | QFile::WriteOwner);
  if (auto* provider = QgsApplication::processingRegistry()->providerById("model"))
    provider->refreshAlgorithms();
  // The modeler's window exists only in Python.
  QgsPythonRunner::run(
      QStringLiteral(
          "from processing.modeler.ModelerDialog import ModelerDialog\n"
          "_designer = ModelerDialog.create()\n_designer.loadModel(%1)\n_designer.show()\ndel "
          "_designer")
          .arg(QgsProcessingUtils::stringToPythonLiteral(copy)));
}

void addMenu(const QString& folder, QgisInterface& desktop) {
  QMenu* menu = installedMenu() =
      desktop.pluginMenu()->addMenu(QIcon(folder + "/icons/orestat.svg"), "&OreStat");
  menu->setObjectName("orestatMenu");
  menu->addAction(qt(i18n("Variogram Editor")) + "…", menu, [&desktop] { openEditor(desktop); });
  addSampleDataMenu(*menu, folder, desktop);
  QMenu* workflows = menu->addMenu(qt(i18n("Edit a Copy of a Workflow")));
  for (const QFileInfo& file : BundledModel::filesIn(folder)) {
    workflows->addAction(BundledModel(file, nullptr).displayName(), menu,
                         [file] { editWorkflow(file); });
  }
}

}  // namespace
}  // namespace orestat

extern "C" {

Q_DECL_EXPORT void orestatAddToDesktop(const char* folder, QObject* host) {
  auto* desktop = qobject_cast<QgisInterface*>(host);
  if (desktop == nullptr) return;
  orestat::registerModelWidget();
  if (!orestat::installedMenu()) orestat::addMenu(QString::fromUtf8(folder), *desktop);
}

Q_DECL_EXPORT void orestatRemoveFromDesktop() { delete orestat::installedMenu(); }
}
