#pragma once

#include "processing/inputs/block_model.h"

namespace orestat {

inline constexpr auto kOnlyDrilled =
    P{P::kFlag, "DRILLED_GROUND", Tr("Count only the drilled ground"),
      Tr("Leaves out what lies more than half a drill spacing beyond the outer holes, and in bays "
         "and gaps. An estimate records where its samples lay.")}
        .optional();

/// The part of an estimate that lies away from its samples. It is left out if the run says so, and
/// is otherwise weighed, so that the run can warn of it.
class UndrilledGround {
 public:
  UndrilledGround(Run& run, const BlockModel& blocks, const Frame& frame);

  /// The share of a block's `areas` that counts. `tonnes` are those that it would otherwise add.
  double shareCounted(const Block& block, double tonnes);
  /// Keeps as much of some ground as counts.
  [[nodiscard]] Polygon trimmed(const Polygon& ground) const;
  /// Whether so much of the tonnes is undrilled that it matters, whether or not it is left out.
  [[nodiscard]] bool isMuch() const;
  void report(Monitor& monitor) const;

 private:
  Domains drilled_;
  bool leavesOut_;
  double tonnes_ = 0;
  double undrilled_ = 0;
};

}  // namespace orestat
