#include "geostat/fitting/auto_fit.h"

#include <numeric>

#include "geostat/fitting/implied_model.h"
#include "geostat/kriging/linear_kriging.h"
#include "geostat/samples/declustering.h"
#include "geostat/validate/cross_validation.h"
#include "geostat/variogram/model_text.h"

namespace orestat {
namespace {

constexpr std::size_t kMostForVariogram = 20000;
constexpr std::size_t kFewestForComplexModels = 50;

struct Trial {
  AutoFit fit;
  double misfit = 0;
  std::vector<double> squares;
};

/// Whether the mean gain in squared error is above this many of its own standard errors.
bool clearlyBetter(const Trial& other, const Trial& best, double standardErrors = 1) {
  std::vector<double> gains(best.squares.size());
  std::ranges::transform(best.squares, other.squares, gains.begin(), std::minus<>());
  const Distribution gain(gains);
  return gain.mean() > standardErrors * std::sqrt(gain.variance() / real(gains.size()));
}

/// Robust measures that have no units are brought to the level of the classical variogram.
ExperimentalVariogram inSquaredUnits(std::span<const Sample> samples, LagOptions lags,
                                     Monitor& monitor) {
  ExperimentalVariogram variogram = experimentalVariogram(samples, lags, monitor);
  if (lags.measure == Measure::kClassical || lags.measure == Measure::kCressieHawkins)
    return variogram;
  const auto level = [](const ExperimentalVariogram& directions) {
    double sum = 0;
    for (const Direction& direction : directions) {
      for (const Lag& lag : direction.lags) sum += real(lag.pairs) * lag.gamma;
    }
    return sum;
  };
  lags.measure = Measure::kClassical;
  Silent silent(monitor);
  const double own = level(variogram);
  const double factor = own > 0 ? level(experimentalVariogram(samples, lags, silent)) / own : 1;
  for (Direction& direction : variogram) {
    for (Lag& lag : direction.lags) lag.gamma *= factor;
  }
  return variogram;
}

class ModelChoice {
 public:
  ModelChoice(Samples samples, const AutoFitOptions& options, Monitor& monitor)
      : options_(options), monitor_(monitor) {
    assignFolds(samples, false);
    samples_ = shared(std::move(samples));
  }

  /// `all` are the samples before any thinning.
  AutoFit run(std::span<const Sample> all) {
    const LagOptions lags = options_.lags ? *options_.lags : LagOptions::suitedTo(*samples_);
    Stage measuring(monitor_, 0, 0.3);
    const ExperimentalVariogram variogram = inSquaredUnits(*samples_, lags, measuring);
    const bool fitsLagsOnly = !options_.shapes.empty() || !lags.azimuths.empty() ||
                              options_.weighting.lags > 0 || !options_.weighting.weights.empty() ||
                              options_.method != FitMethod::kLeastSquares;
    Trial best =
        fitsLagsOnly ? byLeastSquares(lags, variogram) : byLikelihood(all, lags, variogram);
    best.fit.candidates = candidates_;
    return best.fit;
  }

