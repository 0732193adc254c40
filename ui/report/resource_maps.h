#pragma once

#include <vector>

#include "geostat/counting/count.h"
#include "ui/report/resource_report.h"

namespace orestat {

/// One group's maps of grade, thickness and class, with the selection's polygons on them.
void addBlockMaps(Report& report, const DepositModel& model, const Selection& selection,
                  std::size_t group, const std::vector<MappedBlock>& blocks,
                  const ResourceOrigin& origin, bool areKriged = false);
/// A low one for the first page, of the group with the most tonnes. Unclassified ground is grey.
void addMainMap(Report& report, const DepositModel& model, const Selection& selection,
                const MappedBlocks& blocks, const ResourceOrigin& origin);

}  // namespace orestat
