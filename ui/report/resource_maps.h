#pragma once

#include <vector>

#include "geostat/counting/count.h"
#include "ui/report/report.h"

namespace orestat {

/// One group's maps of grade, thickness and class, with the selection's polygons on them.
void addBlockMaps(Report& report, const DepositModel& model, const Selection& selection,
                  std::size_t group, const std::vector<MappedBlock>& blocks,
                  bool areKriged = false);

}  // namespace orestat
