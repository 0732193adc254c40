#pragma once

#include <string>

namespace orestat {

/// GDAL adds a sheet by writing the whole workbook again, from its values alone. Throws an Error
/// unless a copy of this one comes through that unchanged.
void requirePlainWorkbook(const std::string& path);

}  // namespace orestat
