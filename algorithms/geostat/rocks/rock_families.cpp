#include "geostat/rocks/rock_families.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <set>

#include "geostat/base/lists.h"
#include "geostat/geometry/point_index.h"
#include "geostat/rocks/step_fit.h"
#include "geostat/samples/samples.h"

namespace orestat {
namespace {

/// How two families differ.
struct Difference {
  /// Above 1 it is real.
  double evidence = 0;
  /// The largest step in any variable's scores.
  double step = 0;
};
using Differences = std::vector<std::vector<Difference>>;

/// One variable, where it was assayed.
class AssayedVariable {
 public:
  AssayedVariable(const Samples& samples, const std::vector<double>& values,
                  const std::vector<int>& rocks, const std::vector<std::size_t>& assayed,
                  const Monitor& monitor)
      : rocks_(itemsAt(rocks, assayed)),
        scores_(scoresOfRanks(itemsAt(values, assayed))),
        path_(itemsAt(samples, assayed), monitor),
        fit_(path_) {}

  /// Raises each difference to what this variable shows.
  void compare(const std::vector<RockFamily>& families, Differences& differences) const {
    // In standard errors, and in standard deviations of all the scores.
    constexpr double kSureStep = 2.5;
    constexpr double kLeastStep = 0.3;
    constexpr double kSureRoughness = 3.5;
    constexpr double kLeastRoughnessRatio = 2.5;
    std::vector<std::size_t> present;
    std::vector<double> counts;
    std::map<int, int> classOfRock;
    for (std::size_t f = 0; f < families.size(); ++f) {
      double count = 0;
      for (const int rock : families[f].rocks) {
        count += real(std::ranges::count(rocks_, rock));
        classOfRock[rock] = static_cast<int>(present.size());
      }
      if (count == 0) continue;
      present.push_back(f);
      counts.push_back(count);
    }
    if (present.size() < 2 || rocks_.size() < present.size() + 3) return;
    std::vector<int> classes;
    for (const int rock : rocks_) classes.push_back(classOfRock.at(rock));
    const GradeSteps steps = fit_.fit(scores_, classes, present.size());
    for (std::size_t a = 0; a < present.size(); ++a) {
      for (std::size_t b = 0; b < present.size(); ++b) {
        const double step = std::abs(steps.levels[a] - steps.levels[b]);
        const double ratio =
            std::abs(std::log((steps.roughness[a] + 1e-3) / (steps.roughness[b] + 1e-3)));
        const double ratioError = std::min(counts[a], counts[b]) < kFewestInRock
                                      ? kInfinity
                                      : std::sqrt(2 / counts[a] + 2 / counts[b]);
        Difference& difference = differences[present[a]][present[b]];
        difference.step = std::max(difference.step, step);
        difference.evidence = std::max(
            {difference.evidence, step / std::max(kSureStep * steps.errorBetween(a, b), kLeastStep),
             ratio / std::max(kSureRoughness * ratioError, std::log(kLeastRoughnessRatio))});
      }
    }
  }

 private:
  std::vector<int> rocks_;
  std::vector<double> scores_;
  SamplePath path_;
  StepFit fit_;
};

class FamilyFinder {
 public:
  FamilyFinder(const Samples& samples, const std::vector<int>& rocks,
               const std::vector<std::vector<double>>& variables, const Monitor& monitor) {
    for (const int rock : std::set(rocks.begin(), rocks.end())) {
      if (rock != kNone) families_.push_back({{rock}});
    }
    for (const std::vector<double>& values : variables) {
      std::vector<std::size_t> assayed;
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (rocks[i] != kNone && !std::isnan(values[i])) assayed.push_back(i);
      }
      if (&values == &variables.front()) rocksOfAssays_ = itemsAt(rocks, assayed);
      if (assayed.size() < kFewestInRock || families_.size() < 2) continue;
      variables_.push_back(
          std::make_unique<AssayedVariable>(samples, values, rocks, assayed, monitor));
    }
  }

