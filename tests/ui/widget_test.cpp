// The dialogs' widgets and the results panel, on QGIS's own canvas, for builds that have no Python.

#include <gmock/gmock.h>
#include <qgsapplication.h>
#include <qgsexpressionbuilderdialog.h>
#include <qgsexpressionbuilderwidget.h>
#include <qgsgui.h>
#include <qgslayertreemodel.h>
#include <qgslayertreeview.h>
#include <qgsmapcanvas.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingfeedback.h>
#include <qgsprocessingguiregistry.h>
#include <qgsprocessingregistry.h>
#include <qgsprocessingwidgetwrapper.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgsrasterrenderer.h>
#include <qgsvectorlayer.h>

#include <QComboBox>
#include <QDir>
#include <QDockWidget>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMainWindow>
#include <QTabWidget>
#include <QTableWidget>
#include <QTemporaryDir>
#include <QTest>
#include <QTimer>
#include <QVBoxLayout>
#include <numeric>
#include <set>

#include "plugin/desktop/model_widget.h"
#include "plugin/desktop/results_panel.h"
#include "plugin/desktop/text_widget.h"
#include "plugin/provider.h"
#include "qgis_compat.h"
#include "ui/editor/variogram_editor.h"

namespace orestat {
namespace {

using Wrapper = QgsAbstractProcessingParameterWidgetWrapper;

bool eventually(const std::function<bool()>& condition) {
  return QTest::qWaitFor(condition, 60000);
}

bool becomesIdle(const QWidget& widget) {
  QTest::qWait(20);
  return eventually([&] { return !widget.property("busy").toBool(); });
}

class Desktop : public testing::Test {
 protected:
  Desktop() {
    context.setProject(project);
    layerTree.setModel(&layerModel);
    window.setCentralWidget(canvas);
    window.resize(1200, 760);
    window.show();
    walker = project->addMapLayer(new QgsVectorLayer(
        run("importsamples", {{"INPUT", bundled("walker_lake")},
                              {"OUTPUT", folder.filePath("walker.gpkg")}})["OUTPUT"]
            .toString(),
        "Walker Lake"));
  }
  void TearDown() override {
    canvas->stopRendering();
    project->clear();
  }

  static QString bundled(const QString& name) {
    return ORESTAT_SOURCE "/plugin/data/" + name + ".csv";
  }
  static const QgsProcessingAlgorithm& algorithm(const QString& name) {
    return *QgsApplication::processingRegistry()->algorithmById("orestat:" + name);
  }
  QVariantMap run(const QString& name, const QVariantMap& parameters) {
    QgsProcessingFeedback feedback;
    return algorithm(name).run(parameters, context, &feedback, nullptr, {}, false);
  }

  /// Makes the named parameters' widgets as Processing's dialog does.
  void openDialog(const QString& name, const QStringList& parameters) {
    QgsProcessingParameterWidgetContext around;
    around.setProject(project);
    around.setMapCanvas(canvas);
    auto* column = new QVBoxLayout(&dialog);
    for (const QString& parameter : parameters) {
      Wrapper* wrapper = QgsGui::processingGuiRegistry()->createParameterWidgetWrapper(
          algorithm(name).parameterDefinition(parameter), ORESTAT_WIDGET_MODE::Standard);
      wrapper->setParent(&dialog);
      wrapper->setWidgetContext(around);
      column->addWidget(wrapper->createWrappedWidget(context));
      wrappers[parameter] = wrapper;
    }
    for (Wrapper* wrapper : std::as_const(wrappers)) wrapper->postInitialize(wrappers.values());
    dialog.show();
  }
  std::string valueOf(const char* parameter) {
    return wrappers[parameter]->parameterValue().toString().toStdString();
  }

  /// Loads a raster of Walker Lake from its file, and shows it in the panel.
  QgsRasterLayer* showResult(const QString& estimator, QVariantMap parameters) {
    parameters.insert({{"INPUT", walker->id()},
                       {"FIELD", "V"},
                       {"CELL_SIZE", 10},
                       {"EXTENT", "0,260,0,300"},
                       {"OUTPUT", folder.filePath("result.tif")}});
    auto* raster = new QgsRasterLayer(run(estimator, parameters)["OUTPUT"].toString(), "result");
    showInPanel(raster);
    return raster;
  }
  void showInPanel(QgsMapLayer* result) {
    project->addMapLayer(result);
    panel = newResultsPanel(*canvas, layerTree, &window);
    window.addDockWidget(Qt::RightDockWidgetArea, panel);
    panel->show();
    canvas->setLayers({result});
    EXPECT_TRUE(becomesIdle(*panel));
    canvas->setExtent(result->extent());
  }
  template <typename Widget>
  Widget* child(const char* name) {
    return window.findChild<Widget*>(name);
  }
  void clickMap(double x, double y) {
    const QgsPointXY pixel = canvas->getCoordinateTransform()->transform(x, y);
    QTest::mouseClick(canvas->viewport(), Qt::LeftButton, {}, pixel.toQPointF().toPoint());
  }

