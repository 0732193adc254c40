#include "geostat/counting/mean_ore.h"

#include <algorithm>

#include "geostat/counting/selector.h"

namespace orestat {

MeanOre& MeanOre::add(const MeanOre& other, double share) {
  tonnes += share * other.tonnes;
  metal.resize(std::max(metal.size(), other.metal.size()));
  for (std::size_t k = 0; k < other.metal.size(); ++k) metal[k] += share * other.metal[k];
  return *this;
}

std::vector<BlockOre> meanOreOfBlocks(const DepositModel& model, const Selection& selection,
                                      std::span<const int> classes,
                                      std::span<const std::size_t> elements, Monitor& monitor) {
  std::vector<BlockOre> all(model.blocks.size());
  const double count = real(model.realisations);
  Selector selector(model, selection);
  forEachBlock(model, monitor, [&](std::size_t i, std::span<const float> values) {
    if (!model.blocks[i].isEstimated) return;
    const SelectedBlock& selected =
        selector.select(model.blocks[i], values, classes.empty() ? kNone : classes[i]);
    const RealisedBlock& mined = selected.mined;
    BlockOre& block = all[i];
    block.ore.metal.resize(elements.size());
    double metal = 0;
    for (std::size_t r = 0; r < model.realisations; ++r) {
      if (mined.tonnes[r] == 0) continue;
      block.tonnes += mined.tonnes[r] / count;
      if (model.variables.hasGrade) metal += mined.tonnes[r] / count * mined.grades.front()[r];
      if (!isAbove(mined.cutoffGrade[r], selection.cutoffs.front())) continue;
      const double tonnes = selected.tonnesMeetingCondition[r] / count;
      block.ore.tonnes += tonnes;
      for (std::size_t k = 0; k < elements.size(); ++k)
        block.ore.metal[k] += tonnes * selected.gradesMeetingCondition[elements[k]][r];
    }
    if (model.variables.hasGrade && block.tonnes > 0) block.grade = metal / block.tonnes;
  });
  return all;
}

}  // namespace orestat
