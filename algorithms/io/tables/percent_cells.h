#pragma once

#include "io/tables/sheet.h"

namespace orestat {

/// A spreadsheet stores 4.75% as 0.0475, and GDAL gives only that. This writes each such cell of
/// `sheet`, which is the one called `name` in an xlsx or ods file, as the spreadsheet shows it.
void showPercentages(Sheet& sheet, const std::string& path, const std::string& name);

}  // namespace orestat
