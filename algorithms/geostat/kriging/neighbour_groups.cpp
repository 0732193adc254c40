#include "geostat/kriging/neighbour_groups.h"

#include <bit>
#include <numeric>

#include "geostat/simd/kernels.h"

namespace orestat {
namespace {

/// A larger group's matrices would leave the cache.
constexpr std::size_t kMostSamples = 200;
/// For each common sample, how many others a group may hold before it is halved.
constexpr double kOthersBeforeHalving = 0.9;
/// The same for the smallest group, beyond which each job is better solved alone.
constexpr double kOthersBeforeGivingUp = 2.5;

}  // namespace

void NeighbourGroup::assignAlone(std::size_t job, std::span<const std::uint32_t> neighbours) {
  first = job;
  count = 1;
  common = neighbours.size();
  samples.assign(neighbours.begin(), neighbours.end());
  std::ranges::sort(samples);
  places.resize(common);
  std::iota(places.begin(), places.end(), 0);
  own[job].clear();
}

void NeighbourGroups::start(const Batch& batch) {
  for (const Member& member : members_) slots_[member.sample] = 0;
  members_.clear();
  jobCount_ = batch.jobs.size();
  group_.first = group_.count = 0;
  const auto isLarge = [](const Job& job) { return job.neighbours.size() > kMostSamples; };
  if (!batch.onGrid || std::ranges::any_of(batch.jobs, isLarge)) return;
  slots_.resize(sampleCount_);
  for (std::size_t job = 0; job < jobCount_; ++job) {
    for (const std::uint32_t sample : batch.jobs[job].neighbours) {
      if (slots_[sample] == 0) {
        members_.push_back({sample, 0});
        slots_[sample] = static_cast<std::uint16_t>(members_.size());
      }
      members_[slots_[sample] - 1].users |= std::uint64_t{1} << job;
    }
  }
}

// In Z-order, a run whose length is a power of two and divides its start is a compact patch.
const NeighbourGroup* NeighbourGroups::next() {
  group_.first += group_.count;
  if (group_.first == jobCount_) return nullptr;
  std::size_t size = std::size_t{1} << std::countr_zero(group_.first | kBatchSize);
  do {
    group_.count = std::min(size, jobCount_ - group_.first);
    group_.common = commonIfWorthSharing();
    size /= 2;
  } while (group_.common == 0 && size >= kLanes);
  if (group_.common > 0) listSamples();
  return &group_;
}

std::uint64_t NeighbourGroups::jobsOfGroup() const {
  return ~std::uint64_t{0} >> (kBatchSize - group_.count) << group_.first;
}

std::size_t NeighbourGroups::commonIfWorthSharing() const {
  const std::uint64_t jobs = jobsOfGroup();
  std::size_t used = 0;
  std::size_t common = 0;
  for (const Member& member : members_) {
    used += (member.users & jobs) != 0 ? 1 : 0;
    common += (member.users & jobs) == jobs ? 1 : 0;
  }
  const double allowed = group_.count > kLanes ? kOthersBeforeHalving : kOthersBeforeGivingUp;
  return used <= kMostSamples && real(used - common) <= allowed * real(common) ? common : 0;
}

void NeighbourGroups::listSamples() {
  const std::uint64_t jobs = jobsOfGroup();
  used_.clear();
  for (const Member& member : members_) {
    if ((member.users & jobs) != 0) used_.push_back({member.sample, member.users & jobs});
  }
  std::ranges::sort(used_, {}, &Member::sample);
  group_.samples.clear();
  group_.places.clear();
  for (std::size_t job = 0; job < group_.count; ++job) group_.own[group_.first + job].clear();
  std::uint32_t nextCommon = 0;
  auto nextOther = static_cast<std::uint32_t>(group_.common);
  for (const auto [sample, users] : used_) {
    const std::uint32_t place = users == jobs ? nextCommon++ : nextOther++;
    group_.samples.push_back(sample);
    group_.places.push_back(place);
    slots_[sample] = static_cast<std::uint16_t>(place);
    for (std::uint64_t left = users == jobs ? 0 : users; left != 0; left &= left - 1)
      group_.own[std::countr_zero(left)].push_back(place);
  }
}

}  // namespace orestat
