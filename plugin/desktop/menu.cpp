// The plugin's menu, which the Python loader adds in the desktop only.

#include <qgisinterface.h>
#include <qgsapplication.h>
#include <qgslayoutmanager.h>
#include <qgsmaplayerstylemanager.h>
#include <qgsmessagebar.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgspythonrunner.h>

#include <QClipboard>
#include <QDesktopServices>
#include <QDir>
#include <QDockWidget>
#include <QMenu>
#include <QMessageBox>
#include <QTimer>

#include "plugin/bundled_model.h"
#include "plugin/desktop/editor_launcher.h"
#include "plugin/desktop/keeping.h"
#include "plugin/desktop/model_widget.h"
#include "plugin/desktop/results_panel.h"
#include "plugin/desktop/sample_data.h"
#include "plugin/desktop/text_widget.h"
#include "plugin/installation_check.h"
#include "qgis_compat.h"
#include "ui/band_style.h"
#include "ui/editor/variogram_editor.h"
#include "ui/printing/layout.h"

namespace orestat {
namespace {

QPointer<QMenu>& installedMenu() {
  static QPointer<QMenu> menu;
  return menu;
}

QPointer<QDockWidget>& installedPanel() {
  static QPointer<QDockWidget> panel;
  return panel;
}

void showInstallationCheck(QWidget* parent) {
  const InstallationCheck check = checkInstallation();
  auto* box = new QMessageBox(check.passed ? QMessageBox::Information : QMessageBox::Critical,
                              "OreStat", qt(check.text), QMessageBox::Ok, parent);
  box->setObjectName("orestatCheck");
  box->setTextFormat(Qt::PlainText);
  box->setAttribute(Qt::WA_DeleteOnClose);
  box->open();
}

void openEditor(QgisInterface& desktop) {
  const QgsMapLayer* active = desktop.activeLayer();
  VariogramEditor* editor =
      newEditor({{"INPUT", active != nullptr ? active->id() : ""}}, {}, {}, desktop.mainWindow());
  QObject::connect(editor, &QDialog::accepted, editor, [editor, &desktop] {
    QGuiApplication::clipboard()->setText(editor->modelText());
    desktop.messageBar()->pushInfo(
        "OreStat",
        qt(i18n(
            "The model of '%1' was copied. Paste it into a box for a model of that variable.",
            variableNames().at(static_cast<int>(editor->state().source.variable)).toStdString())));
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

/// For as long as `owner` lives, in every raster result that the project has or gains.
void keepBarrenCellsBlank(QObject& owner) {
  const auto watch = [&owner](const QList<QgsMapLayer*>& layers) {
    for (QgsMapLayer* layer : layers) {
      if (!layer->inherits("QgsRasterLayer") || bandsOfResult(*layer).empty()) continue;
      // Whoever set the renderer may still be using it.
      const auto soon = [layer] {
        QTimer::singleShot(0, layer, [layer] { blankBarrenCells(*layer); });
      };
      QObject::connect(layer, &QgsMapLayer::rendererChanged, &owner, soon);
      QObject::connect(layer, &QgsMapLayer::styleChanged, &owner, soon);
      QObject::connect(layer, &QgsMapLayer::dataSourceChanged, &owner, soon);
      QObject::connect(layer->styleManager(), &QgsMapLayerStyleManager::currentStyleChanged, &owner,
                       soon);
      soon();
    }
  };
  watch(QgsProject::instance()->mapLayers().values());
  QObject::connect(QgsProject::instance(), &QgsProject::layersAdded, &owner, watch);
}

void addMenu(const QString& folder, QgisInterface& desktop) {
  QMenu* menu = installedMenu() =
      desktop.pluginMenu()->addMenu(QIcon(folder + "/icons/orestat.svg"), "&OreStat");
  menu->setObjectName("orestatMenu");
  QDockWidget* panel = installedPanel() = newResultsPanel(
      *desktop.mapCanvas(), *desktop.layerTreeView(), desktop.mainWindow(),
      [&desktop](QgsPrintLayout* layout) {
        desktop.openLayoutDesigner(
            QgsProject::instance()->layoutManager()->layoutByName(qt(nameOf(*layout))));
      });
  desktop.addDockWidget(Qt::RightDockWidgetArea, panel);
  panel->hide();
  keepBarrenCellsBlank(*menu);
  menu->addAction(panel->toggleViewAction());
  menu->addAction(qt(i18n("Keep Temporary Results")) + "…", menu,
                  [&desktop] { askToKeepResults(*desktop.mainWindow()); });
  menu->addAction(qt(i18n("Variogram Editor")) + "…", menu, [&desktop] { openEditor(desktop); });
  addSampleDataMenu(*menu, folder, desktop);
  QMenu* workflows = menu->addMenu(qt(i18n("Edit a Copy of a Workflow")));
  for (const QFileInfo& file : BundledModel::filesIn(folder)) {
    workflows->addAction(BundledModel(file, nullptr).displayName(), menu,
                         [file] { editWorkflow(file); });
  }
  menu->addSeparator();
  menu->addAction(qt(i18n("Manual")), menu,
                  [folder] { QDesktopServices::openUrl(manualPage(folder, "index")); });
  menu->addAction(qt(i18n("Check the Installation")), menu,
                  [&desktop] { showInstallationCheck(desktop.mainWindow()); });
}

}  // namespace
}  // namespace orestat

extern "C" {

Q_DECL_EXPORT void orestatAddToDesktop(const char* folder, QObject* host) {
  auto* desktop = qobject_cast<QgisInterface*>(host);
  if (desktop == nullptr) return;
  orestat::registerModelWidget();
  orestat::registerTextWidget();
  if (!orestat::installedMenu()) orestat::addMenu(QString::fromUtf8(folder), *desktop);
}

Q_DECL_EXPORT void orestatRemoveFromDesktop() {
  delete orestat::installedPanel();
  delete orestat::installedMenu();
}
}
