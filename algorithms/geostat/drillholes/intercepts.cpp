#include "geostat/drillholes/intercepts.h"

#include <span>

namespace orestat {
namespace {

Intercept measure(const Hole& hole, double from, double to, const InterceptOptions& options) {
  Intercept intercept{from, to, to - from, 0, to - from};
  for (auto one = std::ranges::upper_bound(hole.intervals, from, {}, &Interval::to);
       one != hole.intervals.end() && one->from < to; ++one) {
    if (std::isnan(one->grades[0])) continue;
    intercept.grade += one->grades[0] * one->lengthWithin(from, to) / (to - from);
    intercept.unsampledLength -= one->lengthWithin(from, to);
  }
  if (intercept.unsampledLength < kTouching) intercept.unsampledLength = 0;
  if (options.orebody)
    intercept.thickness =
        std::abs(dot(hole.trace.at(to) - hole.trace.at(from), options.orebody->normal()));
  return intercept;
}

/// The whole chain if it makes the cutoff with its waste; else the stretch with the most metal
/// above the cutoff (Kadane's scan).
Intercept bestOf(const Hole& hole, std::span<const Interval* const> chain,
                 const InterceptOptions& options) {
  const Intercept whole = measure(hole, chain.front()->from, chain.back()->to, options);
  if (!options.cutoff || whole.grade > *options.cutoff) return whole;
  const auto excess = [&](double from, double to) {
    return to > from ? (measure(hole, from, to, options).grade - *options.cutoff) * (to - from) : 0;
  };
  Intercept best = whole;
  double most = 0;
  double start = chain.front()->from;
  double reached = start;
  double sum = 0;
  for (const Interval* ore : chain) {
    sum += excess(reached, ore->from);
    if (sum <= 0) {
      sum = 0;
      start = ore->from;
    }
    sum += excess(ore->from, reached = ore->to);
    if (sum <= most) continue;
    most = sum;
    best.from = start;
    best.to = reached;
  }
  return measure(hole, best.from, best.to, options);
}

Intercept diluted(const Hole& hole, const Intercept& thin, const InterceptOptions& options) {
  const double length = (thin.to - thin.from) * options.minThickness / thin.thickness;
  const double from = std::max(0.0, (thin.from + thin.to - length) / 2);
  Intercept wide = measure(hole, from, from + length, options);
  wide.thickness = options.minThickness;
  wide.diluted = true;
  return wide;
}

}  // namespace

std::vector<Intercept> findIntercepts(const Hole& hole, const InterceptOptions& options) {
  std::vector<const Interval*> ore;
  for (const Interval& one : hole.intervals) {
    const bool inDomain = options.domain.empty() || one.domain == options.domain;
    const bool rich = options.cutoff ? one.grades[0] > *options.cutoff
                                     : !options.domain.empty() || !std::isnan(one.grades[0]);
    if (inDomain && rich) ore.push_back(&one);
  }
  const double longestWaste =
      options.cutoff || !options.domain.empty() ? options.maxWaste + kTouching : kInfinity;
  std::vector<Intercept> found;
  for (std::size_t first = 0, end = 0; first < ore.size(); first = end) {
    do {
      ++end;
    } while (end < ore.size() && ore[end]->from - ore[end - 1]->to <= longestWaste);
    const Intercept best = bestOf(hole, std::span(ore).subspan(first, end - first), options);
    const bool thin =
        best.thickness > kTouching && best.thickness < options.minThickness - kTouching;
    found.push_back(thin ? diluted(hole, best, options) : best);
  }
  std::ranges::stable_sort(found, std::greater<>(),
                           [](const Intercept& one) { return one.grade * one.thickness; });
  return found;
}

}  // namespace orestat
