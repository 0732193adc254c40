#include "geostat/variogram/experimental.h"

#include <bit>

#include "geostat/base/parallel.h"
#include "geostat/simd/pairs.h"
#include "geostat/structure/fabric.h"

namespace orestat {
namespace {

/// A location's two values: equal ones for a direct variogram.
struct Site {
  Point at;
  double first;
  double second;
};

struct Sums {
  double pairs = 0;
  double distance = 0;
  double term = 0;
  // For the correlogram, over both ends of the pairs.
  double values = 0;
  double squares = 0;

  Sums& operator+=(const Sums& other) {
    pairs += other.pairs;
    distance += other.distance;
    term += other.term;
    values += other.values;
    squares += other.squares;
    return *this;
  }
};

Sums pairSums(Measure measure, const Site& a, const Site& b, double distance) {
  const double difference = a.first - b.first;
  Sums sums{1, distance, difference * (a.second - b.second)};
  if (measure == Measure::kCressieHawkins) {
    sums.term = std::sqrt(std::abs(difference));
  } else if (measure == Measure::kPairwiseRelative) {
    sums.term = difference == 0 ? 0 : square(2 * difference / (a.first + b.first));
  } else if (measure == Measure::kCorrelogram) {
    sums.values = a.first + b.first;
    sums.squares = square(a.first) + square(b.first);
  }
  return sums;
}

double gammaOf(Measure measure, const Sums& sums) {
  if (sums.pairs == 0) return kNoValue;
  if (measure == Measure::kCressieHawkins) {
    return square(square(sums.term / sums.pairs)) / (0.457 + 0.494 / sums.pairs) / 2;
  }
  const double gamma = sums.term / (2 * sums.pairs);
  if (measure != Measure::kCorrelogram || gamma == 0) return gamma;
  // With heads and tails pooled, one minus the correlation is gamma over their variance.
  return gamma / (sums.squares / (2 * sums.pairs) - square(sums.values / (2 * sums.pairs)));
}

std::vector<Site> sitesOf(std::span<const Sample> samples, Measure measure) {
  // Taking one value off keeps the correlogram's sums of squares from cancelling.
  const double origin = measure == Measure::kCorrelogram ? samples.front().value : 0;
  std::vector<Site> sites;
  for (const Sample& sample : samples) {
    if (measure == Measure::kPairwiseRelative && sample.value < 0) {
      throw Error(
          i18n("The pairwise relative variogram needs values of 0 or more, and one is %1. "
               "Choose another MEASURE.",
               sample.value));
    }
    sites.push_back({sample.at, sample.value - origin, sample.value - origin});
  }
  return sites;
}

/// Moves the sites to where the fabric puts them, still rising in x, and returns those places.
Places straighten(std::vector<Site>& sites, const Fabric* fabric) {
  if (hasTrendLines(fabric))
    std::ranges::stable_sort(sites, {},
                             [&](const Site& site) { return fabric->straightened(site.at).x; });
  std::vector<Point> points(sites.size());
  std::ranges::transform(sites, points.begin(), &Site::at);
  Places places(fabric, points);
  for (std::size_t i = 0; i < sites.size(); ++i) sites[i].at = places[i];
  return places;
}

/// Calls add(bins, a, b, found, k) for each pair that has a class and that no fault parts, where it
/// is the k-th that `found` holds. The sites rise in x. Chunks are summed in order, so the result
/// is the same on any number of threads.
template <typename Add>
std::vector<Sums> sumPairs(std::vector<Site> sites, const Fabric* fabric,
                           const simd::PairClasses& classes, std::size_t binCount, Monitor& monitor,
                           Add add) {
  const std::size_t chunk = std::max<std::size_t>(64, sites.size() / 128);
  std::vector<std::vector<Sums>> parts((sites.size() + chunk - 1) / chunk);
  const Places places = straighten(sites, fabric);
  const bool amongFaults = places.hasFaults();
  parallelChunks(sites.size(), chunk, monitor, [&](std::size_t begin, std::size_t end) {
    std::vector<Sums> bins(binCount);
    simd::PairFinder found(places.points(), classes);
    for (std::size_t i = begin; i < end; ++i) {
      monitor.stopIfCancelled();
      const Site here = sites[i];
      const std::size_t count = found.find(i);
      for (std::size_t k = 0; k < count; ++k) {
        if (amongFaults && places.areParted(i, places, found.partners[k])) continue;
        add(bins, here, sites[found.partners[k]], found, k);
      }
    }
    parts[begin / chunk] = std::move(bins);
  });
  std::vector<Sums> total(binCount);
  for (const std::vector<Sums>& part : parts) {
    for (std::size_t bin = 0; bin < binCount; ++bin) total[bin] += part[bin];
  }
  return total;
}

/// `sumsOf(a, b, distance)` gives what a pair adds to its lag.
template <typename SumsOf>
ExperimentalVariogram byLagAndDirection(const std::vector<Site>& sites, const Fabric* fabric,
                                        const LagOptions& options, Monitor& monitor,
                                        SumsOf sumsOf) {
  if (!(options.width > 0)) throw Error(i18n("LAG is %1. Give a distance above 0.", options.width));
  const bool directed = !options.azimuths.empty();
  simd::PairClasses classes{options.width, options.count};
  std::vector<Point>& axes = classes.axes;
  if (directed) {
    constexpr double kInclusive = 1 + 1e-12;
    axes.resize(options.azimuths.size());
    std::ranges::transform(options.azimuths, axes.begin(), heading);
    classes.spread = std::sin(options.tolerance * kRadiansPerDegree) * kInclusive;
    classes.band = options.bandwidth * kInclusive;
  }
  if (axes.size() > 64) throw Error(i18n("AZIMUTHS has more than 64 directions. Give fewer."));
  const auto add = [&](std::vector<Sums>& bins, const Site& a, const Site& b,
                       const simd::PairFinder& found, std::size_t k) {
    const Sums sums = sumsOf(a, b, found.distances[k]);
    const auto lag = static_cast<std::int64_t>(found.lags[k]);
    for (auto bits = static_cast<std::uint64_t>(found.directions[k]); bits != 0; bits &= bits - 1) {
      bins[std::countr_zero(bits) * options.count + lag] += sums;
    }
  };
  const std::vector<Sums> bins =
      sumPairs(sites, fabric, classes, axes.size() * options.count, monitor, add);

  ExperimentalVariogram variogram(axes.size());
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    if (directed) variogram[axis].azimuth = options.azimuths[axis];
    for (std::size_t lag = 0; lag < options.count; ++lag) {
      const Sums& sums = bins[axis * options.count + lag];
      if (sums.pairs == 0) continue;
      variogram[axis].lags.push_back({lag, sums.distance / sums.pairs,
                                      gammaOf(options.measure, sums),
                                      static_cast<std::size_t>(sums.pairs)});
    }
  }
  return variogram;
}

ExperimentalVariogram ofSites(const std::vector<Site>& sites, const Fabric* fabric,
                              const LagOptions& options, Monitor& monitor) {
  return byLagAndDirection(sites, fabric, options, monitor,
                           [measure = options.measure](const Site& a, const Site& b, double h) {
                             return pairSums(measure, a, b, h);
                           });
}

}  // namespace

