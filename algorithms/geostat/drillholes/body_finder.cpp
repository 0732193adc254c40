#include "geostat/drillholes/body_finder.h"

#include "geostat/base/quantile.h"
#include "geostat/drillholes/barren_holes.h"
#include "geostat/drillholes/partial_holes.h"
#include "geostat/geometry/plane_fit.h"

namespace orestat {

BodyFinder::BodyFinder(const DrillDatabase& database, const InterceptOptions& rules,
                       const OrebodyOptions& options, const Monitor& monitor)
    : database_(database), rules_(rules), options_(options), monitor_(monitor) {
  // The section comes from the plain intercepts, so that no later rule moves its coordinates.
  InterceptOptions alongHoles = rules;
  alongHoles.orebody.reset();
  for (std::size_t h = 0; h < database.holes.size(); ++h) {
    monitor.stopIfCancelled();
    std::vector<Intercept> found = findIntercepts(database.holes[h], alongHoles);
    if (found.empty()) continue;
    picked.push_back(sampleOf(database, h, std::move(found.front())));
    if (options.unsampledIsBarren) continue;
    if (auto mended = withUnseenOre(database.holes[h], rules))
      mended_.emplace(h, std::move(*mended));
  }
  if (!picked.empty()) {
    chooseSection();
    pickAgain();
    fitShape();
    const std::vector<Pierce> before = pierces();
    pickAgain();
    if (!std::ranges::equal(before, pierces(), {}, &Pierce::at, &Pierce::at)) fitShape();
    diluteThin();
    body.samples = joinedBackToBack(picked, normals_, database, options.metresPerUnit);
    listDoubts();
  }
  addBarrenHoles();
}

const Hole& BodyFinder::holeAt(std::size_t index) const {
  const auto mended = mended_.find(index);
  return mended == mended_.end() ? database_.holes[index] : mended->second.hole;
}

std::vector<Pierce> BodyFinder::pierces() const {
  std::vector<Pierce> all;
  for (const Orebody::Sample& sample :
       joinedBackToBack(picked, normals_, database_, options_.metresPerUnit))
    all.push_back(sample.pierce());
  return all;
}

InterceptOptions BodyFinder::rulesAt(std::size_t sample) const {
  InterceptOptions own = rules_;
  if (body.hasDip) own.orebody = Plane::squareTo(normals_[sample], {});
  return own;
}

// A plane that the holes run along, as they do when all are in one fence, is not the body's.
// Without any other, the ore is taken to lie square to the holes.
void BodyFinder::chooseSection() {
  constexpr double kFlattestCut = 0.15;
  std::vector<Point3> points;
  Point3 drilled;
  for (const Orebody::Sample& sample : picked) {
    points.push_back(sample.at);
    drilled = drilled + (dot(drilled, sample.direction) < 0 ? -1 : 1) * sample.direction;
  }
  const std::optional<Plane> fitted = fitPlane(points);
  body.hasDip = options_.section || rules_.orebody;
  if (options_.section) {
    body.section = options_.section;
  } else if (const std::optional<Plane>& given = rules_.orebody) {
    body.section =
        Section({fitted ? fitted->origin : points.front(), given->dip, given->dipDirection});
  } else if (fitted) {
    body.section = Section(*fitted);
    std::vector<double> cuts;
    for (const Orebody::Sample& sample : picked)
      cuts.push_back(std::abs(dot(sample.direction, fitted->normal())));
    body.hasDip = mayTurnSection_ = quantileOf(std::move(cuts), 0.8) > kFlattestCut;
  }
  working_ = body.hasDip ? body.section.value_or(Section())
                         : Section(Plane::squareTo(drilled, centreOf(points)));
  const Surface flat({working_});
  for (const Point3 point : points) normals_.push_back(flat.normalNear(point));
}

void BodyFinder::pickAgain() {
  others_.resize(picked.size());
  for (std::size_t i = 0; i < picked.size(); ++i) {
    monitor_.stopIfCancelled();
    std::vector<Intercept> found = findIntercepts(holeAt(picked[i].hole), rulesAt(i));
    if (found.empty()) continue;
    picked[i] = sampleOf(database_, picked[i].hole, std::move(found.front()));
    others_[i].assign(found.begin() + 1, found.end());
  }
  body.takenAsWhole = markPartial(picked, database_, rules_, options_.partial);
  if (options_.partial == PartialHoles::kAutomatic && body.hasDip)
    excuseOutcrops(picked, normals_, database_, options_.metresPerUnit);
}

void BodyFinder::fitShape() {
  const Plane before = working_.plane();
  fit_ = mayTurnSection_ ? fitSurfaceNear(pierces(), before, options_.faults, monitor_)
                         : fitSurface(pierces(), working_, options_.faults, monitor_);
  working_ = fit_.surface.section();
  if (working_.plane().angleTo(before) > 1) {
    body.limb = before;
    body.section = working_;
    mayTurnSection_ = false;
  }
  body.isCurved = fit_.surface.record().isCurved();
  for (std::size_t i = 0; i < picked.size(); ++i) {
    monitor_.stopIfCancelled();
    normals_[i] = fit_.surface.normalNear(picked[i].at);
  }
}

// A hole that does not show the whole thickness is diluted as much as its neighbours are, so that
// its grade is that of the same mining width.
void BodyFinder::diluteThin() {
  constexpr std::size_t kNeighbours = 5;
  if (rules_.minThickness <= 0) return;
  std::vector<Pierce> own;
  for (const Orebody::Sample& sample : picked) own.push_back(sample.pierce());
  const std::vector<Width> widths = widthsOf(own, fit_.surface, monitor_);
  const auto isWhole = [&](std::size_t i) {
    return !picked[i].isPartial() && !(body.hasDip && widths[i].grazes);
  };
  const auto placeOf = [&](std::size_t i) {
    const Point3 at = working_.toSection(picked[i].at);
    return Point{at.x, at.y};
  };
  std::vector<Point> places;
  std::vector<double> thicknesses;
  std::vector<double> wholeThicknesses;
  for (std::size_t i = 0; i < picked.size(); ++i) {
    thicknesses.push_back(body.hasDip ? widths[i].trueThickness : picked[i].intercept.length);
    if (!isWhole(i)) continue;
    places.push_back(placeOf(i));
    wholeThicknesses.push_back(thicknesses.back());
  }
  const PointIndex index(places);
  for (std::size_t i = 0; i < picked.size(); ++i) {
    Orebody::Sample& sample = picked[i];
    double thickness = thicknesses[i];
    if (!isWhole(i)) {
      if (places.empty()) continue;
      std::vector<double> near;
      for (const PointIndex::Hit hit : index.nearest(placeOf(i), kNeighbours))
        near.push_back(wholeThicknesses[hit.index]);
      thickness = std::max(widths[i].grazes ? 0 : thickness, quantileOf(std::move(near), 0.5));
    }
    if (thickness <= kTouching || thickness >= rules_.minThickness - kTouching) continue;
    const Walls walls{!sample.startsInOre, !sample.endsInOre};
    const Orebody::Sample wider =
        sampleOf(database_, sample.hole,
                 diluted(holeAt(sample.hole), sample.intercept, rules_.minThickness / thickness,
                         walls, rulesAt(i)));
    sample.intercept = wider.intercept;
    sample.at = wider.at;
  }
}

void BodyFinder::listDoubts() {
  std::map<std::size_t, const Orebody::Sample*> pairs;
  for (const Orebody::Sample& sample : body.samples) {
    if (sample.partner) pairs[sample.hole] = pairs[*sample.partner] = &sample;
  }
  for (std::size_t i = 0; i < picked.size(); ++i) {
    const Orebody::Sample& sample = picked[i];
    const Intercept& best = sample.intercept;
    const auto note = [&](const char* kind, const Intercept& where, std::string action) {
      problems.push_back(
          {kind, database_.holes[sample.hole].name, where.from(), where.to(), std::move(action)});
    };
    double filled = 0;
    if (const auto mended = mended_.find(sample.hole); mended != mended_.end()) {
      for (const Stretch gap : mended->second.filled) filled += best.lengthOf({gap.from, gap.to});
    }
    if (filled > 0)
      note("unsampled ore", best,
           i18n("A length of %1 has no assay, and takes the mean of the ore around it.", filled));
    if (best.unsampled[0] > 0)
      note("unsampled ore", best,
           i18n("A length of %1 has no assay and counts as 0.", best.unsampled[0]));
    for (std::size_t g = 1; g < best.grades.size(); ++g) {
      if (std::isnan(best.grades[g]) || best.unsampled[g] < best.unsampled[0] + kTouching) continue;
      note("partly assayed", best,
           i18n("A length of %1 has no %2, and takes the mean of the rest.",
                best.unsampled[g] - best.unsampled[0], options_.gradeNames.at(g)));
    }
    const std::string bound = i18n("The orebody is at least this thick, and may be thicker.");
    if (const auto pair = pairs.find(sample.hole); pair != pairs.end()) {
      const Orebody::Sample& both = *pair->second;
      const std::size_t other = both.hole == sample.hole ? both.partner.value_or(0) : both.hole;
      note("starts in ore", best,
           i18n("With '%1', drilled the other way, it makes one intercept.",
                database_.holes[other].name));
    } else if (sample.startsInOre) {
      note("starts in ore", best, bound);
    }
    if (sample.endsInOre) note("ends in ore", best, bound);
    for (const Intercept& other : others_[i]) {
      note("other intercept", other,
           i18n("Only the hole's best intercept is used. Set LENSES to sum them, or raise "
                "MAX_WASTE to join them."));
    }
  }
}

void BodyFinder::addBarrenHoles() {
  std::optional<BarrenTest> test;
  if (!picked.empty()) test.emplace(database_, body.samples, fit_, rules_, options_);
  const std::vector<double> none(database_.metal.size(), kNoValue);
  for (std::size_t h = 0; h < database_.holes.size(); ++h) {
    monitor_.stopIfCancelled();
    const Hole& hole = database_.holes[h];
    if (std::ranges::binary_search(picked, h, {}, &Orebody::Sample::hole)) continue;
    const bool awaitsAssay = std::ranges::any_of(hole.intervals, [&](const Interval& one) {
      return rules_.domains.contains(one.domain) && std::isnan(one.grades[0]);
    });
    if (!awaitsAssay && rules_.selectsOre() && options_.barren == BarrenHoles::kKeep) {
      if (const auto depth = test ? test->depthIn(hole, problems) : std::nullopt)
        body.samples.push_back(sampleOf(database_, h, {{{*depth, *depth}}, 0, 0, none}));
    } else if (!hole.intervals.empty()) {
      problems.push_back(
          {"no intercept", hole.name, hole.intervals.front().from, hole.intervals.back().to,
           awaitsAssay ? i18n("The hole's logged ore has no assay, so it gives no point.")
                       : i18n("The hole has no assayed ore and gives no point. Keep the boundary "
                              "clear of it.")});
    }
  }
  std::ranges::sort(body.samples, {}, &Orebody::Sample::hole);
}

}  // namespace orestat
