#include "geostat/drillholes/orebody.h"

#include "geostat/drillholes/body_finder.h"

namespace orestat {
namespace {

using Kept = std::vector<std::pair<std::size_t, Intercept>>;

void countMetal(const Hole& hole, const Kept& kept, const InterceptOptions& anyOre,
                const DrillDatabase& database, std::vector<MetalAccount>& metal) {
  for (const Interval& one : hole.intervals) {
    double inside = 0;
    for (const auto& [body, hit] : kept) inside += hit.lengthOf(one) / one.length();
    inside = std::min(inside, 1.0);
    for (std::size_t g = 0; g < metal.size(); ++g) {
      (anyOre.isOre(one) ? metal[g].dropped : metal[g].waste) += (1 - inside) * one.metal(g);
      metal[g].assumed -= inside * one.metal(g);
    }
  }
  const double usual = std::isnan(database.meanDensity) ? 1 : database.meanDensity;
  for (const auto& [body, hit] : kept) {
    const double mass = hit.length * (std::isnan(hit.density) ? usual : hit.density);
    for (std::size_t g = 0; g < metal.size(); ++g) {
      if (std::isnan(hit.grades[g])) continue;
      metal[g].kept += hit.grades[g] * mass;
      metal[g].assumed += hit.grades[g] * mass;
    }
  }
}

void listSharedCore(const Hole& hole, const Kept& kept, const std::vector<Orebody>& bodies,
                    std::vector<Problem>& problems) {
  for (std::size_t i = 0; i < kept.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      double shared = 0;
      for (const Stretch lens : kept[j].second.lenses)
        shared += kept[i].second.lengthOf({lens.from, lens.to});
      if (shared < kTouching) continue;
      problems.push_back({"bodies overlap", hole.name, kept[i].second.from(), kept[i].second.to(),
                          i18n("Dilution or bridged waste puts a length of %1 in both %2 and %3, "
                               "so it counts twice. Lower MIN_THICKNESS or MAX_WASTE, or make "
                               "them one body.",
                               shared, bodies[kept[j].first].name, bodies[kept[i].first].name)});
    }
  }
}

/// Bodies that are nearly parallel share the section of the one with the most holes, so that one
/// boundary or one mine plan serves them all.
void shareSections(std::vector<Orebody>& bodies) {
  constexpr double kNearlyParallel = 20;
  std::vector<Orebody*> order;
  for (Orebody& body : bodies) order.push_back(&body);
  std::ranges::stable_sort(order, std::greater<>(),
                           [](const Orebody* body) { return body->samples.size(); });
  for (std::size_t i = 1; i < order.size(); ++i) {
    std::optional<Section>& own = order[i]->section;
    for (const Orebody* larger : std::span(order).first(i)) {
      const std::optional<Section>& other = larger->section;
      if (!other ||
          (own && order[i]->hasDip && own->plane().angleTo(other->plane()) > kNearlyParallel))
        continue;
      own = other;
      break;
    }
  }
}

}  // namespace

Orebody::Sample sampleOf(const DrillDatabase& database, std::size_t hole, Intercept intercept) {
  const Trace& trace = database.holes[hole].trace;
  Point3 step;
  for (const Stretch lens : intercept.lenses)
    step = step + (trace.at(std::max(lens.to, lens.from + 0.1)) - trace.at(lens.from));
  const Point3 at = trace.at(intercept.middle());
  return {hole, std::move(intercept), at, (1 / length(step)) * step};
}

Orebodies Orebodies::of(const DrillDatabase& database, const OrebodyOptions& options,
                        const Monitor& monitor) {
  Orebodies all{{}, std::vector<Kept>(database.holes.size()), database.problems, database.metal};
  InterceptOptions anyOre = options.intercepts;
  std::vector<Problem> doubts;
  for (const OrebodyOptions::Body& body :
       options.bodies.empty() ? std::vector<OrebodyOptions::Body>{{"", anyOre.domains}}
                              : options.bodies) {
    InterceptOptions rules = options.intercepts;
    rules.domains = body.codes;
    anyOre.domains.insert(body.codes.begin(), body.codes.end());
    BodyFinder finder(database, rules, options, monitor);
    for (Orebody::Sample& sample : finder.picked)
      all.kept[sample.hole].emplace_back(all.bodies.size(), std::move(sample.intercept));
    all.bodies.push_back(std::move(finder.body));
    all.bodies.back().name = body.name;
    for (Problem& problem : finder.problems) {
      if (!body.name.empty()) problem.action = body.name + ": " + problem.action;
      doubts.push_back(std::move(problem));
    }
  }
  // A hole that was drilled for one lens is no fault for missing another.
  std::set<std::string> withOre;
  for (std::size_t h = 0; h < database.holes.size(); ++h) {
    countMetal(database.holes[h], all.kept[h], anyOre, database, all.metal);
    listSharedCore(database.holes[h], all.kept[h], all.bodies, doubts);
    if (!all.kept[h].empty()) withOre.insert(database.holes[h].name);
  }
  for (Problem& problem : doubts) {
    if (problem.kind != "far from ore" || !withOre.contains(problem.hole))
      all.problems.push_back(std::move(problem));
  }
  shareSections(all.bodies);
  return all;
}

}  // namespace orestat
