#include "geostat/drillholes/unseen_core.h"

#include "geostat/base/folding.h"

namespace orestat {
namespace {

/// The usual ways of logging core that was not recovered. NR and NS are rocks in few databases.
bool meansLost(const std::string& code) {
  static const std::set<std::string> kCodes{
      "lc",       "nc",         "nr",       "ns",         "lost",        "loss",
      "lostcore", "coreloss",   "corelost", "nocore",     "norec",       "void",
      "cavity",   "norecovery", "nosample", "notsampled", "norecovered", "notlogged"};
  std::string key = foldCase(code);
  std::erase_if(key, [](char letter) { return letter == ' ' || letter == '_' || letter == '-'; });
  return kCodes.contains(key);
}

bool isUnseen(const Interval& one, const InterceptOptions& options) {
  return std::isnan(one.grades[0]) &&
         (one.domain.empty() || options.domains.empty() || options.domains.contains(one.domain) ||
          meansLost(one.domain));
}

/// By length, of the core that has each.
std::vector<double> meanGradesOf(std::span<const Interval> run) {
  std::vector<double> means;
  for (std::size_t g = 0; g < run.front().grades.size(); ++g) {
    double metal = 0;
    double mass = 0;
    for (const Interval& one : run) {
      metal += one.metal(g);
      mass += std::isnan(one.grades[g]) ? 0 : one.length() * one.weight;
    }
    means.push_back(mass > 0 ? metal / mass : kNoValue);
  }
  return means;
}

/// `run` holds only ore and unseen core.
void fillRun(std::span<Interval> run, bool throughout, const InterceptOptions& options,
             std::vector<Stretch>& filled) {
  const auto isBlank = [](const Interval& one) { return std::isnan(one.grades[0]); };
  const auto isOre = [&](const Interval& one) {
    return !isBlank(one) || options.domains.contains(one.domain);
  };
  const std::vector<double> means = meanGradesOf(run);
  if (std::isnan(means[0])) return;
  double assayed = 0;
  for (const Interval& one : run) assayed += isBlank(one) ? 0 : one.length();
  const std::string code = std::ranges::find_if_not(run, isBlank)->domain;
  const auto fill = [&](Interval& one) {
    for (std::size_t g = 0; g < means.size(); ++g) {
      if (std::isnan(one.grades[g])) one.grades[g] = means[g];
    }
    one.domain = code;
    filled.push_back({one.from, one.to});
  };
  for (auto first = run.begin(); first != run.end();) {
    if (isOre(*first)) {
      if (isBlank(*first)) fill(*first);
      ++first;
      continue;
    }
    const auto end = std::find_if(first, run.end(), isOre);
    const bool isLost = std::any_of(first, end, [](auto& one) { return meansLost(one.domain); });
    if (first != run.begin() && end != run.end() && end->from - first->from <= assayed &&
        (throughout || isLost))
      std::for_each(first, end, fill);
    first = end;
  }
}

}  // namespace

std::vector<Interval> wholeLengthOf(const Hole& hole, std::size_t gradeCount) {
  std::vector<Interval> all;
  const auto fillTo = [&](double depth) {
    const double reached = all.empty() ? 0 : all.back().to;
    if (depth > reached + kTouching)
      all.push_back({reached, depth, std::vector(gradeCount, kNoValue)});
  };
  for (const Interval& one : hole.intervals) {
    fillTo(one.from);
    all.push_back(one);
  }
  fillTo(hole.depth);
  return all;
}

std::vector<Stretch> unseenStretches(const Hole& hole, const InterceptOptions& options) {
  std::vector<Stretch> unseen;
  double seenTo = 0;
  for (const Interval& one : hole.intervals) {
    if (isUnseen(one, options)) continue;
    if (one.from > seenTo + kTouching) unseen.push_back({seenTo, one.from});
    seenTo = one.to;
  }
  if (hole.depth > seenTo + kTouching) unseen.push_back({seenTo, hole.depth});
  return unseen;
}

bool isSampledThroughout(const Hole& hole, const InterceptOptions& options) {
  double ore = 0;
  double waste = 0;
  for (const Interval& one : hole.intervals) {
    if (!std::isnan(one.grades[0])) (options.isOre(one) ? ore : waste) += one.length();
  }
  return waste > ore && ore + waste > 0.8 * (hole.assaysTo - hole.assaysFrom);
}

std::optional<MendedHole> withUnseenOre(const Hole& hole, const InterceptOptions& options) {
  if (hole.intervals.empty() || !options.selectsOre()) return std::nullopt;
  const auto touchesRows = [&](Stretch gap) {
    return gap.to > hole.intervals.front().from + kTouching &&
           gap.from < hole.intervals.back().to - kTouching;
  };
  if (std::ranges::none_of(unseenStretches(hole, options), touchesRows)) return std::nullopt;
  MendedHole mended{hole, {}};
  std::vector<Interval>& all = mended.hole.intervals =
      wholeLengthOf(hole, hole.intervals.front().grades.size());
  const bool throughout = isSampledThroughout(hole, options);
  const auto isWaste = [&](const Interval& one) {
    return !isUnseen(one, options) && !options.isOre(one);
  };
  for (auto first = all.begin(); first != all.end();) {
    const auto end = std::find_if(first, all.end(), isWaste);
    if (first != end) fillRun({first, end}, throughout, options, mended.filled);
    first = std::find_if_not(end, all.end(), isWaste);
  }
  return mended.filled.empty() ? std::nullopt : std::optional(std::move(mended));
}

}  // namespace orestat
