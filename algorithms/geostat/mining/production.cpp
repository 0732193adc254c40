#include "geostat/mining/production.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <tuple>

#include "geostat/base/lists.h"
#include "geostat/base/quantile.h"
#include "geostat/base/random.h"
#include "geostat/counting/labelled_count.h"
#include "geostat/counting/mean_ore.h"
#include "geostat/geometry/point_index.h"
#include "geostat/geometry/shapes.h"
#include "geostat/mining/model_ground.h"

namespace orestat {
namespace {

/// One row's sums, from which those of periods and of the whole follow.
struct RowSums {
  GradeTonnage predicted;
  /// Tonnes that were not weighed are the model's.
  MeanOre actual{};
  bool isWeighed = true;
  std::size_t blastHoles = 0;

  void add(const RowSums& other) {
    predicted += other.predicted;
    actual.add(other.actual);
    isWeighed = isWeighed && other.isWeighed;
    blastHoles += other.blastHoles;
  }

  void fill(ProductionRow& row) const {
    const Resource resource = predicted.resources().front();
    row.blastHoles = blastHoles;
    row.tonnes = {resource.tonnes, isWeighed ? actual.tonnes : kNoValue, !row.isLeftOut};
    for (std::size_t k = 0; k < resource.contents.size(); ++k) {
      const double metal = actual.metalOf(k);
      row.grades.push_back({resource.contents[k].grade,
                            actual.tonnes > 0 ? metal / actual.tonnes : kNoValue, !row.isLeftOut});
      row.metal.push_back({resource.contents[k].metal, metal, !row.isLeftOut});
    }
  }
};

/// Periods that are numbers or ISO dates rise. Others, such as Jan, keep the order of their rows.
void orderPeriods(std::vector<std::string>& periods) {
  if (std::ranges::all_of(periods, [](const auto& one) { return parseNumber(one).has_value(); })) {
    std::ranges::sort(periods, {}, [](const auto& one) { return parseNumber(one).value_or(0); });
  } else if (std::ranges::all_of(periods, [](const std::string& one) {
               return one.size() >= 4 && one.find_first_not_of("0123456789") >= 4;
             })) {
    std::ranges::sort(periods);
  }
}

/// `periods` has every row's, each once.
void sumUp(const std::vector<RowSums>& sums, std::vector<std::string> periods,
           ProductionCheck& check) {
  const auto sumOf = [&](const std::optional<std::string>& period) {
    std::optional<RowSums> sum;
    for (std::size_t i = 0; i < sums.size(); ++i) {
      if (check.areas[i].isLeftOut || (period && check.areas[i].period != *period)) continue;
      if (sum) sum->add(sums[i]);
      if (!sum) sum = sums[i];
    }
    return sum;
  };
  for (std::size_t i = 0; i < sums.size(); ++i) sums[i].fill(check.areas[i]);
  if (const auto all = sumOf(std::nullopt)) all->fill(check.total);
  if (periods == std::vector<std::string>{""}) return;
  orderPeriods(periods);
  for (const std::string& period : periods) {
    if (const auto own = sumOf(period))
      own->fill(check.periods.emplace_back(ProductionRow{.period = period}));
  }
}

void notePeriod(std::vector<std::string>& periods, const std::string& period) {
  if (std::ranges::count(periods, period) == 0) periods.push_back(period);
}

/// What the blast holes say of one block.
struct BlastedBlock {
  double grade = kNoValue;
  /// Of those that make the grade, and of those that lie in the block.
  std::size_t holes = 0;
  std::size_t holesInside = 0;
  /// One of them. Blocks that share a hole share its error.
  std::size_t hole = 0;
};

/// A model's realisations with their main grade changed, block by block.
class RegradedStore final : public RealisationStore {
 public:
  using Regrade = std::function<void(std::size_t block, std::span<float> grades)>;

  RegradedStore(const DepositModel& model, Regrade regrade)
      : model_(model), regrade_(std::move(regrade)) {}

  [[nodiscard]] std::vector<float> read(std::size_t firstBlock, std::size_t blocks) override {
    std::vector<float> values = model_.store->read(firstBlock, blocks);
    for (std::size_t i = 0; i < blocks; ++i) {
      regrade_(firstBlock + i,
               std::span(values).subspan(i * model_.valuesInBlock(), model_.realisations));
    }
    return values;
  }

 private:
  const DepositModel& model_;
  Regrade regrade_;
};

class BlastChecker {
 public:
  BlastChecker(const DepositModel& model, const Selection& selection, std::vector<BlastHole> holes,
               Monitor& monitor)
      : model_(model),
        selection_(selection),
        holes_(std::move(holes)),
        monitor_(monitor),
        ground_(model, selection, monitor),
        blocks_(model.blocks.size()) {
    for (const BlastHole& hole : holes_) notePeriod(periods_, hole.period);
    std::ranges::sort(holes_, {}, [](const BlastHole& hole) {
      return std::tie(hole.group, hole.at.x, hole.at.y, hole.grade, hole.period);
    });
  }