 private:
  Trial byLikelihood(std::span<const Sample> all, LagOptions lags,
                     const ExperimentalVariogram& variogram) {
    constexpr std::size_t kBatches = 8;
    constexpr std::size_t kMostDeclustered = 5000;
    constexpr double kBeyondDoubt = 3;
    constexpr double kMildSkew = 1;
    Stage drawing(monitor_, 0.3, 0.9);
    const VariogramSummary scores =
        options_.drawn != nullptr
            ? *options_.drawn
            : VariogramSummary(drawVariable({all.begin(), all.end()},
                                            {.batches = kBatches, .variogramOnly = true}, drawing),
                               locationsOf(*samples_));
    if (options_.drawn == nullptr) monitor_.info(scores.describe());
    Silent silent(monitor_);
    Distribution values(declustered(subsample(*samples_, kMostDeclustered), {}, silent));
    if (values.atoms().size() < 2) values = Distribution(valuesOf(all));
    const Anamorphosis anamorphosis =
        options_.areScores ? Anamorphosis({0, 1}) : Anamorphosis::of(values, 30);
    const LagOptions usual = LagOptions::suitedTo(*samples_);
    const double reach = 1.5 * usual.width * real(usual.count) / std::sqrt(scores.anisotropy.ratio);
    const auto implied = [&](double distance) {
      return impliedGamma(scores, anamorphosis, distance, options_.areScores);
    };
    Trial likely{
        {modelFollowing(implied, scores.anisotropy, reach), lags, variogram, {}, true}, 0, {}};
    validate(likely);

    // Cross-validation cannot tell a streaked model from a sound one, so least squares may use
    // directions only where the likelihood has found them.
    const Anisotropy axes = likely.fit.model.anisotropy();
    if (axes.ratio < 1) {
      lags.azimuths = {axes.azimuth, std::fmod(axes.azimuth + 90, 180)};
      likely.fit.lags = lags;
      likely.fit.variogram = inSquaredUnits(*samples_, lags, silent);
    }
    const auto informed = [](const Direction& direction) { return direction.lags.size() >= 3; };
    if (options_.areScores || !std::ranges::all_of(likely.fit.variogram, informed)) return likely;
    Trial fitted = bestStructures(lags, likely.fit.variogram);
    const VariogramModel& other = fitted.fit.model;
    if (other.range() == 0 || other.anisotropy().ratio < axes.ratio / 1.5) return likely;
    if (clearlyBetter(fitted, likely, kBeyondDoubt)) return fitted;
    // Without skew least squares is sound too, and the mean of two sound models errs less than
    // either.
    if (axes.ratio < 1 || !(std::abs(values.skewness()) < kMildSkew) ||
        clearlyBetter(likely, fitted, 2))
      return likely;
    const double level = implied(reach / 2) / other.gamma({0, reach / 2});
    likely.fit.model = modelFollowing(
        [&](double distance) {
          return (implied(distance) + level * other.gamma({0, distance})) / 2;
        },
        {}, reach);
    validate(likely);
    return likely;
  }

  Trial byLeastSquares(const LagOptions& lags, const ExperimentalVariogram& variogram) {
    Trial best = bestStructures(lags, variogram);
    monitor_.progress(0.5);
    if (lags.azimuths.empty() && samples_->size() >= kFewestForComplexModels) {
      LagOptions directed = lags;
      directed.azimuths = {0, 45, 90, 135};
      directed.tolerance = 22.5;
      Stage second(monitor_, 0.5, 0.9);
      const ExperimentalVariogram directions = inSquaredUnits(*samples_, directed, second);
      const auto informed = [](const Direction& direction) { return direction.lags.size() >= 3; };
      if (std::ranges::all_of(directions, informed)) {
        Trial anisotropic = bestStructures(directed, directions);
        if (clearlyBetter(anisotropic, best)) best = std::move(anisotropic);
      }
    }
    if (options_.shapes.empty()) {
      Trial noise = attempt(best.fit.lags, best.fit.variogram, {Shape::kNugget}, {});
      if (rootMean(noise.squares) <= rootMean(best.squares)) best = std::move(noise);
    }
    return best;
  }

  void validate(Trial& trial) {
    trial.squares = squaredErrors(samples_, trial.fit.model, monitor_);
    candidates_.push_back({trial.fit.model, rootMean(trial.squares)});
  }

  Trial bestStructures(const LagOptions& lags, const ExperimentalVariogram& variogram) {
    const auto with = [&](const std::vector<Shape>& shapes) {
      return attempt(lags, variogram, shapes, options_.weighting);
    };
    if (!options_.shapes.empty()) return with(options_.shapes);
    Trial best = with({Shape::kNugget, Shape::kSpherical});
    Trial other = with({Shape::kNugget, Shape::kExponential});
    // Equally simple: the closer fit leads, unless cross-validation clearly says otherwise.
    if (other.misfit < best.misfit) std::swap(best, other);
    if (clearlyBetter(other, best)) best = std::move(other);
    if (samples_->size() < kFewestForComplexModels ||
        fitPoints(variogram, options_.weighting).size() < 6) {
      return best;
    }
    Trial nested = with({Shape::kNugget, Shape::kSpherical, Shape::kSpherical});
    return clearlyBetter(nested, best) ? nested : best;
  }

