#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geostat/deposit/deposit_model.h"
#include "geostat/planning/domain_planner.h"
#include "geostat/simulation/realisations.h"
#include "geostat/statistics/outliers.h"
#include "geostat/surface/setting.h"

namespace orestat {

/// The assays behind a resource. Every list but the names has one item for each sample.
struct ResourceSamples {
  /// Each group's are tidy, and have folds. Their values are the main grades. A barren
  /// hole has a thickness of 0.
  Samples samples;
  /// For each further element; no value where it was not assayed.
  std::vector<std::vector<double>> otherGrades{};
  /// Empty where one density serves all the ground.
  std::vector<double> densities{};
  /// The names of the seams, lenses or benches, which are estimated apart. Empty if there are none.
  std::vector<std::string> groups{};
  std::vector<int> groupOf{};
  /// Where a thickness was filled in, what the hole did see, or 0; else no value. Empty if all are
  /// whole.
  std::vector<double> leastThicknesses{};
  /// The rock over a bed, and the waste within it. Empty unless they are simulated.
  std::vector<double> covers{};
  std::vector<double> wastes{};
  /// Indices into the options' rocks; kNone where none was logged. Empty without rocks.
  std::vector<int> rocks{};

  /// The samples with these indices, and all that goes with them.
  [[nodiscard]] ResourceSamples select(const std::vector<std::size_t>& indices) const;
};

/// The samples of one seam, lens or bench, or all of them.
struct SampleGroup {
  std::optional<std::string> name;
  /// Among all the groups.
  std::size_t index;
  std::size_t groupCount;
  ResourceSamples samples;
  Polygon drilledGround;
  /// Its own part of the boundary, where others have parts of their own.
  std::optional<Polygon> outline{};
};

std::vector<SampleGroup> splitByGroup(const ResourceSamples& samples, const Monitor& monitor);
Box drilledBounds(const std::vector<SampleGroup>& groups);

/// Where a deposit lies in the world.
struct DepositSetting {
  /// One for each group; empty if nothing is known.
  std::vector<BodySetting> bodies{};
  /// A topography if `isSurveyed`. Otherwise it is guessed from the collars, or is empty.
  GroundLevel ground{};
  bool isSurveyed = false;
  bool simulatesCover = false;
  bool simulatesWaste = false;
};

/// What a user decides about the deposit model. Whatever is left empty is chosen from the data, and
/// the summary says how.
struct ResourceOptions {
  /// Without a main grade, the thickness must be simulated.
  DepositVariables variables{};
  Units units{};
  Grid grid{};
  /// With neither domains nor an extent, the drilled ground is modelled.
  Domains domains{};
  std::optional<Polygon> extent{};
  /// Blocks whose centres lie farther from a sample are left out.
  double maxDistance = kInfinity;
  /// Points across a block. The simulation takes more if it needs them.
  std::optional<int> discretisation{};

  /// Of the main grade.
  CapOptions capping{};
  bool appliesCapping = false;
  /// The summary gives the resource both ways, which takes a second simulation of that grade.
  bool comparesCapping = false;

  /// Its models are of the main grade. One makes the kriged blocks the estimate, and shapes the
  /// simulation unless there is a model of the scores, which fixes its variogram. Either book may
  /// hold a model for each group in turn.
  PlanningOptions planning{};
  ModelBook scoreModels{};
  /// Neighbourhood analysis replaces the search's count of samples.
  bool choosesSampleCount = true;
  SimulationOptions simulation{};
  DepositSetting setting{};
  /// Without rocks, grades that clearly fall into two populations are simulated as two.
  bool findsPopulations = true;
};

}  // namespace orestat
