#include "geostat/mining/error_field.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "geostat/base/parallel.h"
#include "geostat/geometry/point_index.h"
#include "geostat/simd/kernels.h"

namespace orestat {
namespace {

constexpr std::size_t kNeighbours = 24;
/// The doubt about the scores' mean, before any sample is seen.
constexpr float kMeanVariance = 1;
/// It keeps close holes solvable where the table has rounded a smooth covariance.
constexpr double kLeastNoise = 0.005;

float covarianceOf(const MeanCovariance& table, const Places& first, std::size_t a,
                   const Places& second, std::size_t b) {
  const float own = table.at(first[a] - second[b]);
  return first.hasFaults() ? own * static_cast<float>(first.link(a, second, b)) : own;
}

void subtractTimes(float* from, const float* values, float factor, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) from[i] -= factor * values[i];
}

std::vector<std::uint32_t> allBelow(std::size_t count) {
  std::vector<std::uint32_t> indices(count);
  std::iota(indices.begin(), indices.end(), 0U);
  return indices;
}

/// Where each of some rising indices lies among them.
std::vector<std::uint32_t> positionsOf(const std::vector<std::uint32_t>& rising) {
  std::vector<std::uint32_t> positions(rising.empty() ? 0 : rising.back() + 1);
  for (std::uint32_t i = 0; i < rising.size(); ++i) positions[rising[i]] = i;
  return positions;
}

}  // namespace

ErrorField::ErrorField(std::span<const VariogramModel> models, const Ground& ground,
                       Monitor& monitor)
    : ofPoints_(models, 2 * ground.spacing),
      ofPanelAndPoint_(ofPoints_.averagedOver(ground.panelSize)),
      ofPanels_(ofPanelAndPoint_.averagedOver(ground.panelSize)),
      noise_(std::max(ofPoints_.nugget(), kLeastNoise)),
      spacing_(ground.spacing),
      metric_(ofPoints_.anisotropy(), 1 / std::sqrt(ofPoints_.anisotropy().ratio)),
      samples_(ground.samples),
      neighbours_(std::min(kNeighbours, samples_.size())),
      panels_{Places(fabricOf(ground.samples), ground.panels), &ofPanelAndPoint_},
      sites_{Places(fabricOf(ground.samples), ground.sites), &ofPoints_} {
  krige(panels_, ofPanels_.at({}), monitor);
  krige(sites_, ofPoints_.at({}), monitor);
}

void ErrorField::krige(Kriged& targets, double ownVariance, Monitor& monitor) const {
  std::vector<Point> places(samples_.size());
  for (std::size_t s = 0; s < places.size(); ++s) places[s] = forSearch(samples_[s]);
  const PointIndex index(std::move(places), &monitor);
  const std::size_t size = neighbours_;
  const std::size_t count = targets.places.size();
  targets.samples.resize(count * size);
  targets.weights.resize(count * size);
  targets.variances.resize(count);
  parallelChunks(count, 32 * kLanes, monitor, [&](std::size_t begin, std::size_t end) {
    std::vector<Lanes> triangle(rowStart(size));
    std::vector<Lanes> inverses(size);
    std::vector<Lanes> sides(size);
    for (std::size_t first = begin; first < end; first += kLanes) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const std::size_t target = std::min(first + lane, end - 1);
        std::uint32_t* own = &targets.samples[target * size];
        std::ranges::transform(index.nearest(forSearch(targets.places[target]), size), own,
                               &PointIndex::Hit::index);
        for (std::size_t a = 0; a < size; ++a) {
          for (std::size_t b = 0; b <= a; ++b) {
            triangle[rowStart(a) + b][lane] =
                kMeanVariance + covarianceOf(ofPoints_, samples_, own[a], samples_, own[b]) +
                (a == b ? noise_ : 0);
          }
          sides[a][lane] = kMeanVariance + covarianceOf(*targets.covariance, targets.places, target,
                                                        samples_, own[a]);
        }
      }
      std::vector<Lanes> weights = sides;
      simd::factorise(triangle.data(), size, inverses.data());
      simd::solve(triangle.data(), size, weights.data());
      const Lanes explained = simd::dot(weights.data(), sides.data(), size);
      for (std::size_t lane = 0; lane < std::min(kLanes, end - first); ++lane) {
        for (std::size_t a = 0; a < size; ++a)
          targets.weights[(first + lane) * size + a] = static_cast<float>(weights[a][lane]);
        targets.variances[first + lane] =
            static_cast<float>(std::max(kMeanVariance + ownVariance - explained[lane], 1e-4));
      }
    }
  });
}

