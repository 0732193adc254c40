#include "geostat/surface/surface_fit.h"

#include <map>
#include <numeric>
#include <tuple>

#include "geostat/base/parallel.h"
#include "geostat/base/quantile.h"
#include "geostat/geometry/plane_fit.h"
#include "geostat/geometry/point_index.h"

namespace orestat {
namespace {

/// Fewer holes cannot show a bend.
constexpr std::size_t kFewestToBend = 8;

using Knots = std::vector<SurfaceRecord::Knot>;

std::vector<Point> placesOf(const Knots& knots) {
  std::vector<Point> places;
  for (const SurfaceRecord::Knot& knot : knots) places.push_back({knot.at.x, knot.at.y});
  return places;
}

/// The middle of the body at each hole. Where the hole saw only a part, the rest is taken to be as
/// thick as at the nearest holes that saw it all.
Knots knotsOf(const std::vector<Pierce>& pierces, const Section& section) {
  Knots knots;
  std::vector<double> widths;
  std::vector<Point> whole;
  std::vector<double> wholeWidths;
  for (const Pierce& pierce : pierces) {
    const Point3 at = knots.emplace_back(SurfaceRecord::Knot{section.toSection(pierce.at)}).at;
    widths.push_back(section.toSection(pierce.exit()).z - section.toSection(pierce.entry()).z);
    if (pierce.isPartial()) continue;
    whole.push_back({at.x, at.y});
    wholeWidths.push_back(std::abs(widths.back()));
  }
  if (whole.empty() || whole.size() == pierces.size()) return knots;
  const PointIndex index(std::move(whole));
  for (std::size_t i = 0; i < pierces.size(); ++i) {
    if (!pierces[i].isPartial()) continue;
    std::vector<double> near;
    for (const PointIndex::Hit hit : index.nearest({knots[i].at.x, knots[i].at.y}, 5))
      near.push_back(wholeWidths[hit.index]);
    const double usual = quantileOf(std::move(near), 0.5);
    const double unseen = std::max(0.0, usual - std::abs(widths[i]));
    const int onwards = (pierces[i].endsInOre ? 1 : 0) - (pierces[i].startsInOre ? 1 : 0);
    knots[i].at.z += onwards * std::copysign(unseen / 2, widths[i]);
    knots[i].doubt = usual / 8 + (onwards == 0 ? unseen / 3 : 0);
  }
  return knots;
}

/// The knots that lie far off the section, the farthest first.
std::vector<std::size_t> farFromSection(const Knots& knots) {
  std::vector<Point3> points;
  for (const SurfaceRecord::Knot& knot : knots) points.push_back(knot.at);
  return farFromPlane(points, Section::kPlan);
}

/// Of the knots far off the section, those that neither a chain of close holes nor a fault joins to
/// the rest. They belong to another body, however well they would fit a bend.
std::vector<bool> detachedKnots(const Knots& knots, const Section& section,
                                const FaultLines& faults) {
  constexpr std::size_t kNearby = 24;
  std::vector<bool> detached(knots.size(), false);
  const std::vector<std::size_t> far = farFromSection(knots);
  if (far.empty()) return detached;
  for (const std::size_t i : far) detached[i] = true;
  if (!faults.lines.empty()) {
    const SurfaceTrend trend({section, 0, knots, {}, faults});
    std::map<std::vector<bool>, int> lead;
    for (std::size_t i = 0; i < knots.size(); ++i)
      lead[trend.controls()[i].side.block] += detached[i] ? 1 : -1;
    for (const std::size_t i : far) detached[i] = lead[trend.controls()[i].side.block] <= 0;
  }
  const PointIndex index(placesOf(knots));
  std::vector<std::size_t> joined;
  for (std::size_t i = 0; i < knots.size(); ++i) {
    if (!detached[i]) joined.push_back(i);
  }
  for (std::size_t next = 0; next < joined.size(); ++next) {
    const Point3 from = knots[joined[next]].at;
    const std::vector<PointIndex::Hit> near = index.nearest({from.x, from.y}, kNearby);
    std::vector<double> distances;
    for (const PointIndex::Hit hit : near) distances.push_back(length(knots[hit.index].at - from));
    std::ranges::sort(distances);
    const double reach = 1.75 * distances[std::min<std::size_t>(3, distances.size() - 1)];
    for (const PointIndex::Hit hit : near) {
      if (!detached[hit.index] || length(knots[hit.index].at - from) > reach) continue;
      detached[hit.index] = false;
      joined.push_back(hit.index);
    }
  }
  return detached;
}

/// The knots that the others miss by far more than they should. One such knot makes its neighbours
/// miss too, so only the worst among neighbours is named.
std::vector<std::size_t> worstMissed(const Surface& surface, double spacing) {
  constexpr double kMostDeviations = 4;
  const std::vector<SurfacePatch::Miss>& misses = surface.misses();
  std::vector<double> scores;
  for (const SurfacePatch::Miss& miss : misses)
    scores.push_back(std::abs(miss.error) / miss.deviation);
  const double limit = kMostDeviations * std::clamp(1.4826 * quantileOf(scores, 0.5), 0.8, 1.5);
  const PointIndex index(placesOf(surface.record().knots));
  std::vector<std::size_t> worst;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (scores[i] < limit || std::abs(misses[i].error) < spacing / 4) continue;
    if (std::ranges::none_of(index.nearest(index.points()[i], 7),
                             [&](PointIndex::Hit hit) { return scores[hit.index] > scores[i]; }))
      worst.push_back(i);
  }
  return worst;
}

double rootMeanSquare(const std::vector<double>& values) {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                   real(values.size()));
}

