#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geostat/counting/count.h"
#include "geostat/gaussian/bivariate_check.h"
#include "geostat/inference/variogram_summary.h"
#include "geostat/statistics/outliers.h"
#include "geostat/validate/cross_validation.h"
#include "geostat/validate/neighbourhood.h"
#include "geostat/validate/swath.h"
#include "geostat/variogram/experimental.h"

namespace orestat {

// Every decision and check of a resource estimate, as data. The log and the report only say it.

/// How one variable of one domain was modelled.
struct VariableSummary {
  enum Role { kThickness, kGrade, kDensity, kOtherRock };
  enum Variogram { kDrawn, kGiven, kImpliedByModel, kNotNeeded };

  Role role = kGrade;
  std::string name{};
  /// Those that have it, with their declustering weights.
  Samples samples{};
  /// Samples whose value is a zero, a detection limit or another tie.
  std::size_t censored = 0;
  /// The variables that it follows, and its correlation with each, among the samples' scores.
  std::vector<std::pair<std::string, double>> correlations{};

  Variogram variogram = kNotNeeded;
  /// Of the scores, less what the variables that it follows explain. If it was drawn, this is
  /// the draws' centre.
  VariogramModel model{};
  ExperimentalVariogram lags{};
  std::optional<VariogramSummary> spread{};
  std::optional<BivariateCheck> pairs{};
};

struct RockSummary;

/// One domain of one group.
struct PartSummary {
  Scope scope{};
  /// With their declustering weights, and with barren holes.
  Samples uncapped{};
  Samples capped{};
  CapEffect capEffect{};
  /// The thickness if it is simulated, the elements, and the density if it is simulated.
  std::vector<VariableSummary> variables{};

  /// Of the main grade, or of the thickness if there is none.
  VariogramModel krigingModel{};
  bool modelWasGiven = false;
  SearchOptions search{};
  /// Empty if the count of samples was given.
  std::vector<NeighbourhoodScore> neighbourhoods{};
  /// Null unless it has rocks or two populations. Then `variables` have all the samples, but the
  /// models of the commonest rock.
  std::shared_ptr<const RockSummary> rocks{};
};

/// The ground of one group.
struct AreaSummary {
  enum Source { kBoundary, kExtent, kDrilledGround };

  Source source = kDrilledGround;
  Polygon polygon{};
  /// The parts of the polygon's area that are not modelled, for each reason in turn.
  double tooFar = 0;
  double withoutGrade = 0;
};

/// All the counted ground, with no cutoff, by methods that should agree.
struct Reconciliation {
  struct Total {
    double tonnes = 0;
    /// Tonnes x the main grade.
    double metal = 0;
  };
  /// A further element's mean grade.
  struct Further {
    std::string name;
    double table = 0;
    /// Declustered, and weighted by thickness.
    double samples = 0;
    /// If not, its samples need not be typical of the ground.
    bool isWellAssayed = true;
  };

  /// The mean of the realisations.
  Total table{};
  /// The blocks that are written.
  Total blocks{};
  Total kriged{};
  Total nearestSample{};
  std::vector<Further> further{};
  /// The share of the nearest-sample metal, or tonnes, that its three largest samples hold.
  double topThreeShare = 0;
  /// The realisations' spread.
  Amount spread{};
};

struct GroupSummary {
  std::optional<std::string> name{};
  AreaSummary area{};
  std::vector<Point> holes{};
  std::vector<PartSummary> parts{};
  Reconciliation reconciliation{};
};

/// Tonnes by a length, such as the distance to the nearest hole.
struct TonnesByLength {
  /// Rising. The last is the longest of any block.
  std::vector<double> upperLimits{};
  std::vector<double> tonnes{};
};

/// Mean grades in slices, and cross-validation, of a variable that is kriged.
struct VariableChecks {
  Swath swath;
  Validation validation;
};

struct ResourceSummary {
  DepositModel model{};
  Count count{};
  /// The totals with the capping reversed: applied if it was not, and not if it was. Empty unless
  /// that was asked for and some sample is an outlier.
  std::vector<Resource> otherCapping{};
  /// Empty where the cutoffs do not apply to the kriged grade.
  std::vector<Resource> krigedCurve{};

  std::vector<GroupSummary> groups{};
  MappedBlocks blocks{};
  Reconciliation reconciliation{};
  TonnesByLength byDistance{};
  TonnesByLength bySpacing{};
  /// The share of the tonnes that lies outside the drilled ground.
  double extrapolated = 0;
  std::optional<VariableChecks> gradeChecks{};
  std::optional<VariableChecks> thicknessChecks{};
  /// Of the model. The count has its own.
  Findings findings{};
};

}  // namespace orestat
