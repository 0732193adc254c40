#include <gtest/gtest.h>

#include <map>
#include <numeric>

#include "fixtures.h"
#include "geostat/search/neighbour_search.h"

namespace orestat {
namespace {

/// Sorts all the samples and takes those that the rules allow.
std::vector<std::uint32_t> bruteForce(const Samples& samples, const SearchOptions& options,
                                      Point at) {
  const auto stepTo = [&](std::uint32_t i) { return Metric(options.ellipse)(samples[i].at - at); };
  std::vector<std::uint32_t> order(samples.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::uint32_t i) { return squaredLength(stepTo(i)); });
  for (const double multiple : options.passes) {
    std::vector<std::uint32_t> taken;
    std::map<int, std::size_t> inSector;
    std::map<int, std::size_t> inHole;
    for (const std::uint32_t i : order) {
      const double turns = std::atan2(stepTo(i).x, stepTo(i).y) / (2 * kPi);
      const int sector =
          static_cast<int>((turns - std::floor(turns)) * real(options.sectors) + 1e-9);
      if (length(stepTo(i)) > multiple * options.radius ||
          (options.maxSamples > 0 && taken.size() == options.maxSamples))
        break;
      if (options.sectors > 1 && inSector[sector] == options.maxPerSector) continue;
      if (options.maxPerHole > 0 && inHole[samples[i].hole] == options.maxPerHole) continue;
      ++inSector[sector];
      ++inHole[samples[i].hole];
      taken.push_back(i);
    }
    if (taken.size() >= options.minSamples) return taken;
  }
  return {};
}

TEST(NeighbourSearch, EqualsBruteForceWithTiesGoingToTheLowerX) {
  for (int seed = 0; seed < 48; ++seed) {
    Dice dice(seed);
    const bool tied = seed % 2 == 0;
    Samples samples = randomSamples(dice, 300);
    for (Sample& sample : samples) {
      if (tied) sample.at = {4 * std::round(sample.at.x / 4), 4 * std::round(sample.at.y / 4)};
      sample.hole = static_cast<int>(sample.at.x / 9);
    }
    Monitor monitor;
    samples = tidy(samples, Duplicates::kAverage, monitor);
    SearchOptions options{.maxSamples = 4 + dice.below(40)};
    if (!tied) options.ellipse = {dice.between(0.2, 1), dice.between(0, 180)};
    if (seed % 3 == 0)
      options = {
          seed % 9 == 0 ? 0 : options.maxSamples, 4, 6, options.ellipse, 1, 0, 0, {1, 2, 3.5}};
    if (seed % 8 >= 4) {
      options.sectors = 2 + dice.below(7);
      options.maxPerSector = 3;
    }
    if (seed % 5 == 0) options.maxPerHole = 4;

    const Point corner{std::round(dice.between(-30, 110)), std::round(dice.between(-30, 110))};
    std::vector<Target> targets;
    for (const Point offset : Support::ofCell(16, 16, 8).offsets)
      targets.push_back({corner + offset + Point{1, 1}});
    std::vector<Neighbours> found(targets.size());
    NeighbourSearch(shared(samples), options).find(targets, found);
    for (std::size_t i = 0; i < targets.size(); ++i) {
      ASSERT_EQ(found[i].indices, bruteForce(samples, options, targets[i].at)) << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace orestat