  std::vector<RockFamily> find() {
    while (families_.size() > 1) {
      Differences differences(families_.size(), std::vector<Difference>(families_.size()));
      for (const auto& variable : variables_) variable->compare(families_, differences);
      if (!joinSmall(differences) && !joinMostAlike(differences)) break;
    }
    std::ranges::stable_sort(families_, std::greater<>(),
                             [&](const RockFamily& family) { return assaysOf(family); });
    for (RockFamily& family : families_) {
      for (const int rock : family.rocks) {
        if (family.rocks.size() > 1 && !rocksOfAssays_.empty() &&
            assaysOf({{rock}}) < kFewestInRock)
          family.tooFew.push_back(rock);
      }
    }
    return families_;
  }

 private:
  [[nodiscard]] std::size_t assaysOf(const RockFamily& family) const {
    std::size_t count = 0;
    for (const int rock : family.rocks) count += std::ranges::count(rocksOfAssays_, rock);
    return count;
  }

  void join(std::size_t from, std::size_t to) {
    append(families_[to].rocks, families_[from].rocks);
    std::ranges::sort(families_[to].rocks);
    families_.erase(families_.begin() + static_cast<std::ptrdiff_t>(from));
  }

  /// A few assays can still show a rock to be unlike any other, as a waste band in ore is.
  bool joinSmall(const Differences& differences) {
    for (std::size_t from = 0; from < families_.size(); ++from) {
      if (assaysOf(families_[from]) >= kFewestInRock) continue;
      // A family with no assays is like any other, and joins the largest.
      const auto unlikeness = [&](std::size_t f) {
        return std::pair(differences[from][f].step, -real(assaysOf(families_[f])));
      };
      std::size_t to = from;
      for (std::size_t f = 0; f < families_.size(); ++f) {
        if (f == from || differences[from][f].evidence > 1) continue;
        if (to == from || unlikeness(f) < unlikeness(to)) to = f;
      }
      if (to == from) continue;
      join(from, to);
      return true;
    }
    return false;
  }

  bool joinMostAlike(const Differences& differences) {
    std::pair<std::size_t, std::size_t> best{1, 0};
    for (std::size_t a = 1; a < families_.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        if (differences[a][b].evidence < differences[best.first][best.second].evidence)
          best = {a, b};
      }
    }
    if (differences[best.first][best.second].evidence > 1) return false;
    join(best.first, best.second);
    return true;
  }

  std::vector<RockFamily> families_;
  /// Of the main variable.
  std::vector<int> rocksOfAssays_;
  std::vector<std::unique_ptr<AssayedVariable>> variables_;
};

}  // namespace

std::vector<RockFamily> findFamilies(const Samples& samples, const std::vector<int>& rocks,
                                     const std::vector<std::vector<double>>& variables,
                                     const Monitor& monitor) {
  return FamilyFinder(samples, rocks, variables, monitor).find();
}

void fillRocks(const Samples& samples, std::vector<int>& rocks, const Monitor& monitor) {
  constexpr std::size_t kNeighbours = 12;
  std::vector<std::size_t> logged;
  for (std::size_t i = 0; i < rocks.size(); ++i) {
    if (rocks[i] != kNone) logged.push_back(i);
  }
  const PointIndex index(locationsOf(itemsAt(samples, logged)), &monitor);
  const std::vector<double> scores = scoresOfRanks(valuesOf(samples));
  for (std::size_t i = 0; i < rocks.size(); ++i) {
    if (rocks[i] != kNone || samples[i].thickness == 0) continue;
    std::map<int, double> votes;
    for (const PointIndex::Hit& hit : index.nearest(samples[i].at, kNeighbours)) {
      const std::size_t other = logged[hit.index];
      votes[rocks[other]] += std::exp(-square(scores[i] - scores[other])) / hit.squaredDistance;
    }
    rocks[i] =
        std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
  }
}

}  // namespace orestat
