#pragma once

#include "processing/inputs/study.h"

namespace orestat {

inline constexpr auto kInputRaster =
    P{P::kRaster, "INPUT_RASTER", Tr("Raster of grades"), Tr("Give this or the blocks.")}
        .optional();
inline constexpr auto kBand =
    P{P::kText, "BAND", Tr("Band"), Tr("A name or a number. Empty: the first.")}
        .optional()
        .advanced();
inline constexpr auto kInputBlocks = P{P::kPolygonLayer, "INPUT_BLOCKS", Tr("Blocks"),
                                       Tr("Polygons with a grade. A column named fraction is each "
                                          "block's share inside the orebody.")}
                                         .optional();
inline constexpr auto kEstimateField =
    P{P::kField, "ESTIMATE_FIELD", Tr("Blocks' grade"), Tr("Empty: the column named estimate.")}
        .of("INPUT_BLOCKS")
        .optional();

/// Calls visit(first row, rows) down the grid, with progress.
void forEachStrip(const Grid& grid, Monitor& monitor,
                  const std::function<void(std::size_t, std::size_t)>& visit);

/// A raster cannot be reprojected without changing its cells, so that is refused.
void requireUnmoved(const Raster& raster, const Reprojection& reprojection);

/// A block that has a grade.
struct Block {
  Box box;
  /// Null for a raster's cell, which is its box.
  const Polygon* polygon = nullptr;
  /// One for each realisation.
  std::span<const double> grades{};
  /// Those that were asked for; kNoValue where they are missing.
  std::span<const double> extras{};
  /// For each area of the boundary (or for all, without one), how much of the block counts.
  std::span<const double> areas{};
  /// The block's own `domain` column, if it has one.
  std::string domain{};
  /// Null for a raster's cell.
  const Feature* feature = nullptr;
};

/// INPUT_RASTER or INPUT_BLOCKS, read the same way.
class BlockModel {
 public:
  /// `field` names the blocks' grade.
  BlockModel(Run& run, const Parameter& field);

  [[nodiscard]] const Placement& placement() const {
    return raster_ ? raster_->placement() : layer_->placement();
  }
  /// Null for blocks.
  [[nodiscard]] const Raster* raster() const { return raster_ ? &*raster_ : nullptr; }
  [[nodiscard]] const Layer* layer() const { return layer_; }
  /// The band or column of the grade.
  [[nodiscard]] std::size_t gradeColumn() const { return grades_.front(); }
  [[nodiscard]] std::string gradeName() const {
    return (raster_ ? raster_->bands() : layer_->columnNames())[gradeColumn()];
  }
  [[nodiscard]] Metadata metadata() const {
    return raster_ ? raster_->metadata() : layer_->metadata();
  }
  [[nodiscard]] std::size_t realisations() const { return grades_.size(); }
  [[nodiscard]] bool has(const std::string& column) const;

  /// Whether the bands are named as the realisations of Conditional simulation are.
  [[nodiscard]] bool holdsRealisations() const;
  /// Reads every band as a realisation.
  void useAllBands();
  /// Returns its place among each block's extras.
  std::size_t addExtra(const std::string& column);

  void forEach(const Reprojection& reprojection, const Domains& domains, Monitor& monitor,
               const std::function<void(const Block&)>& visit) const;

 private:
  /// Whether the blocks' `domain` column names the same ground as the boundary's names do.
  [[nodiscard]] bool sharesDomains(const Reprojection& reprojection, const Domains& domains,
                                   Monitor& monitor) const;
  /// 1 without such a column.
  [[nodiscard]] double fractionOf(const Feature& feature) const;
  void forEachCell(const Domains& domains, Monitor& monitor,
                   const std::function<void(const Block&)>& visit) const;

  std::optional<Raster> raster_;
  const Layer* layer_ = nullptr;
  std::optional<std::size_t> fractionColumn_;
  std::optional<std::size_t> domainColumn_;
  NumberRules rules_;
  std::vector<std::size_t> grades_;
  std::vector<std::size_t> extras_;
};

}  // namespace orestat
