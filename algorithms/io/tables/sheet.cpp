#include "io/tables/sheet.h"

#include <cpl_conv.h>
#include <cpl_error.h>
#include <gdal.h>
#include <ogr_api.h>

#include <algorithm>
#include <array>

#include "geostat/base/folding.h"
#include "io/destinations/staging.h"
#include "io/layers/layer_writer.h"
#include "io/rasters/raster.h"
#include "io/tables/percent_cells.h"
#include "io/tables/templates.h"

namespace orestat {
namespace {

constexpr std::size_t kMostTextBytes = std::size_t{500} << 20U;
constexpr std::size_t kMostWorkbookBytes = std::size_t{100} << 20U;
constexpr std::size_t kMostColumns = 2000;
constexpr std::size_t kRowsToJudgeBy = 300;

std::string cleaned(std::string_view cell) {
  for (std::size_t before = 0; before != cell.size();) {
    before = cell.size();
    cell = trimmed(cell);
    for (const std::string_view space : {"\u00a0", "\u3000", "\u200b"}) {
      if (cell.starts_with(space)) cell.remove_prefix(space.size());
      if (cell.ends_with(space)) cell.remove_suffix(space.size());
    }
  }
  // ="007" is how exports keep a spreadsheet from dropping the zeros.
  if (cell.size() > 2 && cell.starts_with("=\"") && cell.ends_with('"'))
    cell = cell.substr(2, cell.size() - 3);
  return withoutFormulaGuard(std::string(cell));
}

void addRow(std::vector<Sheet::Row>& rows, Sheet::Row row, const std::string& name) {
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  if (row.cells.size() > kMostColumns) {
    throw Error(
        i18n("'%1', row %2: there are more than %3 columns. Check that it is the right file.", name,
             row.number, kMostColumns));
  }
  if (!row.cells.empty()) rows.push_back(std::move(row));
}

/// Splits by RFC 4180. GDAL's reader takes its width and delimiter from the first line, which
/// may be a title, and lets an inch mark swallow the rows after it.
class Splitter {
 public:
  Splitter(std::string_view text, char delimiter, const std::string& name)
      : text_(text), delimiter_(delimiter), name_(name) {}

  std::vector<Sheet::Row> rows(std::size_t most, const Monitor& monitor) {
    std::vector<Sheet::Row> all;
    while (position_ < text_.size() && all.size() < most) {
      monitor.stopIfCancelled();
      Sheet::Row row{line_, {}};
      do {
        row.cells.push_back(cell());
      } while (position_ < text_.size() && text_[position_++] != '\n');
      ++line_;
      addRow(all, std::move(row), name_);
    }
    return all;
  }

 private:
  [[nodiscard]] bool endsCell(char letter) const {
    return letter == '\n' || letter == delimiter_ || (delimiter_ == ' ' && letter == '\t');
  }

  std::string cell() {
    while (position_ < text_.size() &&
           (text_[position_] == ' ' || (text_[position_] == '\t' && delimiter_ != '\t')))
      ++position_;
    std::string value = position_ < text_.size() && text_[position_] == '"' ? quoted() : "";
    const std::size_t start = position_;
    while (position_ < text_.size() && !endsCell(text_[position_])) ++position_;
    return cleaned(value.append(text_.substr(start, position_ - start)));
  }

  std::string quoted() {
    std::string value;
    const std::size_t opened = line_;
    for (++position_; position_ < text_.size(); ++position_) {
      if (text_[position_] == '"' && (++position_ == text_.size() || text_[position_] != '"')) {
        const std::size_t next = std::min(text_.find_first_not_of(' ', position_), text_.size());
        // A quote that spans rows and then stops in mid-cell was a stray one.
        if (line_ == opened || delimiter_ == ' ' || next == text_.size() || endsCell(text_[next]))
          return value;
        break;
      }
      line_ += text_[position_] == '\n' ? 1 : 0;
      value += text_[position_];
    }
    throw Error(i18n("'%1', row %2: a quotation mark is never closed. Remove it, or close it.",
                     name_, opened));
  }

