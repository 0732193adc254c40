#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "geostat/simulation/domain_model.h"

namespace orestat {

/// More would leave each too few holes, and make a deposit model too large.
inline constexpr std::size_t kMostRocks = 12;

/// For each pair of rocks, how many pairs of neighbouring holes lie one in each. Holes whose rock
/// is kNone are passed over.
std::vector<std::vector<double>> countContacts(const std::vector<Point>& places,
                                               const std::vector<int>& rocks, std::size_t rockCount,
                                               const Monitor& monitor);

/// Where each rock lies, in every realisation.
///
/// The rocks are split in two, again and again, and those that are most closely mixed are parted
/// last. Each split is a variable of the domain that is 1 on one side of its contact and 0 on the
/// other, drawn from the holes in its own rocks (a hierarchical plurigaussian model).
class RockFields {
 public:
  struct Options {
    std::size_t realisations;
    std::uint64_t seed;
    /// Tells this domain's random numbers from any other's.
    std::string name;
  };

  /// Appends the splits to `model`. `samples` stand at its places, and each has one of `rocks`: an
  /// index below `rockCount`, or kNone. At least one is known.
  RockFields(DomainModel& model, const Samples& samples, const std::vector<int>& rocks,
             std::size_t rockCount, const Options& options, Monitor& monitor);

  [[nodiscard]] std::size_t rockCount() const { return sides_.size(); }
  [[nodiscard]] bool has(std::size_t rock) const { return isPresent_[rock]; }
  /// The share of the ground at a point that is of this rock, from the variables' values there. It
  /// is 0 or 1, but where a nugget mixes rocks more finely than the holes can show.
  [[nodiscard]] double shareOf(std::size_t rock, const Floats* values, std::size_t lane) const;

 private:
  struct Side {
    std::size_t variable;
    bool isAbove;
  };

  /// For each rock, the side of each split that leads to it.
  std::vector<std::vector<Side>> sides_;
  std::vector<bool> isPresent_;
};

}  // namespace orestat
