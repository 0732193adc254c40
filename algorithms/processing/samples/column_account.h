#pragma once

#include <list>

#include "io/tables/table.h"
#include "processing/framework/run.h"

namespace orestat {

inline constexpr auto kOutputColumns =
    Parameter{Parameter::kTableOut, "OUTPUT_COLUMNS", Tr("Columns"),
              Tr("Each column of each table, with what it was taken for and its unit. The use of "
                 "one that was not read is empty.")}
        .onRequest();

/// What each column of a table was taken for.
class ColumnAccount {
 public:
  struct Entry {
    std::string header;
    std::string unit;
    /// Empty while it is not used.
    std::string use{};
  };

  /// It starts with the uses that reading the table has found.
  explicit ColumnAccount(const Table& table);

  void take(std::size_t column, std::string use) { entries_[column].use = std::move(use); }
  void take(std::size_t column, Role role);
  [[nodiscard]] bool isTaken(std::size_t column) const { return !entries_[column].use.empty(); }

  /// Logs a line for each table, and writes OUTPUT_COLUMNS.
  static void report(Run& run, const std::list<ColumnAccount>& accounts);

 private:
  std::string table_;
  std::size_t rows_;
  /// The table's columns, and then those that reading has spent.
  std::vector<Entry> entries_;
};

}  // namespace orestat