  std::string_view text_;
  char delimiter_;
  const std::string& name_;
  std::size_t position_ = 0;
  std::size_t line_ = 1;
};

/// The one that splits most rows and yields the most numbers; spaces if none does.
char detectDelimiter(std::string_view text, const std::string& name, const Monitor& monitor) {
  char best = ' ';
  long mostNumbers = -1;
  for (const char delimiter : {'\t', ';', ',', '|'}) {
    std::vector<Sheet::Row> rows;
    try {
      rows = Splitter(text, delimiter, name).rows(kRowsToJudgeBy, monitor);
    } catch (const Error&) {
      if (text.substr(0, 4096).find(delimiter) != std::string_view::npos && mostNumbers < 0)
        best = delimiter;
      continue;
    }
    long numbers = 0;
    std::size_t splitRows = 0;
    for (const Sheet::Row& row : rows) {
      splitRows += row.cells.size() > 1 ? 1 : 0;
      numbers += row.cells.size() > 1 ? std::ranges::count_if(row.cells, looksNumeric) : 0;
    }
    if (3 * splitRows > rows.size() && numbers > mostNumbers) {
      mostNumbers = numbers;
      best = delimiter;
    }
  }
  return best;
}

/// Spaces, unless commas or semicolons split the first rows into just that many values.
char geoEasDelimiter(std::string_view text, std::size_t count, const std::string& name,
                     const Monitor& monitor) {
  const auto isOneValue = [](const std::string& cell) {
    return cell.find_first_of(" \t") == std::string::npos;
  };
  for (const char delimiter : {';', ','}) {
    if (text.substr(0, text.find('\n')).find(delimiter) == std::string_view::npos) continue;
    const std::vector<Sheet::Row> rows = Splitter(text, delimiter, name).rows(1, monitor);
    if (!rows.empty() && rows[0].cells.size() == count &&
        std::ranges::all_of(rows[0].cells, isOneValue))
      return delimiter;
  }
  return ' ';
}

/// A title, the number of variables, a name on each line, then the rows.
std::optional<Sheet> asGeoEas(std::string_view text, const std::string& name,
                              const Monitor& monitor) {
  const auto nextLine = [&] {
    const std::size_t end = std::min(text.find('\n'), text.size());
    std::string_view line = trimmed(text.substr(0, end));
    // A spreadsheet pads every line to the width of the rows.
    line = line.substr(0, line.find_last_not_of(",;") + 1);
    text.remove_prefix(std::min(end + 1, text.size()));
    return line;
  };
  nextLine();
  const bool padded =
      trimmed(text.substr(0, text.find('\n'))).find_first_of(",;") != std::string_view::npos;
  const std::string_view second = nextLine();
  const double count = parseNumber(second.substr(0, second.find_first_of(" \t"))).value_or(0);
  if (count < 1 || count > kMostColumns || count != static_cast<int>(count)) return std::nullopt;
  Sheet::Row header{3, {}};
  while (header.cells.size() < static_cast<std::size_t>(count)) {
    const std::string_view line = nextLine();
    const std::string word(line.substr(0, line.find_first_of(" \t")));
    if (line.empty() || looksNumeric(word)) return std::nullopt;
    if (padded && line.find_first_of(",;") != std::string_view::npos) return std::nullopt;
    header.cells.emplace_back(line);
  }
  const char delimiter = geoEasDelimiter(text, header.cells.size(), name, monitor);
  if (padded && delimiter == ' ' && second.find_first_of(" \t") == std::string_view::npos)
    return std::nullopt;
  Sheet sheet{Splitter(text, delimiter, name).rows(SIZE_MAX, monitor),
              delimiter == ';' ? DecimalMark::kComma : DecimalMark::kPoint, true, delimiter == ' '};
  for (Sheet::Row& row : sheet.rows) row.number += 2 + header.cells.size();
  sheet.rows.insert(sheet.rows.begin(), std::move(header));
  return sheet;
}

/// The name that adds least to a hint: Assays, and not Assay QAQC.
std::optional<std::size_t> closestName(const std::vector<std::string>& names,
                                       const std::vector<std::string>& hints) {
  for (const std::string& hint : hints) {
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (foldAccents(names[i]).find(hint) == std::string::npos) continue;
      if (!best || names[i].size() < names[*best].size()) best = i;
    }
    if (best) return best;
  }
  return std::nullopt;
}

OGRLayerH chooseSheet(GDALDatasetH workbook, const SheetOptions& options, const std::string& name,
                      Monitor& monitor) {
  std::vector<std::string> names;
  std::vector<OGRLayerH> sheets;
  for (int i = 0; i < GDALDatasetGetLayerCount(workbook); ++i) {
    OGRLayerH sheet = GDALDatasetGetLayer(workbook, i);
    if (OGR_L_GetFeatureCount(sheet, TRUE) == 0) continue;
    names.emplace_back(OGR_L_GetName(sheet));
    sheets.push_back(sheet);
    if (foldCase(names.back()) == foldCase(options.sheet)) return sheet;
  }
  if (sheets.empty()) return nullptr;
  if (!options.sheet.empty()) {
    throw Error(i18n("'%1' has no sheet '%2'. Set SHEET to one of: %3.", name, options.sheet,
                     join(names, ", ")));
  }
  if (sheets.size() == 1) return sheets.front();
  if (const auto closest = closestName(names, options.sheetHints)) {
    monitor.info(i18n("'%1': the sheet '%2' is read.", name, names[*closest]));
    return sheets[*closest];
  }
  monitor.warn(i18n(
      "'%1' has several sheets (%2); the first is read. SHEET in Import samples chooses another.",
      name, join(names, ", ")));
  return sheets.front();
}

/// While it lives, notes whether GDAL fails to read a workbook. GDAL also calls it a failure when
/// a row lies far below the one before, though it reads that row and all the rest.
class WorkbookErrors {
 public:
  WorkbookErrors() { CPLPushErrorHandlerEx(note, &failed_); }
  WorkbookErrors(const WorkbookErrors&) = delete;
  WorkbookErrors& operator=(const WorkbookErrors&) = delete;
  ~WorkbookErrors() { CPLPopErrorHandler(); }

