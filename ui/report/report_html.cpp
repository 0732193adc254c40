#include "ui/report/report_html.h"

#include <algorithm>
#include <span>

#include "ui/report/svg.h"
#include "ui/report/table_columns.h"

namespace orestat {
namespace {

using Piece = ReportPiece;

constexpr const char* kStyle = R"(
body{font:15px/1.5 system-ui,"Segoe UI","Noto Sans","Microsoft YaHei",sans-serif;color:#1c232b;
background:#fff;max-width:900px;margin:2em auto;padding:0 1em}
h1{font-size:1.7em;margin:0;overflow-wrap:anywhere}
h2{font-size:1.2em;margin:1.8em 0 .5em;border-bottom:1px solid #ccd2d8;break-after:avoid}
.by,figcaption{color:#525c66;font-size:.87em}.by{margin-top:0}
.lead,.warnings{padding:.2em 1em;margin:1em 0;border-left:4px solid #0072b2;background:#eff6fb}
.warnings{border-color:#d55e00;background:#fdf3ea}.warnings ol{margin:0 0 .8em;padding-left:1.4em}
.lead p,.warnings p{margin:.6em 0}
figure{display:inline-block;vertical-align:top;width:48%;margin:.6em 1%;break-inside:avoid}
figure.map{display:block;width:86%;margin:.6em auto}
image{image-rendering:pixelated}
table{border-collapse:collapse;margin:.8em 0;font-size:.92em;font-variant-numeric:tabular-nums}
th,td{--side:.7em;padding:.25em var(--side);border-bottom:1px solid #e1e5e9;text-align:left;vertical-align:top}
th{border-color:#667;vertical-align:bottom}td.long{overflow-wrap:anywhere}tr{break-inside:avoid}
table:has(th:nth-child(9)){font-size:.78em}table:has(th:nth-child(9)) :is(th,td){--side:.4em}
nav ul{columns:2;margin:.4em 0;padding:0;list-style:none}nav a{color:inherit}.notes{font-size:.87em}
@page{margin:16mm;@bottom-center{content:counter(page) " / " counter(pages);font:9pt sans-serif}}
.total td{font-weight:600;border-color:#667}
.key{display:inline-block;width:.8em;height:.8em;margin-right:.4em}
.n{text-align:right}td.n{white-space:nowrap}
pre{white-space:pre-wrap;overflow-wrap:anywhere;background:#f4f5f7;padding:.6em .8em;font-size:.85em}
@media(max-width:600px){figure,figure.map{width:98%}}
@media print{nav{break-before:page}table:has(th:nth-child(9)){font-size:7pt}body{margin:0;font-size:10.5pt}table{font-size:8.5pt}th,td{--side:.5em;padding:.15em var(--side)}*{print-color-adjust:exact}}
)";

std::string element(const char* tag, const std::string& text) {
  return compose("<%1>%2</%1>\n", tag, escaped(text));
}

std::string elements(const char* tag, std::span<const std::string> texts) {
  std::string html;
  for (const std::string& text : texts) html += element(tag, text);
  return html;
}

/// Such as a path or a checksum, which may have to break anywhere. Other words never should.
bool hasLongWord(const std::string& text) {
  return std::ranges::any_of(split(text, ' '),
                             [](const std::string& word) { return word.size() > 24; });
}

std::string paddingOf(const std::string& room) {
  if (room.empty()) return {};
  return compose(" style=\"padding-right:calc(var(--side) + %1ch)\"",
                 real(room.size()) - (room.front() == '.' ? 0.55 : 0));
}

std::string tableOf(const TextTable& table) {
  const std::vector<ColumnStyle> styles = stylesOf(table);
  const auto cellsOf = [&](const std::vector<std::string>& cells, const char* tag,
                           const std::string& key) {
    std::string html;
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const std::string& cell = cells[column];
      html += compose("<%1%2%3>%4%5</%1>", tag,
                      styles[column].isFigures ? " class=\"n\""
                      : hasLongWord(cell)      ? " class=\"long\""
                                               : "",
                      paddingOf(styles[column].roomAfter(cell)),
                      column > 0 || key.empty()
                          ? ""
                          : compose(R"(<span class="key" style="background:%1"></span>)", key),
                      escaped(cell));
    }
    return html + "</tr>\n";
  };
  std::string html = "<table><thead><tr>" + cellsOf(table.headings, "th", {}) + "</thead>";
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    html += std::ranges::binary_search(table.totals, i) ? "<tr class=\"total\">" : "<tr>";
    html += cellsOf(table.rows[i], "td", i < table.keys.size() ? table.keys[i] : "");
  }
  return html + "</table>\n";
}

std::string contentsOf(const std::vector<std::string>& words) {
  std::string html = "<nav>" + element("h2", words.front()) + "<ul>";
  for (std::size_t i = 1; i < words.size(); ++i)
    html += compose("<li><a href=\"#s%1\">%2</a></li>", i, escaped(words[i]));
  return html + "</ul></nav>\n";
}

std::string markupOf(const Piece& piece, std::size_t& headings) {
  const std::vector<std::string>& words = piece.words;
  switch (piece.kind) {
    case Piece::kTitle: return element("h1", words.front());
    case Piece::kByline: return "<p class=\"by\">" + escaped(words.front()) + "</p>";
    case Piece::kLead: return "<div class=\"lead\">" + elements("p", words) + "</div>\n";
    case Piece::kWarnings:
      return "<div class=\"warnings\"><p>" + element("strong", words.front()) + "</p><ol>" +
             elements("li", std::span(words).subspan(1)) + "</ol></div>\n";
    case Piece::kContents: return contentsOf(words);
    case Piece::kHeading:
    case Piece::kAppendix:
      return compose("<a id=\"s%1\"></a>", ++headings) + element("h2", words.front());
    case Piece::kParagraph: return elements("p", words);
    case Piece::kList: return "<ul>" + elements("li", words) + "</ul>\n";
    case Piece::kNotes: return "<ul class=\"notes\">" + elements("li", words) + "</ul>\n";
    case Piece::kCode: return elements("pre", words);
    case Piece::kTable: return tableOf(piece.table);
    case Piece::kChart: return "<figure>" + piece.svg + elements("figcaption", words) + "</figure>";
    case Piece::kMap:
      return "<figure class=\"map\">" + piece.svg + elements("figcaption", words) + "</figure>";
  }
  return {};
}

}  // namespace

std::string htmlOf(const ReportPieces& pieces) {
  std::string page =
      "<!DOCTYPE html>\n<html><head><meta charset=\"utf-8\">"
      "<meta name=\"viewport\" content=\"width=device-width\">" +
      elements("title", pieces.front().words) + "<style>" + kStyle + "</style></head><body>\n";
  std::size_t headings = 0;
  for (const Piece& piece : pieces) page += markupOf(piece, headings);
  return page + "</body></html>\n";
}

}  // namespace orestat
