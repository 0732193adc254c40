#include "geostat/resources/placed_deposit.h"

#include <tuple>

#include "geostat/blocks/coverage.h"
#include "geostat/geometry/contour.h"
#include "geostat/geometry/point_index.h"
#include "geostat/geometry/shapes.h"
#include "geostat/resources/placed_store.h"

namespace orestat {
namespace {

/// The ground outside the drilled ground whose nearest hole is barren. A variogram knows nothing of
/// a lens's closed edge, and lets the ore come back there.
Polygon behindBarrenHoles(const DepositPart& part, const Polygon& drilledGround, double step,
                          const Monitor& monitor) {
  std::vector<Point> ore;
  std::vector<Point> barren;
  for (const Sample& sample : part.samples)
    (sample.thickness > 0 ? ore : barren).push_back(sample.at);
  if (ore.empty() || barren.empty()) return {};
  const Polygon undrilled = subtract(part.area, drilledGround);
  if (undrilled.area() < 1e-6 * part.area.area()) return {};
  const PointIndex inOre(std::move(ore));
  const PointIndex inWaste(std::move(barren));
  const auto lead = [&](Point place) {
    return inOre.nearest(place, 1).front().squaredDistance -
           inWaste.nearest(place, 1).front().squaredDistance;
  };
  const Polygon nearer = regionAboveZero(lead, undrilled.bounds(), step, monitor);
  return nearer.empty() ? nearer : intersect(undrilled, nearer);
}

/// One way in which ground leaves the model.
struct Loss {
  Finding::Kind kind;
  bool isTakenOut = true;
  /// For each block, the share of its cell.
  std::vector<double> shares{};
  double tonnes = 0;
};

class Placer {
 public:
  Placer(SimulatedDeposit& deposit, const ResourceOptions& options, Monitor& monitor)
      : deposit_(deposit),
        model_(deposit.summary.model),
        options_(options),
        setting_(options.setting),
        monitor_(monitor),
        step_(std::min(model_.grid.cellWidth, model_.grid.cellHeight) / 2) {
    // The margin of the drilled ground is OreStat's own, so it may not reach into the air. A
    // boundary is the user's, and the collars are too rough a ground to overrule it.
    const bool isOwnArea = !options.domains.bounded() && !options.extent;
    air_ = {setting_.isSurveyed ? Finding::kAboveGround
            : isOwnArea         ? Finding::kCutAtCollars
                                : Finding::kAboveCollars,
            setting_.isSurveyed || isOwnArea};
  }

  void run() {
    for (std::size_t p = 0; p < model_.parts.size(); ++p) cutPart(p);
    const bool losesAny = !air_.shares.empty() || !undrilled_.shares.empty();
    if (!losesAny && options_.variables.others.empty() && !setting_.isSurveyed &&
        !setting_.simulatesCover && !setting_.simulatesWaste)
      return;
    placeBlocks();
    if (losesAny || setting_.isSurveyed) weighLosses();
    keepTheRest();
  }

 private:
  [[nodiscard]] const BodySetting& bodyOf(const DepositPart& part) const {
    return setting_.bodies.empty() ? flat_ : setting_.bodies[part.group];
  }

  /// A bed is thinned by the ground over wide areas. Any other body ends where its middle does.
  [[nodiscard]] bool erodes(const BodySetting& body) const {
    return setting_.isSurveyed && body.isBed && !body.followsCover && !model_.variables.thickness;
  }

  [[nodiscard]] double depthOf(Point3 point) const {
    return setting_.ground({point.x, point.y}) - point.z;
  }

  [[nodiscard]] Polygon inTheAir(const DepositPart& part) const {
    const BodySetting& body = bodyOf(part);
    if (!setting_.ground || body.followsCover || (body.isBed && !setting_.isSurveyed)) return {};
    const double thickest =
        erodes(body) ? std::ranges::max(part.samples, {}, &Sample::thickness).thickness : 0;
    const Polygon air = regionAboveZero(
        [&](Point place) {
          const Surface::Span span = body.surface.spanAt(place);
          return -depthOf(span.middle) - std::abs(span.across.z) * thickest / 2;
        },
        part.area.bounds(), step_, monitor_);
    return air.empty() ? air : intersect(part.area, air);
  }

