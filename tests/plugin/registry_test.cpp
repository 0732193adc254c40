// Every algorithm through the Processing registry, for builds of QGIS that have no Python.

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <qgsapplication.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingfeedback.h>
#include <qgsprocessingprovider.h>
#include <qgsprocessingregistry.h>
#include <qgsvectorlayer.h>

#include <QFileInfo>
#include <QRegularExpression>
#include <QTemporaryDir>
#include <numeric>
#include <set>

#include "io/rasters/raster.h"
#include "plugin/provider.h"
#include "processing/framework/qgis_algorithm.h"
#include "processing/inputs/study.h"

namespace orestat {
namespace {

class Registry : public testing::Test {
 protected:
  static QString bundled(const char* name) {
    return QStringLiteral(ORESTAT_SOURCE "/plugin/data/%1.csv").arg(name);
  }

  /// Writes every output that the algorithm has, reports included.
  QVariantMap run(const QString& name, QVariantMap parameters) {
    const QgsProcessingAlgorithm* algorithm =
        QgsApplication::processingRegistry()->algorithmById("orestat:" + name);
    for (const QgsProcessingParameterDefinition* output :
         algorithm->destinationParameterDefinitions()) {
      if (!parameters.contains(output->name())) parameters[output->name()] = "TEMPORARY_OUTPUT";
    }
    ran.insert(name);
    QgsProcessingFeedback feedback;
    try {
      return algorithm->run(parameters, context, &feedback, nullptr, {}, false);
    } catch (const QgsProcessingException& failure) {
      throw Error((name + ": " + failure.what()).toStdString());
    }
  }

  QVariantMap onWalker(const QString& name, const QVariantMap& more = {}) {
    QVariantMap parameters{{"INPUT", walker},
                           {"FIELD", "V"},
                           {"EXTENT", "0.5,260.5,0.5,300.5"},
                           {"CELL_SIZE", 10},
                           {"CUTOFFS", "300"}};
    for (const QString& key : more.keys()) parameters[key] = more[key];
    return run(name, parameters);
  }

  double firstValue(const QVariant& layer, const char* field) {
    QgsFeature feature;
    static_cast<QgsVectorLayer*>(QgsProcessingUtils::mapLayerFromString(layer.toString(), context))
        ->getFeatures()
        .nextFeature(feature);
    return feature.attribute(field).toDouble();
  }

  static double meanOf(const QVariant& path) {
    const std::vector<double> values =
        Raster(path.toString().toStdString(), "", {}).readRows(0, 0, 30);
    return std::accumulate(values.begin(), values.end(), 0.0) / real(values.size());
  }

  void checkEstimators();
  void checkSamples();
  void checkResources();

