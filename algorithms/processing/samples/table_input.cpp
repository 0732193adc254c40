#include "processing/samples/table_input.h"

#include "io/staging.h"

namespace orestat {
namespace {

constexpr auto kEncoding =
    P{P::kChoice, "ENCODING", Tr("Encoding"), Tr("Of text files. Set it if names come out wrong.")}
        .among(Tr("Detect|UTF-8|UTF-16|GBK|Windows-1252"))
        .advanced();
constexpr auto kDelimiter =
    P{P::kChoice, "DELIMITER", Tr("Delimiter"), Tr("Between the columns of text files.")}
        .among(Tr("Detect|Comma|Semicolon|Tab|Spaces"))
        .advanced();

}  // namespace

Parameters fileRules() { return {kMissingValues, kDecimalMark, kEncoding, kDelimiter, kHeaderRow}; }

Table readTable(Run& run, const Parameter& source, Monitor& monitor,
                std::vector<std::string> sheetHints) {
  if (const auto* layer = run.find<Layer>(source)) return Table::of(*layer, monitor);
  const std::string path = run.text(source);
  const SheetOptions options{run.choice<Encoding>(kEncoding), run.choice<Delimiter>(kDelimiter),
                             run.text(kSheet), std::move(sheetHints)};
  return Table::of(readSheet(path, options, monitor), utf8Of(pathOf(path).filename()),
                   run.has(kHeaderRow) ? run.count(kHeaderRow) : 0, monitor);
}

void logCoordinates(const Table& table, std::size_t x, std::size_t y, Monitor& monitor) {
  monitor.info(i18n("'%1': the easting is '%2' and the northing is '%3'.", table.name,
                    table.headers[x], table.headers[y]));
  const auto isChinese = [](const std::string& header) {  // by the lead bytes of its characters
    return std::ranges::any_of(header,
                               [](unsigned char byte) { return byte >= 0xe4 && byte <= 0xe9; });
  };
  if (plainName(table.headers[x]).find('x') != std::string::npos &&
      std::ranges::any_of(table.headers, isChinese)) {
    monitor.warn(i18n(
        "Chinese surveys often call the northing X. If this one does, swap X_FIELD and Y_FIELD."));
  }
}

}  // namespace orestat
