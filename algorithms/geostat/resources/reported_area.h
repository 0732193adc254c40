#pragma once

#include <vector>

#include "geostat/resources/resource_options.h"
#include "geostat/resources/resource_summary.h"

namespace orestat {

/// The ground that one group's resource is modelled in.
struct ReportedArea {
  /// Throws an Error if there is no such ground near the samples.
  ReportedArea(const SampleGroup& group, const ResourceOptions& options);

  /// A domain's blocks within reach of its `holes`, by cell. The rest is noted in the summary.
  std::vector<DepositBlock> blocksOf(std::size_t domain, const Samples& holes,
                                     const ResourceOptions& options, const Monitor& monitor);

  AreaSummary summary;
  /// Each domain's part of the area.
  std::vector<Polygon> polygons;
};

}  // namespace orestat
