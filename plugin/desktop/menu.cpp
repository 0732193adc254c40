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

/// As scratch layers, so that editing them cannot harm the plugin's own files.
void loadSampleData(const QString& folder) {
  QgsProcessingContext context;
  QgsProcessingFeedback feedback;
  const auto add = [](QgsMapLayer* layer, const std::string& name) {
    if (layer == nullptr) return;
    layer->setName(qt(name));
    layer->setCrs({});
    layer->setCustomProperty("skipMemoryLayersCheck", 1);
    QgsProject::instance()->addMapLayer(layer);
    // The two data sets have their own coordinates, and make no sense on one map.
    QgsProject::instance()->layerTreeRoot()->findLayer(layer)->setItemVisibilityChecked(
        name == "Walker Lake");
  };
  add(QgsVectorLayer(folder + "/data/vein_outline.csv").materialize({}),
      i18n("Synthetic vein: outline on its section"));
  for (const auto& [file, name] : {std::pair("vein_assays", i18n("Synthetic vein: assays")),
                                   std::pair("vein_surveys", i18n("Synthetic vein: surveys")),
                                   std::pair("vein_collars", i18n("Synthetic vein: collars")),
                                   std::pair("walker_lake", std::string("Walker Lake"))}) {
    const QgsProcessingAlgorithm* import =
        QgsApplication::processingRegistry()->algorithmById("orestat:importsamples");
    if (import == nullptr) return;
    const QVariantMap results = import->run(
        {{"INPUT", folder + "/data/" + file + ".csv"}, {"OUTPUT", "memory:"}}, context, &feedback);
    add(context.takeResultLayer(results.value("OUTPUT").toString()), name);
  }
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
