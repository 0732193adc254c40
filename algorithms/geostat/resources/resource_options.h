#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "geostat/counting/statement.h"
#include "geostat/estimate/domains.h"
#include "geostat/geometry/grid.h"
#include "geostat/simulation/realisations.h"
#include "geostat/statistics/outliers.h"
#include "geostat/variogram/model_text.h"

namespace orestat {

/// The assays behind a resource. Every list but the names has one item for each sample.
struct ResourceSamples {
  /// Each group's are tidy, and have folds. Their values are the first element's grades. A barren
  /// hole has a thickness of 0.
  Samples samples;
  /// For each further element; no value where it was not assayed.
  std::vector<std::vector<double>> otherGrades{};
  /// Empty where one density serves all the ground.
  std::vector<double> densities{};
  /// The names of the seams, lenses or benches, which are estimated apart. Empty if there are none.
  std::vector<std::string> groups{};
  std::vector<int> groupOf{};

  /// The samples with these indices, and all that goes with them.
  [[nodiscard]] ResourceSamples select(const std::vector<std::size_t>& indices) const;
};

/// What a user decides. Whatever is left empty is chosen from the data, and the summary says how.
struct ResourceOptions {
  /// No elements means tonnes alone, which needs the samples' thickness.
  Contents contents;
  /// Its lengths and areas turn into tonnes; the elements have their own units of grade.
  Units units{};
  /// Empty: the samples' own thickness is simulated.
  std::optional<double> thickness = 1;
  /// Unless the samples have densities.
  double density = 1;
  std::vector<double> cutoffs{};

  /// With neither domains nor an extent, the drilled ground is reported.
  Domains domains{};
  std::optional<Polygon> extent{};
  /// Ground that is mined out.
  Polygon depletion{};
  /// Blocks whose centres lie farther from a sample are not counted.
  double maxDistance = kInfinity;
  /// Chooses the grid, given the bounds of the drilled ground.
  std::function<Grid(const Box&)> gridFor{};
  /// Points across a block.
  std::optional<int> discretisation{};

  /// The samples' own weights serve the statistics, in place of declustering.
  bool hasWeights = false;
  /// Of the first element. Whether or not it is applied, the summary gives the resource both ways.
  CapOptions capping{};
  bool appliesCapping = false;

  /// Of the first element, by domain. A model of the grades makes the kriged blocks the estimate,
  /// and shapes the simulation unless there is a model of the scores, which fixes its variogram.
  ModelBook gradeModels{};
  ModelBook scoreModels{};
  /// The kriging's search, given its model's anisotropy.
  std::function<SearchOptions(Anisotropy)> searchFor = [](Anisotropy ellipse) {
    return SearchOptions{.ellipse = ellipse};
  };
  /// Neighbourhood analysis replaces that search's count of samples.
  bool choosesSampleCount = true;
  SimulationOptions simulation{};

  /// Either of these classifies the blocks: the widest spacing of each class, or the tonnes mined
  /// in a year.
  std::vector<double> classSpacings{};
  std::optional<double> production{};

  [[nodiscard]] bool classifies() const { return !classSpacings.empty() || production; }
};

}  // namespace orestat