std::vector<std::uint32_t> ErrorField::samplesOf(const Kriged& targets,
                                                 std::span<const std::uint32_t> which) const {
  std::vector<bool> isUsed(samples_.size());
  for (const std::size_t target : which) {
    for (std::size_t k = 0; k < neighbours_; ++k)
      isUsed[targets.samples[target * neighbours_ + k]] = true;
  }
  std::vector<std::uint32_t> used;
  for (std::uint32_t s = 0; s < isUsed.size(); ++s) {
    if (isUsed[s]) used.push_back(s);
  }
  return used;
}

std::vector<float> ErrorField::between(const Kriged& targets, std::span<const std::uint32_t> rows,
                                       std::span<const std::uint32_t> sites) const {
  const std::vector<std::uint32_t> ofRows = samplesOf(targets, rows);
  const std::vector<std::uint32_t> ofSites = samplesOf(sites_, sites);
  const std::vector<std::uint32_t> rowPositions = positionsOf(ofRows);
  const std::vector<std::uint32_t> sitePositions = positionsOf(ofSites);
  // A line holds one place's covariance with each row, and then with each of the rows' samples.
  const std::size_t length = rows.size() + ofRows.size();
  const auto fillLine = [&](float* line, const Places& places, std::size_t index) {
    for (const std::uint32_t row : rows)
      *line++ =
          kMeanVariance + covarianceOf(*targets.covariance, targets.places, row, places, index);
    for (const std::uint32_t s : ofRows) {
      const bool isItself = &places == &samples_ && s == index;
      *line++ = kMeanVariance + covarianceOf(ofPoints_, samples_, s, places, index) +
                (isItself ? static_cast<float>(noise_) : 0);
    }
  };
  std::vector<float> sampleLines(ofSites.size() * length);
  for (std::size_t s = 0; s < ofSites.size(); ++s)
    fillLine(&sampleLines[s * length], samples_, ofSites[s]);

  // Each site's error first, against the values of the rows and of their samples.
  const std::size_t width = sites.size();
  std::vector<float> all(length * width);
  std::vector<float> line(length);
  for (std::size_t c = 0; c < width; ++c) {
    fillLine(line.data(), sites_.places, sites[c]);
    for (std::size_t k = sites[c] * neighbours_; k < (sites[c] + 1) * neighbours_; ++k) {
      subtractTimes(line.data(), &sampleLines[sitePositions[sites_.samples[k]] * length],
                    sites_.weights[k], length);
    }
    for (std::size_t i = 0; i < length; ++i) all[i * width + c] = line[i];
  }
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (std::size_t k = rows[r] * neighbours_; k < (rows[r] + 1) * neighbours_; ++k) {
      subtractTimes(&all[r * width], &all[(rows.size() + rowPositions[targets.samples[k]]) * width],
                    targets.weights[k], width);
    }
  }
  return {all.begin(), all.begin() + static_cast<std::ptrdiff_t>(rows.size() * width)};
}

ErrorField::Total ErrorField::totalOf(std::span<const double> weights, Monitor& monitor) const {
  // The error is the panels' weighted sum less this sum of the samples.
  std::vector<double> ofSamples(samples_.size());
  for (std::size_t k = 0; k < panels_.weights.size(); ++k)
    ofSamples[panels_.samples[k]] += weights[k / neighbours_] * panels_.weights[k];
  const double ofMean = std::accumulate(weights.begin(), weights.end(), 0.0) -
                        std::accumulate(ofSamples.begin(), ofSamples.end(), 0.0);
  const auto weighted = [](const MeanCovariance& table, const Places& places,
                           std::span<const double> factors, const Places& at, std::size_t index) {
    double sum = 0;
    for (std::size_t i = 0; i < factors.size(); ++i) {
      if (factors[i] != 0) sum += factors[i] * covarianceOf(table, places, i, at, index);
    }
    return sum;
  };
  const auto forEachOf = [&](std::size_t count, double from, const auto& valueOf) {
    std::vector<double> values(count);
    Stage stage(monitor, from, from + 0.25);
    parallelChunks(count, 64, stage, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) values[i] = valueOf(i);
    });
    return values;
  };
  const std::vector<double> withPanels = forEachOf(samples_.size(), 0, [&](std::size_t s) {
    return weighted(ofPanelAndPoint_, panels_.places, weights, samples_, s);
  });
  const std::vector<double> withSamples = forEachOf(samples_.size(), 0.25, [&](std::size_t s) {
    return kMeanVariance * ofMean + withPanels[s] - noise_ * ofSamples[s] -
           weighted(ofPoints_, samples_, ofSamples, samples_, s);
  });
  const std::vector<double> amongPanels = forEachOf(weights.size(), 0.5, [&](std::size_t b) {
    if (weights[b] == 0) return 0.0;
    return weights[b] *
           (weights[b] * ofPanels_.at({}) +
            2 * weighted(ofPanels_, panels_.places, weights.first(b), panels_.places, b));
  });
  Total total{std::accumulate(amongPanels.begin(), amongPanels.end(), 0.0) +
              kMeanVariance * ofMean * std::accumulate(weights.begin(), weights.end(), 0.0)};
  for (std::size_t s = 0; s < samples_.size(); ++s)
    total.variance -= ofSamples[s] * (withPanels[s] + withSamples[s]);
  total.withSites = forEachOf(sites_.places.size(), 0.75, [&](std::size_t site) {
    double sum = kMeanVariance * ofMean +
                 weighted(ofPanelAndPoint_, panels_.places, weights, sites_.places, site) -
                 weighted(ofPoints_, samples_, ofSamples, sites_.places, site);
    for (std::size_t k = site * neighbours_; k < (site + 1) * neighbours_; ++k)
      sum -= sites_.weights[k] * withSamples[sites_.samples[k]];
    return sum;
  });
  return total;
}

