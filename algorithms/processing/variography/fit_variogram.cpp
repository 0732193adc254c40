#include "geostat/fitting/coregionalisation.h"
#include "geostat/fitting/high_sill.h"
#include "geostat/samples/distribution.h"
#include "geostat/variogram/model_text.h"
#include "processing/catalogue.h"
#include "processing/variography/variography.h"
#include "ui/axis.h"
#include "ui/report/variogram_section.h"

namespace orestat {
namespace {

constexpr auto kStructures = P{P::kText, "STRUCTURES", Tr("Structures"),
                               Tr("Exactly these, such as nugget + spherical + spherical. Empty: "
                                  "chosen by cross-validation.")}
                                 .optional();
constexpr auto kMethod =
    P{P::kChoice, "METHOD", Tr("Method"),
      Tr("Least absolute deviation, a linear programme, is less moved by a stray lag.")}
        .among(Tr("Weighted least squares|Least absolute deviation"))
        .advanced();
constexpr auto kFitLags = P{P::kInteger, "FIT_LAGS", Tr("Lags that count"),
                            Tr("Only this many, from the first, are fitted. 0 means all.")}
                              .byDefault(0)
                              .atLeast(0)
                              .advanced();
constexpr auto kLagWeights = P{P::kNumbers, "LAG_WEIGHTS", Tr("Lag weights"),
                               Tr("One for each lag from the first; later lags do not count. "
                                  "Empty: pairs over distance squared.")}
                                 .atLeast(0)
                                 .optional()
                                 .advanced();
constexpr auto kOutput =
    P{P::kFileOut, "OUTPUT", Tr("Model file"), Tr("Any MODEL parameter takes its path.")}
        .of("Variogram models (*.txt *.vgm)")
        .optional();
constexpr Result kFitted{"MODEL", Tr("Model"), true};

std::vector<Shape> shapesIn(std::string text) {
  std::ranges::replace_if(
      text, [](char letter) { return letter == '+' || letter == ',' || letter == ';'; }, ' ');
  std::vector<Shape> shapes;
  for (const std::string& name : split(text, ' ')) {
    if (!trimmed(name).empty()) shapes.push_back(parseShape(name));
  }
  return shapes;
}

void addCharts(Report& report, const Variography& variography, const AutoFit& fit,
               Monitor& monitor) {
  const std::size_t count = variography.study.fields.size();
  report.heading(i18n("Variogram"));
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = a; b < count; ++b) {
      const ExperimentalVariogram lags =
          count == 1 ? fit.variogram : variography.measure(a, b, monitor);
      report.chart(variogramChart(lags, &fit.model, a, b),
                   i18n("%1. Larger dots hold more pairs.", variography.nameOf(a, b)));
    }
  }
  if (fit.byLikelihood) explainDeclusteredSill(report);
  report.heading(i18n("Models tried"));
  report.paragraph(
      i18n("A small difference in error is chance, so the model with the least is not always the "
           "one chosen."));
  TextTable tried{{i18n("Model"), i18n("Cross-validation RMSE")}};
  for (const FitCandidate& candidate : fit.candidates)
    tried.rows.push_back({printModel(candidate.model), groupedNumber(candidate.rmse, 5)});
  report.table(tried);
}

void fitToSamples(Run& run) {
  Variography variography(run);
  const AutoFitOptions options{variography.lags,
                               shapesIn(run.text(kStructures)),
                               {run.count(kFitLags), run.numbers(kLagWeights)},
                               run.choice<FitMethod>(kMethod)};
  Stage fitting(run, Study::kProgress, 0.8);
  AutoFit fit = fitAutomatically(ofVariable(variography.samples, 0), options, fitting);
  const std::string warning = highSillWarning(
      fit.model, Distribution(valuesOf(ofVariable(variography.samples, 0))).variance());
  if (!variography.lags.azimuths.empty() && !warning.empty()) run.warn(warning);
  if (variography.study.fields.size() > 1) {
    fit.model = fitCoregionalisation(variography.samples, fit, options.weighting, fitting);
    variography.lags = fit.lags;
    variography.lags.measure = Measure::kClassical;
  }
  const std::string text = printModel(fit.model);
  const std::string variables = join(variography.study.fields, ", ");
  run.set(kFitted, text);
  if (run.wants(kOutput)) {
    const std::string transform = split(kTransform.options.source, '|')[run.count(kTransform)];
    run.writeText(kOutput, modelFileText(fit.model, compose("%1 (transform: %2)", variables,
                                                            lowerCase(transform))));
  }
  Report report(i18n("%1 (variogram model)", variables));
  Stage reporting(run, 0.8, 1);
  if (run.wants(kOutputReport)) {
    report.summarise(i18n("Fitted model: %1", text));
    if (fit.model.range() > 0) {
      report.summarise(i18n(
          "Samples are related up to a distance of about %1. The nugget is %2 of the sill.",
          groupedNumber(fit.model.range(), 3), percent(fit.model.nugget() / fit.model.sill())));
    }
    addCharts(report, variography, fit, reporting);
  }
  variography.mapVariogram(report, reporting);
  if (run.wants(kOutputReport)) run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm fitVariogramAlgorithm() {
  return {"fitvariogram",
          Group::kVariography,
          Tr("Fit variogram"),
          Tr("variogram,model,fit,nugget,sill,range"),
          Tr("Fits a variogram model, for any estimator's MODEL parameter.\n"
             "Left to itself it finds the model that makes the samples most likely, which outliers "
             "and infill drilling do not mislead. Given structures, directions or lag weights, it "
             "fits the lags by least squares. With "
             "two or more directions the model is anisotropic. With secondary variables it is a "
             "joint model for "
             "cokriging. To adjust a fit by hand, use the variogram editor."),
          variographyParameters() + Parameters{kStructures, kMethod, kFitLags, kLagWeights, kOutput,
                                               kOutputMap, kOutputReport},
          {kFitted, kSamplesUsed, kSamplesSkipped},
          fitToSamples};
}

}  // namespace orestat
