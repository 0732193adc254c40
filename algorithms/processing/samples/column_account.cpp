#include "processing/samples/column_account.h"

#include <array>

namespace orestat {

ColumnAccount::ColumnAccount(const Table& table) : table_(table.name), rows_(table.rows()) {
  for (std::size_t c = 0; c < table.headers.size(); ++c) {
    const std::optional<Unit> unit = unitNamedBy(table.headerWithUnit(c));
    entries_.push_back({table.headers[c], unit ? unit->symbol : table.units[c]});
  }
  for (const auto& [header, use] : table.uses) {
    const auto own = std::ranges::find(entries_, header, &Entry::header);
    (own != entries_.end() ? *own : entries_.emplace_back(Entry{header, ""})).use = use;
  }
}

void ColumnAccount::take(std::size_t column, Role role) {
  // In the order of Role.
  constexpr std::array kUses{
      Tr("hole id"),   Tr("sample id"), Tr("easting"),      Tr("northing"), Tr("elevation"),
      Tr("longitude"), Tr("latitude"),  Tr("depth from"),   Tr("depth to"), Tr("depth"),
      Tr("azimuth"),   Tr("dip"),       Tr("hole's depth"), Tr("code"),     Tr("sample's length")};
  take(column, kUses.at(static_cast<std::size_t>(role)).str());
}

void ColumnAccount::report(Run& run, const std::list<ColumnAccount>& accounts) {
  const Schema schema{.columns = {{"table", Column::kText},
                                  {"column", Column::kText},
                                  {"use", Column::kText},
                                  {"unit", Column::kText}}};
  LayerWriter* writer = run.wants(kOutputColumns)
                            ? &run.layerWriter(kOutputColumns, schema, {i18n("Columns")})
                            : nullptr;
  for (const ColumnAccount& account : accounts) {
    std::vector<std::string> used;
    std::vector<std::string> unused;
    for (const auto& [header, unit, use] : account.entries_) {
      const auto orNull = [](const std::string& text) {
        return text.empty() ? Cell() : Cell(text);
      };
      if (writer != nullptr) writer->add({account.table_, header, orNull(use), orNull(unit)});
      if (use.empty()) {
        unused.push_back(header);
      } else {
        used.push_back(compose(unit.empty() ? "%1: %2" : "%1: %2 (%3)", header, use, unit));
      }
    }
    run.info(i18n("'%1', %2 rows. %3.", account.table_, account.rows_, join(used, "; ")) +
             (unused.empty() ? "" : " " + i18n("Not used: %1.", join(unused, ", "))));
  }
}

}  // namespace orestat
