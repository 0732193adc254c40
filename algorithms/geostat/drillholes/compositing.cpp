#include "geostat/drillholes/compositing.h"

#include "geostat/base/roots.h"
#include "geostat/samples/distribution.h"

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

struct Piece {
  double from;
  double to;
  double bench;
};

std::vector<Piece> piecesOf(const Trace& trace, double top, double bottom,
                            const CompositeOptions& options) {
  const std::vector<double> cuts = cutsOf(trace, top, bottom, options);
  std::vector<Piece> pieces;
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    double bench = kNoValue;
    if (options.method == CompositeMethod::kBench) {
      const double height = trace.at((cuts[i - 1] + cuts[i]) / 2).z - options.benchLevel;
      bench = options.benchLevel + options.length * std::floor(height / options.length);
    }
    pieces.push_back({cuts[i - 1], cuts[i], bench});
  }
  return pieces;
}

void mergeResiduals(std::vector<Piece>& pieces, const CompositeOptions& options) {
  const auto isShort = [&](const Piece& piece) {
    return piece.to - piece.from <
           std::max(0.5, options.minCoverage) * options.length * (1 - kSliver);
  };
  if (pieces.size() > 1 && isShort(pieces[0]) && !isShort(pieces[1])) {
    pieces[1].from = pieces[0].from;
    pieces.erase(pieces.begin());
  }
  if (pieces.size() > 1 && isShort(pieces.back()) && !isShort(pieces[pieces.size() - 2])) {
    pieces[pieces.size() - 2].to = pieces.back().to;
    pieces.pop_back();
  }
}

/// One grade's sums over a piece.
struct Sums {
  double length = 0;
  double mass = 0;
  double metal = 0;
};

Sums sumsOf(std::span<const Interval> run, const Piece& piece, std::size_t grade,
            bool unsampledIsZero) {
  Sums assayed;
  Sums all;
  for (const Interval& one : intervalsWithin(run, piece.from, piece.to)) {
    const double length = one.lengthWithin(piece.from, piece.to);
    all.length += length;
    all.mass += length * one.weight;
    if (std::isnan(one.grades[grade])) continue;
    assayed.length += length;
    assayed.mass += length * one.weight;
    assayed.metal += length * one.weight * one.grades[grade];
  }
  if (!unsampledIsZero) return assayed;
  // A gap is as dense as the core beside it.
  const double weight = all.length > 0 ? all.mass / all.length : run.front().weight;
  return {piece.to - piece.from, (piece.to - piece.from) * weight, assayed.metal};
}

Composite average(std::span<const Interval> run, const Piece& piece,
                  const CompositeOptions& options, std::vector<MetalAccount>& metal) {
  Composite composite{piece.from, piece.to, run.front().domain, {}, {}, kNoValue, piece.bench};
  const double own = piece.to - piece.from;
  const double whole = options.residuals == ShortEnds::kDrop ? std::max(options.length, own) : own;
  const double needed = std::max(options.minCoverage * (1 - kSliver) * whole, kSliver * own);
  for (std::size_t g = 0; g < metal.size(); ++g) {
    const Sums sums = sumsOf(run, piece, g, options.unsampledIsZero);
    const bool enough = sums.length >= needed;
    composite.grades.push_back(enough ? sums.metal / sums.mass : kNoValue);
    composite.lengths.push_back(enough ? sums.length : 0);
    (enough ? metal[g].kept : metal[g].dropped) += sums.metal;
    if (enough && std::isnan(composite.density)) composite.density = sums.mass / sums.length;
  }
  return composite;
}

}  // namespace

std::vector<Composite> compositeHole(const Hole& hole, const CompositeOptions& options,
                                     std::vector<MetalAccount>& metal) {
  std::vector<Composite> composites;
  const auto sampled = intervalsWithin(hole.intervals, hole.assaysFrom, hole.assaysTo);
  for (auto first = sampled.begin(); first != sampled.end();) {
    const auto end = std::find_if(first, sampled.end(),
                                  [&](const Interval& one) { return one.domain != first->domain; });
    const std::span<const Interval> run(first, end);
    std::vector<Piece> pieces = piecesOf(hole.trace, run.front().from, run.back().to, options);
    if (options.residuals == ShortEnds::kMerge) mergeResiduals(pieces, options);
    for (const Piece& piece : pieces) {
      Composite composite = average(run, piece, options, metal);
      if (!std::isnan(composite.density)) composites.push_back(std::move(composite));
    }
    first = end;
  }
  return composites;
}

double chooseCompositeLength(const std::vector<Hole>& holes, std::optional<double> wanted,
                             Monitor& monitor) {
  Distribution lengths;
  double total = 0;
  for (const Hole& hole : holes) {
    total += hole.assaysTo - hole.assaysFrom;
    for (const double length : hole.sampleLengths) lengths.add(length, 1);
  }
  if (lengths.empty())
    throw Error(i18n("No interval has a grade. Check GRADE_FIELDS and MISSING_VALUES."));
  lengths.finish();
  const double length =
      wanted.value_or(roundToDigits(lengths.quantile(0.5, QuantileRule::kStep), 3));
  if (!wanted) monitor.info(i18n("Length: %1.", length));
  if (total / length > 2e7)
    throw Error(i18n("There would be more than 20,000,000 composites. Use a larger LENGTH."));
  if (length < 0.6 * lengths.mean()) {
    monitor.warn(
        i18n("The length is well below the mean sample length, %1. Split samples repeat their "
             "grade, which hides the nugget.",
             lengths.mean()));
  }
  return length;
}

}  // namespace orestat
