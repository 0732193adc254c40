#include "processing/samples/table_input.h"

#include "io/destinations/staging.h"

namespace orestat {
namespace {

constexpr auto kEncoding =
    P{P::kChoice, "ENCODING", Tr("Encoding"), Tr("Of text files. Set it if names come out wrong.")}
        .among(Tr("Detect|UTF-8|UTF-16|GBK|Windows-1252|Windows-1251"))
        .advanced();
constexpr auto kDelimiter =
    P{P::kChoice, "DELIMITER", Tr("Delimiter"), Tr("Between the columns of text files.")}
        .among(Tr("Detect|Comma|Semicolon|Tab|Spaces"))
        .advanced();

}  // namespace

Parameters fileRules() {
  return numberParameters() + Parameters{kEncoding, kDelimiter, kHeaderRow};
}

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
  const auto anyLeadByte = [&](unsigned char lowest, unsigned char highest) {
    return std::ranges::any_of(join(table.headers, ""), [&](unsigned char byte) {
      return byte >= lowest && byte <= highest;
    });
  };
  const std::string name = plainName(table.headers[x]);
  if (name.find('x') != std::string::npos && anyLeadByte(0xe4, 0xe9)) {
    monitor.warn(i18n(
        "Chinese surveys often call the northing X. If this one does, swap X_FIELD and Y_FIELD."));
  } else if ((name.ends_with('x') || name.ends_with("х")) && anyLeadByte(0xd0, 0xd1)) {
    monitor.warn(i18n(
        "Russian surveys often call the northing X. If this one does, swap X_FIELD and Y_FIELD."));
  }
}

}  // namespace orestat