  void cutPart(std::size_t index) {
    DepositPart& part = model_.parts[index];
    const auto take = [&](const Polygon& polygon, Loss& loss) {
      if (polygon.empty()) return;
      loss.shares.resize(model_.blocks.size());
      const auto rank = [&](const DepositBlock& block) {
        return std::tuple(model_.partOf(block).group, block.cell, block.part);
      };
      forEachCoveredCell(model_.grid, polygon, [&](std::size_t cell, double share) {
        const auto block =
            std::ranges::lower_bound(model_.blocks, std::tuple(part.group, cell, index), {}, rank);
        if (block != model_.blocks.end() && block->cell == cell && block->part == index)
          loss.shares[block - model_.blocks.begin()] = share;
      });
      if (loss.isTakenOut) part.area = subtract(part.area, polygon);
    };
    take(inTheAir(part), air_);
    if (part.area.empty() || model_.variables.thickness) return;
    take(behindBarrenHoles(part, model_.groups[part.group].drilledGround, step_, monitor_),
         undrilled_);
  }

  [[nodiscard]] BlockPlace placeOf(std::size_t index) const {
    const DepositBlock& block = model_.blocks[index];
    const BodySetting& body = bodyOf(model_.partOf(block));
    const Surface& surface = body.surface;
    BlockPlace place{
        .simulated = index, .isEroded = erodes(body), .followsCover = body.followsCover};
    if (options_.variables.others.empty() && !place.isEroded) return place;
    const Point centre = model_.grid.centre(block.cell);
    const Surface::Span span = surface.spanAt(centre);
    const double trueShare = surface.trueShareAt(centre);
    place.trueShare = body.hasTrueThickness ? static_cast<float>(trueShare) : 1;
    place.rise = static_cast<float>(std::abs(span.across.z));
    if (body.isBed) {
      place.verticalShare = static_cast<float>(
          trueShare / std::max(0.01, std::abs(surface.normalNear(span.middle).z)));
    }
    if (!setting_.isSurveyed || body.followsCover) return place;
    place.depth = static_cast<float>(depthOf(span.middle));
    for (std::size_t k = 0; k < place.depths.size() && place.isEroded; ++k) {
      const Point step{(k % 2 == 0 ? -0.25 : 0.25) * model_.grid.cellWidth,
                       (k < 2 ? -0.25 : 0.25) * model_.grid.cellHeight};
      place.depths[k] = static_cast<float>(depthOf(surface.spanAt(centre + step).middle));
    }
    return place;
  }

  void placeBlocks() {
    double area = 0;
    double unknown = 0;
    for (std::size_t i = 0; i < model_.blocks.size(); ++i) {
      if (i % 1024 == 0) monitor_.stopIfCancelled();
      const BlockPlace& place = places_.emplace_back(placeOf(i));
      area += model_.blocks[i].fraction;
      if (std::isnan(place.depth) && !place.followsCover) unknown += model_.blocks[i].fraction;
    }
    if (setting_.isSurveyed && unknown > 0)
      deposit_.summary.findings.push_back({Finding::kGroundUnknown, {}, {}, 0, unknown / area});
  }

  [[nodiscard]] static double shareOf(const Loss& loss, std::size_t block) {
    return loss.shares.empty() ? 0 : loss.shares[block];
  }

  [[nodiscard]] double fractionLeft(std::size_t block) const {
    return model_.blocks[block].fraction - shareOf(undrilled_, block) -
           (air_.isTakenOut ? shareOf(air_, block) : 0);
  }