  ProductionCheck check(std::optional<double> panelSize) {
    placeHoles();
    check_.scatter = products_ > 0 ? std::sqrt(halfSquares_ / products_) : 0;
    choosePanels(panelSize);
    labelPieces();
    if (check_.areas.empty()) {
      throw Error(
          i18n("No blast hole lies in the ground that is counted. Check the CRS of MINED, and that "
               "it is on the same plan or section as the blocks."));
    }
    const std::vector<GradeTonnage> predicted =
        countWith([&](std::size_t i, std::span<float> grades) { scatter(blocks_[i], grades); }, 0);
    const std::vector<GradeTonnage> actual = countWith(
        [&](std::size_t i, std::span<float> grades) {
          std::ranges::fill(grades, static_cast<float>(blocks_[i].grade));
        },
        0.5);
    std::vector<RowSums> sums;
    for (std::size_t i = 0; i < predicted.size(); ++i) {
      const Resource found = actual[i].resources().front();
      MeanOre ore{found.tonnes.mean, std::vector(found.contents.size(), kNoValue)};
      ore.metal.front() = found.contents.front().metal.mean;
      sums.push_back({predicted[i], ore, !selection_.cutoffs.empty(), check_.areas[i].blastHoles});
    }
    sumUp(sums, periods_, check_);
    return std::move(check_);
  }

 private:
  [[nodiscard]] std::optional<std::size_t> blockAt(const BlastHole& hole) const {
    const auto [first, end] = blocksAt(model_, hole.group, hole.at);
    for (std::size_t i = first; i < end; ++i) {
      const PolygonLocator& area = areas_[model_.blocks[i].part];
      if (model_.blocks[i].isEstimated && (area.contains(hole.at) || area.touches(hole.at)))
        return i;
    }
    return std::nullopt;
  }

  void placeHoles() {
    for (const DepositPart& part : model_.parts) areas_.emplace_back(part.area);
    std::vector<std::vector<std::size_t>> ofPart(model_.parts.size());
    for (std::size_t h = 0; h < holes_.size(); ++h) {
      const std::optional<std::size_t> index = blockAt(holes_[h]);
      if (!index) {
        ++check_.holesOutside;
        continue;
      }
      BlastedBlock& block = blocks_[*index];
      const Point centre = model_.grid.centre(model_.blocks[*index].cell);
      if (block.holes == 0 ||
          length(holes_[h].at - centre) < length(holes_[block.hole].at - centre))
        block.hole = h;
      const double sum = block.holes == 0 ? 0 : block.grade * real(block.holes);
      block.holesInside = ++block.holes;
      block.grade = (sum + holes_[h].grade) / real(block.holes);
      ofPart[model_.blocks[*index].part].push_back(h);
    }
    for (std::size_t p = 0; p < ofPart.size(); ++p) {
      if (!ofPart[p].empty()) fillPart(p, ofPart[p]);
    }
  }

  /// Measures the holes' scatter, and gives the blocks between them the grade of the nearest.
  void fillPart(std::size_t part, const std::vector<std::size_t>& own) {
    monitor_.stopIfCancelled();
    std::vector<Point> places;
    for (const std::size_t h : own) places.push_back(holes_[h].at);
    const PointIndex index(places);
    const PointIndex samples(locationsOf(model_.parts[part].samples));
    std::vector<double> gaps;
    for (std::size_t k = 0; k < own.size(); ++k) {
      if (samples.nearest(places[k], 1).front().squaredDistance < 1e-6 * model_.grid.cellArea())
        ++check_.holesInModel;
      for (const PointIndex::Hit& hit : index.nearest(places[k], 2)) {
        if (hit.index == k) continue;
        const double other = holes_[own[hit.index]].grade;
        halfSquares_ += square(holes_[own[k]].grade - other) / 2;
        products_ += holes_[own[k]].grade * other;
        gaps.push_back(std::sqrt(hit.squaredDistance));
      }
    }
    if (gaps.empty()) return;
    // The middle of a square of holes lies 0.71 of their spacing from each.
    const double reach = 0.75 * quantileOf(gaps, 0.5);
    for (std::size_t i = 0; i < blocks_.size(); ++i) {
      if (model_.blocks[i].part != part || blocks_[i].holes > 0) continue;
      const PointIndex::Hit hit =
          index.nearest(model_.grid.centre(model_.blocks[i].cell), 1).front();
      if (hit.squaredDistance <= square(reach))
        blocks_[i] = {holes_[own[hit.index]].grade, 1, 0, own[hit.index]};
    }
  }

