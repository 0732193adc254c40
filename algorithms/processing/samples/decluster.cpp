
#include "geostat/fitting/auto_fit.h"
#include "geostat/fitting/implied_model.h"
#include "geostat/samples/declustering.h"
#include "geostat/samples/distribution.h"
#include "processing/catalogue.h"
#include "processing/estimation/estimation.h"
#include "ui/axis.h"
#include "ui/report/report.h"

namespace orestat {
namespace {

enum class Method { kPolygonal, kCell, kClusterWeight };

constexpr auto kMethod =
    P{P::kChoice, "METHOD", Tr("Method"),
      Tr("Polygons weigh each sample by the area nearest to it. Cells need no boundary.")}
        .among(Tr("Polygonal|Cell|Cluster weight"));
constexpr auto kArea =
    kBoundary.explained(Tr("The area that the samples stand for. Empty: the drilled ground."));
constexpr auto kDeclusteringCell =
    kCellSize.advanced().explained(Tr("For the cell method. Empty: found by a sweep of sizes."));
constexpr auto kOutput = P{P::kLayerOut, "OUTPUT", Tr("Declustered samples"),
                           Tr("The samples with a weight whose mean is 1.")}
                             .optional();
constexpr Result kMean{"MEAN", Tr("Declustered mean")};

std::vector<double> byCells(Run& run, const Samples& samples, Report& report, Monitor& monitor) {
  if (run.has(kDeclusteringCell))
    return cellWeights(samples, run.number(kDeclusteringCell), monitor);
  const CellSweep sweep = sweepCellSizes(samples, monitor);
  run.info(i18n("Cell size: %1.", sweep.chosen));
  report.chart({i18n("Cell size"),
                i18n("Declustered mean"),
                {{Series::kLineAndDots, zip(sweep.sizes, sweep.means)}}},
               i18n("The size that moves the mean farthest from the clusters' grade, %1, is used.",
                    sweep.chosen));
  return cellWeights(samples, sweep.chosen, monitor);
}

std::vector<double> weigh(Run& run, const Study& study, Report& report) {
  const Samples& samples = study.samples;
  Stage stage(run, Study::kProgress, 0.8);
  const auto method = run.choice<Method>(kMethod);
  if (method == Method::kCell) return byCells(run, samples, report, stage);
  const Polygon area = study.domains.bounded() ? study.domains.whole() : outlineOf(samples, run);
  if (method == Method::kPolygonal) return polygonalWeights(samples, area, stage);
  const bool fits = !run.has(kClusterRadius) && samples.size() >= kFewestToFit;
  const double radius =
      run.has(kClusterRadius)
          ? run.number(kClusterRadius)
          : clusterRadiusFor(samples,
                             fits ? effectiveRange(fitAutomatically(samples, {}, stage).model) : 0);
  run.info(i18n("Cluster weights: radius %1, in an area of %2.", radius, area.area()));
  return clusterWeights(samples, radius, area.area(), stage);
}

void decluster(Run& run) {
  const Study study(run);
  const std::string title = i18n("%1 (declustered)", study.subject);
  Report report(title);
  report.heading(i18n("Weights"));
  const std::vector<double> weights = weigh(run, study, report);
  const double mean = Distribution(withWeights(study.samples, weights)).mean();
  const std::string outcome =
      i18n("Declustering moves the mean of %1 from %2 to %3.", study.fields[0],
           groupedNumber(Distribution(valuesOf(study.samples)).mean()), groupedNumber(mean));
  run.info(outcome);
  run.set(kMean, mean);

  // Rows at one location share its weight.
  double rows = 0;
  for (const Sample& sample : study.samples) rows += sample.rows;
  study.writeSamples(kOutput, {{"weight"}}, {title, "weight"},
                     [&](const Sample& sample, double) -> std::vector<Cell> {
                       return {weights[&sample - study.samples.data()] / sample.rows * rows /
                               real(weights.size())};
                     });
  if (!run.wants(kOutputReport)) return;
  report.summarise(outcome);
  report.chart(
      {study.fields[0],
       i18n("Weight"),
       {{Series::kDots, zip(valuesOf(study.samples), weights)}},
       kFromZeroY},
      i18n("Low weights on high grades show that the rich ground was drilled more closely."));
  Map map(boundsOf(study.samples));
  for (std::size_t i = 0; i < weights.size(); ++i) map.paint(study.samples[i].at, weights[i]);
  map.unit = study.unit();
  report.map(map.svg(i18n("Weight"), Ramp::kGrade), i18n("The weight of each sample."));
  run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm declusterAlgorithm() {
  return {"decluster",
          Group::kSamples,
          Tr("Decluster"),
          Tr("declustering,weights,clustered,mean,Voronoi"),
          Tr("Infill holes go where the ore is rich, so the plain mean of the samples is too high. "
             "This gives "
             "each sample a weight for the ground that it stands for, and the mean with those "
             "weights.\n"
             "Other algorithms take the weight as WEIGHT_FIELD."),
          Parameters{kInput, kField, kMethod, kArea, kDeclusteringCell, kClusterRadius} +
              sampleRules() + Parameters{kOutput, kOutputReport},
          {kMean, kSamplesUsed, kSamplesSkipped},
          decluster};
}

}  // namespace orestat
