#include "processing/mining/model_place.h"

#include <cmath>

#include "geostat/base/quantile.h"
#include "geostat/mining/model_ground.h"

namespace orestat {
namespace {

/// One of two models that are laid over each other.
struct InWorld {
  explicit InWorld(const PlacedModel& placed)
      : model(placed.model),
        place(SampleHistory::of(placed.layer)),
        placement(placed.layer.placement()) {
    if (!place.isOnSection()) return;
    placement = {placement.name, Crs::ofWkt(SampleHistory::of(placed.layer).worldCrs), {}};
    const Point3 middle = place.toWorld(model.groups.front().name, model.grid.extent().centre());
    placement.bounds.include(Point{middle.x, middle.y});
  }

  const DepositModel& model;
  ModelPlace place;
  Placement placement;
};

/// From one model's world to the other's.
std::function<Point3(Point3)> worldMove(Run& run, const InWorld& from, const InWorld& to) {
  if (!from.placement.crs.known() || !to.placement.crs.known() ||
      from.placement.crs == to.placement.crs)
    return {};
  const Reprojection move = run.frameFor(to.placement, {}).forOther(from.placement, run);
  const double factor = from.model.units.metresPerUnit / to.model.units.metresPerUnit;
  return [=](Point3 point) {
    const Point moved = move(Point{point.x, point.y});
    return Point3{moved.x, moved.y, factor * point.z};
  };
}

bool isSame(const Section& a, const Section& b) {
  return a.plane().origin == b.plane().origin && a.plane().dip == b.plane().dip &&
         a.plane().dipDirection == b.plane().dipDirection && a.line() == b.line();
}

/// Two lenses that lie side by side would overlap on either's section.
void requireOneBody(const std::vector<Point3>& earlierHoles, const Surface& earlier,
                    const Surface& today, double size) {
  constexpr double kMostTurn = 45;
  constexpr double kMostShift = 0.1;
  if (earlierHoles.empty()) return;
  std::vector<double> heights;
  for (const Point3 hole : earlierHoles) heights.push_back(std::abs(today.heightOf(hole)));
  if (const double apart = quantileOf(heights, 0.5); apart > kMostShift * size) {
    throw Error(i18n(
        "The orebody of PREVIOUS lies %1 away from that of DEPOSIT. Check that they are models "
        "of one body, and that each has its true CRS.",
        groupedNumber(roundToDigits(apart, 2))));
  }
  const Section& was = earlier.section();
  const Section& is = today.section();
  if (was.isBent() || is.isBent() || was.plane().angleTo(is.plane()) <= kMostTurn) return;
  throw Error(
      i18n("The sections of the two models are %1 degrees apart, too far to lay one over the "
           "other. Project both sets of holes with one PLANE_LAYER.",
           std::round(was.plane().angleTo(is.plane()))));
}

}  // namespace

ModelPlace::ModelPlace(const SampleHistory& history) {
  if (!history.section) return;
  named_ = surfacesIn(history);
  if (named_.empty()) named_.push_back({"", {Section(*history.section)}});
  for (const NamedSurface& one : named_) surfaces_.emplace_back(one.record);
}

Point3 ModelPlace::toWorld(const std::string& group, Point place) const {
  return isOnSection() ? surfaceOf(group).spanAt(place).middle : Point3{place.x, place.y, 0};
}

Point ModelPlace::fromWorld(const std::string& group, Point3 world) const {
  if (isOnSection()) world = surfaceOf(group).section().toSection(world);
  return {world.x, world.y};
}

void placePairs(Run& run, const PlacedModel& previous, const PlacedModel& current,
                std::vector<GroupPair>& pairs) {
  const InWorld then(previous);
  const InWorld now(current);
  if (then.place.isOnSection() != now.place.isOnSection()) {
    throw Error(
        i18n("%1 lies on a section and %2 on a plan, so their blocks cannot be compared. Estimate "
             "both in one way.",
             now.place.isOnSection() ? "DEPOSIT" : "PREVIOUS",
             now.place.isOnSection() ? "PREVIOUS" : "DEPOSIT"));
  }
  const auto forward = worldMove(run, then, now);
  const auto back = worldMove(run, now, then);
  if (!forward &&
      std::abs(then.model.units.metresPerUnit / now.model.units.metresPerUnit - 1) > 1e-4) {
    throw Error(
        i18n("A unit of length is %1 m in DEPOSIT, and %2 m in PREVIOUS. Estimate both with one "
             "LENGTH_UNIT, or give each its CRS.",
             now.model.units.metresPerUnit, then.model.units.metresPerUnit));
  }
  for (GroupPair& pair : pairs) {
    const std::string& was = then.model.groups[pair.previous].name;
    const std::string& is = now.model.groups[pair.current].name;
    bool isMoved = forward != nullptr;
    if (now.place.isOnSection()) {
      std::vector<Point3> holes;
      for (const Point hole : holesOfGroup(then.model, pair.previous)) {
        const Point3 world = then.place.toWorld(was, hole);
        holes.push_back(forward ? forward(world) : world);
      }
      requireOneBody(holes, then.place.surfaceOf(was), now.place.surfaceOf(is),
                     now.model.grid.extent().diagonal());
      isMoved = isMoved ||
                !isSame(then.place.surfaceOf(was).section(), now.place.surfaceOf(is).section());
    }
    if (!isMoved) continue;
    const auto moveOf = [](const ModelPlace& from, const std::string& fromGroup,
                           const std::function<Point3(Point3)>& move, const ModelPlace& to,
                           const std::string& toGroup) {
      return [=](Point place) {
        const Point3 world = from.toWorld(fromGroup, place);
        return to.fromWorld(toGroup, move ? move(world) : world);
      };
    };
    pair.toCurrent = moveOf(then.place, was, forward, now.place, is);
    pair.toPrevious = moveOf(now.place, is, back, then.place, was);
  }
}

}  // namespace orestat
