#include "geostat/drillholes/orebody.h"

#include "geostat/drillholes/ore_surface.h"
#include "geostat/geometry/plane_fit.h"
#include "geostat/samples/distribution.h"

namespace orestat {
namespace {

Orebody::Sample sampleOf(const DrillDatabase& database, std::size_t hole, Intercept intercept) {
  const Trace& trace = database.holes[hole].trace;
  Point3 step;
  for (const Stretch lens : intercept.lenses)
    step = step + (trace.at(std::max(lens.to, lens.from + 0.1)) - trace.at(lens.from));
  const Point3 at = trace.at(intercept.middle());
  return {hole, std::move(intercept), at, (1 / length(step)) * step};
}

void countMetal(const Hole& hole, const Intercept* kept, const InterceptOptions& options,
                const DrillDatabase& database, std::vector<MetalAccount>& metal) {
  for (const Interval& one : hole.intervals) {
    const double inside = kept != nullptr ? kept->lengthOf(one) / one.length() : 0;
    for (std::size_t g = 0; g < metal.size(); ++g) {
      (options.isOre(one) ? metal[g].dropped : metal[g].waste) += (1 - inside) * one.metal(g);
      metal[g].assumed -= inside * one.metal(g);
    }
  }
  if (kept == nullptr) return;
  const double usual = std::isnan(database.meanDensity) ? 1 : database.meanDensity;
  const double mass = kept->length * (std::isnan(kept->density) ? usual : kept->density);
  for (std::size_t g = 0; g < metal.size(); ++g) {
    if (std::isnan(kept->grades[g])) continue;
    metal[g].kept += kept->grades[g] * mass;
    metal[g].assumed += kept->grades[g] * mass;
  }
}

void listDoubts(const Hole& hole, std::span<const Intercept> found, const OrebodyOptions& options,
                std::vector<Problem>& problems) {
  const Intercept& best = found.front();
  const auto note = [&](const char* kind, const Intercept& where, std::string action) {
    problems.push_back({kind, hole.name, where.from(), where.to(), std::move(action)});
  };
  if (best.unsampled[0] > 0)
    note("unsampled ore", best,
         i18n("A length of %1 has no assay and counts as 0.", best.unsampled[0]));
  for (std::size_t g = 1; g < best.grades.size(); ++g) {
    if (std::isnan(best.grades[g]) || best.unsampled[g] < best.unsampled[0] + kTouching) continue;
    note("partly assayed", best,
         i18n("A length of %1 has no %2, and takes the mean of the rest.",
              best.unsampled[g] - best.unsampled[0], options.gradeNames.at(g)));
  }
  if (options.intercepts.selectsOre() && !best.diluted &&
      best.to() > hole.intervals.back().to - kTouching)
    note("ends in ore", best, i18n("The orebody may be thicker than this; it is used as it is."));
  for (const Intercept& other : found.subspan(1)) {
    note("other intercept", other,
         i18n("Only the hole's best intercept is used. Set LENSES to sum them, or raise MAX_WASTE "
              "to join them."));
  }
}

/// Decides what a hole without an intercept says about the orebody.
class BarrenTest {
 public:
  BarrenTest(const std::vector<Orebody::Sample>& ore, const OrebodyOptions& options)
      : options_(options), surface_(piercesOf(ore), options.intercepts.orebody) {
    Distribution lengths;
    Distribution grades;
    for (const Orebody::Sample& sample : ore) {
      lengths.add(sample.intercept.length, 1);
      grades.add(sample.intercept.grades[0], 1);
    }
    lengths.finish();
    grades.finish();
    usualLength_ = lengths.quantile(0.5);
    poorGrade_ = grades.quantile(0.1) / 2;
  }

  /// The depth at which the hole is barren. If there is none, a problem says why.
  std::optional<double> depthIn(const Hole& hole, std::vector<Problem>& problems) const {
    const std::vector<double> crossings = surface_.crossings(hole.trace, hole.depth);
    for (const double depth : crossings) {
      if (showsWaste(hole, depth)) return depth;
    }
    if (hole.intervals.empty()) return std::nullopt;  // already listed as having no assays
    const double atEnd = std::abs(surface_.offsetOf(hole.trace.at(hole.depth)));
    if (!crossings.empty()) {
      problems.push_back({"not sampled", hole.name, crossings.front(), crossings.front(),
                          i18n("The hole crosses the orebody here, but no assay or log shows that "
                               "it is waste, so it gives no point. See UNSAMPLED_IS_BARREN.")});
    } else if (atEnd < std::abs(surface_.offsetOf(hole.trace.at(0)))) {
      problems.push_back({"stops short", hole.name, hole.depth, hole.depth,
                          i18n("The hole ends about %1 from the middle of the orebody, so it is "
                               "not barren and gives no point.",
                               roundToDigits(atEnd, 2))});
    } else {
      problems.push_back({"no intercept", hole.name, 0, hole.depth,
                          i18n("The hole leads away from the orebody, and gives no point.")});
    }
    return std::nullopt;
  }

