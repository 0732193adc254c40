// The plugin's menu, which the Python loader adds in the desktop only.

#include <qgisinterface.h>
#include <qgsapplication.h>
#include <qgslayertree.h>
#include <qgsmessagebar.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingfeedback.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgspythonrunner.h>
#include <qgsvectorlayer.h>

#include <QClipboard>
#include <QDir>
#include <QMenu>

#include "plugin/bundled_model.h"
#include "plugin/desktop/editor_launcher.h"
#include "plugin/desktop/model_widget.h"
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

/// As a scratch layer, so that editing it cannot harm the plugin's own files.
void addSampleLayer(QgsMapLayer* layer, const std::string& name) {
  if (layer == nullptr) return;
  layer->setName(qt(name));
  layer->setCrs({});
  layer->setCustomProperty("skipMemoryLayersCheck", 1);
  QgsProject::instance()->addMapLayer(layer);
  // The data sets have their own coordinates, and make no sense on one map.
  QgsProject::instance()->layerTreeRoot()->findLayer(layer)->setItemVisibilityChecked(
      name == "Walker Lake");
}

/// Each table is a file's stem and a layer's name.
void importSampleTables(const QString& folder,
                        const std::vector<std::pair<const char*, std::string>>& tables) {
  QgsProcessingContext context;
  QgsProcessingFeedback feedback;
  const QgsProcessingAlgorithm* import =
      QgsApplication::processingRegistry()->algorithmById("orestat:importsamples");
  if (import == nullptr) return;
  for (const auto& [file, name] : tables) {
    const QVariantMap results = import->run(
        {{"INPUT", folder + "/data/" + file + ".csv"}, {"OUTPUT", "memory:"}}, context, &feedback);
    addSampleLayer(context.takeResultLayer(results.value("OUTPUT").toString()), name);
  }
}

void loadSampleData(const QString& folder) {
  addSampleLayer(QgsVectorLayer(folder + "/data/vein_outline.csv").materialize({}),
                 i18n("Synthetic vein: outline on its section"));
  importSampleTables(folder, {{"vein_assays", i18n("Synthetic vein: assays")},
                              {"vein_surveys", i18n("Synthetic vein: surveys")},
                              {"vein_collars", i18n("Synthetic vein: collars")},
                              {"walker_lake", "Walker Lake"}});
}

void loadSampleLens(const QString& folder) {
  importSampleTables(folder, {{"lens_lithology", i18n("Synthetic lens: lithology")},
                              {"lens_assays", i18n("Synthetic lens: assays")},
                              {"lens_surveys", i18n("Synthetic lens: surveys")},
                              {"lens_collars", i18n("Synthetic lens: collars")}});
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
  menu->addAction(qt(i18n("Load Sample Data")), menu, [folder] { loadSampleData(folder); });
  menu->addAction(qt(i18n("Load the Zinc-Lead Sample")), menu,
                  [folder] { loadSampleLens(folder); });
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
