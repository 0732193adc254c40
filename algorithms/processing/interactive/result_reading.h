#pragma once

#include "geostat/blocks/grade_map.h"
#include "geostat/estimate/inspection.h"
#include "processing/framework/run.h"
#include "ui/results/element_curves.h"

// What the results panel asks of a result. Each run holds panelParameters(), with the result as
// INPUT_RASTER or INPUT_BLOCKS.
namespace orestat {

/// Those of `gradetonnage`, and CONDITION.
Parameters panelParameters();

Metadata metadataOfResult(const Inputs& inputs);

/// What the panel asks beyond the run's parameters.
struct TonnageQuestion {
  /// The file of the result's deposit model; empty if it has none.
  std::string deposit{};
  /// An earlier answer found that none of the result's blocks is missing.
  bool isWhole = false;
  /// From 1; 0 for all of them.
  std::size_t realisation = 0;
  /// The one that CONDITION keeps, if it names one.
  std::string group{};
  /// The one that the map shows.
  std::string band{};
};

struct ResultTonnage {
  enum Source {
    /// Counted afresh from the realisations, under CUTOFFS, BOUNDARY and CONDITION.
    kDeposit,
    /// The resource's own curve, at its own cutoffs.
    kStored,
    /// Counted as `gradetonnage` counts.
    kBlocks
  };

  Source source = kBlocks;
  ElementCurves curves{};
  /// Of the grade that the cutoffs apply to. What is not counted is below any cutoff.
  GradeMap map{};
  /// The band in the chosen realisation or group, which the layer itself cannot show. Empty for all
  /// of them.
  GradeMap picture{};

  /// Of a deposit model: its classes, domains and groups, and how many realisations it has.
  std::vector<ExpressionVariables::Label> labels{};
  std::size_t realisations = 0;
  /// The bands that a single realisation has.
  std::vector<std::string> realisedBands{};

  /// Of blocks: they are some of a resource's, so its own curve does not hold for them.
  bool isPartial = false;
  bool hasThickness = false;
  bool hasDensity = false;
  bool isMuchUndrilled = false;
};

ResultTonnage readTonnage(Run& run, const TonnageQuestion& question);

struct ResultBlock {
  InspectedBlock place;
  /// In the result's order.
  std::vector<std::pair<std::string, Cell>> bands;
};

/// The blocks with an estimate at a point in the result's own coordinates. Groups and domains may
/// lay several there.
std::vector<ResultBlock> blocksAt(Run& run, Point point);

}  // namespace orestat
