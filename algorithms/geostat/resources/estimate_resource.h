#pragma once

#include "geostat/counting/block_sink.h"
#include "geostat/resources/resource_options.h"
#include "geostat/resources/resource_summary.h"

namespace orestat {

/// From assays to a statement of tonnes and metal, with their uncertainty.
///
/// Each group and domain gets a joint model of its thickness, grades and density, whose histograms,
/// means and variograms are drawn afresh with the realisations. The blocks and the statement both
/// come from those realisations. Ordinary kriging and the nearest sample check them.
///
/// Decisions and warnings go to the monitor as they arise, and all are in the summary. One seed
/// gives the same bits on any number of threads. Throws an Error that names the cause and the cure.
ResourceSummary estimateResource(const ResourceSamples& samples, const ResourceOptions& options,
                                 BlockSink& sink, Monitor& monitor);

/// The `kriging` of that summary, without the work of estimating any block.
std::vector<Inspection::Group> planResourceKriging(const ResourceSamples& samples,
                                                   const ResourceOptions& options,
                                                   Monitor& monitor);

}  // namespace orestat
