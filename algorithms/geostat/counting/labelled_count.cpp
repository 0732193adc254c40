#include "geostat/counting/labelled_count.h"

#include "geostat/counting/block_classes.h"
#include "geostat/counting/selector.h"

namespace orestat {

std::vector<GradeTonnage> countByLabel(
    const DepositModel& model, const Selection& selection, const SelectedGround& ground,
    std::size_t labels, const std::function<int(const SelectedGround::Piece&)>& labelOf,
    Monitor& monitor) {
  const bool takesAll = selection.cutoffs.empty();
  std::vector sums(labels, GradeTonnage({takesAll ? -kInfinity : selection.cutoffs.front()},
                                        model.realisations, model.variables.elements.size()));
  Silent silent(monitor);
  const std::vector<int> classes = selection.value || selection.condition
                                       ? classifyBlocks(model, selection, silent)
                                       : std::vector<int>();
  Selector selector(model, selection);
  forEachBlock(model, monitor, [&](std::size_t i, std::span<const float> values) {
    if (!model.blocks[i].isEstimated) return;
    for (const SelectedGround::Piece& piece : ground.piecesOf(i)) {
      const int label = labelOf(piece);
      if (label == kNone) continue;
      const SelectedBlock& selected =
          selector.select(model.blocks[i], values, classes.empty() ? kNone : classes[i]);
      sums[label].add({selected.tonnesMeetingCondition, selected.mined.cutoffGrade,
                       selected.gradesMeetingCondition},
                      piece.share);
    }
  });
  return sums;
}

}  // namespace orestat
