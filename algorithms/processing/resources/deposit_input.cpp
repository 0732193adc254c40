#include "processing/resources/deposit_input.h"

#include "geostat/base/lists.h"
#include "processing/inputs/sample_history.h"
#include "processing/resources/relative_tonnes.h"
#include "processing/resources/report_input.h"
#include "processing/resources/resource_input.h"
#include "ui/report/resource_section.h"

namespace orestat {

OpenDeposit::OpenDeposit(Run& run)
    : saved(openDeposit(run.entries.at(kDeposit.name).file, run)),
      frame(run.frameFor(run.layer(kDeposit).placement(), {})),
      run_(run) {
  SampleHistory::of(run.layer(kDeposit)).passOn(run);
  run.info(i18n("The deposit model of %1 has %2 blocks and %3 realisations. %4 made it on %5.",
                subject(), groupedNumber(real(model.blocks.size())), model.realisations,
                saved.record.product, saved.record.date));
  warnOfRelativeTonnes(model.variables.thickness, model.variables.density, run);
}

GroupNames OpenDeposit::groups() const {
  GroupNames all{{}, saved.record.groupField};
  for (const DepositGroup& group : model.groups) {
    if (model.hasGroups()) all.names.push_back(group.name);
  }
  return all;
}

std::string OpenDeposit::subject() const { return subjectOf(model.variables.elements); }

ResourceOrigin OpenDeposit::origin() const {
  const DepositRecord& record = saved.record;
  const Layer& layer = run_.layer(kDeposit);
  const SampleHistory history = SampleHistory::of(layer);
  return {.subject = subject(),
          .date = record.date,
          .layer = record.layer,
          .crs = placeOf(history, frame),
          .checksum = record.checksum,
          .samplesUsed = record.samplesUsed,
          .samplesSkipped = record.samplesSkipped,
          .steps = history.steps,
          .sectionDip = sectionDipOf(history),
          .caveats = recordedCaveats(layer.metadata(), record.warnings)};
}

Selection OpenDeposit::selection(bool saysCutoffs) const {
  const Selection& own = saved.record.selection;
  Selection chosen = readSelection(run_, frame, model.variables, groups());
  // Cutoffs of one grade mean nothing for another, and round ones say nothing of a shape's worth.
  const bool keepsCutoffs = !chosen.value && chosen.equivalent.empty() &&
                            (chosen.shapes.empty() || saved.record.cutoffsWereGiven);
  if (chosen.cutoffs.empty() && keepsCutoffs) {
    chosen.cutoffs = own.cutoffs;
    if (saysCutoffs)
      run_.info(i18n("Cutoffs, as in the estimate: %1.", joinNumbers(own.cutoffs, ",")));
  }
  if (chosen.equivalent.empty()) chosen.equivalent = own.equivalent;
  if (!chosen.classRule.classifies()) chosen.classRule = own.classRule;
  if (run_.number(kKeepDepletion) != 0 && !own.depletion.empty()) {
    append(chosen.depletion, own.depletion);
    run_.info(i18n("The ground that was mined out in the estimate stays out."));
  }
  return chosen;
}

}  // namespace orestat
