#include "processing/samples/table_input.h"

#include "io/destinations/staging.h"
#include "io/tables/row_meanings.h"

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
  if (const auto* layer = run.find<Layer>(source))
    return interpreted(Table::of(*layer, monitor), monitor);
  const std::string path = run.text(source);
  const SheetOptions options{run.choice<Encoding>(kEncoding), run.choice<Delimiter>(kDelimiter),
                             run.text(kSheet), std::move(sheetHints)};
  return interpreted(Table::of(readSheet(path, options, monitor), utf8Of(pathOf(path).filename()),
                               run.has(kHeaderRow) ? run.count(kHeaderRow) : 0, monitor),
                     monitor);
}

}  // namespace orestat
