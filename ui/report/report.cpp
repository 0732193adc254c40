#include "ui/report/report.h"

#include <algorithm>
#include <set>

#include "geostat/base/lists.h"

namespace orestat {
namespace {

using Piece = ReportPiece;

bool isHeading(const Piece& piece) {
  return piece.kind == Piece::kHeading || piece.kind == Piece::kAppendix;
}

void numberFiguresAndAppendices(ReportPieces& pieces) {
  std::size_t figures = 0;
  char letter = 'A';
  std::set<std::string> explained;
  for (Piece& piece : pieces) {
    if (piece.kind == Piece::kAppendix)
      piece.words = {i18n("Appendix %1. %2", std::string(1, letter++), piece.words.front())};
    if (piece.kind != Piece::kChart && piece.kind != Piece::kMap) continue;
    const std::string& howToRead = piece.words.back();
    piece.words = {
        i18n("Figure %1.", ++figures) + " " + piece.words.front() +
        (!howToRead.empty() && explained.insert(howToRead).second ? " " + howToRead : "")};
  }
}

}  // namespace

void Report::summarise(const std::string& words) { summary_.push_back(words); }
void Report::heading(const std::string& words) { body_.push_back({Piece::kHeading, {words}}); }
void Report::appendix(const std::string& words) { body_.push_back({Piece::kAppendix, {words}}); }
void Report::paragraph(const std::string& words) { body_.push_back({Piece::kParagraph, {words}}); }
void Report::list(const std::vector<std::string>& items) { body_.push_back({Piece::kList, items}); }
void Report::code(const std::string& text) { body_.push_back({Piece::kCode, {text}}); }
void Report::table(const TextTable& table) { body_.push_back({Piece::kTable, {}, table}); }
void Report::include(const Report& sections) { append(body_, sections.body_); }

void Report::explain(const std::string& words) {
  if (std::ranges::count(body_, std::vector{words}, &Piece::words) == 0) paragraph(words);
}

void Report::notes(const std::vector<std::string>& items) {
  body_.push_back({Piece::kNotes, items});
}

void Report::chart(const Chart& chart, const std::string& caption, const std::string& howToRead) {
  body_.push_back({Piece::kChart, {caption, howToRead}, {}, chart.svg()});
}

void Report::map(const std::string& svg, const std::string& caption, const std::string& howToRead) {
  body_.push_back({Piece::kMap, {caption, howToRead}, {}, svg});
}

void Report::recommend(const std::string& words) {
  heading(i18n("Recommendation"));
  body_.push_back({Piece::kLead, {words}});
}

void Report::findings(const std::string& title, const std::vector<std::string>& items,
                      const std::vector<std::string>& covers) {
  append(covered_, covers);
  if (!items.empty()) append(body_.emplace_back(Piece{Piece::kWarnings, {title}}).words, items);
}

ReportPieces Report::complete(const Provenance& provenance) const {
  constexpr std::size_t kFewestInContents = 6;
  ReportPieces pieces{{Piece::kTitle, {title_}},
                      {Piece::kByline, {byline_.empty() ? provenance.product : byline_}}};
  if (!summary_.empty()) pieces.push_back({Piece::kLead, summary_});
  // What comes before the first heading stands on the first page, above the warnings.
  const auto sections = std::ranges::find_if(body_, isHeading);
  pieces.insert(pieces.end(), body_.begin(), sections);
  Piece warnings{Piece::kWarnings, {i18n("Warnings")}};
  for (const std::string& one : provenance.warnings) {
    if (std::ranges::count(summary_, one) + std::ranges::count(covered_, one) == 0)
      warnings.words.push_back(one);
  }
  if (warnings.words.size() > 1) pieces.push_back(warnings);
  const std::ptrdiff_t firstPage = std::ssize(pieces);
  pieces.insert(pieces.end(), sections, body_.end());

  const Piece::Kind ending =
      !byline_.empty() || std::ranges::count(body_, Piece::kAppendix, &Piece::kind) > 0
          ? Piece::kAppendix
          : Piece::kHeading;
  std::vector<std::string> log = provenance.log;
  std::erase_if(log, [&](const std::string& line) {
    return std::ranges::count(covered_, line) > 0 ||
           std::ranges::any_of(body_, [&](const Piece& piece) {
             return piece.kind == Piece::kParagraph ? piece.words.front().starts_with(line)
                                                    : std::ranges::count(piece.words, line) > 0;
           });
  });
  if (!log.empty()) {
    pieces.push_back({ending, {i18n("Choices made in this run")}});
    pieces.push_back({Piece::kNotes, log});
  }
  pieces.push_back({ending, {i18n("Parameters")}});
  if (!byline_.empty()) pieces.push_back({Piece::kParagraph, {provenance.product}});
  pieces.push_back({Piece::kTable, {}, provenance.parameters});
  pieces.push_back({Piece::kParagraph, {i18n("This command repeats the run:")}});
  pieces.push_back({Piece::kCode, {provenance.command}});
  numberFiguresAndAppendices(pieces);

  Piece contents{Piece::kContents, {i18n("Contents")}};
  for (const Piece& piece : pieces) {
    if (isHeading(piece)) contents.words.push_back(piece.words.front());
  }
  if (contents.words.size() > kFewestInContents)
    pieces.insert(pieces.begin() + firstPage, contents);
  return pieces;
}

}  // namespace orestat
