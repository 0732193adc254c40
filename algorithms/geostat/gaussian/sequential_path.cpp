#include "geostat/gaussian/sequential_path.h"

#include <atomic>
#include <numeric>

#include "geostat/base/parallel.h"
#include "geostat/geometry/point_index.h"
#include "geostat/kriging/solver.h"

namespace orestat {
namespace {

constexpr int kLevels = 30;

/// Interleaves the bits of two cell numbers.
std::uint64_t zOrder(std::uint64_t x, std::uint64_t y) {
  const auto spread = [](std::uint64_t bits) {
    bits = (bits | bits << 16U) & 0x0000ffff0000ffffU;
    bits = (bits | bits << 8U) & 0x00ff00ff00ff00ffU;
    bits = (bits | bits << 4U) & 0x0f0f0f0f0f0f0f0fU;
    bits = (bits | bits << 2U) & 0x3333333333333333U;
    return (bits | bits << 1U) & 0x5555555555555555U;
  };
  return spread(x) | spread(y) << 1U;
}

struct Stop {
  std::uint64_t cell;
  double chance;
  std::uint32_t place;
  int level;
};

/// The stops are in Z-order. Each cell of a quadtree gives its level to its luckiest stop, which
/// is returned.
Stop* assignLevels(std::span<Stop> stops, int level) {
  Stop* luckiest = &stops.front();
  if (stops.size() > 1 && level < kLevels) {
    const auto quarter = [&](const Stop& stop) { return stop.cell >> (2 * (kLevels - level - 1)); };
    for (auto first = stops.begin(); first != stops.end();) {
      const auto end = std::ranges::upper_bound(first, stops.end(), quarter(*first), {}, quarter);
      Stop* winner = assignLevels({first, end}, level + 1);
      if (first == stops.begin() || winner->chance < luckiest->chance) luckiest = winner;
      first = end;
    }
  }
  luckiest->level = level;
  return luckiest;
}

/// Coarse to fine, which carries the long ranges that a small search would lose; within a level,
/// at random. It needs no grid, so any targets can be simulated.
std::vector<Stop> multiGridOrder(const std::vector<Point>& places, const Random& random,
                                 std::uint64_t stream, const Monitor& monitor) {
  Box box;
  for (const Point place : places) box.include(place);
  // The odd margin keeps the nodes of a regular grid off the cells' edges, where round-off rules.
  const double side = std::max({box.width(), box.height(), 1e-300});
  const double scale = std::ldexp(1 / (side * (1 + kPi / 100)), kLevels);
  std::vector<Stop> stops;
  stops.reserve(places.size());
  for (std::uint32_t i = 0; i < places.size(); ++i) {
    const Point cell = scale * (places[i] - box.low + Point{side / 97, side / 89});
    stops.push_back({zOrder(static_cast<std::uint64_t>(cell.x), static_cast<std::uint64_t>(cell.y)),
                     random.uniforms(i, stream, 3)[0], i, kLevels});
  }
  sortOrCancel(stops, monitor, [](const Stop& a, const Stop& b) {
    return std::tie(a.cell, a.chance) < std::tie(b.cell, b.chance);
  });
  if (!stops.empty()) assignLevels(stops, 0);
  sortOrCancel(stops, monitor, [](const Stop& a, const Stop& b) {
    return std::tie(a.level, a.chance) < std::tie(b.level, b.chance);
  });
  return stops;
}

}  // namespace

void requireSimulationFits(double nodes, std::size_t neighbours) {
  if (nodes <= 1e7 && nodes * real(neighbours) <= 2.4e8) return;
  throw Error(
      i18n("The simulation would have %1 nodes with %2 neighbours each; the limit is 10,000,000 "
           "nodes and 240,000,000 neighbours in all. Use a larger CELL_SIZE, or a smaller "
           "DISCRETISATION, EXTENT or MAX_SAMPLES.",
           nodes, neighbours));
}

SequentialPath::SequentialPath(const Samples& scores, const std::vector<Point>& nodes,
                               const VariogramModel& model, const SearchOptions& search,
                               std::uint64_t seed, std::uint64_t stream, Monitor& monitor)
    : random_(seed), stream_(stream), linksPerStep_(search.maxSamples) {
  requireSimulationFits(real(nodes.size()), linksPerStep_);
  for (const Sample& sample : scores) sampleScores_.push_back(static_cast<float>(sample.value));
  solveWeights(shared(layOut(scores, nodes, monitor)), model, search, monitor);
}

Samples SequentialPath::layOut(const Samples& scores, const std::vector<Point>& nodes,
                               const Monitor& monitor) {
  std::vector<std::pair<Point, std::uint32_t>> sorted;
  sorted.reserve(nodes.size());
  for (std::uint32_t i = 0; i < nodes.size(); ++i) sorted.emplace_back(nodes[i], i);
  sortOrCancel(sorted, monitor, [](const auto& a, const auto& b) { return a.first < b.first; });

  // First number the places in sorted order, after the samples; then renumber along the path.
  const auto samples = static_cast<std::uint32_t>(scores.size());
  std::vector<Point> places;
  slots_.resize(nodes.size());
  for (const auto& [at, node] : sorted) {
    const Sample* sample = sampleAt(scores, at);
    if (sample == nullptr && (places.empty() || places.back() != at)) places.push_back(at);
    slots_[node] = static_cast<std::uint32_t>(sample != nullptr ? sample - scores.data()
                                                                : samples + places.size() - 1);
  }
  Samples sites = scores;
  sites.reserve(samples + places.size());
  std::vector<std::uint32_t> slotOfPlace(places.size());
  for (const Stop& stop : multiGridOrder(places, random_, stream_, monitor)) {
    slotOfPlace[stop.place] = static_cast<std::uint32_t>(sites.size());
    sites.push_back({places[stop.place]});
  }
  for (std::uint32_t& slot : slots_) {
    if (slot >= samples) slot = slotOfPlace[slot - samples];
  }
  return sites;
}

void SequentialPath::solveWeights(const SharedSamples& sites, const VariogramModel& model,
                                  const SearchOptions& search, Monitor& monitor) {
  const std::size_t samples = sampleScores_.size();
  const std::size_t steps = sites->size() - samples;
  links_.assign(steps * linksPerStep_, Link{});
  deviations_.assign(steps, 1);
  const KrigingSolver prototype({sites, model, Trend::kKnownMean}, {.radius = 1}, monitor);
  const Metric metric(search.ellipse);
  const Point origin = sites->front().at;
  std::atomic<std::size_t> regularised = 0;
  // Each stretch of the path gets a tree of all that is known by its end, of which at least
  // half is known by its start.
  for (std::size_t first = samples, end = 0; first < sites->size(); first = end) {
    end = std::min(sites->size(), first + std::max<std::size_t>(first, 64));
    std::vector<Point> points = locationsOf(std::span(*sites).first(end));
    for (Point& point : points) point = metric(point - origin);
    const PointIndex index(std::move(points), &monitor);
    const std::vector<std::uint32_t> order = index.spatialOrder(first);  // kinder to the cache
    Stage stage(monitor, share(first - samples, steps), share(end - samples, steps));
    parallelChunks(order.size(), 512, stage, [&](std::size_t begin, std::size_t stop) {
      KrigingSolver solver = prototype;
      Tally tally;
      std::array<Target, kLanes> targets;
      std::array<std::vector<std::uint32_t>, kLanes> neighbours;
      std::vector<Job> jobs;
      for (std::size_t i = begin; i < stop; ++i) {
        const std::size_t lane = jobs.size();
        neighbours[lane].clear();
        for (const PointIndex::Hit& hit :
             index.nearest(index.points()[order[i]], linksPerStep_, order[i])) {
          if (hit.squaredDistance <= square(search.radius)) neighbours[lane].push_back(hit.index);
        }
        targets[lane] = {.at = (*sites)[order[i]].at, .id = order[i] - samples};
        if (!neighbours[lane].empty()) jobs.push_back({&targets[lane], neighbours[lane]});
        if (jobs.empty() || (jobs.size() < kLanes && i + 1 < stop)) continue;
        monitor.stopIfCancelled();
        const std::span<const KrigingSolution> solutions = solver.solve({jobs, tally, monitor});
        for (std::size_t j = 0; j < jobs.size(); ++j) keep(jobs[j], solutions[j]);
        jobs.clear();
      }
      regularised += tally.regularised;
    });
  }
  Tally{.regularised = regularised}.report(monitor);
}

void SequentialPath::keep(const Job& job, const KrigingSolution& solution) {
  const std::size_t step = job.target->id;
  deviations_[step] = static_cast<float>(std::sqrt(solution.moments.errorVariance()));
  for (std::size_t i = 0; i < solution.weights.size(); ++i) {
    links_[step * linksPerStep_ + i] = {job.neighbours[i], static_cast<float>(solution.weights[i])};
  }
}

std::vector<SequentialPath::Values> SequentialPath::realise(std::size_t batch,
                                                            const Monitor& monitor) const {
  const std::size_t samples = sampleScores_.size();
  std::vector<Values> values(samples + deviations_.size());
  for (std::size_t i = 0; i < samples; ++i) values[i].fill(sampleScores_[i]);
  for (std::size_t step = 0; step < deviations_.size(); ++step) {
    if (step % 65536 == 0) monitor.stopIfCancelled();
    Values sum{};
    for (std::size_t half = 0; half < 2; ++half) {
      const std::array<double, 4> draws =
          random_.normals(step, stream_ << 32U | (2 * batch + half));
      for (std::size_t i = 0; i < draws.size(); ++i)
        sum[4 * half + i] = deviations_[step] * static_cast<float>(draws[i]);
    }
    for (const Link& link : std::span(links_).subspan(step * linksPerStep_, linksPerStep_)) {
      for (std::size_t i = 0; i < kAtOnce; ++i) sum[i] += link.weight * values[link.slot][i];
    }
    values[samples + step] = sum;
  }
  return values;
}

}  // namespace orestat
