#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace orestat {

/// What it is worth to know more of a block before it is sent to the mill or to the dump: how much
/// its expected profit rises, once holes explain a share of its variance. Curves of several blocks
/// add up.
class KnowledgeWorth {
 public:
  KnowledgeWorth() = default;
  /// From the block's profit if it is mined, in each realisation, ordered from its poorest grade to
  /// its richest. That order is taken to follow a normal score.
  explicit KnowledgeWorth(std::span<const double> profits);

  void add(const KnowledgeWorth& other, double share);
  /// `explained` runs from 0 to 1.
  [[nodiscard]] float at(float explained) const;
  /// That of knowing the block's grade.
  [[nodiscard]] float most() const { return worth_.back(); }

  static constexpr int kSteps = 12;

 private:
  /// At even steps of the correlation between the score and what the holes say of it.
  std::array<float, kSteps + 1> worth_{};
};

}  // namespace orestat
