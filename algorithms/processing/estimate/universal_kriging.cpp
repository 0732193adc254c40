#include "geostat/kriging/universal_kriging.h"

#include "geostat/fitting/residuals.h"
#include "geostat/fitting/variable.h"
#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"

namespace orestat {
namespace {

constexpr auto kDrift =
    P{P::kChoice, "DRIFT", Tr("Drift"), Tr("How the mean varies with the coordinates.")}.among(
        Tr("Linear|Quadratic|None"));
constexpr auto kDriftRasters = P{P::kRasters, "DRIFT_RASTERS", Tr("Drift rasters"),
                                 Tr("Rasters that the mean follows, such as geophysics. They must "
                                    "cover every sample and target.")}
                                   .optional();

class DriftRasters {
 public:
  DriftRasters(const Inputs& inputs, const Crs& working) {
    for (const RasterSource& source : inputs.rasters(kDriftRasters)) {
      const Raster& raster = rasters_.emplace_back(source.open());
      if (source.crs.known() && working.known() && !raster.placement().mislabelled() &&
          source.crs != working) {
        throw Error(
            i18n("The drift raster '%1' is in %2, but the work is in %3. Reproject it with Warp.",
                 source.name, source.crs.name(), working.name()));
      }
    }
  }

  [[nodiscard]] std::vector<std::vector<double>> atSamples(const Samples& samples) const {
    std::vector<std::vector<double>> drift;
    for (const Raster& raster : rasters_) {
      std::vector<double>& values = drift.emplace_back();
      for (const Sample& sample : samples) values.push_back(meanOver(raster, {.at = sample.at}));
    }
    return drift;
  }

  /// From now on, a value far beyond those at the samples is refused.
  void limitTo(const Samples& samples) {
    constexpr double kSpansBeyond = 25;
    for (std::vector<double>& values : atSamples(samples)) {
      if (values.empty()) values = {0};
      const auto [low, high] = std::ranges::minmax(values);
      const double margin = high > low ? kSpansBeyond * (high - low) : kInfinity;
      limits_.emplace_back(low - margin, high + margin);
    }
  }

  void prepare(Tile& tile) const {
    tile.drift.assign(tile.targets.size() * rasters_.size(), 0.0);
    for (std::size_t i = 0; i < tile.targets.size(); ++i) {
      Target& target = tile.targets[i];
      const auto values = std::span(tile.drift).subspan(i * rasters_.size(), rasters_.size());
      for (std::size_t k = 0; k < values.size() && target.domain != kNone; ++k)
        values[k] = meanOver(rasters_[k], target, limits_[k]);
      target.drift = values;
    }
  }

 private:
  /// Over the part of a block that the raster covers.
  static double meanOver(const Raster& raster, const Target& target,
                         std::pair<double, double> limits = {-kInfinity, kInfinity}) {
    double sum = 0;
    double count = 0;
    for (const Point offset : target.support->offsets) {
      const double value = raster.valueAt(target.at + offset);
      if (value < limits.first || value > limits.second) {
        throw Error(
            i18n("The drift raster '%1' is %2 near (%3, %4), far beyond its values at the samples. "
                 "If that marks a gap, make it the raster's no-data value and fill the gaps (Fill "
                 "nodata); if not, keep the grid nearer to the samples.",
                 raster.placement().name, value, target.at.x, target.at.y));
      }
      sum += std::isnan(value) ? 0 : value;
      count += std::isnan(value) ? 0 : 1;
    }
    if (count > 0) return sum / count;
    throw Error(
        i18n("The drift raster '%1' has no value at (%2, %3). Fill its gaps (Fill nodata), or keep "
             "the samples and the grid within it by a filter, BOUNDARY or EXTENT.",
             raster.placement().name, exactNumber(target.at.x), exactNumber(target.at.y)));
  }

  std::vector<Raster> rasters_;
  std::vector<std::pair<double, double>> limits_;
};

void estimate(Run& run) {
  Estimation estimation(run, i18n("universal kriging"));
  const auto rasters = std::make_shared<DriftRasters>(run, estimation.study.frame.crs());
  const Domains& domains = estimation.study.domains;
  Samples used = estimation.study.samples;
  std::erase_if(used,
                [&](const Sample& one) { return domains.named() && domains.at(one.at) == kNone; });
  rasters->limitTo(used);
  estimation.prepare = [rasters](Tile& tile) { rasters->prepare(tile); };
  estimation.plan(planUniversalKriging);
  estimation.finish();
}

}  // namespace

DomainPlan planUniversalKriging(DomainSetup& setup) {
  KrigingSetup kriging{setup.samples,
                       {},
                       trendOfDrift(setup.run.choice<int>(kDrift)),
                       DriftRasters(setup.run, setup.study.frame.crs()).atSamples(*setup.samples)};
  const std::size_t terms = 1 + polynomialTermsOf(kriging.trend) + kriging.drift.size();
  const std::size_t most = setup.search().maxSamples;
  if (most > 0 && most < terms) {
    throw Error(
        i18n("The drift has %1 terms, so %2 neighbours cannot support it. Raise MAX_SAMPLES, or "
             "choose a simpler DRIFT.",
             terms, most));
  }
  kriging.model =
      setup.model(driftResiduals(kriging), i18n("the residuals of %1", setup.study.fields[0]));
  const SearchOptions search = setup.searchFor(kriging.model);
  return {setup.samples, search,
          std::make_shared<UniversalKriging>(KrigingSolver(kriging, search, setup), search,
                                             setup.withThickness())};
}

Algorithm universalKrigingAlgorithm() {
  return {
      "universalkriging",
      Group::kEstimate,
      Tr("Universal kriging"),
      Tr("kriging,estimate,trend,external drift"),
      Tr("Kriging where the grade has a trend across the area, or follows a raster that is known "
         "everywhere (external drift).\n"
         "The model describes what is left after the drift. The trend carries on beyond the "
         "samples, so "
         "keep the grid close to them. The bands are the estimate and its kriging variance."),
      estimatorParameters(
          {.linear = true},
          {kModel.of("residuals")
               .explained(Tr("Of the residuals from the drift. Empty: fitted automatically.")),
           kDrift, kDriftRasters}),
      estimatorResults(),
      estimate};
}

}  // namespace orestat