  QTemporaryDir folder;
  QgsProject* project = QgsProject::instance();
  QgsProcessingContext context;
  QgsLayerTreeModel layerModel{project->layerTreeRoot()};
  QgsLayerTreeView layerTree;
  QMainWindow window;
  QgsMapCanvas* canvas = new QgsMapCanvas();
  QgsMapLayer* walker = nullptr;
  QDockWidget* panel = nullptr;
  QWidget dialog;
  QMap<QString, Wrapper*> wrappers;
};

TEST_F(Desktop, TheModelWidgetTakesTheEditorsModel) {
  openDialog("ordinarykriging", {"INPUT", "FIELD", "MODEL"});
  wrappers["INPUT"]->setParameterValue(walker->id(), context);
  wrappers["FIELD"]->setParameterValue("V", context);
  QTest::mouseClick(dialog.findChild<QWidget*>("orestatEditModel"), Qt::LeftButton);
  auto* editor = dynamic_cast<VariogramEditor*>(dialog.findChild<QDialog*>());
  ASSERT_TRUE(editor != nullptr && becomesIdle(*editor));
  EXPECT_THAT(editor->findChild<QLabel*>("status")->text().toStdString(),
              testing::HasSubstr("470 samples"));
  const std::string fitted = editor->modelText().toStdString();
  editor->accept();
  EXPECT_THAT(valueOf("MODEL"), testing::AllOf(fitted, testing::StartsWith("nugget(")));
}

TEST_F(Desktop, AListOffersTheGradesOfTheChosenTable) {
  openDialog("intercepts", {"COLLARS", "ASSAYS", "FIELD"});
  for (const QString table : {"collars", "assays"}) {
    auto* layer = project->addMapLayer(new QgsVectorLayer(bundled("lens_" + table), table));
    wrappers[table.toUpper()]->setParameterValue(layer->id(), context);
  }
  ASSERT_TRUE(eventually([&] { return valueOf("FIELD") == "Zn_pct"; }));
  auto* grades = dialog.findChild<QComboBox*>("orestat_FIELD");
  grades->showPopup();
  grades->view()->setCurrentIndex(grades->model()->index(1, 0));
  QTest::keyClick(grades->view(), Qt::Key_Return);
  EXPECT_EQ(valueOf("FIELD"), "Pb_pct");
}

TEST_F(Desktop, ASectionIsDrawnOnTheMap) {
  canvas->setExtent(QgsRectangle(0, 0, 260, 300));
  openDialog("projecttosection", {"INPUT", "PLANE"});
  QTest::mouseClick(dialog.findChild<QWidget*>("orestatDrawSection"), Qt::LeftButton);
  clickMap(50, 100);
  clickMap(200, 100);
  const QStringList plane = qt(valueOf("PLANE")).split(',');
  ASSERT_EQ(plane.size(), 5);
  EXPECT_NEAR(plane[1].toDouble(), 100, canvas->mapUnitsPerPixel());
  EXPECT_EQ(plane[3].toDouble(), 90);
  EXPECT_EQ(plane[4].toDouble(), 180);
}

TEST_F(Desktop, TheExpressionBuilderListsTheModelsVariables) {
  const QVariantMap made = run("estimateresource", {{"INPUT", walker->id()},
                                                    {"FIELD", "V"},
                                                    {"CELL_SIZE", 50},
                                                    {"REALISATIONS", 2},
                                                    {"OUTPUT_DEPOSIT", folder.filePath("d.gpkg")}});
  openDialog("statement", {"DEPOSIT", "VALUE", "CONDITION"});
  wrappers["DEPOSIT"]->setParameterValue(made["OUTPUT_DEPOSIT"], context);
  QStringList listed;
  QTimer::singleShot(0, [&] {
    auto* builder = qobject_cast<QgsExpressionBuilderDialog*>(QApplication::activeModalWidget());
    listed = builder->expressionBuilder()->layer()->fields().names();
    builder->setExpressionText("\"V\" < 900");
    static_cast<QDialog*>(builder)->accept();
  });
  QTest::mouseClick(dialog.findChild<QWidget*>("orestatBuild_CONDITION"), Qt::LeftButton);
  EXPECT_EQ(listed.mid(0, 3), QStringList({"V", "thickness", "density"}));
  EXPECT_EQ(valueOf("CONDITION"), "\"V\" < 900");
}

TEST_F(Desktop, AMovedDepositModelShowsTheSamplesOfABlock) {
  run("estimateresource", {{"INPUT", walker->id()},
                           {"FIELD", "V"},
                           {"CELL_SIZE", 20},
                           {"REALISATIONS", 2},
                           {"OUTPUT_DEPOSIT", folder.filePath("d.gpkg")}});
  project->removeMapLayer(walker);
  ASSERT_TRUE(QFile::rename(folder.filePath("d.gpkg"), folder.filePath("moved.gpkg")));
  auto* blocks = new QgsVectorLayer(folder.filePath("moved.gpkg"), "moved");
  showInPanel(blocks);
  child<QTabWidget>("resultTabs")->setCurrentIndex(1);
  clickMap(110, 150);
  ASSERT_TRUE(becomesIdle(*panel));
  QgsFeature block;
  ASSERT_TRUE(blocks->getFeatures("xc = 110 AND yc = 150").nextFeature(block));
  EXPECT_FLOAT_EQ(child<QWidget>("blockSummary")->property("estimate").toFloat(),
                  block.attribute("kriged").toFloat());
}

TEST_F(Desktop, AMovedResultFindsItsSamples) {
  ASSERT_TRUE(QDir(folder.path()).mkpath("old/data") && QDir(folder.path()).mkpath("old/results"));
  const QString samples = folder.filePath("old/data/holes.gpkg");
  run("importsamples", {{"INPUT", bundled("walker_lake")}, {"OUTPUT", samples}});
  run("idw",
      {{"INPUT", samples}, {"FIELD", "V"}, {"OUTPUT", folder.filePath("old/results/v.tif")}});
  context.temporaryLayerStore()->removeAllMapLayers();
  ASSERT_TRUE(QDir(folder.path()).rename("old", "new"));
  showInPanel(new QgsRasterLayer(folder.filePath("new/results/v.tif"), "moved"));
  child<QTabWidget>("resultTabs")->setCurrentIndex(1);
  clickMap(112, 152);
  ASSERT_TRUE(becomesIdle(*panel));
  EXPECT_THAT(child<QLabel>("blockSummary")->text().toStdString(),
              testing::HasSubstr("as the layer holds"));
}

TEST_F(Desktop, ThePanelCountsOneGroupDomainClassAndRealisation) {
  constexpr int kRealisations = 20;
  auto* holes = project->addMapLayer(
      new QgsVectorLayer("Point?field=Cu_pct:double&field=seam:string", "holes", "memory"));
  auto* sides =
      project->addMapLayer(new QgsVectorLayer("Polygon?field=side:string", "sides", "memory"));
  const auto add = [](QgsMapLayer* layer, const QgsGeometry& geometry, const QVariantList& cells) {
    QgsFeature feature;
    feature.setGeometry(geometry);
    feature.setAttributes(cells.toVector());
    static_cast<QgsVectorLayer*>(layer)->dataProvider()->addFeature(feature);
  };
  for (int i = 0; i < 200; ++i) {
    add(holes, QgsGeometry::fromPointXY({5.0 + 10 * (i % 10), 5.0 + i % 100 - i % 10}),
        {1 + (i * i % 17) / 10.0, i < 100 ? "O'Hara" : "<b>lower"});
  }
  add(sides, QgsGeometry::fromRect(QgsRectangle(0, 0, 30, 100)), {"west"});
  add(sides, QgsGeometry::fromRect(QgsRectangle(30, 0, 100, 100)), {"east"});
  run("estimateresource", {{"INPUT", holes->id()},
                           {"FIELD", "Cu_pct"},
                           {"GROUP_FIELD", "seam"},
                           {"BOUNDARY", sides->id()},
                           {"DOMAIN_FIELD", "side"},
                           {"THICKNESS", 2},
                           {"DENSITY", 3},
                           {"CELL_SIZE", 10},
                           {"CUTOFFS", "0"},
                           {"PRODUCTION", 40000},
                           {"REALISATIONS", kRealisations},
                           {"OUTPUT_DEPOSIT", folder.filePath("d.gpkg")}});
  showInPanel(new QgsVectorLayer(folder.filePath("d.gpkg"), "deposit"));
  const auto figure = [&](const char* name) {
    EXPECT_TRUE(becomesIdle(*panel));
    return child<QLabel>(name)->toolTip().remove(',').toDouble();
  };
  const auto choose = [&](const char* name, const QString& text) {
    auto* box = child<QComboBox>(name);
    box->setCurrentIndex(box->findText(text));
    emit box->activated(box->currentIndex());
  };
  EXPECT_NEAR(figure("tonnes"), 2 * 100 * 100 * 2 * 3, 0.1);
  choose("groupFilter", "O'Hara");
  choose("domainFilter", "west");
  EXPECT_NEAR(figure("tonnes"), 30 * 100 * 2 * 3, 0.1);

  // Classes by production come from all the realisations, and each of them keeps those classes.
  choose("classFilter", "Measured and indicated");
  ASSERT_TRUE(becomesIdle(*panel));
  child<QLineEdit>("cutoffText")->selectAll();
  QTest::keyClicks(child<QLineEdit>("cutoffText"), "1,73");
  QTest::keyClick(child<QLineEdit>("cutoffText"), Qt::Key_Return);
  const double metal = figure("metal");
  EXPECT_EQ(child<QLabel>("cutoff")->property("exact").toDouble(), 1.73);
  std::set<double> metals;
  for (int number = 1; number <= kRealisations; ++number) {
    choose("realisationFilter", "Realisation " + QString::number(number));
    metals.insert(figure("metal"));
  }
  EXPECT_EQ(metals.size(), kRealisations);
  EXPECT_NEAR(std::accumulate(metals.begin(), metals.end(), 0.0) / kRealisations, metal, 1e-4);
}

TEST_F(Desktop, AResourceOfTheLastReleaseShowsItsOwnCurve) {
  showInPanel(new QgsRasterLayer(ORESTAT_SOURCE "/tests/data/released/1.1.0/resource.tif", "old"));
  EXPECT_THAT(child<QLabel>("tonnageSource")->text().toStdString(),
              testing::HasSubstr("100 realisations, as in the resource table"));
  QTest::keyClick(child<QWidget>("cutoffSlider"), Qt::Key_Home);
  EXPECT_NEAR(child<QLabel>("tonnes")->toolTip().remove(',').toDouble(), 2338876, 1);
}

TEST_F(Desktop, TheSliderShowsTheResourceTablesTonnes) {
  showResult("estimateresource", {{"CUTOFFS", "300"},
                                  {"GRADE_UNIT", 2},
                                  {"REALISATIONS", 20},
                                  {"OUTPUT_TABLE", folder.filePath("table.gpkg")}});
  QgsFeature row;
  ASSERT_TRUE(
      QgsVectorLayer(folder.filePath("table.gpkg")).getFeatures("cutoff = 300").nextFeature(row));
  const auto cutoff = [&] { return child<QLabel>("cutoff")->property("exact").toDouble(); };
  for (int step = 0; step < 1000 && cutoff() < 300; ++step)
    QTest::keyClick(child<QWidget>("cutoffSlider"), Qt::Key_Right);
  EXPECT_EQ(cutoff(), 300);
  EXPECT_NEAR(child<QLabel>("tonnes")->toolTip().remove(',').toDouble(),
              row.attribute("tonnes").toDouble(), 0.01);
  EXPECT_FALSE(window.grab().isNull());
}

TEST_F(Desktop, ThePanelShowsABandAndTheSamplesOfABlock) {
  QgsRasterLayer* raster = showResult("ordinarykriging", {});
  child<QListWidget>("bands")->setCurrentRow(1);
  EXPECT_EQ(raster->renderer()->usesBands(), QList<int>{2});

  child<QTabWidget>("resultTabs")->setCurrentIndex(1);
  clickMap(105, 155);
  ASSERT_TRUE(becomesIdle(*panel));
  EXPECT_FLOAT_EQ(child<QWidget>("blockSummary")->property("estimate").toFloat(),
                  raster->dataProvider()->sample({105, 155}, 1));
  const auto* samples = child<QTableWidget>("blockSamples");
  double weight = 0;
  for (int row = 0; row < samples->rowCount(); ++row)
    weight += samples->item(row, 3)->text().toDouble();
  EXPECT_NEAR(weight, 1, 0.01);  // they are shown rounded
  EXPECT_FALSE(window.grab().isNull());
}

}  // namespace
}  // namespace orestat

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const QTemporaryDir profile;
  const QgsApplication application(argc, argv, true, profile.path());
  QgsApplication::initQgis();
  orestat::addProvider(ORESTAT_SOURCE "/plugin");
  orestat::registerModelWidget();
  orestat::registerTextWidget();
  const int failures = RUN_ALL_TESTS();
  QgsApplication::exitQgis();
  return failures;
}
