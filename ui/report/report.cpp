#include "ui/report/report.h"

#include <optional>

#include "geostat/base/text.h"
#include "ui/report/svg.h"

namespace orestat {
namespace {

constexpr const char* kStyle = R"(
body{font:15px/1.5 system-ui,"Segoe UI","Noto Sans","Microsoft YaHei",sans-serif;color:#1c232b;
background:#fff;max-width:900px;margin:2em auto;padding:0 1em}
h1{font-size:1.7em;margin:0;overflow-wrap:anywhere}
h2{font-size:1.2em;margin:1.8em 0 .5em;border-bottom:1px solid #ccd2d8;break-after:avoid}
.by,figcaption{color:#525c66;font-size:.87em}.by{margin-top:0}
.lead,.warnings{padding:.2em 1em;margin:1em 0;border-left:4px solid #0072b2;background:#eff6fb}
.warnings{border-color:#d55e00;background:#fdf3ea}.warnings ul{margin:0 0 .8em;padding-left:1.2em}
.lead p,.warnings p{margin:.6em 0}
figure{display:inline-block;vertical-align:top;width:48%;margin:.6em 1%;break-inside:avoid}
figure.map{display:block;width:86%;margin:.6em auto}
svg text{fill:#1c232b}image{image-rendering:pixelated}
table{border-collapse:collapse;margin:.8em 0;font-size:.92em;font-variant-numeric:tabular-nums}
th,td{--side:.7em;padding:.25em var(--side);border-bottom:1px solid #e1e5e9;text-align:left;vertical-align:top}
th{border-color:#667;vertical-align:bottom}td.long{overflow-wrap:anywhere}tr{break-inside:avoid}
table:has(th:nth-child(9)){font-size:.78em}table:has(th:nth-child(9)) :is(th,td){--side:.4em}
nav ol{columns:2;margin:.4em 0}nav a{color:inherit}.first ul{font-size:.87em}
@page{margin:16mm;@bottom-center{content:counter(page) " / " counter(pages);font:9pt sans-serif}}
.total td{font-weight:600;border-color:#667}
.n{text-align:right}td.n{white-space:nowrap}
pre{white-space:pre-wrap;overflow-wrap:anywhere;background:#f4f5f7;padding:.6em .8em;font-size:.85em}
@media(max-width:600px){figure,figure.map{width:98%}}
@media print{nav{break-before:page}table:has(th:nth-child(9)){font-size:7pt}body{margin:0;font-size:10.5pt}table{font-size:8.5pt}th,td{--side:.5em;padding:.15em var(--side)}*{print-color-adjust:exact}}
)";

std::string element(const char* tag, const std::string& text) {
  return compose("<%1>%2</%1>\n", tag, escaped(text));
}

std::string listOf(const std::vector<std::string>& items) {
  std::string html = "<ul>";
  for (const std::string& item : items) html += element("li", item);
  return html + "</ul>\n";
}

/// Such as a path or a checksum, which may have to break anywhere. Other words never should.
bool hasLongWord(const std::string& text) {
  return std::ranges::any_of(split(text, ' '),
                             [](const std::string& word) { return word.size() > 24; });
}

/// A number, or a range of two.
bool isFigure(std::string text) {
  text = text.substr(0, text.find(" – "));
  std::erase_if(text, [](char letter) { return letter == ',' || letter == '%'; });
  return text.empty() || text == formatNumber(kNoValue) || parseNumber(text).has_value();
}

/// How many digits follow the point of a lone number; nothing for any other text.
std::optional<std::size_t> decimalsOf(const std::string& text) {
  if (text.empty() || text.find_first_not_of("-0123456789,.") != std::string::npos)
    return std::nullopt;
  const std::size_t point = text.find('.');
  return point == std::string::npos ? 0 : text.size() - point - 1;
}

/// Room to the right of a number, so that the points of a column line up. Zeros would claim digits
/// that rounding has dropped.
std::string paddingOf(const std::string& text, std::size_t mostDecimals) {
  const std::size_t own = decimalsOf(text).value_or(mostDecimals);
  if (own >= mostDecimals) return {};
  return compose(" style=\"padding-right:calc(var(--side) + %1ch)\"",
                 real(mostDecimals - own) + (own == 0 ? 0.45 : 0));
}

std::string withNumberedFigures(std::string html) {
  const std::string tag = "<figcaption>";
  std::size_t number = 0;
  for (std::size_t at = html.find(tag); at != std::string::npos; at = html.find(tag, at))
    html.insert(at += tag.size(), escaped(i18n("Figure %1.", ++number)) + " ");
  return html;
}

/// A long report gets a list of its headings, each of which links to its section.
std::string withContents(std::string html) {
  constexpr std::size_t kFewestHeadings = 6;
  const std::string tag = "<h2>";
  std::string items;
  std::size_t count = 0;
  for (std::size_t at = html.find(tag); at != std::string::npos; at = html.find(tag, at)) {
    const std::string anchor = compose("<a id=\"s%1\"></a>", ++count);
    html.insert(at, anchor);
    at += anchor.size() + tag.size();
    items += compose("<li><a href=\"#s%1\">%2</a></li>", count,
                     html.substr(at, html.find("</h2>", at) - at));
  }
  if (count < kFewestHeadings) return html;
  return "<nav>" + element("h2", i18n("Contents")) + "<ol>" + items + "</ol></nav>\n" + html;
}

}  // namespace

void Report::summarise(const std::string& words) { summary_ += element("p", words); }
void Report::heading(const std::string& words) { body_ += element("h2", words); }
void Report::paragraph(const std::string& words) { body_ += element("p", words); }
void Report::list(const std::vector<std::string>& items) { body_ += listOf(items); }
void Report::code(const std::string& text) { body_ += element("pre", text); }
void Report::include(const Report& sections) { body_ += sections.body_; }

void Report::table(const TextTable& table) {
  std::vector<bool> figures;
  std::vector<std::size_t> decimals(table.headings.size());
  for (std::size_t column = 0; column < table.headings.size(); ++column) {
    figures.push_back(
        std::ranges::all_of(table.rows, [&](const auto& row) { return isFigure(row[column]); }));
    if (!figures.back() || table.totals.empty()) continue;
    for (const auto& row : table.rows)
      decimals[column] = std::max(decimals[column], decimalsOf(row[column]).value_or(0));
  }
  const auto rowOf = [&](const std::vector<std::string>& cells, const char* tag, bool isTotal) {
    std::string html = isTotal ? "<tr class=\"total\">" : "<tr>";
    for (std::size_t column = 0; column < cells.size(); ++column)
      html += compose("<%1%2%4>%3</%1>", tag,
                      figures[column]              ? " class=\"n\""
                      : hasLongWord(cells[column]) ? " class=\"long\""
                                                   : "",
                      escaped(cells[column]), paddingOf(cells[column], decimals[column]));
    return html + "</tr>\n";
  };
  body_ += "<table><thead>" + rowOf(table.headings, "th", false) + "</thead>";
  for (std::size_t i = 0; i < table.rows.size(); ++i)
    body_ += rowOf(table.rows[i], "td", std::ranges::binary_search(table.totals, i));
  body_ += "</table>\n";
}

void Report::chart(const Chart& chart, const std::string& caption) {
  body_ += "<figure>" + chart.svg() + element("figcaption", caption) + "</figure>";
}

void Report::map(const std::string& svg, const std::string& caption) {
  body_ += "<figure class=\"map\">" + svg + element("figcaption", caption) + "</figure>";
}

void Report::recommend(const std::string& words) {
  heading(i18n("Recommendation"));
  body_ += "<div class=\"lead\">" + element("p", words) + "</div>\n";
}

std::string Report::html(const Provenance& provenance) const {
  Report ending("");
  if (!provenance.log.empty()) {
    ending.heading(i18n("Choices made in this run"));
    ending.body_ += listOf(provenance.log);
  }
  ending.heading(i18n("Parameters"));
  ending.table(provenance.parameters);
  ending.paragraph(i18n("This command repeats the run:"));
  ending.code(provenance.command);

  const std::string body = withNumberedFigures(body_) + ending.body_;
  // What comes before the first heading stands on the first page, above the warnings.
  const std::size_t sections = body.find("<h2>");
  std::string page =
      "<!DOCTYPE html>\n<html><head><meta charset=\"utf-8\">"
      "<meta name=\"viewport\" content=\"width=device-width\">" +
      element("title", title_) + "<style>" + kStyle + "</style></head><body>\n" +
      element("h1", title_) + "<p class=\"by\">" + escaped(provenance.product) +
      "</p><div class=\"lead\">" + summary_ + "</div>\n<div class=\"first\">" +
      body.substr(0, sections) + "</div>\n";
  std::vector<std::string> warnings = provenance.warnings;
  std::erase_if(warnings, [&](const std::string& one) {
    return summary_.find(element("p", one)) != std::string::npos;
  });
  if (!warnings.empty()) {
    page += "<div class=\"warnings\"><p>" + element("b", i18n("Warnings")) + "</p>" +
            listOf(warnings) + "</div>\n";
  }
  return page + withContents(body.substr(sections)) + "</body></html>\n";
}

}  // namespace orestat
