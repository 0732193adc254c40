#include "geostat/drillholes/compositing.h"

#include <span>

#include "geostat/base/roots.h"

namespace orestat {
namespace {

constexpr double kSliver = 1e-9;

/// The depths at which the hole passes from one bench to another.
std::vector<double> benchCuts(const Trace& trace, double top, double bottom,
                              const CompositeOptions& options) {
  const auto level = [&](double depth) {
    return (trace.at(depth).z - options.benchLevel) / options.length;
  };
  std::vector<double> cuts{top};
  // A step shorter than a bench's height crosses at most one floor.
  const auto steps = static_cast<std::size_t>(std::ceil(2 * (bottom - top) / options.length));
  for (std::size_t i = 0; i < steps; ++i) {
    const double from = std::lerp(top, bottom, real(i) / real(steps));
    const double to = std::lerp(top, bottom, real(i + 1) / real(steps));
    if (std::floor(level(from)) == std::floor(level(to))) continue;
    const double floor = std::floor(std::max(level(from), level(to)));
    const double cut = rootBetween([&](double depth) { return level(depth) - floor; }, from, to);
    if (std::min(cut - cuts.back(), bottom - cut) > kSliver * options.length) cuts.push_back(cut);
  }
  cuts.push_back(bottom);
  return cuts;
}

std::vector<double> cutsOf(const Trace& trace, double top, double bottom,
                           const CompositeOptions& options) {
  if (options.method == CompositeMethod::kBench) return benchCuts(trace, top, bottom, options);
  const auto pieces =
      static_cast<std::size_t>(std::ceil((bottom - top) / options.length - kSliver));
  std::vector<double> cuts{top};
  for (std::size_t i = 1; i < pieces; ++i) {
    cuts.push_back(options.method == CompositeMethod::kTopDown
                       ? top + real(i) * options.length
                       : bottom - real(pieces - i) * options.length);
  }
  cuts.push_back(bottom);
  return cuts;
}

Composite average(std::span<const Interval> run, double from, double to, bool unsampledIsZero) {
  const std::vector<double> zeros(run.front().grades.size(), 0.0);
  Composite composite{from, to, run.front().domain, zeros, zeros, zeros};
  double logged = 0;
  double mass = 0;
  for (auto one = std::ranges::upper_bound(run, from, {}, &Interval::to);
       one != run.end() && one->from < to; ++one) {
    const double length = one->lengthWithin(from, to);
    logged += length;
    mass += length * one->density;
    for (std::size_t g = 0; g < zeros.size(); ++g) {
      if (std::isnan(one->grades[g])) continue;
      composite.grades[g] += length * one->density * one->grades[g];
      composite.lengths[g] += length;
      composite.masses[g] += length * one->density;
    }
  }
  for (std::size_t g = 0; g < zeros.size(); ++g) {
    if (unsampledIsZero) {  // a gap is as dense as the core beside it
      composite.lengths[g] = to - from;
      composite.masses[g] = (to - from) * (logged > 0 ? mass / logged : run.front().density);
    }
    const bool sampled = composite.lengths[g] > kSliver * (to - from);
    composite.grades[g] = sampled ? composite.grades[g] / composite.masses[g] : kNoValue;
  }
  return composite;
}

}  // namespace

std::vector<Composite> compositeHole(const Hole& hole, const CompositeOptions& options) {
  std::vector<Composite> composites;
  for (auto first = hole.intervals.begin(); first != hole.intervals.end();) {
    const auto end = std::find_if(first, hole.intervals.end(),
                                  [&](const Interval& one) { return one.domain != first->domain; });
    const std::span<const Interval> run(first, end);
    const std::vector<double> cuts = cutsOf(hole.trace, run.front().from, run.back().to, options);
    for (std::size_t i = 1; i < cuts.size(); ++i)
      composites.push_back(average(run, cuts[i - 1], cuts[i], options.unsampledIsZero));
    first = end;
  }
  return composites;
}

}  // namespace orestat
