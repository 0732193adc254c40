#include "geostat/rocks/rock_fields.h"

#include <algorithm>
#include <utility>

#include "geostat/base/lists.h"
#include "geostat/geometry/point_index.h"
#include "geostat/rocks/contact_variogram.h"

namespace orestat {
namespace {

using Rocks = std::vector<int>;

/// The rocks below and above each split, from the last split to the first.
std::vector<std::pair<Rocks, Rocks>> chooseSplits(const std::vector<std::vector<double>>& contacts,
                                                  const std::vector<double>& holes) {
  std::vector<Rocks> sets;
  for (std::size_t k = 0; k < holes.size(); ++k) {
    if (holes[k] > 0) sets.push_back({static_cast<int>(k)});
  }
  const auto holesIn = [&](const Rocks& set) {
    double sum = 0;
    for (const int rock : set) sum += holes[rock];
    return sum;
  };
  const auto mixing = [&](const Rocks& first, const Rocks& second) {
    double pairs = 0;
    for (const int a : first) {
      for (const int b : second) pairs += contacts[a][b];
    }
    return pairs / std::min(holesIn(first), holesIn(second));
  };
  std::vector<std::pair<Rocks, Rocks>> splits;
  while (sets.size() > 1) {
    std::pair<std::size_t, std::size_t> best{0, 1};
    for (std::size_t b = 1; b < sets.size(); ++b) {
      for (std::size_t a = 0; a < b; ++a) {
        if (mixing(sets[a], sets[b]) > mixing(sets[best.first], sets[best.second])) best = {a, b};
      }
    }
    splits.emplace_back(sets[best.first], sets[best.second]);
    append(sets[best.first], sets[best.second]);
    sets.erase(sets.begin() + static_cast<std::ptrdiff_t>(best.second));
  }
  return splits;
}

SimulatedVariable drawSplit(const Samples& all, const Rocks& rocks,
                            const std::pair<Rocks, Rocks>& split, DrawOptions options,
                            Monitor& monitor) {
  SimulatedVariable variable{.stream = options.stream};
  Samples samples;
  std::vector<bool> sides;
  for (std::uint32_t i = 0; i < all.size(); ++i) {
    const bool isAbove = std::ranges::count(split.second, rocks[i]) > 0;
    if (!isAbove && std::ranges::count(split.first, rocks[i]) == 0) continue;
    sides.push_back(isAbove);
    variable.sites.push_back(i);
    samples.emplace_back(all[i]).value = variable.values.emplace_back(isAbove ? 1 : 0);
  }
  // The chains of drawVariable number their streams up from the lowest byte's 0.
  ContactVariograms drawn =
      drawContactVariograms(samples, sides, options.seed, options.stream << 8U | 0xffU, monitor);
  options.ceiling = 1;
  options.variograms = {std::move(drawn.models)};
  variable.draws = drawVariable(samples, options, monitor);
  variable.search = {.maxSamples = kConditioningSamples, .ellipse = drawn.anisotropy};
  return variable;
}

}  // namespace

std::vector<std::vector<double>> countContacts(const std::vector<Point>& places,
                                               const std::vector<int>& rocks, std::size_t rockCount,
                                               const Monitor& monitor) {
  constexpr std::size_t kNeighbours = 4;
  std::vector<std::size_t> known;
  for (std::size_t i = 0; i < rocks.size(); ++i) {
    if (rocks[i] != kNone) known.push_back(i);
  }
  const PointIndex index(itemsAt(places, known), &monitor);
  std::vector contacts(rockCount, std::vector<double>(rockCount));
  for (const std::size_t i : known) {
    for (const PointIndex::Hit& hit : index.nearest(places[i], kNeighbours + 1)) {
      if (known[hit.index] == i) continue;
      // Most pairs are met from both ends.
      contacts[rocks[i]][rocks[known[hit.index]]] += 0.5;
      contacts[rocks[known[hit.index]]][rocks[i]] += 0.5;
    }
  }
  return contacts;
}

RockFields::RockFields(DomainModel& model, const Samples& samples, const std::vector<int>& rocks,
                       std::size_t rockCount, const Options& options, Monitor& monitor)
    : sides_(rockCount) {
  std::vector<double> holes;
  for (std::size_t k = 0; k < rockCount; ++k) {
    holes.push_back(real(std::ranges::count(rocks, static_cast<int>(k))));
    isPresent_.push_back(holes.back() > 0);
  }
  const auto splits = chooseSplits(countContacts(model.places, rocks, rockCount, monitor), holes);
  for (std::size_t s = 0; s < splits.size(); ++s) {
    for (const int rock : splits[s].first) sides_[rock].push_back({model.variables.size(), false});
    for (const int rock : splits[s].second) sides_[rock].push_back({model.variables.size(), true});
    Stage stage(monitor, share(s, splits.size()), share(s + 1, splits.size()));
    model.variables.push_back(drawSplit(
        samples, rocks, splits[s],
        {batchesFor(options.realisations), options.seed, streamOf(options.name + "\ncontact", s)},
        stage));
  }
}

double RockFields::shareOf(std::size_t rock, const Floats* values, std::size_t lane) const {
  // A nugget's far tail would put a trace of every rock in every block.
  constexpr double kTrace = 0.01;
  double share = isPresent_[rock] ? 1 : 0;
  for (const Side& side : sides_[rock]) {
    const double above =
        std::clamp((values[side.variable][lane] - kTrace) / (1 - 2 * kTrace), 0.0, 1.0);
    share *= side.isAbove ? above : 1 - above;
  }
  return share;
}

}  // namespace orestat
