#include "geostat/estimate/engine.h"

#include <atomic>
#include <optional>

#include "geostat/base/parallel.h"
#include "geostat/search/neighbour_search.h"

namespace orestat {
namespace {

/// A whole batch with more neighbours than this would keep a cancel waiting.
constexpr std::size_t kMostNeighboursInBatch = 10000;

const Estimator& anyEstimator(const Plan& plan) {
  for (const DomainPlan& domain : plan.domains) {
    if (domain.estimator) return *domain.estimator;
  }
  throw std::logic_error("a plan needs an estimator");
}

/// One thread's searches and estimators.
class Worker {
 public:
  Worker(const Plan& plan, std::vector<NeighbourSearch> searches, const Monitor& monitor)
      : plan_(plan),
        monitor_(monitor),
        searches_(std::move(searches)),
        ownBands_(anyEstimator(plan).bands().size()),
        bands_(plan.bands().size()) {
    for (const DomainPlan& domain : plan.domains) {
      estimators_.push_back(domain.estimator ? domain.estimator->clone() : nullptr);
    }
  }

  void estimate(Tile& tile, std::atomic<double>& done) {
    const std::span<const Target> targets = tile.targets;
    tile.values.assign(targets.size() * bands_, kNoValue);
    tile.tally = {};
    for (std::size_t first = 0, end = 0; first < targets.size(); first = end) {
      const int domain = targets[first].domain;
      do {
        ++end;
      } while (end < targets.size() && end % kBatchSize != 0 && targets[end].domain == domain);
      if (domain != kNone) {
        estimateBatch(targets.subspan(first, end - first), &tile.values[first * bands_], tile);
      }
      done += tile.share * share(end - first, targets.size());
    }
    if (targets.empty()) done += tile.share;
  }

 private:
  void estimateBatch(std::span<const Target> targets, double* values, Tile& tile) {
    const auto domain = static_cast<std::size_t>(targets.front().domain);
    if (!estimators_[domain]) return;
    searches_[domain].find(targets, found_);
    jobs_.clear();
    for (std::size_t i = 0; i < targets.size(); ++i) {
      if (found_[i].indices.empty()) continue;
      Job job{&targets[i], found_[i].indices, values + i * bands_};
      if (plan_.diagnostics) {
        job.diagnostics = job.bands + ownBands_ + Job::kSearchDiagnostics;
        job.describeNeighbours(*plan_.domains[domain].samples);
        job.bands[ownBands_ + 2] = found_[i].pass;
      }
      jobs_.push_back(job);
    }
    Tally& tally = tile.tally;
    const Batch batch{jobs_, tally, monitor_, tile.onGrid};
    const std::size_t step =
        found_.front().indices.size() > kMostNeighboursInBatch ? kLanes : kBatchSize;
    for (std::size_t first = 0; first < jobs_.size(); first += step) {
      monitor_.stopIfCancelled();
      estimators_[domain]->estimate(batch.part(first, step));
    }
    tally.targets += targets.size();
    tally.tooFewSamples += targets.size() - jobs_.size();
    for (const Job& job : jobs_) tally.estimated += std::isnan(job.bands[0]) ? 0 : 1;
  }

  const Plan& plan_;
  const Monitor& monitor_;
  std::vector<NeighbourSearch> searches_;
  std::vector<std::unique_ptr<Estimator>> estimators_;
  std::size_t ownBands_;
  std::size_t bands_;
  std::array<Neighbours, kBatchSize> found_;
  std::vector<Job> jobs_;
};

}  // namespace

std::vector<std::string> Plan::bands() const {
  std::vector<std::string> names = anyEstimator(*this).bands();
  if (diagnostics) {
    append(names, {"samples", "mean_distance", "pass"});
    append(names, anyEstimator(*this).diagnosticBands());
  }
  return names;
}

Tally estimateTiles(const Plan& plan, const TileSource& source, const TileSink& sink,
                    Monitor& monitor) {
  std::vector<NeighbourSearch> searches;
  for (const DomainPlan& domain : plan.domains) {
    searches.emplace_back(domain.samples, domain.search);
  }
  std::vector<std::optional<Worker>> workers(static_cast<std::size_t>(monitor.threads()));
  std::vector<Tile> tiles(8 * workers.size());
  std::atomic<double> done = 0;
  Tally total;
  runPipeline({.slotCount = tiles.size(),
               .read =
                   [&](std::size_t slot) {
                     tiles[slot].targets.clear();
                     tiles[slot].supports.clear();
                     return source(tiles[slot]);
                   },
               .work =
                   [&](std::size_t slot, std::size_t thread) {
                     if (!workers[thread]) workers[thread].emplace(plan, searches, monitor);
                     workers[thread]->estimate(tiles[slot], done);
                   },
               .write =
                   [&](std::size_t slot) {
                     total += tiles[slot].tally;
                     sink(tiles[slot]);
                   },
               .tick = [&] { monitor.progress(done); }},
              monitor);
  return total;
}

std::vector<double> Estimates::band(std::string_view name) const {
  const auto position = static_cast<std::size_t>(std::ranges::find(bands, name) - bands.begin());
  std::vector<double> column;
  if (position == bands.size()) return column;
  for (std::size_t i = position; i < values.size(); i += bands.size()) column.push_back(values[i]);
  return column;
}

Estimates estimateTargets(const Plan& plan, std::span<const Target> targets, Monitor& monitor) {
  constexpr std::size_t kTileSize = 2 * kBatchSize;
  Estimates estimates{plan.bands(), {}, {}};
  std::span<const Target> left = targets;
  const auto source = [&](Tile& tile) {
    const auto part = left.first(std::min(kTileSize, left.size()));
    left = left.subspan(part.size());
    tile.targets.assign(part.begin(), part.end());
    tile.share = share(part.size(), targets.size());
    return !part.empty();
  };
  estimates.tally = estimateTiles(
      plan, source, [&](const Tile& tile) { append(estimates.values, tile.values); }, monitor);
  return estimates;
}

}  // namespace orestat