 private:
  static std::vector<OreSurface::Pierce> piercesOf(const std::vector<Orebody::Sample>& ore) {
    std::vector<OreSurface::Pierce> pierces;
    for (const Orebody::Sample& sample : ore) pierces.push_back({sample.at, sample.direction});
    return pierces;
  }

  /// Core that was not logged is waste only if its assays are far poorer than the ore's.
  [[nodiscard]] bool showsWaste(const Hole& hole, double depth) const {
    const InterceptOptions& rules = options_.intercepts;
    const double from = depth - usualLength_ / 2;
    const double to = depth + usualLength_ / 2;
    double assayed = 0;
    double metal = 0;
    for (const Interval& one : intervalsWithin(hole.intervals, from, to)) {
      if (!one.domain.empty() && !rules.domains.empty() && !rules.domains.contains(one.domain))
        return true;
      if (std::isnan(one.grades[0])) continue;
      assayed += one.lengthWithin(from, to);
      metal += one.lengthWithin(from, to) * one.grades[0];
    }
    if (assayed == 0) return options_.unsampledIsBarren;
    return metal / assayed <= rules.cutoff.value_or(poorGrade_);
  }

  const OrebodyOptions& options_;
  OreSurface surface_;
  double usualLength_ = 0;
  double poorGrade_ = 0;
};

void addBarrenHoles(const DrillDatabase& database, const std::vector<std::size_t>& withoutOre,
                    const OrebodyOptions& options, const Monitor& monitor, Orebody& orebody) {
  const BarrenTest test(orebody.samples, options);
  const std::vector<double> none(database.metal.size(), kNoValue);
  for (const std::size_t h : withoutOre) {
    monitor.stopIfCancelled();
    if (const auto depth = test.depthIn(database.holes[h], orebody.problems))
      orebody.samples.push_back(sampleOf(database, h, {{{*depth, *depth}}, 0, 0, none}));
  }
  std::ranges::sort(orebody.samples, {}, &Orebody::Sample::hole);
}

}  // namespace

Orebody Orebody::of(const DrillDatabase& database, const OrebodyOptions& options,
                    const Monitor& monitor) {
  const InterceptOptions& rules = options.intercepts;
  Orebody orebody{{}, database.problems, database.metal, {}};
  std::vector<std::size_t> withoutOre;
  std::vector<Point3> points;
  for (std::size_t h = 0; h < database.holes.size(); ++h) {
    monitor.stopIfCancelled();
    const Hole& hole = database.holes[h];
    const std::vector<Intercept> found = findIntercepts(hole, rules);
    countMetal(hole, found.empty() ? nullptr : found.data(), rules, database, orebody.metal);
    if (!found.empty()) {
      listDoubts(hole, found, options, orebody.problems);
      points.push_back(orebody.samples.emplace_back(sampleOf(database, h, found.front())).at);
      continue;
    }
    // Ore that was logged and never assayed is not barren.
    const bool hasOre = std::ranges::any_of(hole.intervals, [&](const Interval& one) {
      return rules.domains.contains(one.domain) && std::isnan(one.grades[0]) &&
             (!rules.cutoff || hole.sampleLengths.empty());
    });
    if (!hasOre && rules.selectsOre() && options.barren == BarrenHoles::kKeep) {
      withoutOre.push_back(h);
    } else if (!hole.intervals.empty()) {
      orebody.problems.push_back(
          {"no intercept", hole.name, hole.intervals.front().from, hole.intervals.back().to,
           hasOre ? i18n("The hole's logged ore has no assay, so it gives no point.")
                  : i18n("The hole has no assayed ore and gives no point. Keep the boundary clear "
                         "of it.")});
    }
  }
  orebody.plane = fitPlane(points);
  if (!points.empty() && !withoutOre.empty())
    addBarrenHoles(database, withoutOre, options, monitor, orebody);
  return orebody;
}

}  // namespace orestat
