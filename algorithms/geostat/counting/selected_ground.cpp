#include "geostat/counting/selected_ground.h"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <set>

#include "geostat/base/lists.h"
#include "geostat/blocks/coverage.h"
#include "geostat/geometry/shapes.h"

namespace orestat {
namespace {

/// Of a cell. Less is round-off.
constexpr double kSliver = 1e-8;

bool namesAGroup(const DrawnAreas& areas) {
  return std::ranges::any_of(areas, [](const DrawnArea& area) { return !area.group.empty(); });
}

/// Polygons that share no ground, since each gave up what an earlier one covers.
struct Mosaic {
  DrawnAreas areas{};
  /// The ground given up to an area of another name or class.
  double overlap = 0;
};

Mosaic mosaicOf(const std::string& group, const DrawnAreas& drawn, bool areApart,
                const Monitor& monitor) {
  // Thousands of dig polygons would take minutes to compare in pairs, and seldom overlap.
  Mosaic given;
  double sum = 0;
  for (const DrawnArea& area : drawn) {
    if (area.appliesTo(group)) sum += given.areas.emplace_back(area).polygon.area();
  }
  if (areApart || sum <= (1 + 1e-10) * uniteFor(group, drawn, monitor).area()) return given;

  Mosaic mosaic;
  std::vector<Box> bounds;
  for (const DrawnArea& area : drawn) {
    if (!area.appliesTo(group)) continue;
    monitor.stopIfCancelled();
    DrawnArea own = area;
    const Box box = area.polygon.bounds();
    for (std::size_t i = 0; i < bounds.size() && !own.polygon.empty(); ++i) {
      if (!box.meets(bounds[i])) continue;
      const DrawnArea& earlier = mosaic.areas[i];
      const double before = own.polygon.area();
      own.polygon = subtract(own.polygon, earlier.polygon);
      if (earlier.name != own.name || earlier.resourceClass != own.resourceClass)
        mosaic.overlap += before - own.polygon.area();
    }
    if (own.polygon.empty()) continue;
    bounds.push_back(box);
    mosaic.areas.push_back(std::move(own));
  }
  return mosaic;
}

/// The ground of a polygon that many small ones are cut from.
class Cutter {
 public:
  explicit Cutter(const Polygon& whole) : whole_(whole), locator_(whole) {}

  [[nodiscard]] Polygon within(const Polygon& part) const {
    const Box box = part.bounds();
    if (locator_.mayCross(box)) return intersect(whole_, part);
    return locator_.contains(box.centre()) ? part : Polygon();
  }

 private:
  const Polygon& whole_;
  PolygonLocator locator_;
};

}  // namespace

Polygon uniteFor(const std::string& group, const DrawnAreas& areas, const Monitor& monitor) {
  std::vector<Polygon> own;
  for (const DrawnArea& area : areas) {
    if (area.appliesTo(group)) own.push_back(area.polygon);
  }
  return own.empty() ? Polygon() : uniteMany(std::move(own), monitor);
}

/// Cuts each part's polygon up, and lays the pieces on the grid.
class SelectedGround::Splitter {
 public:
  Splitter(const DepositModel& model, const Selection& selection, const Monitor& monitor,
           SelectedGround& out)
      : model_(model), selection_(selection), monitor_(monitor), out_(out) {
    for (const DrawnArea& shape : selection.shapes) {
      if (shapeIndex_.emplace(shape.name, static_cast<int>(shapeIndex_.size())).second)
        out.shapeNames_.push_back(shape.name);
    }
  }

  void split() {
    std::vector<std::vector<std::size_t>> blocksOf(model_.parts.size());
    for (std::size_t i = 0; i < model_.blocks.size(); ++i)
      blocksOf[model_.blocks[i].part].push_back(i);
    for (std::size_t p = 0; p < model_.parts.size(); ++p) {
      if (blocksOf[p].empty()) continue;
      part_ = &model_.parts[p];
      blocks_ = std::move(blocksOf[p]);
      if (preparedFor_ != part_->group) prepareGroup();
      splitPart();
    }
    check();
  }

 private:
  void prepareGroup() {
    const std::string& group = model_.groups[part_->group].name;
    const auto isStale = [&](const DrawnAreas& areas) {
      return !preparedFor_ || namesAGroup(areas);
    };
    if (isStale(selection_.boundary)) boundary_ = uniteFor(group, selection_.boundary, monitor_);
    if (isStale(selection_.depletion)) depletion_ = uniteFor(group, selection_.depletion, monitor_);
    if (isStale(selection_.shapes))
      shapes_ = mosaicOf(group, selection_.shapes, selection_.shapesAreSound, monitor_);
    if (isStale(selection_.classAreas))
      classes_ = mosaicOf(group, selection_.classAreas, false, monitor_);
    shapeOverlap_ = std::max(shapeOverlap_, shapes_.overlap);
    classOverlap_ = std::max(classOverlap_, classes_.overlap);
    preparedFor_ = part_->group;
  }