  QgsProcessingContext context;
  std::set<QString> ran;
  QVariant walker = run("importsamples", {{"INPUT", bundled("walker_lake")}})["OUTPUT"];
  QString model = "nugget(22000) + spherical(70000, 35)";
};

// Walker Lake's true mean is 278, and its samples' 435.30; 40.13% of its blocks are above 300.
void Registry::checkEstimators() {
  for (const char* name : {"ordinarykriging", "simplekriging", "universalkriging", "cokriging",
                           "lognormalkriging", "indicatorkriging", "disjunctivekriging", "simulate",
                           "idw", "weightedmedian", "nearestneighbour", "estimateresource"}) {
    EXPECT_NEAR(meanOf(onWalker(name, {{"SECONDARY_FIELDS", "U"}, {"SHIFT", 500}})["OUTPUT"]), 285,
                25)
        << name;
  }
  EXPECT_EQ(firstValue(onWalker("variogram", {{"LAG", 10}})["OUTPUT"], "pairs"),
            565);  // as in gstat
  EXPECT_EQ(
      onWalker("ordinarykriging", {{"MODEL", onWalker("fitvariogram")["OUTPUT"]}})["MODEL_USED"],
      onWalker("fitvariogram")["MODEL"]);
  EXPECT_TRUE(onWalker("compareestimators")["BEST"].toString().contains(
      QRegularExpression("kriging|simulate")));
  EXPECT_GE(onWalker("neighbourhoodanalysis")["MAX_SAMPLES"].toInt(), 8);
}

void Registry::checkSamples() {
  EXPECT_NEAR(onWalker("statistics")["MEAN"].toDouble(), 435.30, 0.01);
  EXPECT_NEAR(onWalker("decluster")["MEAN"].toDouble(), 290, 30);
  EXPECT_EQ(onWalker("capoutliers", {{"METHOD", 1}, {"PERCENTILE", 90}})["OUTLIERS"].toInt(), 47);
  const QVariantMap scores = onWalker("transform", {{"METHOD", 4}});
  const QVariantMap back = run("backtransform", {{"TRANSFORM_FILE", scores["OUTPUT_TRANSFORM"]},
                                                 {"INPUT", scores["OUTPUT"]},
                                                 {"FIELD", "transformed"}});
  EXPECT_NEAR(
      onWalker("statistics", {{"INPUT", back["OUTPUT"]}, {"FIELD", "back_transformed"}})["MEAN"]
          .toDouble(),
      435.30, 0.01);

  const QVariantMap holes{{"COLLARS", bundled("vein_collars")},
                          {"SURVEYS", bundled("vein_surveys")},
                          {"ASSAYS", bundled("vein_assays")},
                          {"FIELD", "Au"},
                          {"CUTOFF", 0.5},
                          {"DIP", 70},
                          {"DIP_DIRECTION", 130}};
  EXPECT_EQ(run("composite", holes)["PROBLEMS"].toInt(), 0);
  const QVariant plane = run("projecttosection", {{"INPUT", run("intercepts", holes)["OUTPUT"]},
                                                  {"OUTPUT_MESH", {}},
                                                  {"OUTPUT_WIREFRAME", {}},
                                                  {"OUTPUT_ROOF", {}},
                                                  {"OUTPUT_FLOOR", {}}})["PLANE"];
  EXPECT_NEAR(plane.toString().split(',')[3].toDouble(), 70, 0.1);
}

void Registry::checkResources() {
  const QVariant outline = run("outline", {{"INPUT", walker}})["OUTPUT"];
  const QVariant blocks = run("blockgrid", {{"BOUNDARY", outline}})["OUTPUT"];
  const QVariant graded = onWalker("ordinarykriging", {{"TARGETS", blocks}})["OUTPUT_VECTOR"];
  EXPECT_NEAR(
      firstValue(run("gradetonnage", {{"INPUT_BLOCKS", graded}, {"CUTOFFS", "-999"}})["OUTPUT"],
                 "tonnes"),
      firstValue(outline, "area"), 1e-3);
  const QVariant deposit = onWalker("estimateresource", {{"REALISATIONS", 8}})["OUTPUT_DEPOSIT"];
  const QVariantMap all{{"DEPOSIT", deposit}, {"VALUE", "1"}, {"CONDITION", "xc < 130.5"}};
  EXPECT_NEAR(firstValue(run("statement", all)["OUTPUT_TABLE"], "value"), 130 * 300, 1e-6);
  EXPECT_GT(QFileInfo(run("printsection", all)["OUTPUT"].toString()).size(), 10000);
  EXPECT_NEAR(firstValue(run("mineableshapes", all)["OUTPUT"], "value"), 130 * 300, 1e-6);
  EXPECT_EQ(firstValue(run("infillholes", {{"DEPOSIT", deposit}, {"COUNT", 3}})["OUTPUT"], "rank"),
            1);
  const QVariantMap twice{{"DEPOSIT", deposit}, {"PREVIOUS", deposit}, {"VALUE", "1"}};
  EXPECT_NEAR(firstValue(run("reconcile", twice)["OUTPUT_TABLE"], "tonnes"), 260 * 300, 1e-6);
  // The richest tenth of the samples is clustered, and so holds less than a tenth of the ground.
  const QVariant flagged = onWalker("capoutliers", {{"METHOD", 1}, {"PERCENTILE", 90}})["OUTPUT"];
  const QVariantMap rocks = run(
      "rockmap",
      {{"INPUT", flagged}, {"ROCK_FIELD", "outlier"}, {"BOUNDARY", outline}, {"REALISATIONS", 8}});
  EXPECT_NEAR(firstValue(rocks["OUTPUT_VECTOR"], "area") / firstValue(outline, "area"), 0.95, 0.05);
  const QVariant gappy = onWalker("ordinarykriging", {{"SEARCH_RADIUS", 10}})["OUTPUT"];
  EXPECT_GT(run("extrapolateedges", {{"INPUT", gappy}, {"BOUNDARY", outline}})["FILLED"].toInt(),
            0);
  const QVariant panels = onWalker("ordinarykriging")["OUTPUT"];
  EXPECT_NEAR(onWalker("classify",
                       {{"INPUT_RASTER", panels}, {"CLASS_SPACINGS", "0,0,99"}})["INFERRED_AREA"]
                  .toDouble(),
              260 * 300, 1e-6);
  EXPECT_NEAR(onWalker("swath", {{"INPUT_RASTER", panels}})["BIAS"].toDouble(), 0, 0.06);
  EXPECT_NEAR(meanOf(onWalker("uniformconditioning",
                              {{"INPUT_RASTER", panels}, {"UNIT_SIZE", 2}})["OUTPUT"]),
              meanOf(panels), 1e-3);
  EXPECT_NEAR(firstValue(onWalker("changeofsupport")["OUTPUT"], "tonnes"), 0.4013, 0.03);
  const QVariantMap spacing =
      run("drillspacing", {{"MODEL", "spherical(1, 1)"}, {"MEAN", 1}, {"SPACINGS", "0.5"}});
  EXPECT_NEAR(firstValue(spacing["OUTPUT"], "extension_variance"), 0.1881, 1e-4);
}

TEST_F(Registry, EveryAlgorithmGivesASoundAnswer) {
  checkEstimators();
  checkSamples();
  checkResources();
  for (const QgsProcessingAlgorithm* algorithm :
       QgsApplication::processingRegistry()->providerById("orestat")->algorithms()) {
    EXPECT_TRUE(ran.contains(algorithm->name()) || algorithm->groupId() == "workflows")
        << algorithm->name().toStdString();
  }
}

TEST_F(Registry, ABlockEqualsGstats) {
  const Raster raster(onWalker("ordinarykriging", {{"MODEL", model}, {"MAX_SAMPLES", 0}})["OUTPUT"]
                          .toString()
                          .toStdString(),
                      "", {});
  EXPECT_NEAR(raster.valueAt({105.5, 105.5}), 425.522177659, 1e-4);
  EXPECT_NEAR(raster.readRows(1, 19, 1)[10], 8924.49008955, 1e-2);
}

TEST_F(Registry, AWorkflowRunsAndAMistakeIsRefused) {
  EXPECT_NEAR(firstValue(onWalker("fitkrigecount")["count:Table"], "tonnes"), 0.4013 * 78000, 2500);
  EXPECT_THROW(onWalker("ordinarykriging", {{"MODEL", "nugget("}}), Error);
}

/// What a Study makes of a few rows: x, seam, grade, a second grade and thickness.
class StudyOfRows : public testing::Test {
 protected:
  void read(const std::vector<QVariantList>& rows, QVariantMap parameters) {
    QgsVectorLayer layer("Point?field=seam:string&field=zn:double&field=pb:double&field=t:double",
                         "rows", "memory");
    for (const QVariantList& row : rows) {
      QgsFeature feature(layer.fields());
      feature.setGeometry(QgsGeometry::fromPointXY({row[0].toDouble(), 1}));
      for (int i = 1; i < row.size(); ++i) feature.setAttribute(i - 1, row[i]);
      layer.dataProvider()->addFeature(feature);
    }
    const auto keep = [](orestat::Run& run) {
      const Study study(run);
      seen = {valuesOf(study.samples), study.valuesOf("pb"), study.groups, study.groupOf,
              study.fields[0]};
    };
    const std::unique_ptr<QgsProcessingAlgorithm> algorithm(newQgisAlgorithm(
        {"study",
         Group::kSamples,
         Tr("study"),
         Tr("study"),
         Tr("study"),
         Parameters{kInput, kField.optional(), kThicknessField, kGroupField} + sampleRules(),
         {},
         keep},
        "", QgsApplication::processingRegistry()->providerById("orestat")));
    parameters["INPUT"] = QVariant::fromValue(&layer);
    QgsProcessingContext context;
    QgsProcessingFeedback feedback;
    std::unique_ptr<QgsProcessingAlgorithm>(algorithm->create())
        ->run(parameters, context, &feedback, nullptr, {}, false);
  }

