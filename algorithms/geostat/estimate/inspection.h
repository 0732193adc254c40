#pragma once

#include <mutex>

#include "geostat/estimate/domains.h"
#include "geostat/estimate/engine.h"

namespace orestat {

/// All that a run estimated with, so that any one of its blocks can be estimated again.
struct Inspection {
  /// A seam, lens or bench. A run without groups has one, with no name.
  struct Group {
    std::string name;
    Plan plan;
    /// Points across a block.
    int discretisation = 1;
  };

  std::vector<Group> groups;
  Domains domains;
  /// Null if the holes have no names.
  std::function<std::string(const Sample&)> holeOf{};
  /// The band that the plans' estimate went into. Empty if all the bands are simulated.
  std::string estimateBand = "estimate";
  /// A block belongs to the domain that holds most of it, and not to the one at its centre.
  bool byLargestShare = false;
  /// Completes targets before they are estimated. It may read files, so it runs under `mutex`.
  std::function<void(Tile&)> prepare{};
  mutable std::mutex mutex{};

  /// Of the grade, in every group and domain. Barren holes have no value.
  [[nodiscard]] Samples samples() const;
};

/// A block of a result. Its names are empty where the result does not give them.
struct InspectedBlock {
  Polygon outline;
  std::string group{};
  std::string domain{};
};

struct BlockEstimate {
  struct Used {
    Sample sample;
    /// No value for a method that has no single set of weights.
    double weight = kNoValue;
  };

  Point centre;
  double estimate = kNoValue;
  /// The heaviest first. Empty if the search found too few.
  std::vector<Used> used{};
  Anisotropy ellipse{};
  /// Along the major axis: the search's limit, or else the reach of the farthest sample used.
  double radius = 0;
  bool radiusIsLimit = false;
  /// The ellipse of that radius on the map, where trend lines bend it.
  Ring reach{};
};

/// Estimates one block with the run's own search and estimator.
BlockEstimate inspect(const Inspection& run, const InspectedBlock& block, Monitor& monitor);

}  // namespace orestat
