#pragma once

#include <vector>

#include "geostat/classes/drill_spacing_at.h"
#include "geostat/resources/resource_options.h"
#include "geostat/resources/resource_summary.h"

namespace orestat {

/// The ground that one group's resource is counted in, cut into blocks.
struct ReportedArea {
  /// One domain's part of a cell. Where domains share a cell each has its own, so that a narrow
  /// vein keeps its tonnes and its grade.
  struct Block {
    std::size_t cell;
    int domain;
    /// The share of the cell that is in the domain and not mined out.
    double fraction;
    /// The same for all the cell's domains together.
    double cellFraction = 0;
    bool isLargest = false;
    double distance = kNoValue;
    double spacing = kNoValue;
  };

  /// `holes` has each domain's samples. Throws an Error if no ground is left.
  ReportedArea(const Grid& grid, const Polygon& drilledGround, const std::vector<Samples>& holes,
               const ResourceOptions& options, Monitor& monitor);

  AreaSummary summary;
  /// Each domain's part of the area.
  std::vector<Polygon> polygons;
  /// By cell, and within a cell by domain.
  std::vector<Block> blocks;

 private:
  void addBlocks(const Grid& grid, int domain, const Samples& holes, const ResourceOptions& options,
                 Monitor& monitor);
  void shareCells();
};

}  // namespace orestat
