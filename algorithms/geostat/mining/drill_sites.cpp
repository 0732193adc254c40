#include "geostat/mining/drill_sites.h"

#include <algorithm>
#include <cmath>

#include "geostat/base/lists.h"
#include "geostat/blocks/coverage.h"
#include "geostat/geometry/point_index.h"
#include "geostat/geometry/shapes.h"
#include "geostat/mining/model_ground.h"

namespace orestat {
namespace {

/// Of the least spacing, so that holes exactly that far apart keep it.
constexpr double kNearly = 1 - 1e-9;

/// Each outer ring with its holes.
std::vector<Polygon> piecesOf(const Polygon& polygon) {
  std::vector<Polygon> pieces;
  for (const Ring& ring : polygon.rings) {
    if (signedArea(ring) > 0 || pieces.empty()) pieces.emplace_back();
    pieces.back().rings.push_back(ring);
  }
  return pieces;
}

}  // namespace

bool holesPierceAllGroups(const DepositModel& model) {
  std::size_t shared = 0;
  std::size_t all = 0;
  for (std::size_t group = 0; group < model.groups.size(); ++group) {
    std::vector<Point> others;
    for (const DepositPart& part : model.parts) {
      if (part.group != group) append(others, locationsOf(part.samples));
    }
    if (others.empty()) return model.groups.size() == 1;
    const PointIndex index(std::move(others));
    for (const DepositPart& part : model.parts) {
      if (part.group != group) continue;
      // Many other groups would have a hole that near by chance.
      const double near =
          typicalSpacing(part.samples) / 10 / std::sqrt(real(model.groups.size() - 1));
      for (const Sample& sample : part.samples)
        shared += index.nearest(sample.at, 1).front().squaredDistance <= square(near) ? 1 : 0;
      all += part.samples.size();
    }
  }
  return 2 * shared > all;
}

DrillSites::DrillSites(const DepositModel& model, const Selection& selection,
                       const InfillPanels& panels, const Rules& rules, const Monitor& monitor)
    : leastSpacing_(rules.leastSpacing) {
  constexpr double kMostSites = 12000;
  const Selection open{.boundary = rules.allowed.empty() ? selection.boundary : rules.allowed,
                       .depletion = selection.depletion};
  std::vector<Polygon> grounds;
  for (std::size_t group = 0; group < model.groups.size(); ++group)
    grounds.push_back(standingGround(model, open, group, monitor));
  const bool piercesAll = holesPierceAllGroups(model);
  if (piercesAll) grounds = {unite(grounds)};
  double area = 0;
  for (const Polygon& ground : grounds) area += ground.area();
  if (!(area > 0)) {
    throw Error(
        i18n("No ground is open to drilling: none of the model lies in ALLOWED and outside the "
             "mined ground. Check its CRS, and that it was drawn on the same plan or section."));
  }
  const double spacing = std::ranges::min(panels.parts, {}, &PartPanels::spacing).spacing;
  step_ = std::max(std::min({spacing / 4, rules.finest / 4,
                             std::sqrt(area / std::max(900.0, 30 * real(rules.count)))}),
                   std::sqrt(area / kMostSites));
  for (std::size_t g = 0; g < grounds.size(); ++g) {
    monitor.stopIfCancelled();
    if (!grounds[g].empty())
      addLattice(model, grounds[g], piercesAll ? std::nullopt : std::optional(g));
  }
  findParts(model);
}

DrillSites::DrillSites(const DepositModel& model, const InfillPanels& panels,
                       std::vector<DrillSite> planned)
    : sites_(std::move(planned)) {
  findParts(model);
  // A hole just beyond the edge still tells of the ground inside.
  for (std::size_t site = 0; site < sites_.size(); ++site) {
    std::vector<std::pair<double, std::size_t>> nearest(model.groups.size(), {kInfinity, 0});
    for (std::size_t p = 0; p < model.parts.size(); ++p) {
      auto& own = nearest[model.parts[p].group];
      if (std::ranges::count(inPart_[p], site) > 0) own = {-1, p};
      for (const InfillPanel& panel : panels.parts[p].panels)
        own = std::min(own, {squaredLength(panel.at - sites_[site].at), p});
    }
    for (std::size_t group = 0; group < nearest.size(); ++group) {
      const auto [squared, part] = nearest[group];
      if (sites_[site].meets(group) && squared >= 0 && squared < square(panels.parts[part].spacing))
        inPart_[part].push_back(site);
    }
  }
  for (std::vector<std::size_t>& own : inPart_) std::ranges::sort(own);
}

void DrillSites::addLattice(const DepositModel& model, const Polygon& ground,
                            std::optional<std::size_t> group) {
  std::vector<Point> holes;
  for (const DepositPart& part : model.parts) {
    if (!group || part.group == *group) append(holes, locationsOf(part.samples));
  }
  // In line with the holes, so that the middles of a square pattern are among the sites.
  const Point anchor = std::ranges::min(holes, std::less<>()) + Point{step_ / 2, step_ / 2};
  const PointIndex drilled(std::move(holes));
  for (const Polygon& piece : piecesOf(ground)) {
    const Box around =
        snapOutwards({piece.bounds().low - anchor, piece.bounds().high - anchor}, step_, step_);
    const Grid grid = Grid::covering({around.low + anchor, around.high + anchor}, step_, step_);
    const PolygonLocator locator(piece);
    std::vector<Point> own;
    forEachCoveredCell(grid, piece, [&](std::size_t cell, double /*share*/) {
      if (locator.contains(grid.centre(cell))) own.push_back(grid.centre(cell));
    });
    // A drill pad may be smaller than a step, but a sliver is no place.
    if (own.empty() && piece.area() > 1e-6 * square(step_)) own.push_back(interiorPoint(piece));
    std::ranges::sort(own, std::less<>());
    for (const Point at : own) {
      if (drilled.nearest(at, 1).front().squaredDistance > square(kNearly * leastSpacing_))
        sites_.push_back({at, group});
    }
  }
}

void DrillSites::findParts(const DepositModel& model) {
  blockers_.resize(sites_.size());
  for (const DepositPart& part : model.parts) {
    const PolygonLocator area(part.area);
    std::vector<std::size_t>& own = inPart_.emplace_back();
    for (std::size_t site = 0; site < sites_.size(); ++site) {
      if (sites_[site].meets(part.group) && area.contains(sites_[site].at)) own.push_back(site);
    }
  }
}

std::vector<Point> DrillSites::placesIn(std::size_t part) const {
  std::vector<Point> places;
  for (const std::size_t site : inPart_[part]) places.push_back(sites_[site].at);
  return places;
}

void DrillSites::block(std::size_t site, int change) {
  for (std::size_t other = 0; other < sites_.size(); ++other) {
    if (other == site ||
        (sites_[other].group == sites_[site].group &&
         squaredLength(sites_[other].at - sites_[site].at) < square(kNearly * leastSpacing_)))
      blockers_[other] += change;
  }
}

bool DrillSites::hasRoomFor(std::size_t count) const {
  DrillSites packed = *this;
  for (std::size_t site = 0; site < sites_.size() && count > 0; ++site) {
    if (!packed.isFree(site)) continue;
    packed.take(site);
    --count;
  }
  return count == 0;
}

std::optional<std::size_t> DrillSites::best(const std::vector<double>& scores) const {
  std::optional<std::size_t> found;
  for (std::size_t site = 0; site < sites_.size(); ++site) {
    if (isFree(site) && (!found || scores[site] > scores[*found])) found = site;
  }
  return found;
}

}  // namespace orestat
