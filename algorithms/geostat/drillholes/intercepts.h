#pragma once

#include <optional>
#include <set>

#include "geostat/drillholes/hole.h"

namespace orestat {

enum class Lenses { kBest, kSum };

struct InterceptOptions {
  /// Ore is above this in the first grade, and in one of these domains; either may be left open.
  std::optional<double> cutoff{};
  std::set<std::string> domains{};
  /// The thickest waste that may lie between two of ore.
  double maxWaste = 0;
  /// A thinner intercept is diluted to this with its walls.
  double minThickness = 0;
  /// The orebody's attitude at the hole. Without it, every thickness is a length along the hole.
  std::optional<Plane> orebody{};
  Lenses lenses = Lenses::kBest;

  /// Otherwise all the sampled core is ore.
  [[nodiscard]] bool selectsOre() const { return cutoff || !domains.empty(); }
  [[nodiscard]] bool isOre(const Interval& interval) const;
};

/// A part of a hole, between two depths.
struct Stretch {
  double from = 0;
  double to = 0;
};

/// One hole's passage through the orebody.
struct Intercept {
  /// In order; several where lenses are summed.
  std::vector<Stretch> lenses;
  /// Their length along the hole.
  double length = 0;
  double thickness = 0;
  /// Means by length and density. Core without the first grade counts as 0 in it. Any other grade
  /// is the mean of its own assays, diluted by the core that has no assay at all, or kNoValue.
  std::vector<double> grades{};
  /// The mean of the measured densities, or kNoValue. Core without one weighs this much.
  double density = kNoValue;
  /// For each grade, the length that was not assayed.
  std::vector<double> unsampled{};
  bool diluted = false;

  [[nodiscard]] double from() const { return lenses.front().from; }
  [[nodiscard]] double to() const { return lenses.back().to; }
  /// The mean depth of its core.
  [[nodiscard]] double middle() const;
  /// How much of the interval lies in it.
  [[nodiscard]] double lengthOf(const Interval& interval) const;
};

/// Each separate run of ore that has an assay, with the largest accumulation first; or, with
/// Lenses::kSum, one intercept for them all. None is diluted yet.
std::vector<Intercept> findIntercepts(const Hole& hole, const InterceptOptions& options);

/// The sides of an intercept on which the hole reached waste.
struct Walls {
  bool above = true;
  bool below = true;
};

/// The intercept made `factor` times as long. It takes as much from one wall as from the other,
/// unless the hole starts or ends too soon.
Intercept diluted(const Hole& hole, const Intercept& intercept, double factor, Walls walls,
                  const InterceptOptions& options);

}  // namespace orestat