LagOptions LagOptions::suitedTo(std::span<const Sample> samples, std::size_t count) {
  constexpr double kMostSpacings = 30;
  const double diagonal = boundsOf(samples).diagonal();
  const double spacing = typicalSpacing(samples);
  // Few samples need lags that reach at least to their second neighbours.
  const double reach =
      std::min({std::max(diagonal / 3, 2.5 * spacing), kMostSpacings * spacing, diagonal * 1.01});
  return {.width = reach > 0 ? roundToDigits(reach / real(count), 3) : 1, .count = count};
}

ExperimentalVariogram experimentalVariogram(std::span<const Sample> samples,
                                            const LagOptions& options, Monitor& monitor) {
  return ofSites(sitesOf(samples, options.measure), fabricOf(samples), options, monitor);
}

ExperimentalVariogram crossVariogram(std::span<const Sample> first, std::span<const Sample> second,
                                     const LagOptions& options, Monitor& monitor) {
  if (options.measure != Measure::kClassical) {
    throw Error(i18n("Cross-variograms take only the classical MEASURE."));
  }
  std::vector<Site> sites;
  for (const Sample& sample : first) {
    const Sample* partner = sampleAt(second, sample.at);
    if (partner != nullptr) sites.push_back({sample.at, sample.value, partner->value});
  }
  return ofSites(sites, fabricOf(first), options, monitor);
}

ExperimentalVariogram crossCovariance(std::span<const Sample> first, std::span<const Sample> second,
                                      const LagOptions& options, Monitor& monitor) {
  std::vector<Site> sites;  // `first` holds the deviation, and `second` says of which variable
  for (const auto& [samples, variable] : {std::pair(first, 0.0), std::pair(second, 1.0)}) {
    double mean = 0;
    for (const Sample& sample : samples) mean += sample.value / real(samples.size());
    for (const Sample& sample : samples)
      sites.push_back({sample.at, sample.value - mean, variable});
  }
  std::ranges::stable_sort(sites, [](const Site& a, const Site& b) { return a.at < b.at; });
  return byLagAndDirection(
      sites, fabricOf(first), options, monitor, [](const Site& a, const Site& b, double h) {
        return a.second == b.second || h == 0 ? Sums{} : Sums{1, h, 2 * a.first * b.first};
      });
}

VariogramMap variogramMap(std::span<const Sample> samples, const LagOptions& options,
                          Monitor& monitor) {
  constexpr std::size_t kMostLags = 100;
  const auto lags = static_cast<long>(std::min(options.count, kMostLags));
  const auto side = static_cast<std::size_t>(2 * lags + 1);
  const double half = options.width * real(side) / 2;
  VariogramMap map{{{-half, -half}, options.width, options.width, side, side}, {}, {}};
  const auto add = [&](std::vector<Sums>& bins, const Site& a, const Site& b,
                       const simd::PairFinder& /*found*/, std::size_t /*k*/) {
    const Point step = b.at - a.at;
    const long east = std::lround(step.x / options.width);
    const long north = std::lround(step.y / options.width);
    if (std::abs(east) > lags || std::abs(north) > lags) return;
    bins[(lags - north) * side + lags + east] += pairSums(options.measure, a, b, 0);
  };
  const std::vector<Sums> bins = sumPairs(sitesOf(samples, options.measure), fabricOf(samples),
                                          {half * std::sqrt(2.0), 1}, side * side, monitor, add);
  for (std::size_t cell = 0; cell < bins.size(); ++cell) {
    Sums sums = bins[cell];  // a pair counts in both of its senses
    const std::size_t opposite = bins.size() - 1 - cell;
    if (opposite != cell) sums += bins[opposite];
    map.gamma.push_back(gammaOf(options.measure, sums));
    map.pairs.push_back(sums.pairs);
  }
  return map;
}

}  // namespace orestat
