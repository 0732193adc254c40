#include "processing/resources/deposit_setting.h"

#include "geostat/base/names.h"
#include "geostat/resources/placed_deposit.h"
#include "geostat/surface/surface_fit.h"
#include "processing/inputs/intercept_columns.h"
#include "processing/inputs/intercept_layer.h"
#include "processing/inputs/sample_history.h"
#include "processing/inputs/topography.h"

namespace orestat {
namespace {

class SettingReader {
 public:
  SettingReader(Run& run, const Study& study)
      : run_(run),
        study_(study),
        layer_(run.layer(kInput)),
        history_(SampleHistory::of(layer_)),
        hasColumns_(holdsIntercepts(layer_) &&
                    lowerCase(run.text(kThicknessField)) == kThicknessColumn),
        members_(std::max<std::size_t>(1, study.groups.size())) {
    for (std::size_t i = 0; i < study.samples.size(); ++i) {
      if (study.samples[i].thickness > 0) members_[study.groupOf[i]].push_back(i);
    }
    // Collars are recorded in the intercepts' own CRS.
    if (!history_.section && !(study.frame.crs() == layer_.placement().crs))
      history_.collarText.clear();
  }

  void read(DepositSetting& setting, ResourceSamples& samples) {
    setting.isSurveyed = run_.has(kTopography);
    if (!setting.isSurveyed && !history_.section && !hasColumns_) return;
    if (setting.isSurveyed && !history_.section && layer_.findColumn(kPlaneColumn)) {
      throw Error(
          i18n("'%1' lies on a section but does not record it, so TOPOGRAPHY cannot be placed. "
               "Write the projection to a GeoPackage or a temporary layer.",
               layer_.name()));
    }
    for (std::size_t g = 0; g < members_.size(); ++g) setting.bodies.push_back(bodyOf(g));
    const bool areBeds = std::ranges::all_of(setting.bodies, &BodySetting::isBed);
    if (setting.isSurveyed) {
      readTopography(setting);
      if (areBeds && hasColumns_) findMantles(setting, samples);
    } else if (areBeds) {
      readCover(setting, samples);
    } else if (history_.section) {
      setting.ground = groundOfCollars(history_.collars(), oreInWorld(setting));
    }
    if (areBeds && hasColumns_ && layer_.findColumn(kWasteColumn)) {
      std::vector<double> wastes = lengthsIn(kWasteColumn);
      setting.simulatesWaste = std::ranges::any_of(wastes, [](double one) { return one > 0; });
      if (setting.simulatesWaste) samples.wastes = std::move(wastes);
    }
  }

 private:
  [[nodiscard]] std::vector<double> lengthsIn(const char* column) const {
    std::vector<double> values = study_.valuesOf(column, Study::Quantity::kMeasurement);
    for (double& value : values) value *= study_.frame.lengthFactor();
    return values;
  }

  [[nodiscard]] std::vector<Point> placesOf(std::size_t group) const {
    std::vector<Point> places;
    for (const std::size_t i : members_[group]) places.push_back(study_.samples[i].at);
    return places;
  }

  /// In the world; without a number if the sample has no Z.
  [[nodiscard]] Point3 positionOf(std::size_t sample, const Section& section) const {
    const Point at = study_.samples[sample].at;
    return section.toWorld({at.x, at.y, study_.elevations[sample] * study_.frame.lengthFactor()});
  }

  [[nodiscard]] std::optional<SurfaceRecord> recordedFor(std::size_t group) const {
    if (!history_.section) return std::nullopt;
    for (const SampleHistory::Body& body : history_.bodies) {
      const bool isOwn = history_.bodies.size() == 1 ||
                         (!study_.groups.empty() && sameName(body.name, study_.groups[group]));
      if (isOwn && !body.surface.empty()) return SurfaceRecord::parse(body.surface);
    }
    return std::nullopt;
  }