  [[nodiscard]] bool failed() const { return failed_; }

 private:
  static void CPL_STDCALL note(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    if (level >= CE_Failure &&
        std::string_view(message).find("gap with previous valid row") == std::string_view::npos)
      *static_cast<bool*>(CPLGetErrorHandlerUserData()) = true;
  }

  mutable bool failed_ = false;
};

/// Sets a GDAL option for this thread while it lives.
struct ThreadOption {
  ThreadOption(const char* name, const char* value) : key(name) {
    CPLSetThreadLocalConfigOption(key, value);
  }
  ThreadOption(const ThreadOption&) = delete;
  ThreadOption& operator=(const ThreadOption&) = delete;
  ~ThreadOption() { CPLSetThreadLocalConfigOption(key, nullptr); }
  const char* key;
};

Sheet readWorkbook(const std::string& path, const SheetOptions& options, const std::string& name,
                   Monitor& monitor) {
  const std::array<ThreadOption, 4> asText{{{"OGR_XLSX_HEADERS", "DISABLE"},
                                            {"OGR_XLSX_FIELD_TYPES", "STRING"},
                                            {"OGR_ODS_HEADERS", "DISABLE"},
                                            {"OGR_ODS_FIELD_TYPES", "STRING"}}};
  const WorkbookErrors errors;
  const std::array<const char*, 3> drivers{"XLSX", "ODS", nullptr};
  const Dataset workbook(
      GDALOpenEx(path.c_str(), GDAL_OF_VECTOR, drivers.data(), nullptr, nullptr));
  OGRLayerH layer = workbook ? chooseSheet(workbook.get(), options, name, monitor) : nullptr;
  if (!workbook || errors.failed()) {
    throw Error(i18n("'%1' cannot be read as a workbook. Save it again as .xlsx or CSV.", name));
  }
  Sheet sheet{{}, DecimalMark::kPoint};
  while (OGRFeatureH feature = layer != nullptr ? OGR_L_GetNextFeature(layer) : nullptr) {
    Sheet::Row row{static_cast<std::size_t>(OGR_F_GetFID(feature)), {}};
    for (int i = 0; i < OGR_F_GetFieldCount(feature); ++i)
      row.cells.push_back(cleaned(OGR_F_GetFieldAsString(feature, i)));
    OGR_F_Destroy(feature);
    monitor.stopIfCancelled();
    addRow(sheet.rows, std::move(row), name);
  }
  if (layer != nullptr) showPercentages(sheet, path, OGR_L_GetName(layer));
  return sheet;
}

}  // namespace

Sheet splitText(std::string_view text, Delimiter delimiter, const std::string& name,
                const Monitor& monitor) {
  char symbol = "?,;\t "[static_cast<int>(delimiter)];
  if (symbol != '\t') {
    if (std::optional<Sheet> sheet = asGeoEas(text, name, monitor)) return std::move(*sheet);
  }
  if (symbol == '?') symbol = detectDelimiter(text, name, monitor);
  // Spreadsheets split by semicolons just where the comma is the decimal mark.
  const DecimalMark likely = symbol == ';'   ? DecimalMark::kComma
                             : symbol == ',' ? DecimalMark::kPoint
                                             : DecimalMark::kDetect;
  return {Splitter(text, symbol, name).rows(SIZE_MAX, monitor), likely, false, symbol == ' '};
}

Sheet readSheet(const std::string& path, const SheetOptions& options, Monitor& monitor) {
  const std::string name = utf8Of(pathOf(path).filename());
  const std::string extension = lowerCase(utf8Of(pathOf(path).extension()));
  const bool isWorkbook = extension == ".xlsx" || extension == ".xlsm" || extension == ".ods";
  const std::string bytes = readBytes(path, isWorkbook ? kMostWorkbookBytes : kMostTextBytes);
  if (isWorkbook)
    return withoutRecords(readWorkbook(path, options, name, monitor), options, name, monitor);
  const DecodedText decoded = decodeText(bytes, options.encoding, name);
  if (decoded.guessed) {
    monitor.warn(i18n(
        "'%1' does not say its encoding, and was read as %2. If names look wrong, set ENCODING.",
        name, decoded.encoding));
  }
  if (std::optional<Sheet> log = asWellLog(decoded.text, name, monitor)) return std::move(*log);
  return withoutRecords(splitText(decoded.text, options.delimiter, name, monitor), options, name,
                        monitor);
}

}  // namespace orestat