  void weighLosses() {
    DepositModel simulated = model_;
    simulated.variables.others.assign(
        (setting_.simulatesCover ? 1 : 0) + (setting_.simulatesWaste ? 1 : 0), "");
    const DepositVariables& variables = model_.variables;
    const std::size_t count = model_.realisations;
    double total = 0;
    Silent silent(monitor_);
    forEachBlock(simulated, silent, [&](std::size_t i, std::span<const float> values) {
      if (!model_.blocks[i].isEstimated) return;
      double whole = 0;
      double eroded = 0;
      for (std::size_t r = 0; r < count; ++r) {
        const double width = variables.thickness ? *variables.thickness
                                                 : values[variables.thicknessIndex() * count + r];
        const double density =
            variables.density ? *variables.density : values[variables.densityIndex() * count + r];
        const double tonnes = model_.units.tonnes(model_.grid.cellArea(), width, density);
        whole += tonnes / real(count);
        eroded += tonnes / real(count) * (1 - places_[i].shareBuried(width));
      }
      total += whole * model_.blocks[i].fraction;
      air_.tonnes += whole * shareOf(air_, i) + eroded * fractionLeft(i);
      undrilled_.tonnes += whole * shareOf(undrilled_, i);
      if (whole > 0) deposit_.plain[i].shareBuried = 1 - eroded / whole;
    });
    for (const Loss* loss : {&air_, &undrilled_}) {
      if (!(loss->tonnes > 1e-4 * total)) continue;
      // A topography is meant to cut, so that needs no warning unless it takes most of the ore.
      const double notable = loss->kind == Finding::kAboveGround ? 0.5 : 0.002;
      Finding& finding = deposit_.summary.findings.emplace_back();
      finding.kind = loss->kind;
      finding.value = loss->tonnes;
      finding.limit = total;
      if (loss->tonnes <= notable * total) finding.severity = Finding::kNote;
    }
  }

  void keepTheRest() {
    auto places = std::make_shared<std::vector<BlockPlace>>();
    std::vector<DepositBlock> blocks;
    std::vector<PlainEstimates> plain;
    for (std::size_t i = 0; i < model_.blocks.size(); ++i) {
      const double left = fractionLeft(i);
      if (left < model_.blocks[i].fraction && left < 1e-5) continue;
      blocks.emplace_back(model_.blocks[i]).fraction = left;
      plain.push_back(deposit_.plain[i]);
      places->push_back(places_[i]);
    }
    if (std::ranges::none_of(blocks, &DepositBlock::isEstimated)) {
      throw Error(
          air_.tonnes > undrilled_.tonnes
              ? i18n("The whole orebody stands above the ground. Check the unit and the datum of "
                     "TOPOGRAPHY against the collars' elevations.")
              : i18n("The whole area lies undrilled behind barren holes. Check BOUNDARY and "
                     "EXTENT."));
    }
    model_.blocks = std::move(blocks);
    deposit_.plain = std::move(plain);
    model_.store = std::make_shared<PlacedStore>(model_.store, places, options_);
    if (deposit_.otherCapping)
      deposit_.otherCapping =
          std::make_shared<PlacedStore>(deposit_.otherCapping, places, options_);
  }

  SimulatedDeposit& deposit_;
  DepositModel& model_;
  const ResourceOptions& options_;
  const DepositSetting& setting_;
  Monitor& monitor_;
  double step_;
  BodySetting flat_;
  Loss air_{Finding::kAboveGround};
  Loss undrilled_{Finding::kNeverDrilled};
  std::vector<BlockPlace> places_;
};

}  // namespace

std::vector<std::string> placedVariables(const ResourceOptions& options) {
  const DepositSetting& setting = options.setting;
  const bool hasDepth = setting.isSurveyed || setting.simulatesCover;
  std::vector<std::string> names;
  if (std::ranges::any_of(setting.bodies, &BodySetting::hasTrueThickness))
    names.emplace_back(kTrueThicknessVariable);
  if (hasDepth) names.emplace_back(kDepthVariable);
  if (setting.simulatesWaste) names.emplace_back(kWasteVariable);
  if (hasDepth && std::ranges::all_of(setting.bodies, &BodySetting::isBed))
    names.emplace_back(kStripRatioVariable);
  std::erase_if(names, [&](const std::string& name) {
    return std::ranges::any_of(options.variables.elements, [&](const Element& element) {
      return lowerCase(element.column) == name || lowerCase(element.name) == name;
    });
  });
  return names;
}

void placeDeposit(SimulatedDeposit& deposit, const ResourceOptions& options, Monitor& monitor) {
  Placer(deposit, options, monitor).run();
}

}  // namespace orestat