  struct Seen {
    std::vector<double> grades;
    std::vector<double> lead;
    std::vector<std::string> groups;
    std::vector<int> groupOf;
    std::string field;
  };
  static inline Seen seen;
  const std::vector<QVariantList> twinned{{20, "upper", 5, QVariant(), 1},
                                          {10, "upper", 8, 1, 3},
                                          {10, "lower", 4, 9, 1},
                                          {30, "lower", QVariant(), 7, 1}};
};

using testing::ElementsAre;
using testing::IsNan;

TEST_F(StudyOfRows, AveragesAFurtherFieldByThickness) {
  read(twinned, {{"FIELD", "zn"}, {"THICKNESS_FIELD", "t"}});
  // The last hole has a thickness and no zinc, so it is kept with a grade from the others. By
  // thickness over squared distance that is (28 / 4 + 5) / (4 / 4 + 1); the rows are in degrees,
  // so their distances on the ground are not quite as 2 to 1.
  EXPECT_THAT(seen.grades, ElementsAre(7, 5, testing::DoubleNear(6, 0.01)));
  EXPECT_THAT(seen.lead, ElementsAre(3, IsNan(), 7));
}

TEST_F(StudyOfRows, TakesAFurtherFieldFromTheRowThatIsKept) {
  read(twinned, {{"FIELD", "zn"}, {"DUPLICATES", static_cast<int>(Duplicates::kKeepHighest)}});
  EXPECT_THAT(seen.lead, ElementsAre(1, IsNan()));
}

TEST_F(StudyOfRows, KeepsGroupsAtOneLocationApart) {
  read(twinned, {{"FIELD", "zn"}, {"GROUP_FIELD", "seam"}});
  EXPECT_THAT(seen.groups, ElementsAre("lower", "upper"));
  EXPECT_THAT(seen.groupOf, ElementsAre(0, 1, 1));
  EXPECT_THAT(seen.grades, ElementsAre(4, 8, 5));
  EXPECT_THAT(seen.lead, ElementsAre(9, 1, IsNan()));
}

TEST_F(StudyOfRows, NeedsOnlyAThickness) {
  read(twinned, {{"THICKNESS_FIELD", "t"}});
  EXPECT_EQ(seen.field, "t");
  EXPECT_THAT(seen.grades, ElementsAre(0, 0, 0));
  EXPECT_THROW(read(twinned, {}), QgsProcessingException);
}

TEST_F(StudyOfRows, NamesTheRowOfABlankGroup) {
  try {
    read({{10, "upper", 1, 1, 1}, {20, " ", 1, 1, 1}}, {{"FIELD", "zn"}, {"GROUP_FIELD", "seam"}});
    FAIL();
  } catch (const QgsProcessingException& failure) {
    EXPECT_THAT(failure.what().toStdString(), testing::HasSubstr("feature 2"));
  }
}

}  // namespace
}  // namespace orestat

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const QTemporaryDir profile;
  const QgsApplication application(argc, argv, true, profile.path());
  QgsApplication::initQgis();
  orestat::addProvider(ORESTAT_SOURCE "/plugin");
  const int failures = RUN_ALL_TESTS();
  QgsApplication::exitQgis();
  return failures;
}
