#pragma once

#include <string>
#include <vector>

#include "geostat/base/text.h"
#include "ui/report/chart.h"

namespace orestat {

struct TextTable {
  std::vector<std::string> headings;
  std::vector<std::vector<std::string>> rows{};
  /// The indices of rows that stand out as totals.
  std::vector<std::size_t> totals{};
};

/// How a run was made. Every report ends with it.
struct Provenance {
  std::string product;
  std::vector<std::string> warnings;
  std::vector<std::string> log;
  TextTable parameters;
  std::string command;
};

/// One self-contained HTML page. All text that it is given stays text.
class Report {
 public:
  explicit Report(std::string title) : title_(std::move(title)) {}

  /// The result in plain words, which opens the page.
  void summarise(const std::string& words);
  void heading(const std::string& words);
  void paragraph(const std::string& words);
  void list(const std::vector<std::string>& items);
  void code(const std::string& text);
  void table(const TextTable& table);
  /// Charts flow two to a row; a map takes a row of its own.
  void chart(const Chart& chart, const std::string& caption);
  void map(const std::string& svg, const std::string& caption);
  /// Stands out, under its own heading.
  void recommend(const std::string& words);
  /// Adds another report's sections.
  void include(const Report& sections);

  [[nodiscard]] std::string html(const Provenance& provenance) const;

 private:
  std::string title_;
  std::string summary_;
  std::string body_;
};

}  // namespace orestat
