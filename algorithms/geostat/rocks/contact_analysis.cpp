#include "geostat/rocks/contact_analysis.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>

#include "geostat/geometry/point_index.h"
#include "geostat/rocks/rock_fields.h"
#include "geostat/rocks/step_fit.h"

namespace orestat {
namespace {

struct Placed {
  double distance;
  double value;
  double score;
};

/// One rock's samples.
struct Side {
  Samples samples;
  std::unique_ptr<PointIndex> index;
};

/// Nearest first. The contact is taken to lie half way between the other rock's nearest sample and
/// this rock's sample nearest to that.
std::vector<Placed> placeFrom(const Side& own, const Side& other, std::span<const double> scores) {
  std::vector<Placed> placed;
  for (std::size_t i = 0; i < own.samples.size(); ++i) {
    const PointIndex::Hit across = other.index->nearest(own.samples[i].at, 1).front();
    const PointIndex::Hit back = own.index->nearest(other.samples[across.index].at, 1).front();
    placed.push_back({std::sqrt(across.squaredDistance) - std::sqrt(back.squaredDistance) / 2,
                      own.samples[i].value, scores[i]});
  }
  std::ranges::stable_sort(placed, {}, &Placed::distance);
  return placed;
}

double meanOf(std::span<const Placed> some, double Placed::*member) {
  double sum = 0;
  for (const Placed& one : some) sum += one.*member;
  return sum / real(some.size());
}

/// Classes of equal counts, of which the first is no larger than the holes beside the contact.
std::vector<Contact::Band> bandsOf(std::span<const Placed> placed, std::size_t beside,
                                   double sign) {
  constexpr std::size_t kMostBands = 6;
  std::vector<Contact::Band> bands;
  for (std::size_t size = beside; !placed.empty() && bands.size() < kMostBands;) {
    const auto some = placed.first(placed.size() < size + size / 2 ? placed.size() : size);
    bands.push_back(
        {sign * meanOf(some, &Placed::distance), meanOf(some, &Placed::value), some.size()});
    placed = placed.subspan(some.size());
  }
  if (sign < 0) std::ranges::reverse(bands);
  return bands;
}

Contact::Kind kindOf(const GradeSteps& steps, double differenceOfMeans) {
  constexpr double kSure = 2.5;
  constexpr double kLeastStep = 0.3;
  constexpr double kLeastDifference = 0.5;
  constexpr double kHardShare = 0.55;
  const double step = steps.levels[1] - steps.levels[0];
  const bool isSure = std::abs(step) > std::max(kSure * steps.errorBetween(0, 1), kLeastStep);
  if (isSure && std::abs(step) > kHardShare * std::abs(differenceOfMeans)) return Contact::kHard;
  // Few samples give the rocks different means by chance, and leave any step as uncertain.
  const double sure = std::max(kLeastDifference, kSure * steps.errorBetween(0, 1));
  return std::abs(differenceOfMeans) > sure ? Contact::kGradual : Contact::kNoChange;
}

Contact analyse(const Side& first, const Side& second, std::size_t pairs, const Monitor& monitor) {
  constexpr std::size_t kFewestInBand = 5;
  Samples both = first.samples;
  both.insert(both.end(), second.samples.begin(), second.samples.end());
  const std::vector<double> scores = scoresOfRanks(valuesOf(both));
  const std::size_t inFirst = first.samples.size();
  const std::array sides{placeFrom(first, second, std::span(scores).first(inFirst)),
                         placeFrom(second, first, std::span(scores).subspan(inFirst))};
  std::vector<int> classes(inFirst, 0);
  classes.resize(both.size(), 1);
  const SamplePath path(both, monitor);
  const double difference = meanOf(sides[1], &Placed::score) - meanOf(sides[0], &Placed::score);
  Contact contact{{}, kindOf(StepFit(path).fit(scores, classes, 2), difference), pairs, {}, {}, {}};
  for (std::size_t k = 0; k < 2; ++k) {
    const auto bands = bandsOf(sides[k], std::max(pairs / 2, kFewestInBand), k == 0 ? -1 : 1);
    contact.beside[k] = (k == 0 ? bands.back() : bands.front()).mean;
    contact.overall[k] = meanOf(sides[k], &Placed::value);
    contact.profile.insert(contact.profile.end(), bands.begin(), bands.end());
  }
  return contact;
}

}  // namespace

std::vector<Contact> analyseContacts(const Samples& samples, const std::vector<int>& rocks,
                                     std::size_t rockCount, const Monitor& monitor) {
  constexpr std::size_t kFewest = 5;
  constexpr std::size_t kMostContacts = 12;
  std::vector<Side> sides(rockCount);
  for (std::size_t i = 0; i < samples.size(); ++i) sides[rocks[i]].samples.push_back(samples[i]);
  for (Side& side : sides) {
    if (side.samples.size() >= kFewest)
      side.index = std::make_unique<PointIndex>(locationsOf(side.samples), &monitor);
  }
  const auto counts = countContacts(locationsOf(samples), rocks, rockCount, monitor);
  std::vector<std::array<int, 2>> touching;
  for (int a = 0; a < std::ssize(sides); ++a) {
    for (int b = a + 1; b < std::ssize(sides); ++b) {
      if (sides[a].index && sides[b].index && counts[a][b] >= kFewest) touching.push_back({a, b});
    }
  }
  const auto pairsOf = [&](const std::array<int, 2>& pair) { return counts[pair[0]][pair[1]]; };
  std::ranges::stable_sort(touching, std::greater<>(), pairsOf);
  touching.resize(std::min(touching.size(), kMostContacts));
  std::vector<Contact> contacts;
  for (const std::array<int, 2>& pair : touching) {
    contacts.push_back(
        analyse(sides[pair[0]], sides[pair[1]], static_cast<std::size_t>(pairsOf(pair)), monitor));
    contacts.back().rocks = pair;
  }
  return contacts;
}

}  // namespace orestat