/// The section, moved to the knots if they clearly lie beside it.
SurfaceRecord levelThrough(const Knots& knots, const Section& section, double& miss) {
  double mean = 0;
  for (const SurfaceRecord::Knot& knot : knots) mean += knot.at.z / real(knots.size());
  std::vector<double> errors;
  for (const SurfaceRecord::Knot& knot : knots) errors.push_back(knot.at.z - mean);
  miss = rootMeanSquare(errors) * real(knots.size()) / std::max(1.0, real(knots.size()) - 1);
  return {section, std::abs(mean) > miss + 1e-6 ? mean : 0};
}

void judge(SurfaceFit& fit, std::size_t pierces) {
  const std::vector<SurfaceRecord::Knot>& knots = fit.surface.record().knots;
  const std::size_t stride = knots.size() / 1000 + 1;
  double steep = 0;
  double unfollowed = real(fit.strays.size());
  for (std::size_t i = 0; i < knots.size(); i += stride) {
    const Point3 at = knots[i].at;
    const bool isSteep =
        fit.surface.trueShareAt({at.x, at.y}) * fit.surface.section().stretchAt(at) < 0.5;
    steep += isSteep ? real(stride) : 0;
    if (std::abs(fit.surface.misses()[i].error) > fit.spacing / 2 ||
        (isSteep && fit.miss > fit.spacing / 20))
      unfollowed += real(stride);
  }
  fit.steepShare = steep / real(pierces);
  fit.unfollowedShare = fit.surface.record().isCurved() || fit.miss < fit.spacing / 2
                            ? unfollowed / real(pierces)
                            : 1;
}

}  // namespace

SurfaceFit flatSurface(const std::vector<Pierce>& pierces, const Section& section) {
  const Knots knots = knotsOf(pierces, section);
  SurfaceFit fit{Surface({section}), farFromSection(knots)};
  fit.spacing = spacingOf(placesOf(knots));
  std::vector<double> offsets;
  for (const SurfaceRecord::Knot& knot : knots) offsets.push_back(std::abs(knot.at.z));
  fit.miss = fit.sectionMiss = offsets.empty() ? 0 : 1.4826 * quantileOf(std::move(offsets), 0.5);
  return fit;
}

SurfaceFit fitSurface(const std::vector<Pierce>& pierces, const Section& section,
                      const FaultLines& faults, const Monitor& monitor) {
  constexpr int kMostRounds = 4;
  /// A surface must miss by less than this share of what the section does.
  constexpr double kClearlyBetter = 0.85;
  /// Nor is it worth having for less than this share of the drill spacing.
  constexpr double kLeastBend = 0.003;
  if (pierces.empty()) return flatSurface(pierces, section);
  const Knots all = knotsOf(pierces, section);
  std::vector<std::size_t> used(all.size());
  std::iota(used.begin(), used.end(), 0);
  std::ranges::sort(used, {}, [&](std::size_t i) {
    return std::tuple(all[i].at.x, all[i].at.y, all[i].at.z, all[i].doubt);
  });
  std::vector<bool> isStray = detachedKnots(all, section, faults);
  SurfaceFit fit{Surface()};
  Knots knots;
  for (int round = 1;; ++round) {
    std::erase_if(used, [&](std::size_t i) { return isStray[i]; });
    knots.clear();
    for (const std::size_t i : used) knots.push_back(all[i]);
    fit.spacing = spacingOf(placesOf(knots));
    fit.surface = Surface(levelThrough(knots, section, fit.sectionMiss));
    fit.miss = fit.sectionMiss;
    if (knots.size() < kFewestToBend || fit.spacing == 0 || fit.miss < kLeastBend * fit.spacing)
      break;
    SurfaceRecord record{section, 0, knots, {}, faults};
    record.hinge = findHinge(SurfaceTrend(record).controls(), fit.spacing);
    const SurfaceTrend trend(record);
    record.bending = fitBending(trend.controls(), fit.spacing, monitor);
    const Surface curved(std::move(record), monitor);
    const std::vector<std::size_t> worst = worstMissed(curved, fit.spacing);
    if (!worst.empty() && round < kMostRounds) {
      for (const std::size_t i : worst) isStray[used[i]] = true;
      continue;
    }
    // The trend and the bending have seen the hole that is left out, which flatters them.
    const double fitted = real(trend.terms()) + (curved.record().hinge ? 4 : 1);
    const double flattery = real(knots.size()) / std::max(1.0, real(knots.size()) - fitted);
    std::vector<double> errors;
    for (const SurfacePatch::Miss& miss : curved.misses()) errors.push_back(miss.error);
    if (flattery * rootMeanSquare(errors) < kClearlyBetter * fit.sectionMiss) {
      fit.surface = curved;
      fit.miss = rootMeanSquare(errors);
    }
    break;
  }
  std::vector<double> heights(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!isStray[i]) continue;
    fit.strays.push_back(i);
    heights[i] = std::abs(fit.surface.heightOf(pierces[i].at));
  }
  std::ranges::stable_sort(fit.strays, std::greater<>(), [&](std::size_t i) { return heights[i]; });
  judge(fit, pierces.size());
  return fit;
}

