#include "geostat/resources/placed_store.h"

namespace orestat {

double BlockPlace::shareBuried(double width) const {
  if (!isEroded || !(width > 0)) return 1;
  double sum = 0;
  for (const double own : depths)
    sum += std::isnan(own) ? 1 : std::clamp(0.5 + own / (rise * width), 0.0, 1.0);
  return sum / real(depths.size());
}

PlacedStore::PlacedStore(std::shared_ptr<RealisationStore> simulated,
                         std::shared_ptr<const std::vector<BlockPlace>> places,
                         const ResourceOptions& options)
    : simulated_(std::move(simulated)),
      places_(std::move(places)),
      variables_(options.variables),
      realisations_(options.simulation.realisations),
      hasCover_(options.setting.simulatesCover),
      hasWaste_(options.setting.simulatesWaste) {}

std::vector<float> PlacedStore::read(std::size_t firstBlock, std::size_t blocks) {
  const std::vector<BlockPlace>& places = *places_;
  const std::size_t size = (variables_.othersIndex() + (hasCover_ ? 1 : 0) + (hasWaste_ ? 1 : 0) +
                            variables_.countInRocks()) *
                           realisations_;
  std::vector<float> values;
  values.reserve(blocks * variables_.count() * realisations_);
  for (std::size_t first = firstBlock, end = first; first < firstBlock + blocks; first = end) {
    while (end < firstBlock + blocks &&
           places[end].simulated - places[first].simulated == end - first)
      ++end;
    const std::vector<float> run = simulated_->read(places[first].simulated, end - first);
    for (std::size_t i = first; i < end; ++i) append(places[i], &run[(i - first) * size], values);
  }
  return values;
}

void PlacedStore::append(const BlockPlace& place, const float* simulated,
                         std::vector<float>& values) const {
  const std::size_t count = realisations_;
  const float* cover = simulated + variables_.othersIndex() * count;
  const float* waste = cover + (hasCover_ ? count : 0);
  const std::size_t start = values.size();
  values.insert(values.end(), simulated, cover);
  const std::size_t thicknesses = variables_.thicknessIndex() * count;
  const auto wholeWidth = [&](std::size_t r) -> double {
    return variables_.thickness ? *variables_.thickness : simulated[thicknesses + r];
  };
  const auto width = [&](std::size_t r) {
    return wholeWidth(r) * place.shareBuried(wholeWidth(r));
  };
  const auto wasteIn = [&](std::size_t r) { return hasWaste_ ? waste[r] : 0.0; };
  const auto depth = [&](std::size_t r) -> double {
    if (place.followsCover) return cover[r];
    const double toRoof = place.depth - place.rise * (wholeWidth(r) + wasteIn(r)) / 2;
    return toRoof < 0 ? 0 : toRoof;
  };
  const auto add = [&](const auto& valueIn) {
    for (std::size_t r = 0; r < count; ++r) values.push_back(static_cast<float>(valueIn(r)));
  };
  for (std::size_t r = 0; r < count && place.isEroded; ++r)
    values[start + thicknesses + r] = static_cast<float>(width(r));
  for (const std::string& name : variables_.others) {
    if (name == kTrueThicknessVariable)
      add([&](std::size_t r) { return width(r) * place.trueShare; });
    if (name == kDepthVariable) add(depth);
    if (name == kWasteVariable) add(wasteIn);
    if (name != kStripRatioVariable) continue;
    add([&](std::size_t r) {
      return width(r) > 0 ? (depth(r) / place.verticalShare + wasteIn(r)) / width(r) : kNoValue;
    });
  }
  const float* rocks = waste + (hasWaste_ ? count : 0);
  values.insert(values.end(), rocks, rocks + variables_.countInRocks() * count);
}

}  // namespace orestat
