#include "geostat/samples/declustering.h"
#include "processing/catalogue.h"
#include "processing/common/block_model.h"
#include "ui/report/check_sections.h"

namespace orestat {
namespace {

constexpr auto kSliceWidth =
    P{P::kNumber, "SLICE_WIDTH", Tr("Slice width"), Tr("Empty: a little over the drill spacing.")}
        .positive()
        .optional();
constexpr auto kOutput = P{P::kTableOut, "OUTPUT", Tr("Swaths"),
                           Tr("The means of the blocks and of the samples in each slice.")}
                             .optional();
constexpr Result kBias{"BIAS", Tr("The blocks' mean over the declustered mean, less 1")};

/// Samples from ground that was not estimated would pass for a bias.
Samples samplesInBlocks(Run& run, const Study& study, const BlockModel& blocks,
                        const Reprojection& reprojection) {
  const Samples& all = study.samples;
  std::vector<bool> covered(all.size());
  Silent silent(run);
  blocks.forEach(reprojection, {}, silent, [&](const Block& block) {
    const Box box = block.box.grown(1e-6 * block.box.diagonal());
    auto sample =
        std::ranges::partition_point(all, [&](const Sample& one) { return one.at.x < box.low.x; });
    for (; sample != all.end() && sample->at.x <= box.high.x; ++sample) {
      if (box.contains(sample->at)) covered[sample - all.begin()] = true;
    }
  });
  Samples inside;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (covered[i]) inside.push_back(all[i]);
  }
  if (inside.empty())
    throw Error(i18n("No sample lies in an estimated block. Check that both have their true CRS."));
  if (inside.size() < all.size())
    run.info(i18n("%1 samples lie in no estimated block, and are left out.",
                  all.size() - inside.size()));
  run.set(kSamplesUsed, wholeNumber(inside.size()));
  return inside;
}

void plotSwaths(Run& run) {
  const Study study(run);
  BlockModel blocks(run, kEstimateField);
  const bool byThickness = run.has(kThicknessField) && blocks.has("thickness");
  if (byThickness) blocks.addExtra("thickness");
  const Reprojection reprojection = study.frame.forOther(blocks.placement(), run);
  const Samples samples = samplesInBlocks(run, study, blocks, reprojection);
  const double width = run.has(kSliceWidth) ? run.number(kSliceWidth) : Swath::suitedWidth(samples);
  run.info(i18n("Slice width: %1.", width));
  Swath swath(run.has(kWeightField) ? samples : declustered(samples, {}, run), width);
  blocks.forEach(reprojection, {}, run, [&](const Block& block) {
    swath.addBlock(block.box.centre(), block.grades[0],
                   block.areas[0] * (byThickness ? block.extras[0] : 1));
  });
  run.set(kBias, swath.bias());
  run.info(describeSwath(swath));

  const std::string title = i18n("%1 (swaths)", study.fields[0]);
  if (run.wants(kOutput)) {
    LayerWriter& writer = run.layerWriter(kOutput,
                                          {.columns = {{"axis", Column::kText},
                                                       {"position"},
                                                       {"estimate"},
                                                       {"declustered"},
                                                       {"sample_mean"},
                                                       {"blocks", Column::kInteger},
                                                       {"samples", Column::kInteger}}},
                                          {title});
    for (const std::size_t axis : {0, 1}) {
      for (const auto& [position, slice] : swath.along(axis)) {
        writer.add({std::string(1, "xy"[axis]), position, slice.blocks.value(),
                    slice.declustered.value(), slice.plain.value(), wholeNumber(slice.blocks.count),
                    wholeNumber(slice.plain.count)});
      }
    }
  }
  if (!run.wants(kOutputReport)) return;
  Report report(title);
  report.summarise(describeSwath(swath));
  report.heading(i18n("Swaths"));
  addSwath(report, swath, study.fields[0]);
  report.recommend(std::abs(swath.bias()) > 0.05
                       ? i18n("The means differ by more than 5%. Before using the estimate, check "
                              "that it covers the same ground as the samples, "
                              "and that rich clusters are not spread into poorly drilled ground.")
                       : i18n("The means agree within 5%, so the estimate is globally unbiased. "
                              "Look closer at any run of slices where the lines part."));
  run.writeReport(kOutputReport, report);
}

}  // namespace

Algorithm swathAlgorithm() {
  return {
      "swath",
      Group::kValidate,
      Tr("Swath plots"),
      Tr("swath,drift,validation,bias"),
      Tr("Checks an estimate against its samples: the mean of the blocks beside the declustered "
         "mean of the samples, in "
         "slices along each axis.\n"
         "The blocks should follow the samples more smoothly, and be neither above nor below them "
         "for long."),
      Parameters{kInput, kField, kInputRaster, kInputBlocks, kEstimateField, kSliceWidth, kBand,
                 kWeightField, kThicknessField.explained(Tr("Weights both means by thickness."))} +
          sampleRules() + Parameters{kOutput, kOutputReport},
      {kBias, kSamplesUsed, kSamplesSkipped},
      plotSwaths};
}

}  // namespace orestat