SurfaceFit fitSurfaceNear(const std::vector<Pierce>& pierces, const Plane& plane,
                          const FaultLines& faults, const Monitor& monitor) {
  constexpr double kTolerableShare = 0.1;
  SurfaceFit fit = fitSurface(pierces, Section(plane), faults, monitor);
  // Faults that were drawn on the section belong to its coordinates.
  if (fit.unfollowedShare <= kTolerableShare || (!faults.inPlan && !faults.lines.empty()))
    return fit;
  std::vector<Point3> points;
  for (const Pierce& pierce : pierces) points.push_back(pierce.at);
  const double limit = fit.unfollowedShare / 2;
  for (const Plane& across : planesAcrossFold(std::move(points))) {
    if (across.angleTo(plane) < 15) continue;
    const SurfaceFit other = fitSurface(pierces, Section(across), faults, monitor);
    // A plane can be laid through two parallel lenses too, but the holes then show no smooth fold.
    if (other.unfollowedShare < std::min(limit, fit.unfollowedShare) &&
        other.miss < other.sectionMiss / 4)
      fit = other;
  }
  return fit;
}

std::vector<Width> widthsOf(const std::vector<Pierce>& pierces, const Surface& surface,
                            const Monitor& monitor) {
  /// The sine of 15°. At that angle, an error of 3° in the slope makes one of 20% in the width.
  constexpr double kLeastCut = 0.26;
  constexpr double kMostDoubt = 0.35;
  std::vector<Width> widths(pierces.size());
  Silent silent(monitor);
  parallelChunks(pierces.size(), 256, silent, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      if (!(pierces[i].length > 0)) continue;
      const Surface::Passage passage = surface.passage(pierces[i].entry(), pierces[i].exit());
      widths[i] = {passage.width, passage.trueThickness, false, passage.doubt};
    }
  });
  std::vector<double> cuts;
  std::vector<double> doubts;
  for (std::size_t i = 0; i < pierces.size(); ++i) {
    if (!(pierces[i].length > 0)) continue;
    cuts.push_back(widths[i].trueThickness / pierces[i].length);
    doubts.push_back(widths[i].doubt);
  }
  if (cuts.empty()) return widths;
  // Where every hole is poor, the best of them must still serve.
  const double leastCut = std::min(kLeastCut, 0.7 * quantileOf(std::move(cuts), 0.8));
  const double mostDoubt = std::max(kMostDoubt, 2 * quantileOf(std::move(doubts), 0.5));
  for (std::size_t i = 0; i < pierces.size(); ++i) {
    Width& one = widths[i];
    one.grazes = one.trueThickness < leastCut * pierces[i].length || one.doubt > mostDoubt;
  }
  return widths;
}

// A bend that falls between two holes has a slope of about four times the miss over their spacing.
// Survey errors make the same miss, but leave the widths of neighbouring holes alike.
double shapeDoubt(const SurfaceFit& fit, const std::vector<Pierce>& pierces,
                  const std::vector<Width>& widths) {
  std::vector<double> tangents;
  std::vector<Point> places;
  std::vector<double> logWidths;
  for (std::size_t i = 0; i < pierces.size(); ++i) {
    if (!(widths[i].trueThickness > 0) || widths[i].grazes || pierces[i].isPartial()) continue;
    const double cut = std::min(1.0, widths[i].trueThickness / pierces[i].length);
    tangents.push_back(std::sqrt(1 - square(cut)) / cut);
    const Point3 at = fit.surface.section().toSection(pierces[i].at);
    places.push_back({at.x, at.y});
    logWidths.push_back(std::log(widths[i].width));
  }
  if (places.size() < 2 || fit.spacing == 0) return 0;
  const PointIndex index(places);
  std::vector<double> steps;
  for (std::size_t i = 0; i < places.size(); ++i)
    steps.push_back(logWidths[i] - logWidths[index.nearest(places[i], 2).back().index]);
  return std::min(4 * fit.miss / fit.spacing * quantileOf(std::move(tangents), 0.5),
                  rootMeanSquare(steps) / std::sqrt(2.0));
}

}  // namespace orestat
