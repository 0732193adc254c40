#include "geostat/gaussian/realisations.h"

#include <fstream>
#include <numeric>

#include "geostat/base/parallel.h"
#include "geostat/gaussian/sequential_path.h"

namespace orestat {
namespace {

using Values = SequentialPath::Values;
constexpr std::size_t kAtOnce = SequentialPath::kAtOnce;

/// Calls visit(target, its number) for the targets of one domain.
template <typename Visit>
void forTargetsIn(const std::deque<Tile>& tiles, std::size_t domain, Visit visit) {
  std::size_t number = 0;
  for (const Tile& tile : tiles) {
    for (const Target& target : tile.targets) {
      if (target.domain == static_cast<int>(domain)) visit(target, number);
      ++number;
    }
  }
}

/// Takes scores back to grades. A coarse index spares most of each binary search.
class BackTransform {
 public:
  explicit BackTransform(const ScoreTable& table) : table_(table) {
    for (int bin = 0; bin <= kBins; ++bin) {
      const double score = (bin - kBins / 2.0) / kBinsPerUnit;
      starts_.push_back(std::ranges::upper_bound(table.scores, score) - table.scores.begin());
    }
  }

  double operator()(double score) const {
    const double bin = score * kBinsPerUnit + kBins / 2.0;
    if (!(bin >= 0 && bin < kBins)) return table_.gradeOf(score);
    const std::size_t first = std::max<std::size_t>(starts_[static_cast<std::size_t>(bin)], 1) - 1;
    const std::size_t end =
        std::min(starts_[static_cast<std::size_t>(bin) + 1] + 1, table_.scores.size());
    return interpolate(std::span(table_.scores).subspan(first, end - first),
                       std::span(table_.grades).subspan(first, end - first), score);
  }

 private:
  static constexpr int kBins = 16384;
  static constexpr double kBinsPerUnit = 2048;
  const ScoreTable& table_;
  std::vector<std::size_t> starts_;
};

void averageOverTargets(const SimulationDomain& setup, const SequentialPath& path,
                        const std::deque<Tile>& tiles, std::size_t domain, std::size_t batch,
                        std::vector<Values>& out, const Monitor& monitor) {
  std::vector<Values> values = path.realise(batch, monitor);
  const BackTransform gradeOf(*setup.table);
  for (std::size_t slot = 0; slot < values.size(); ++slot) {
    if (slot % 65536 == 0) monitor.stopIfCancelled();
    const bool isSample = slot < setup.scores->size();  // whose score is known in full precision
    for (float& value : values[slot])
      value = static_cast<float>(gradeOf(isSample ? (*setup.scores)[slot].value : value));
  }
  std::size_t node = 0;
  forTargetsIn(tiles, domain, [&](const Target& target, std::size_t number) {
    std::array<double, kAtOnce> sums{};
    const std::size_t points = target.support->offsets.size();
    for (std::size_t p = 0; p < points; ++p) {
      const Values& grades = values[path.slotOf(node++)];
      for (std::size_t i = 0; i < kAtOnce; ++i) sums[i] += grades[i];
    }
    for (std::size_t i = 0; i < kAtOnce; ++i)
      out[number][i] = static_cast<float>(sums[i] / real(points));
  });
}

/// Simulated grades in a file: batch by batch, and within a batch target by target.
class Realisations {
 public:
  Realisations(const Simulation& simulation, const std::deque<Tile>& tiles, Monitor& monitor);

  /// Targets count through the tiles.
  [[nodiscard]] std::vector<double> read(std::size_t firstTarget, std::size_t targets);