  Trial attempt(const LagOptions& lags, const ExperimentalVariogram& variogram,
                const std::vector<Shape>& shapes, const LagWeighting& weighting) {
    monitor_.stopIfCancelled();
    FitOptions how = FitOptions::along(lags.azimuths, shapes);
    how.method = options_.method;
    std::vector<FitPoint> points = fitPoints(variogram, weighting);
    if (shapes.size() == 1 && options_.shapes.empty()) {  // pure noise: every pair counts alike
      for (FitPoint& point : points) point.weight *= squaredLength(point.step);
    }
    const Fit fit = fitModel(points, how);
    Trial trial{{neatened(fit.model), lags, variogram, {}}, fit.error, {}};
    if (trial.fit.model.isFlat()) {  // only samples farther apart than the lags differ
      trial.fit.model = neatened({{{Shape::kNugget, {Distribution(*samples_).variance()}}}});
    }
    validate(trial);
    return trial;
  }

  SharedSamples samples_;
  const AutoFitOptions& options_;
  Monitor& monitor_;
  std::vector<FitCandidate> candidates_;
};

}  // namespace

void checkSill(const VariogramModel& model, std::span<const Sample> samples, Monitor& monitor) {
  constexpr double kWidestRatio = 5;
  if (samples.size() < kFewestToFit || model.isFlat() || allEqual(samples)) return;
  const double variance = Distribution(valuesOf(samples)).variance();
  const double expected = dispersionAmong(model, locationsOf(samples));
  if (expected < kWidestRatio * variance && variance < kWidestRatio * expected) return;
  monitor.warn(i18n(
      "MODEL would give these samples a variance of about %1, but theirs is %2, so every kriging "
      "variance is out by as much. Check that it is a model of this variable, in this unit.",
      formatNumber(expected, 3), formatNumber(variance, 3)));
}

Samples variogramSubsample(std::span<const Sample> samples, std::size_t most, Monitor& monitor) {
  if (samples.size() > most) {
    monitor.info(i18n("The variogram uses a seeded subsample of %1 of the %2 samples.", most,
                      samples.size()));
  }
  return subsample(samples, most);
}

std::vector<double> squaredErrors(const SharedSamples& samples, const VariogramModel& model,
                                  const Monitor& monitor) {
  Silent silent(monitor);
  const SearchOptions search{.ellipse = model.anisotropy()};
  const auto estimator = std::make_shared<LinearKriging>(
      KrigingSolver({samples, model}, search, silent), LinearKrigingOptions{});
  std::vector<double> errors =
      crossValidate({{{samples, search, estimator}}}, silent, {.mostSamples = 2000}).errors();
  std::ranges::transform(errors, errors.begin(), square);
  return errors;
}

double rootMean(const std::vector<double>& squares) {
  return std::sqrt(Distribution(squares).mean());
}

AutoFit fitAutomatically(std::span<const Sample> samples, const AutoFitOptions& options,
                         Monitor& monitor) {
  if (samples.size() > 1 && allEqual(samples)) {
    monitor.warn(i18n("All %1 values are equal, so the variogram is flat.", samples.size()));
    return {{{Structure{}}}, LagOptions::suitedTo(samples), {}, {}};
  }
  if (samples.size() < kFewestToFit) {
    throw Error(
        i18n("There are %1 samples, too few to fit a variogram (at least %2). Give a MODEL, "
             "or use inverse distance or the weighted median.",
             samples.size(), kFewestToFit));
  }
  Samples chosen = variogramSubsample(samples, kMostForVariogram, monitor);
  for (Sample& sample : chosen)
    sample = {.at = sample.at, .value = sample.value, .fabric = sample.fabric};
  AutoFit fit = ModelChoice(std::move(chosen), options, monitor).run(samples);
  monitor.info(i18n("Lags: %1 of width %2.", fit.lags.count, fit.lags.width));
  monitor.info(i18n("Fitted model: %1", printModel(fit.model)));
  if (samples.size() < 30) {
    monitor.warn(
        i18n("A variogram fitted to only %1 samples is uncertain, and so is every variance "
             "that rests on it.",
             samples.size()));
  }
  const Point along = heading(fit.model.anisotropy().azimuth);
  if (fit.model.gamma((typicalSpacing(samples) / 2) * along) >
      0.9 * fit.model.gamma((fit.lags.width * real(fit.lags.count)) * along)) {
    monitor.warn(
        i18n("The fit ends as pure nugget, or nearly: the samples show no spatial structure "
             "at this spacing, so estimates are little more than local means."));
  }
  return fit;
}

}  // namespace orestat
