#pragma once

#include <vector>

#include "geostat/resources/resource_options.h"
#include "geostat/resources/resource_summary.h"

namespace orestat {

/// From assays to a deposit model, and a statement of its tonnes and metal with their uncertainty.
///
/// Each group and domain gets a joint model of its thickness, grades and density, whose histograms,
/// means and variograms are drawn afresh with the realisations. The blocks and the statement both
/// come from counting those realisations. Ordinary kriging and the nearest sample check them.
///
/// The selection has no mining width or shapes. `blocks` may be null. The summary's model lasts as
/// long as its scratch files do. One seed gives the same bits on any number of threads. Throws an
/// Error that names the cause and the cure.
ResourceSummary estimateResource(const std::vector<SampleGroup>& groups,
                                 const ResourceOptions& options, const Selection& selection,
                                 BlockSink* blocks, Monitor& monitor);

}  // namespace orestat
