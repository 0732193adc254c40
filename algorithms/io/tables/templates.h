#pragma once

#include "io/tables/sheet.h"

// Text formats that wrap a table in records of their own.
namespace orestat {

/// Leaves only the names, the units and the data of an AGS 4 file, or of a template of the
/// Australian geological surveys, whose names are in its record H1000. Any other sheet is returned
/// as it is. The groups of an AGS file are chosen as a workbook's sheets are.
Sheet withoutRecords(Sheet sheet, const SheetOptions& options, const std::string& name,
                     Monitor& monitor);

/// The curves of a LAS 2 log, after a column for its well. Nothing for any other text.
std::optional<Sheet> asWellLog(std::string_view text, const std::string& name,
                               const Monitor& monitor);

}  // namespace orestat