  /// Calls visit(index among the part's blocks, share) for each block that the polygon reaches.
  void cover(const Polygon& polygon, const std::function<void(std::size_t, double)>& visit) const {
    monitor_.stopIfCancelled();
    forEachCoveredCell(model_.grid, polygon, [&](std::size_t cell, double share) {
      const auto cellOf = [&](std::size_t block) { return model_.blocks[block].cell; };
      const auto found = std::ranges::lower_bound(blocks_, cell, {}, cellOf);
      if (found == blocks_.end() || cellOf(*found) != cell) return;
      visit(found - blocks_.begin(),
            part_->area.empty() ? share * model_.blocks[*found].fraction : share);
    });
  }

  void splitPart() {
    Polygon ground = part_->area.empty() ? Polygon::of(model_.grid.extent()) : part_->area;
    // What no polygon has taken yet. Blocks that none touches keep their fraction to the bit.
    std::vector<double> rest(blocks_.size());
    for (std::size_t i = 0; i < rest.size(); ++i) rest[i] = model_.blocks[blocks_[i]].fraction;
    if (!selection_.boundary.empty()) {
      ground = boundary_.empty() ? Polygon() : intersect(ground, boundary_);
      std::ranges::fill(rest, 0.0);
      cover(ground, [&](std::size_t i, double share) { rest[i] = share; });
    }
    for (std::size_t i = 0; i < rest.size(); ++i) out_.inside_[blocks_[i]] = rest[i];
    if (ground.empty()) return;
    if (!depletion_.empty()) {
      const Polygon mined = intersect(ground, depletion_);
      cover(mined, [&](std::size_t i, double share) {
        rest[i] -= share;
        out_.minedAreas_[part_->group] += share * model_.grid.cellArea();
      });
      if (!mined.empty()) minedByGroup_[part_->group].push_back(mined);
      ground = subtract(ground, depletion_);
    }
    if (!ground.empty()) splitByShapesAndClasses(ground, rest);
    for (std::size_t i = 0; i < rest.size(); ++i) {
      if (rest[i] > kSliver) out_.pieces_.push_back({blocks_[i], rest[i], kNone, kNone});
    }
  }

  void splitByShapesAndClasses(const Polygon& ground, std::vector<double>& rest) {
    const auto take = [&](const Polygon& polygon, int shape, int drawnClass) {
      cover(polygon, [&](std::size_t i, double share) {
        rest[i] -= share;
        out_.pieces_.push_back({blocks_[i], share, shape, drawnClass});
      });
    };
    // Returns what lies in no drawn class.
    const auto takeClasses = [&](Polygon polygon, int shape) {
      for (const DrawnArea& drawn : classes_.areas) {
        if (polygon.empty() || !polygon.bounds().meets(drawn.polygon.bounds())) continue;
        take(intersect(polygon, drawn.polygon), shape, drawn.resourceClass);
        polygon = subtract(polygon, drawn.polygon);
      }
      return polygon;
    };
    if (shapes_.areas.empty() && classes_.areas.empty()) return;
    const Cutter cutter(ground);
    const bool needsCutting = !selection_.shapesAreSound || model_.domains.size() > 1;
    std::vector<Polygon> inShapes;
    for (const DrawnArea& shape : shapes_.areas) {
      const Polygon inside = needsCutting ? cutter.within(shape.polygon) : shape.polygon;
      if (inside.empty()) continue;
      const int index = shapeIndex_.at(shape.name);
      take(takeClasses(inside, index), index, kNone);
      inShapes.push_back(inside);
    }
    append(shapesByGroup_[part_->group], inShapes);
    if (classes_.areas.empty()) return;
    takeClasses(inShapes.empty() ? ground : subtract(ground, uniteMany(inShapes, monitor_)), kNone);
  }

