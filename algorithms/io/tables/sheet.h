#pragma once

#include <string>
#include <vector>

#include "geostat/base/monitor.h"
#include "io/tables/number_column.h"
#include "io/tables/text_file.h"

namespace orestat {

enum class Delimiter { kDetect, kComma, kSemicolon, kTab, kSpaces };

struct SheetOptions {
  Encoding encoding = Encoding::kDetect;
  Delimiter delimiter = Delimiter::kDetect;
  /// Of a workbook. Empty: the sheet whose name is closest to one of `sheetHints`, the earlier
  /// hints first, or else the first sheet.
  std::string sheet{};
  std::vector<std::string> sheetHints{};
};

/// A file's cells as text, before anything is known of headers or types.
struct Sheet {
  struct Row {
    /// As an editor or a spreadsheet shows it.
    std::size_t number;
    /// Trimmed, and without the empty ones at the end.
    std::vector<std::string> cells;
  };

  /// Empty rows are left out.
  std::vector<Row> rows;
  DecimalMark likelyMark = DecimalMark::kDetect;
  /// The format says that the first row is the header.
  bool headerFirst = false;
  /// Split by spaces, where a blank cell would shift the rest of its row.
  bool fullRows = false;
};

/// Delimited text, Geo-EAS, or a workbook.
Sheet readSheet(const std::string& path, const SheetOptions& options, Monitor& monitor);
/// The same, for text that is already decoded.
Sheet splitText(std::string_view text, Delimiter delimiter, const std::string& name,
                const Monitor& monitor);

}  // namespace orestat