  void choosePanels(std::optional<double> size) {
    if (!selection_.shapes.empty()) return;
    if (!size) {
      const auto count = [](const DepositPart& part) { return part.samples.size(); };
      size = 2 * typicalSpacing(std::ranges::max_element(model_.parts, {}, count)->samples);
    }
    const auto cellsIn = [&](double side) {
      return static_cast<std::size_t>(std::clamp(std::round(*size / side), 1.0, 1e9));
    };
    across_ = cellsIn(model_.grid.cellWidth);
    down_ = cellsIn(model_.grid.cellHeight);
    check_.panelSize = real(across_) * model_.grid.cellWidth;
  }

  /// Rows in the order of their groups, their shapes or panels, and their periods.
  using Key = std::tuple<std::size_t, std::size_t, std::string>;
  [[nodiscard]] std::optional<Key> keyOf(const SelectedGround::Piece& piece) const {
    if (blocks_[piece.block].holes == 0 || !ground_.isCounted(piece)) return std::nullopt;
    const DepositBlock& block = model_.blocks[piece.block];
    const std::size_t columns = model_.grid.columns;
    return Key{model_.partOf(block).group,
               piece.shape != kNone
                   ? static_cast<std::size_t>(piece.shape)
                   : block.cell / columns / down_ * columns + block.cell % columns / across_,
               holes_[blocks_[piece.block].hole].period};
  }

  void labelPieces() {
    struct Held {
      std::vector<Polygon> cells;
      double holes = 0;
    };
    std::map<Key, Held> rows;
    double all = 0;
    double covered = 0;
    for (std::size_t i = 0; i < blocks_.size(); ++i) {
      for (const SelectedGround::Piece& piece : ground_.piecesOf(i)) {
        const std::optional<Key> key = keyOf(piece);
        if (!model_.blocks[i].isEstimated) continue;
        all += piece.share;
        if (!key) continue;
        covered += piece.share;
        rows[*key].cells.push_back(Polygon::of(model_.grid.cell(model_.blocks[i].cell)));
        rows[*key].holes += real(blocks_[i].holesInside) * piece.share / model_.blocks[i].fraction;
      }
    }
    check_.covered = covered / all;
    for (auto& [key, held] : rows) {
      const auto& [group, place, period] = key;
      labels_[key] = static_cast<int>(check_.areas.size());
      ProductionRow row{compose("P%1", labels_.size()), period, model_.groups[group].name,
                        uniteMany(std::move(held.cells), monitor_),
                        static_cast<std::size_t>(std::round(held.holes))};
      if (!selection_.shapes.empty()) {
        row.name = ground_.shapeNames()[place];
        DrawnAreas own = selection_.shapes;
        std::erase_if(own, [&](const DrawnArea& shape) { return shape.name != row.name; });
        row.outline = intersect(row.outline, uniteFor(row.group, own, monitor_));
      }
      check_.areas.push_back(std::move(row));
    }
  }

  /// By a lognormal factor with a mean of 1.
  void scatter(const BlastedBlock& block, std::span<float> grades) const {
    if (block.holes == 0) return;
    const double variance = std::log1p(square(check_.scatter) / real(block.holes));
    const Random random(1);
    for (std::size_t r = 0; r < grades.size(); r += 2) {
      const double step = std::sqrt(variance) * random.normals(block.hole, r)[0];
      grades[r] *= static_cast<float>(std::exp(step - variance / 2));
      if (r + 1 < grades.size())
        grades[r + 1] *= static_cast<float>(std::exp(-step - variance / 2));
    }
  }

  std::vector<GradeTonnage> countWith(RegradedStore::Regrade regrade, double done) {
    DepositModel regraded = model_;
    regraded.store = std::make_shared<RegradedStore>(model_, std::move(regrade));
    Stage stage(monitor_, done, done + 0.5);
    const auto labelOf = [&](const SelectedGround::Piece& piece) {
      const std::optional<Key> key = keyOf(piece);
      return key ? labels_.at(*key) : kNone;
    };
    return countByLabel(regraded, selection_, ground_, labels_.size(), labelOf, stage);
  }

