#pragma once

#include <array>
#include <cstdint>

#include "geostat/estimate/estimator.h"

namespace orestat {

/// A run of a batch's jobs, with the samples that they use.
struct NeighbourGroup {
  std::size_t first = 0;
  std::size_t count = 0;
  /// How many samples all the jobs use. 0 where sharing would not pay; the lists are then stale.
  std::size_t common = 0;
  /// Every sample that any of them uses, rising.
  std::vector<std::uint32_t> samples;
  /// The place of each of those in an order that puts the common ones first.
  std::vector<std::uint32_t> places;
  /// For each job of the batch, the places of its samples that are not common, rising.
  std::array<std::vector<std::uint32_t>, kBatchSize> own;

  /// Becomes one job, with all its samples common.
  void assignAlone(std::size_t job, std::span<const std::uint32_t> neighbours);
};

/// Cuts a batch into groups that have most of their neighbours in common, each as large as still
/// pays. Holds scratch space.
class NeighbourGroups {
 public:
  explicit NeighbourGroups(std::size_t sampleCount) : sampleCount_(sampleCount) {}

  void start(const Batch& batch);
  /// Null after the last. A group that shares nothing has at most kLanes jobs.
  const NeighbourGroup* next();
  /// The place of one of the present group's samples.
  [[nodiscard]] std::uint32_t placeOf(std::uint32_t sample) const { return slots_[sample]; }

 private:
  struct Member {
    std::uint32_t sample;
    /// A bit for each job that uses it.
    std::uint64_t users;
  };

  [[nodiscard]] std::size_t commonIfWorthSharing() const;
  [[nodiscard]] std::uint64_t jobsOfGroup() const;
  void listSamples();

  std::size_t sampleCount_;
  std::size_t jobCount_ = 0;
  /// The samples that the batch uses.
  std::vector<Member> members_;
  /// By sample. It holds 0 between batches, and places while there is a group.
  std::vector<std::uint16_t> slots_;
  std::vector<Member> used_;
  NeighbourGroup group_;
};

}  // namespace orestat