 private:
  std::size_t count_;
  std::size_t targets_ = 0;
  std::fstream file_;
};

Realisations::Realisations(const Simulation& simulation, const std::deque<Tile>& tiles,
                           Monitor& monitor)
    : count_(simulation.realisations),
      file_(simulation.scratchFile,
            std::ios::binary | std::ios::in | std::ios::out | std::ios::trunc) {
  const std::vector<SimulationDomain>& domains = simulation.domains;
  for (const Tile& tile : tiles) targets_ += tile.targets.size();
  const std::size_t batches = (count_ + kAtOnce - 1) / kAtOnce;
  const double solved = 10 / (10 + real(batches));  // the weights cost about ten batches

  std::vector<std::optional<SequentialPath>> paths(domains.size());
  for (std::size_t d = 0; d < domains.size(); ++d) {
    if (!domains[d].scores) continue;
    std::vector<Point> nodes;
    forTargetsIn(tiles, d, [&](const Target& target, std::size_t) {
      for (const Point offset : target.support->offsets) nodes.push_back(target.at + offset);
    });
    Stage stage(monitor, solved * share(d, domains.size()), solved * share(d + 1, domains.size()));
    paths[d].emplace(*domains[d].scores, nodes, domains[d].model, domains[d].search,
                     simulation.seed, d, stage);
  }

  std::vector<std::pair<std::size_t, std::vector<Values>>> flights(
      static_cast<std::size_t>(monitor.threads()));
  std::size_t next = 0;
  runPipeline(
      {.slotCount = flights.size(),
       .read = [&](std::size_t slot) { return (flights[slot].first = next++) < batches; },
       .work =
           [&](std::size_t slot, std::size_t) {
             auto& [batch, out] = flights[slot];
             Values empty{};
             empty.fill(static_cast<float>(kNoValue));
             out.assign(targets_, empty);
             for (std::size_t d = 0; d < domains.size(); ++d) {
               if (paths[d])
                 averageOverTargets(domains[d], *paths[d], tiles, d, batch, out, monitor);
             }
           },
       .write =
           [&](std::size_t slot) {
             const auto& [batch, out] = flights[slot];
             file_.write(reinterpret_cast<const char*>(out.data()),
                         static_cast<std::streamsize>(out.size() * sizeof(Values)));
             if (!file_.flush()) {
               throw Error(i18n(
                   "Could not write the realisations to the temporary folder. Make room on its "
                   "disk, or ask for fewer."));
             }
             monitor.progress(std::lerp(solved, 1.0, share(batch + 1, batches)));
           }},
      monitor);
}

std::vector<double> Realisations::read(std::size_t firstTarget, std::size_t targets) {
  std::vector<double> values(targets * count_);
  std::vector<Values> part(targets);
  for (std::size_t first = 0; first < count_ && targets > 0; first += kAtOnce) {
    file_.seekg(
        static_cast<std::streamoff>((first / kAtOnce * targets_ + firstTarget) * sizeof(Values)));
    if (!file_.read(reinterpret_cast<char*>(part.data()),
                    static_cast<std::streamsize>(targets * sizeof(Values)))) {
      throw Error(
          i18n("Could not read the realisations back from the temporary folder. Check its disk."));
    }
    for (std::size_t target = 0; target < targets; ++target) {
      std::copy_n(part[target].begin(), std::min(kAtOnce, count_ - first),
                  &values[target * count_ + first]);
    }
  }
  return values;
}

}  // namespace

Tally simulateTiles(const Plan& plan, const Simulation& simulation, const TileSource& source,
                    const RealisationSink& sink, Monitor& monitor) {
  std::deque<Tile>
      tiles;  // a vector would copy them as it grew, away from what their targets point to
  while (source(tiles.emplace_back())) monitor.stopIfCancelled();
  tiles.pop_back();
  Stage simulating(monitor, 0, 0.85);
  Realisations realisations(simulation, tiles, simulating);

  const std::size_t bands = plan.bands().size();
  const std::size_t count = simulation.realisations;
  std::size_t done = 0;
  Stage summarising(monitor, 0.85, 1);
  return estimateTiles(
      plan,
      [&](Tile& tile) {
        if (tiles.empty()) return false;
        tile = std::move(tiles.front());
        tiles.pop_front();
        return true;
      },
      [&](Tile& tile) {
        std::vector<double> values = realisations.read(done, tile.targets.size());
        done += tile.targets.size();
        for (std::size_t i = 0; i < tile.targets.size(); ++i) {
          if (std::isnan(tile.values[i * bands])) std::fill_n(&values[i * count], count, kNoValue);
        }
        sink(tile, values);
      },
      summarising);
}

double quantileOfSorted(std::span<const double> values, double p) {
  const double rank = std::clamp(p * real(values.size() + 1) - 1, 0.0, real(values.size() - 1));
  const auto below = static_cast<std::size_t>(rank);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)],
                   rank - real(below));
}

void summariseRealisations(std::span<double> values, const DistributionRequest& request,
                           double* bands) {
  const double count = real(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += square(value - mean);
  *bands++ = mean;
  *bands++ = values.size() > 1 ? squares / (count - 1) : kNoValue;
  for (const double cutoff : request.cutoffs) {
    *bands++ =
        real(std::ranges::count_if(values, [&](double value) { return isAbove(value, cutoff); })) /
        count;
  }
  if (!request.quantiles.empty()) std::ranges::sort(values);
  for (const double percent : request.quantiles) *bands++ = quantileOfSorted(values, percent / 100);
}

}  // namespace orestat