  const DepositModel& model_;
  const Selection& selection_;
  std::vector<BlastHole> holes_;
  Monitor& monitor_;
  SelectedGround ground_;
  std::vector<BlastedBlock> blocks_;
  std::vector<PolygonLocator> areas_;
  std::vector<std::string> periods_;
  /// Over the pairs of neighbouring holes.
  double halfSquares_ = 0;
  double products_ = 0;
  /// A panel's size in cells.
  std::size_t across_ = 1;
  std::size_t down_ = 1;
  std::map<Key, int> labels_;
  ProductionCheck check_;
};

/// What came out of one row's polygons, whose predicted sums are in place.
void addActual(const std::vector<const MinedArea*>& own, RowSums& sums) {
  double area = 0;
  for (const MinedArea* one : own) area += one->area.polygon.area();
  const double predicted = sums.predicted.resources().front().tonnes.mean;
  for (const MinedArea* one : own) {
    sums.isWeighed = sums.isWeighed && !std::isnan(one->tonnes);
    const double tonnes =
        std::isnan(one->tonnes) ? predicted * one->area.polygon.area() / area : one->tonnes;
    if (tonnes > 0) sums.actual.add({1, one->grades}, tonnes);
  }
}

/// All that came out of a polygon cannot be set against a part of it.
void findModelled(const DepositModel& model, const Selection& selection,
                  std::vector<ProductionRow>& rows, const Monitor& monitor) {
  constexpr double kLeastModelled = 0.9;
  for (ProductionRow& row : rows) row.modelled = 0;
  for (std::size_t group = 0; group < model.groups.size(); ++group) {
    const Polygon ground = standingGround(model, selection, group, monitor);
    if (ground.empty()) continue;
    const PolygonLocator locator(ground);
    for (ProductionRow& row : rows) {
      monitor.stopIfCancelled();
      if (!row.group.empty() && row.group != model.groups[group].name) continue;
      const Box box = row.outline.bounds();
      row.modelled =
          std::max(row.modelled, locator.mayCross(box)
                                     ? intersect(ground, row.outline).area() / row.outline.area()
                                     : real(locator.contains(box.centre())));
    }
  }
  const double most = std::ranges::max_element(rows, {}, &ProductionRow::modelled)->modelled;
  if (most == 0) {
    throw Error(
        i18n("No block lies inside %1. Check its CRS, and that it was drawn on the same plan or "
             "section as the blocks.",
             "MINED"));
  }
  if (most < kLeastModelled) {
    throw Error(
        i18n("No polygon of MINED lies in the model by more than %1 of its area, so what came out "
             "cannot be compared. Estimate with a BOUNDARY that takes them in.",
             percent(most)));
  }
  for (ProductionRow& row : rows) row.isLeftOut = row.modelled < kLeastModelled;
}

}  // namespace

Outcome::Place Outcome::place() const {
  const double size = std::max(std::abs(predicted.p10), std::abs(predicted.p90));
  if (!isComparable || std::isnan(actual) || !(predicted.p90 - predicted.p10 > 1e-9 * size))
    return kNotTested;
  return actual < predicted.p10 ? kBelow : actual > predicted.p90 ? kAbove : kWithin;
}

ProductionCheck checkAgainstAreas(const DepositModel& model, Selection selection,
                                  const std::vector<MinedArea>& mined, Monitor& monitor) {
  ProductionCheck check;
  std::map<std::tuple<std::string, std::string, std::string>, std::size_t> rows;
  std::vector<std::vector<const MinedArea*>> members;
  std::vector<std::string> periods;
  for (const MinedArea& one : mined) {
    const auto [row, isNew] =
        rows.try_emplace({one.area.name, one.period, one.area.group}, rows.size());
    if (isNew) {
      check.areas.push_back({one.area.name, one.period, one.area.group});
      members.emplace_back();
    }
    members[row->second].push_back(&one);
    selection.shapes.emplace_back(one.area).name = std::to_string(row->second);
    notePeriod(periods, one.period);
  }
  const SelectedGround ground(model, selection, monitor);
  check.findings = ground.findings();
  std::erase_if(check.findings,
                [](const Finding& one) { return one.kind == Finding::kShapesBeyondModel; });
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::vector<Polygon> polygons;
    for (const MinedArea* one : members[i]) polygons.push_back(one->area.polygon);
    check.areas[i].outline = unite(polygons);
  }
  findModelled(model, selection, check.areas, monitor);
  const std::vector<GradeTonnage> predicted =
      countByLabel(model, selection, ground, rows.size(), &SelectedGround::Piece::shape, monitor);
  std::vector<RowSums> sums;
  for (std::size_t i = 0; i < rows.size(); ++i)
    addActual(members[i], sums.emplace_back(RowSums{predicted[i]}));
  sumUp(sums, std::move(periods), check);
  return check;
}

ProductionCheck checkAgainstBlastHoles(const DepositModel& model, const Selection& selection,
                                       std::vector<BlastHole> holes,
                                       std::optional<double> panelSize, Monitor& monitor) {
  return BlastChecker(model, selection, std::move(holes), monitor).check(panelSize);
}

}  // namespace orestat
