#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "geostat/counting/selection.h"
#include "geostat/counting/statement.h"
#include "geostat/deposit/deposit_model.h"

namespace orestat {

/// One rock's part of a block. The cutoffs apply to the whole block, since that is what is mined.
struct SelectedRock {
  std::size_t rock;
  RealisedBlock mined;
  std::span<const double> tonnesMeetingCondition;
  /// Of the block's volume.
  std::span<const double> share;
};

/// One block in every realisation. Tonnes are those of a whole cell of it.
struct SelectedBlock {
  /// Diluted to the mining width, as are its grades.
  RealisedBlock mined;
  /// Before dilution.
  std::span<const double> tonnesInPlace;
  /// The mined tonnes where the condition is met, and 0 elsewhere.
  std::span<const double> tonnesMeetingCondition;
  /// The body's own.
  std::span<const double> thickness;
  /// Square to the body. It is one of `others`, or else `thickness` itself.
  std::span<const double> trueThickness;
  std::span<const double> density;
  /// The model's further variables.
  std::span<const std::vector<double>> others;
  /// Those of the mined block, unless the condition keeps only some of its rocks.
  std::vector<std::span<const double>> gradesMeetingCondition{};
  /// Those that some realisation has in the block, of `rockCount` in the model.
  std::vector<SelectedRock> rocks{};
  std::size_t rockCount = 0;
};

/// What a count of the model under this selection reports.
Contents contentsOf(const DepositModel& model, const Selection& selection);

/// The names that the selection's condition may use. Its value may use all but "value".
ExpressionVariables variablesOf(const DepositModel& model, const Selection& selection);

/// Dilutes a block, and works out its tonnes, value and condition. Each thread needs its own.
class Selector {
 public:
  /// Both must outlive it. Throws an Error if an expression does not suit the model.
  Selector(const DepositModel& model, const Selection& selection);

  /// `values` are the block's, as the store gives them. `resourceClass` is kNone without classes.
  /// The result lasts until the next call.
  const SelectedBlock& select(const DepositBlock& block, std::span<const float> values,
                              int resourceClass);

 private:
  /// Class, domain, group and rock, of which those that the model has come first.
  using Labels = std::array<std::size_t, 4>;
  /// What one rock has of its own in a block.
  struct RockColumns {
    std::vector<double> tonnesShare;
    std::vector<double> volumeShare;
    std::vector<double> density;
    std::vector<double> tonnes;
    std::vector<double> meetingCondition;
    /// One for each of the contents.
    std::vector<std::vector<double>> grades;
  };

  void load(const DepositBlock& block, std::span<const float> values);
  void dilute();
  void loadRocks(std::span<const float> values);
  /// Exchanges the block's elements, equivalent and density for the rock's, or back.
  void swapColumns(RockColumns& rock);
  void findValue(Labels labels);
  void applyCondition(Labels labels);
  void addUpRocksMeetingCondition();
  [[nodiscard]] std::vector<double>& column(std::size_t afterElements);

  const DepositModel& model_;
  const Selection& selection_;
  Contents contents_;
  /// As variablesOf lists them.
  std::vector<std::vector<double>> columns_;
  std::size_t trueThickness_;
  std::optional<CompiledExpression> value_;
  std::optional<CompiledExpression> condition_;
  std::vector<double> inPlace_;
  std::vector<double> mined_;
  std::vector<double> meetingCondition_;
  std::vector<double> volumePerTonne_;
  std::vector<double> valueOrZero_;
  std::size_t rockLabel_ = 0;
  std::vector<RockColumns> rocks_;
  std::vector<std::vector<double>> gradesMeetingCondition_;
  SelectedBlock selected_;
};

}  // namespace orestat