  /// A polygon of one seam's workings would take out the seam below it too.
  void checkGroups(const DrawnAreas& areas,
                   const std::map<std::size_t, std::vector<Polygon>>& taken,
                   const char* parameter) {
    if (taken.size() < 2 || namesAGroup(areas)) return;
    std::vector<Polygon> all;
    double sum = 0;
    std::size_t groups = 0;
    for (const auto& [group, polygons] : taken) {
      for (const Polygon& polygon : polygons) sum += all.emplace_back(polygon).area();
      groups += polygons.empty() ? 0 : 1;
    }
    if (groups > 1 && sum > 1.05 * uniteMany(std::move(all), monitor_).area())
      out_.findings_.push_back({Finding::kReachesSeveralGroups, {}, parameter, groups});
  }

  void checkShapes() {
    Polygon expected = uniteMany(polygonsOf(selection_.shapes), monitor_);
    const double drawn = expected.area();
    if (shapeOverlap_ > 1e-4 * drawn) {
      out_.findings_.push_back({.kind = Finding::kOverlap,
                                .subject = "SHAPES",
                                .value = shapeOverlap_,
                                .severity = Finding::kNote});
    }
    checkGroups(selection_.shapes, shapesByGroup_, "SHAPES");
    double counted = 0;
    for (const Piece& piece : out_.pieces_) {
      if (piece.shape != kNone && model_.blocks[piece.block].isEstimated)
        counted += piece.share * model_.grid.cellArea();
    }
    // Ground that the user took out is no surprise.
    if (!selection_.depletion.empty())
      expected = subtract(expected, uniteMany(polygonsOf(selection_.depletion), monitor_));
    if (!selection_.boundary.empty() && !expected.empty())
      expected = intersect(expected, uniteMany(polygonsOf(selection_.boundary), monitor_));
    constexpr double kLimit = 0.02;
    if (const double beyond = (expected.area() - counted) / drawn; beyond > kLimit)
      out_.findings_.push_back({Finding::kShapesBeyondModel, {}, "SHAPES", 0, beyond, kLimit});
  }

  static std::vector<Polygon> polygonsOf(const DrawnAreas& areas) {
    std::vector<Polygon> polygons(areas.size());
    std::ranges::transform(areas, polygons.begin(), &DrawnArea::polygon);
    return polygons;
  }

  void check() {
    const std::vector<double>& mined = out_.minedAreas_;
    if (!selection_.depletion.empty() && std::ranges::max(mined) == 0)
      out_.findings_.push_back({Finding::kTakesNothing, {}, "DEPLETION"});
    checkGroups(selection_.depletion, minedByGroup_, "DEPLETION");
    if (!selection_.shapes.empty() && !selection_.shapesAreSound) checkShapes();
    if (selection_.classAreas.empty()) return;
    if (std::ranges::count(out_.pieces_, kNone, &Piece::drawnClass) == std::ssize(out_.pieces_))
      out_.findings_.push_back({Finding::kTakesNothing, {}, "CLASS_POLYGONS"});
    if (classOverlap_ > kSliver * model_.grid.extent().area()) {
      out_.findings_.push_back({.kind = Finding::kOverlap,
                                .subject = "CLASS_POLYGONS",
                                .value = classOverlap_,
                                .severity = Finding::kNote});
    }
  }

  const DepositModel& model_;
  const Selection& selection_;
  const Monitor& monitor_;
  SelectedGround& out_;
  std::map<std::string, int> shapeIndex_;

  const DepositPart* part_ = nullptr;
  std::vector<std::size_t> blocks_;
  std::optional<std::size_t> preparedFor_;
  Polygon boundary_;
  Polygon depletion_;
  Mosaic shapes_;
  Mosaic classes_;

  double shapeOverlap_ = 0;
  double classOverlap_ = 0;
  std::map<std::size_t, std::vector<Polygon>> minedByGroup_;
  std::map<std::size_t, std::vector<Polygon>> shapesByGroup_;
};

SelectedGround::SelectedGround(const DepositModel& model, const Selection& selection,
                               const Monitor& monitor)
    : inside_(model.blocks.size()),
      firstPiece_(model.blocks.size() + 1),
      minedAreas_(model.groups.size()) {
  Splitter(model, selection, monitor, *this).split();
  std::erase_if(pieces_, [](const Piece& piece) { return piece.share <= kSliver; });
  std::ranges::stable_sort(pieces_, {}, &Piece::block);
  for (const Piece& piece : pieces_) ++firstPiece_[piece.block + 1];
  std::partial_sum(firstPiece_.begin(), firstPiece_.end(), firstPiece_.begin());
}

double SelectedGround::shareCounted(std::size_t block) const {
  double share = 0;
  for (const Piece& piece : piecesOf(block)) share += isCounted(piece) ? piece.share : 0;
  return share;
}

}  // namespace orestat
