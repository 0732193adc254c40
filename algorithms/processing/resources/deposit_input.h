#pragma once

#include "io/deposit/deposit_file.h"
#include "processing/resources/selection_input.h"

namespace orestat {

struct ResourceOrigin;

inline constexpr auto kDeposit =
    P{P::kDeposit, "DEPOSIT", Tr("Deposit model"), Tr("The file that Estimate resource saved.")};
inline constexpr auto kKeepDepletion =
    P{P::kFlag, "KEEP_DEPLETION", Tr("Leave out what the estimate left out as mined"),
      Tr("Off: only the polygons that are given here are mined out.")}
        .byDefault(1)
        .advanced();

/// The run's DEPOSIT. Its history is passed on to every output that the run opens afterwards.
class OpenDeposit {
 public:
  explicit OpenDeposit(Run& run);

  /// What the run's parameters select. Where they are empty, the estimate's own cutoffs, equivalent
  /// and classes hold, and its depletion is kept.
  [[nodiscard]] Selection selection(bool saysCutoffs = true) const;
  [[nodiscard]] GroupNames groups() const;
  /// What the resource is of, such as "Zn, Pb, Ag".
  [[nodiscard]] std::string subject() const;
  /// What the model records of the run that made it, and of the steps before that.
  [[nodiscard]] ResourceOrigin origin() const;

  SavedDeposit saved;
  const DepositModel& model = saved.model;
  Frame frame;

 private:
  Run& run_;
};

}  // namespace orestat