std::vector<ErrorField::Window> ErrorField::windows() const {
  constexpr std::size_t kSitesInWindow = 48;
  constexpr std::size_t kMostPanels = 3000;
  // The nearest dozen holes screen a site from whatever lies beyond them.
  constexpr std::size_t kScreening = 12;
  const auto indexOf = [&](const Places& places) {
    std::vector<Point> points(places.size());
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = forSearch(places[i]);
    return PointIndex(std::move(points));
  };
  const PointIndex sites = indexOf(sites_.places);
  const PointIndex panels = indexOf(panels_.places);
  std::vector<Window> all;
  std::vector<std::vector<std::uint32_t>> pending{allBelow(sites.points().size())};
  while (!pending.empty()) {
    std::vector<std::uint32_t> own = std::move(pending.back());
    pending.pop_back();
    Box box;
    for (const std::uint32_t site : own) box.include(sites.points()[site]);
    if (own.size() > kSitesInWindow || (own.size() > 1 && box.diagonal() > 8 * spacing_)) {
      std::ranges::stable_sort(own, {}, [&](std::uint32_t site) {
        return box.width() > box.height() ? sites.points()[site].x : sites.points()[site].y;
      });
      const auto middle = own.begin() + std::ssize(own) / 2;
      pending.emplace_back(own.begin(), middle);
      pending.emplace_back(middle, own.end());
      continue;
    }
    double reach = 2 * spacing_;
    for (const std::size_t site : own) {
      const std::uint32_t far =
          sites_.samples[site * neighbours_ + std::min(kScreening, neighbours_) - 1];
      reach = std::max(reach, length(forSearch(samples_[far]) - sites.points()[site]));
    }
    Window& window = all.emplace_back(Window{std::move(own)});
    panels.within(box.centre(), reach + box.diagonal() / 2, window.panels);
    std::erase_if(window.panels, [&](std::uint32_t panel) {
      return box.squaredDistanceTo(panels.points()[panel]) > square(reach);
    });
    if (window.panels.size() > kMostPanels) {
      window.panels.resize(kMostPanels);
      std::ranges::transform(panels.nearest(box.centre(), kMostPanels), window.panels.begin(),
                             &PointIndex::Hit::index);
    }
    std::ranges::sort(window.panels);
  }
  return all;
}

void ErrorField::update(const Window& window, Covariances& covariances) const {
  if (covariances.values.empty()) covariances = {between(panels_, window.panels, window.sites)};
  const std::size_t width = window.sites.size();
  std::vector<float> ofSites(width);
  for (; covariances.drilled < drilled_.size(); ++covariances.drilled) {
    const Surprise& surprise = drilled_[covariances.drilled];
    for (std::size_t c = 0; c < width; ++c) ofSites[c] = surprise.sites[window.sites[c]];
    for (std::size_t r = 0; r < window.panels.size(); ++r) {
      subtractTimes(&covariances.values[r * width], ofSites.data(),
                    surprise.panels[window.panels[r]], width);
    }
  }
}

const ErrorField::Surprise& ErrorField::drill(std::size_t site) {
  const std::vector own{static_cast<std::uint32_t>(site)};
  Surprise surprise{between(panels_, allBelow(panels_.places.size()), own),
                    between(sites_, allBelow(sites_.places.size()), own)};
  for (const Surprise& earlier : drilled_) {
    subtractTimes(surprise.panels.data(), earlier.panels.data(), earlier.sites[site],
                  surprise.panels.size());
    subtractTimes(surprise.sites.data(), earlier.sites.data(), earlier.sites[site],
                  surprise.sites.size());
  }
  const auto deviation = static_cast<float>(std::sqrt(assayVariance(site)));
  for (float& covariance : surprise.panels) covariance /= deviation;
  for (std::size_t i = 0; i < surprise.sites.size(); ++i) {
    surprise.sites[i] /= deviation;
    sites_.variances[i] -= surprise.sites[i] * surprise.sites[i];
  }
  return drilled_.emplace_back(std::move(surprise));
}

}  // namespace orestat
