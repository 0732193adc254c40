#pragma once

#include <deque>
#include <functional>

#include "geostat/estimate/estimator.h"
#include "geostat/search/search_options.h"

// The one path that every estimator rides: tile of targets -> search -> estimator -> writer.
namespace orestat {

/// What one domain is estimated with. Without an estimator its targets stay empty.
struct DomainPlan {
  SharedSamples samples;
  SearchOptions search;
  std::shared_ptr<const Estimator> estimator;
};

struct Plan {
  /// At least one has an estimator, and all estimators have the same bands.
  std::vector<DomainPlan> domains;
  bool diagnostics = false;

  /// With no estimators yet.
  static Plan forDomains(std::size_t count) {
    return {std::vector(count, DomainPlan{shared({}), {}, nullptr})};
  }
  [[nodiscard]] std::vector<std::string> bands() const;
};

struct Tile {
  std::vector<Target> targets;
  /// Storage for what the targets point to.
  std::deque<Support> supports;
  std::vector<double> drift;
  /// The tile's part of the whole job, for progress.
  double share = 0;
  /// See Batch.
  bool onGrid = false;

  /// The results: all the bands of the first target, then those of the next.
  std::vector<double> values;
  Tally tally;
};

/// Fills an empty tile; false when no tiles are left.
using TileSource = std::function<bool(Tile&)>;
using TileSink = std::function<void(Tile&)>;

/// Tiles are estimated on all threads, and reach the sink in the order that the source gave.
Tally estimateTiles(const Plan& plan, const TileSource& source, const TileSink& sink,
                    Monitor& monitor);

/// Results that are small enough to keep.
struct Estimates {
  std::vector<std::string> bands;
  std::vector<double> values;
  Tally tally;

  [[nodiscard]] std::span<const double> row(std::size_t target) const {
    return std::span(values).subspan(target * bands.size(), bands.size());
  }
  /// Empty when there is no such band.
  [[nodiscard]] std::vector<double> band(std::string_view name) const;
};

Estimates estimateTargets(const Plan& plan, std::span<const Target> targets, Monitor& monitor);

}  // namespace orestat
