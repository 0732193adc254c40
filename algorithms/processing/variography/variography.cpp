#include "processing/variography/variography.h"

#include "geostat/fitting/auto_fit.h"
#include "geostat/fitting/variable.h"
#include "processing/inputs/line_input.h"
#include "ui/report/variogram_section.h"

namespace orestat {
namespace {

constexpr auto kSubsample = P{P::kInteger, "SUBSAMPLE", Tr("Most samples to pair"),
                              Tr("Beyond it a seeded subsample is used, since pairs grow as the "
                                 "square of the samples. 0 means all.")}
                                .byDefault(100000)
                                .atLeast(0)
                                .advanced();

}  // namespace

Parameters variographyParameters() {
  return Parameters{kInput,     kField,       kSecondaryFields.advanced(),
                    kLag,       kLags,        kAzimuths,
                    kTolerance, kBandwidth,   kMeasure,
                    kMinGrade,  kTransform,   kShift.advanced(),
                    kThreshold, kWeightField, kSubsample} +
         lineParameters() + sampleRules();
}

Variography::Variography(Run& run) : study(run), run_(run) {
  study.addSecondaries(run.layer(kInput));
  const double least = run.optionalNumber(kMinGrade).value_or(-kInfinity);
  for (int v = 0; v < static_cast<int>(study.fields.size()); ++v) {
    const auto all = ofVariable(study.samples, v);
    Samples own(all.begin(), all.end());
    if (v == 0 &&
        std::erase_if(own, [&](const Sample& sample) { return sample.value < least; }) > 0) {
      run.info(i18n("%1 samples below MIN_GRADE are left out.", all.size() - own.size()));
      run.set(kSamplesUsed, wholeNumber(own.size()));
    }
    if (own.size() < 2) {
      throw Error(
          i18n("A variogram needs pairs of samples, and '%1' has only %2. Check the field and "
               "MIN_GRADE.",
               study.fields[v], own.size()));
    }
    own = transformed(own,
                      {run.choice<Variable>(kTransform), run.number(kShift),
                       run.optionalNumber(kThreshold), run.has(kWeightField)},
                      run);
    for (Sample& sample : variogramSubsample(
             own, run.count(kSubsample) > 0 ? run.count(kSubsample) : SIZE_MAX, run)) {
      sample.variable = v;
      samples.push_back(sample);
    }
  }
  lags = LagOptions::suitedTo(ofVariable(samples, 0), run.count(kLags));
  lags.width = run.optionalNumber(kLag).value_or(lags.width);
  lags.azimuths = run.numbers(kAzimuths);
  lags.tolerance = run.number(kTolerance);
  lags.bandwidth = run.optionalNumber(kBandwidth).value_or(kInfinity);
  lags.measure = run.choice<Measure>(kMeasure);
}

ExperimentalVariogram Variography::measure(std::size_t a, std::size_t b, Monitor& monitor) const {
  const auto first = ofVariable(samples, static_cast<int>(a));
  return a == b ? experimentalVariogram(first, lags, monitor)
                : crossVariogram(first, ofVariable(samples, static_cast<int>(b)), lags, monitor);
}

std::string Variography::nameOf(std::size_t a, std::size_t b) const {
  return a == b ? study.fields[a] : study.fields[a] + " × " + study.fields[b];
}

void Variography::mapVariogram(Report& report, Monitor& monitor) const {
  if (!run_.wants(kOutputMap) && !run_.wants(kOutputReport)) return;
  const VariogramMap map = variogramMap(ofVariable(samples, 0), lags, monitor);
  if (run_.wants(kOutputMap)) {
    std::vector<double> values;
    for (std::size_t i = 0; i < map.gamma.size(); ++i)
      values.insert(values.end(), {map.gamma[i], map.pairs[i]});
    run_.rasterWriter(kOutputMap, map.grid, {"gamma", "pairs"}, {},
                      {i18n("%1 (variogram map)", study.subject)})
        .writeRows(0, values);
  }
  report.heading(i18n("Variogram map"));
  addVariogramMap(report, map);
}

}  // namespace orestat
