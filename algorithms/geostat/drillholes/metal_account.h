#pragma once

namespace orestat {

/// Where one grade's metal went, as grade x length down the hole (x density, where it is given):
///
///     assayed + assumed = kept + repeated + faulty + waste + dropped
struct MetalAccount {
  /// In every row of the assay table.
  double assayed = 0;
  /// Given to core that lacks this assay or a density, from the core beside it.
  double assumed = 0;
  double kept = 0;
  /// Counted more than once, by rows that overlap.
  double repeated = 0;
  /// In rows and holes that were left out as problems.
  double faulty = 0;
  /// In core that is not ore, outside the intercepts.
  double waste = 0;
  /// Left out by a rule: short composites, or ore outside the intercepts.
  double dropped = 0;

  /// What the rules dropped, as a share of that and what they kept.
  [[nodiscard]] double droppedShare() const {
    return dropped == 0 ? 0 : dropped / (dropped + kept);
  }
};

}  // namespace orestat
