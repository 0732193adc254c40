#pragma once

#include "io/tables/table.h"
#include "processing/inputs/study.h"

namespace orestat {

inline constexpr auto kSheet =
    P{P::kText, "SHEET", Tr("Sheet"), Tr("Of a workbook. Empty: the first.")}.optional().advanced();
inline constexpr auto kHeaderRow =
    P{P::kInteger, "HEADER_ROW", Tr("Header row"), Tr("The row of column names. Empty: found.")}
        .atLeast(1)
        .optional()
        .advanced();
inline constexpr auto kXField =
    P{P::kText, "X_FIELD", Tr("Easting column"), Tr("Empty: found by its usual names.")}
        .optional()
        .advanced();
inline constexpr auto kYField =
    P{P::kText, "Y_FIELD", Tr("Northing column"), Tr("Empty: found by its usual names.")}
        .optional()
        .advanced();
inline constexpr auto kZField =
    P{P::kText, "Z_FIELD", Tr("Elevation column"), Tr("Empty: found by its usual names.")}
        .optional()
        .advanced();
inline constexpr auto kCrs =
    P{P::kCrs, "CRS", Tr("CRS"), Tr("Of the coordinates. Leave it empty for a mine grid.")}
        .optional();

/// How files are read.
Parameters fileRules();

/// From a file or a layer, with one row for each sample. `sheetHints` pick a workbook's sheet by
/// its name.
Table readTable(Run& run, const Parameter& source, Monitor& monitor,
                std::vector<std::string> sheetHints = {});

}  // namespace orestat
