#include "geostat/kriging/universal_kriging.h"

#include "geostat/base/random.h"

namespace orestat {
namespace {

/// Above this doubt, farther samples are sought: the drift is less sure than a mean of four.
constexpr double kDoubtToWiden = 0.25;
/// Above this, the drift alone would err by twice as much as the samples scatter.
constexpr double kDoubtToRefuse = 4;
/// Each wider search keeps one in this many of the last one's samples.
constexpr std::size_t kThinning = 4;

}  // namespace

UniversalKriging::UniversalKriging(KrigingSolver solver, const SearchOptions& search,
                                   bool withThickness)
    : samples_(solver.setup()->samples),
      support_(solver.setup()),
      kriging_(std::move(solver), {withThickness}) {
  if (search.maxSamples == 0) return;
  SearchOptions wider = search;
  wider.minSamples = 1;
  const std::vector<std::size_t> shuffled = Random(1).choose(samples_->size(), samples_->size());
  for (std::size_t count = samples_->size(); count > search.maxSamples;) {
    count = std::max(count / kThinning, search.maxSamples);
    std::vector<std::uint32_t> members(shuffled.begin(), shuffled.begin() + count);
    std::ranges::sort(members);
    Samples some;
    for (const std::uint32_t i : members) some.push_back((*samples_)[i]);
    thinned_.push_back({NeighbourSearch(shared(std::move(some)), wider),
                        std::make_shared<const std::vector<std::uint32_t>>(std::move(members))});
  }
}

double UniversalKriging::widen(const Target& target, std::vector<std::uint32_t>& neighbours,
                               double doubt) {
  for (ThinnedSearch& level : thinned_) {
    level.search.find({&target, 1}, {&found_, 1});
    for (const std::uint32_t i : found_.indices) {
      const std::uint32_t sample = (*level.members)[i];
      if (std::ranges::count(neighbours, sample) == 0) neighbours.push_back(sample);
    }
    doubt = support_.doubt(target, neighbours);
    if (doubt <= kDoubtToWiden) break;
  }
  return doubt;
}

void UniversalKriging::estimate(const Batch& batch) {
  jobs_.clear();
  for (Job job : batch.jobs) {
    double doubt = support_.doubt(*job.target, job.neighbours);
    if (doubt > kDoubtToWiden && sampleUnderTarget(*samples_, job)) doubt = 0;
    if (doubt > kDoubtToWiden) {
      std::vector<std::uint32_t>& neighbours = widened_[jobs_.size()];
      neighbours.assign(job.neighbours.begin(), job.neighbours.end());
      doubt = widen(*job.target, neighbours, doubt);
      if (doubt <= kDoubtToRefuse && neighbours.size() > job.neighbours.size()) {
        ++batch.tally.widened;
        job.neighbours = neighbours;
        job.describeNeighbours(*samples_);
      }
    }
    if (doubt > kDoubtToRefuse) {
      ++batch.tally.unsupportedDrift;
    } else {
      jobs_.push_back(job);
    }
  }
  if (!jobs_.empty()) kriging_.estimate({jobs_, batch.tally, batch.monitor, batch.onGrid});
}

}  // namespace orestat
