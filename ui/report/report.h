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
  /// For each row, the colour of a key before its first cell, as "#rrggbb". Any may be empty.
  std::vector<std::string> keys{};
};

/// How a run was made. Every report ends with it.
struct Provenance {
  std::string product;
  std::vector<std::string> warnings;
  std::vector<std::string> log;
  TextTable parameters;
  std::string command;
};

/// One thing on a page. All its words are plain text.
struct ReportPiece {
  enum Kind {
    kTitle,
    kByline,
    /// Paragraphs that stand out.
    kLead,
    /// A title, and a list that stands out.
    kWarnings,
    /// A title, and the headings that follow. It ends the first page.
    kContents,
    kHeading,
    kAppendix,
    kParagraph,
    kList,
    /// A list in small print.
    kNotes,
    kCode,
    kTable,
    /// A caption, and perhaps how to read the figure.
    kChart,
    kMap,
  };

  Kind kind;
  std::vector<std::string> words{};
  TextTable table{};
  std::string svg{};
};
using ReportPieces = std::vector<ReportPiece>;

/// What a report says, in order. It is written as a page or as a PDF, and all text that it is given
/// stays text in both.
class Report {
 public:
  explicit Report(std::string title) : title_(std::move(title)) {}

  /// Stands under the title, such as the author and the date.
  void sign(const std::string& words) { byline_ = words; }
  /// The result in plain words, which opens the page.
  void summarise(const std::string& words);
  void heading(const std::string& words);
  /// A heading with a letter. Appendices come last.
  void appendix(const std::string& words);
  void paragraph(const std::string& words);
  /// A paragraph that is left out if the report has it already.
  void explain(const std::string& words);
  void list(const std::vector<std::string>& items);
  void notes(const std::vector<std::string>& items);
  void code(const std::string& text);
  void table(const TextTable& table);
  /// Charts flow two to a row; a map takes a row of its own. `howToRead` follows only the first
  /// caption that has it.
  void chart(const Chart& chart, const std::string& caption, const std::string& howToRead = {});
  void map(const std::string& svg, const std::string& caption, const std::string& howToRead = {});
  /// Stands out, under its own heading.
  void recommend(const std::string& words);
  /// Stands out on the first page, in place of those of the run's warnings that it `covers`.
  void findings(const std::string& title, const std::vector<std::string>& items,
                const std::vector<std::string>& covers);
  /// Adds another report's sections.
  void include(const Report& sections);

  /// All of it, with the run's warnings, log and parameters, and with its figures numbered.
  [[nodiscard]] ReportPieces complete(const Provenance& provenance) const;

 private:
  std::string title_;
  std::string byline_;
  std::vector<std::string> summary_;
  std::vector<std::string> covered_;
  ReportPieces body_;
};

}  // namespace orestat
