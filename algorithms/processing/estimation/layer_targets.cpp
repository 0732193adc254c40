#include "geostat/geometry/shapes.h"
#include "processing/estimation/target_set.h"
#include "processing/inputs/parent_block.h"

namespace orestat {
namespace {

constexpr std::size_t kTileSize = 256;

class LayerTargets final : public TargetSet {
 public:
  LayerTargets(Run& run, const Study& study)
      : run_(run),
        study_(study),
        layer_(run.layer(kTargets)),
        reprojection_(study.frame.forOther(layer_.placement(), run)),
        isBlocks_(layer_.kind() == GeometryKind::kPolygon) {
    if (!isBlocks_ && layer_.kind() != GeometryKind::kPoint) {
      throw Error(i18n("'%1' holds neither points nor polygons. Give TARGETS as one of those.",
                       layer_.name()));
    }
    if (!run.wants(kOutputVector) && !run.wants(kOutputValidation) && !run.wants(kOutputReport)) {
      throw Error(i18n("With TARGETS the result is a layer, not a raster. Set OUTPUT_VECTOR."));
    }
    requireFewBlocks(real(layer_.count()));
    if (isBlocks_ && run.flag(kParentEstimates)) parentColumns_ = findParentColumns(layer_);
    if (hasFractions_ && domainColumn_ && !study.domains.named()) {
      run.warn(
          i18n("The blocks have domains, but all the samples serve them all. Set BOUNDARY and "
               "DOMAIN_FIELD to keep the domains apart."));
    }
    if (!parentColumns_.empty()) run.info(i18n("Sub-blocks take their parent's estimate."));
    if (run.wants(kOutputReport)) map.emplace(reprojection_(layer_.placement().bounds));
  }

  [[nodiscard]] double nodeCount() const override {
    return real(layer_.count()) *
           (isBlocks_ && parentColumns_.empty() ? square(discretisation(run_)) : 1);
  }
  [[nodiscard]] std::string description() const override {
    return isBlocks_ ? i18n("%1 blocks", layer_.count()) : i18n("%1 points", layer_.count());
  }

  [[nodiscard]] TileSource source() override {
    return [this, next = layer_.cursor(reprojection_)](Tile& tile) {
      while (tile.targets.size() < kTileSize) {
        std::optional<Feature> feature = next();
        if (!feature) break;
        add(*feature, tile);
      }
      tile.share = share(tile.targets.size(), layer_.count());
      return !tile.targets.empty();
    };
  }

  [[nodiscard]] TileSink sink(const std::vector<std::string>& bands,
                              const std::string& title) override {
    LayerWriter* writer = nullptr;
    if (run_.wants(kOutputVector)) {
      writer = &run_.layerWriter(
          kOutputVector, {Schema::kAsSource, study_.frame.crs(), realColumns(bands), &layer_},
          {title, bands.front()});
    }
    return [this, writer, count = bands.size()](const Tile& tile) {
      for (std::size_t i = 0; i < tile.targets.size(); ++i, waiting_.pop_front()) {
        const auto values = std::span(tile.values).subspan(i * count, count);
        if (writer != nullptr) writer->add({values.begin(), values.end()}, {}, &waiting_.front());
        if (map && isBlocks_) map->paint(waiting_.front().polygon(), values[0]);
        if (map && !isBlocks_) map->paint(tile.targets[i].at, values[0]);
      }
    };
  }

 private:
  void add(const Feature& feature, Tile& tile) {
    waiting_.push_back(feature);
    Target& target = tile.targets.emplace_back(Target{.at = {}, .domain = kNone});
    if (isBlocks_) {
      placeBlock(feature, tile, target);
      return;
    }
    const std::vector<Vertex> vertices = feature.vertices();
    if (vertices.size() > 1) {
      throw Error(
          i18n("Feature %1 of '%2' has several points, and a row can hold only one estimate. Run "
               "Multipart to singleparts first.",
               feature.id(), layer_.name()));
    }
    if (vertices.empty()) return;
    target.at = vertices.front().at;
    target.domain = study_.domains.at(target.at);
  }

  [[nodiscard]] int domainOf(const Feature& feature, const Polygon& polygon, Point centre) const {
    const Domains& domains = study_.domains;
    if (!domains.bounded()) return 0;
    if (!hasFractions_)
      return domains.at(PolygonLocator(polygon).contains(centre) ? centre : interiorPoint(polygon));
    // A block that counts by its fraction needs a grade even if its centre is outside.
    const int own = domainColumn_ ? domains.find(textOf(feature.cell(*domainColumn_))) : kNone;
    std::vector<double> overlaps;
    for (std::size_t d = 0; d < domains.count(); ++d)
      overlaps.push_back(domains.overlap(d, polygon));
    const auto largest = std::ranges::max_element(overlaps);
    const bool keepsOwn = *largest <= 0 || (own != kNone && overlaps[own] > 0);
    return keepsOwn ? own : static_cast<int>(largest - overlaps.begin());
  }

  void placeBlock(const Feature& feature, Tile& tile, Target& target) const {
    bool repaired = false;
    Polygon polygon = feature.polygon(&repaired);
    if (repaired) run_.warn(i18n("'%1' has invalid polygons, which were repaired.", layer_.name()));
    if (polygon.empty()) return;
    target.at = polygon.centroid();
    target.domain = domainOf(feature, polygon, target.at);
    const Box parent = parentColumns_.empty() ? Box() : parentOf(feature, parentColumns_);
    if (!parent.empty()) {
      polygon = Polygon::of(parent);
      for (Point& corner : polygon.rings[0]) corner = reprojection_(corner);
      if (!polygon.bounds().contains(target.at)) {
        throw Error(
            i18n("Feature %1 of '%2' lies outside its parent block, so the layer was moved or "
                 "reprojected. Make the blocks again, or turn PARENT_ESTIMATES off.",
                 feature.id(), layer_.name()));
      }
      target.at = polygon.centroid();
    }
    target.support =
        &tile.supports.emplace_back(Support::ofPolygon(polygon, target.at, discretisation(run_)));
  }

  Run& run_;
  const Study& study_;
  const Layer& layer_;
  Reprojection reprojection_;
  bool isBlocks_;
  bool hasFractions_ = layer_.findColumn("fraction").has_value();
  std::optional<std::size_t> domainColumn_ = layer_.findColumn("domain");
  std::vector<std::size_t> parentColumns_;
  /// The features of the targets that are on their way.
  std::deque<Feature> waiting_;
};

}  // namespace

std::unique_ptr<TargetSet> layerTargets(Run& run, const Study& study) {
  return std::make_unique<LayerTargets>(run, study);
}

}  // namespace orestat
