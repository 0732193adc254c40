#pragma once

#include <array>

#include "geostat/resources/resource_options.h"

namespace orestat {

inline constexpr auto kDepthVariable = "depth";
inline constexpr auto kWasteVariable = "waste";
inline constexpr auto kStripRatioVariable = "strip_ratio";

/// How one block lies in the world.
struct BlockPlace {
  /// Among the blocks that were simulated.
  std::size_t simulated = 0;
  /// The true and the vertical thickness, and the rise of the walls, for each unit of width.
  float trueShare = 1;
  float verticalShare = 1;
  float rise = 1;
  /// Of the body's middle, at the block's centre; kNoValue where the ground is not known.
  float depth = kNoValue;
  /// The same at the middles of its four quarters.
  std::array<float, 4> depths{};
  /// Its roof may stand above the ground, so each realisation's thickness is cut off there.
  bool isEroded = false;
  bool followsCover = false;

  /// The share of a body of this width that lies under the ground.
  [[nodiscard]] double shareBuried(double width) const;
};

/// The simulated values of the blocks that are kept, with those that follow from their places.
class PlacedStore final : public RealisationStore {
 public:
  /// After its thickness and density, a simulated block has a cover and a waste if `options` say
  /// so.
  PlacedStore(std::shared_ptr<RealisationStore> simulated,
              std::shared_ptr<const std::vector<BlockPlace>> places,
              const ResourceOptions& options);

  [[nodiscard]] std::vector<float> read(std::size_t firstBlock, std::size_t blocks) override;

 private:
  void append(const BlockPlace& place, const float* simulated, std::vector<float>& values) const;

  std::shared_ptr<RealisationStore> simulated_;
  std::shared_ptr<const std::vector<BlockPlace>> places_;
  DepositVariables variables_;
  std::size_t realisations_;
  bool hasCover_;
  bool hasWaste_;
};

}  // namespace orestat