  [[nodiscard]] BodySetting bodyOf(std::size_t group) const {
    const std::optional<SurfaceRecord> recorded = recordedFor(group);
    const Section section =
        recorded ? recorded->section : Section(history_.section.value_or(Section::kPlan));
    BodySetting body{Surface(recorded.value_or(SurfaceRecord{section}), run_)};
    body.hasTrueThickness = hasColumns_ && recorded && (recorded->isCurved() || section.isBent());
    // Groups that were projected as one may lie over each other, so each needs its own surface.
    const bool isOwn = recorded && members_.size() <= history_.bodies.size() &&
                       (holdsIntercepts(layer_) || recorded->isCurved());
    if (run_.has(kTopography) && !isOwn) {
      std::vector<Pierce> pierces;
      for (const std::size_t i : members_[group]) {
        if (const Point3 at = positionOf(i, section); !std::isnan(at.z)) pierces.push_back({at});
      }
      if (pierces.empty() && !members_[group].empty() && !history_.section) {
        throw Error(i18n(
            "'%1' has no elevations, so it cannot be placed under TOPOGRAPHY. Give each sample "
            "the elevation of the body's middle as its Z.",
            layer_.name()));
      }
      body.surface = fitSurface(pierces, section, {}, run_).surface;
    }
    body.isBed = members_[group].empty() || liesFlat(body.surface, placesOf(group));
    if (!history_.section && !run_.has(kTopography))
      body.isBed = history_.orebody && history_.orebody->dip < 35;
    return body;
  }

  [[nodiscard]] std::vector<Point3> oreInWorld(const DepositSetting& setting) const {
    std::vector<Point3> points;
    for (std::size_t g = 0; g < members_.size(); ++g) {
      for (const std::size_t i : members_[g]) {
        const Surface& surface = setting.bodies[g].surface;
        const Point3 at = positionOf(i, surface.section());
        points.push_back(std::isnan(at.z) ? surface.spanAt(study_.samples[i].at).middle : at);
      }
    }
    return points;
  }

  void readTopography(DepositSetting& setting) const {
    const auto topography = std::make_shared<const Topography>(
        run_, history_.section ? Crs::ofWkt(history_.worldCrs) : study_.frame.crs(),
        history_.collars());
    setting.ground = [topography](Point place) { return topography->elevationAt(place); };
    if (std::ranges::any_of(oreInWorld(setting), [&](Point3 point) {
          return !std::isnan(setting.ground({point.x, point.y}));
        }))
      return;
    throw Error(
        i18n("'%1' has no elevation over any hole. Check that it covers the deposit, and that it "
             "and the holes have their true CRS.",
             topography->name()));
  }

  void findMantles(DepositSetting& setting, ResourceSamples& samples) const {
    if (!layer_.findColumn("top")) return;
    const std::vector<double> tops = lengthsIn("top");
    std::vector<double> covers(tops.size(), kNoValue);
    for (std::size_t g = 0; g < members_.size(); ++g) {
      BodySetting& body = setting.bodies[g];
      std::vector<double> ownTops;
      std::vector<double> depths;
      std::size_t gone = 0;
      for (const std::size_t i : members_[g]) {
        const Point3 at = positionOf(i, body.surface.section());
        ownTops.push_back(tops[i]);
        depths.push_back(setting.ground({at.x, at.y}) - tops[i]);
        covers[i] = depths.back() < 0 ? 0 : depths.back();
        gone += depths.back() < -study_.samples[i].thickness / 2 ? 1 : 0;
      }
      // Ore that has been dug away since it was drilled must be cut off, whatever it followed.
      body.followsCover = 50 * gone <= depths.size() && mantlesGround(placesOf(g), ownTops, depths);
      if (!body.followsCover) continue;
      setting.simulatesCover = true;
      run_.info((study_.groups.empty() ? "" : study_.groups[g] + ": ") +
                i18n("The bed's top follows the ground, so its depth is simulated from the holes, "
                     "and none of it is cut off."));
    }
    if (setting.simulatesCover) samples.covers = std::move(covers);
  }

  void readCover(DepositSetting& setting, ResourceSamples& samples) const {
    if (!hasColumns_ || !layer_.findColumn(kCoverColumn)) return;
    std::vector<double> covers = lengthsIn(kCoverColumn);
    for (const std::vector<std::size_t>& own : members_) {
      const std::size_t known = std::ranges::count_if(own, [&](auto i) { return covers[i] >= 0; });
      if (2 * known < own.size()) return;
    }
    setting.simulatesCover = true;
    for (BodySetting& body : setting.bodies) body.followsCover = true;
    samples.covers = std::move(covers);
    run_.info(i18n("Without TOPOGRAPHY, a block's depth is the cover, simulated from the holes."));
  }

  Run& run_;
  const Study& study_;
  const Layer& layer_;
  SampleHistory history_;
  /// The layer's own columns go with the thickness that is simulated.
  bool hasColumns_;
  /// For each group, its samples in ore.
  std::vector<std::vector<std::size_t>> members_;
};

}  // namespace

void readSetting(Run& run, const Study& study, ResourceOptions& options, ResourceSamples& samples) {
  SettingReader(run, study).read(options.setting, samples);
  options.variables.others = placedVariables(options);
}

}  // namespace orestat
