#pragma once

#include "io/coordinates/ground_scale.h"
#include "processing/inputs/block_model.h"
#include "processing/resources/unit_input.h"

namespace orestat {

inline constexpr auto kBlocksGrade =
    P{P::kField, "FIELD", Tr("Blocks' grade"), Tr("Empty: the column named estimate.")}
        .of("INPUT_BLOCKS")
        .optional();
inline constexpr auto kAllBands =
    P{P::kFlag, "REALISATIONS", Tr("Every band is a realisation"),
      Tr("Found by itself for the realisations of Conditional simulation.")}
        .advanced();
inline constexpr auto kThicknessColumn =
    P{P::kText, "THICKNESS_FIELD", Tr("Thickness band or field"), Tr("Each block's own thickness.")}
        .optional()
        .advanced();
inline constexpr auto kDensityColumn =
    P{P::kText, "DENSITY_FIELD", Tr("Density band or field"),
      Tr("Each block's own density. Empty: one named density, unless a density is given.")}
        .optional()
        .advanced();

/// A raster or a layer of blocks, with the thickness, density and units that turn it into tonnes.
class WeighedBlocks {
 public:
  /// A thickness or density: one number, times each block's own if it has one.
  struct Factor {
    double constant;
    std::optional<std::size_t> extra;
    const char* name;

    [[nodiscard]] double of(const Block& block) const;
    /// Nothing where each block has its own.
    [[nodiscard]] std::optional<double> everywhere() const {
      return extra ? std::nullopt : std::optional(constant);
    }
  };

  explicit WeighedBlocks(Run& run);

  [[nodiscard]] double densityOf(const Block& block) const;
  /// The scale of areas at a block, relative to the one that the units already hold.
  double localScale(const Block& block);
  double tonnesPerAreaOf(const Block& block) {
    return units.tonnes(localScale(block), thickness.of(block), densityOf(block));
  }

  BlockModel blocks;
  Frame frame;
  Units units;
  Factor thickness{};
  Factor density{};

 private:
  /// The run's own, else the `usual` column, else what the metadata holds under `record`, else 1.
  Factor factor(const Parameter& number, const Parameter& column, const std::string& usual,
                const char* record);
  double columnsThicknessFactor();

  Run& run_;
  GroundScale ground_;
  bool saidScale_ = false;
};

}  // namespace orestat
