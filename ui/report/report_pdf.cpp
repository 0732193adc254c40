#include "ui/report/report_pdf.h"

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>
#include <QRawFont>
#include <QSvgRenderer>
#include <algorithm>
#include <span>

#include "qt_text.h"
#include "ui/report/paper_table.h"

namespace orestat {
namespace {

using Piece = ReportPiece;

constexpr double kPaperWidth = 5950;
constexpr double kPaperHeight = 8420;
constexpr double kMargin = 510;
constexpr double kFooter = 160;
constexpr double kGap = 60;
constexpr double kInset = 110;

/// The shade behind text that stands out, and the bar on its left.
struct Panel {
  QColor shade;
  QColor bar;

  void draw(QPainter& painter, double width, double height) const {
    if (!shade.isValid()) return;
    // Strips overlap a little, or viewers would show seams between them.
    painter.fillRect(QRectF(0, -3, width, height + 6), shade);
    if (bar.isValid()) painter.fillRect(QRectF(0, -3, 28, height + 6), bar);
  }
};

bool isShown(const Piece& piece) {
  return piece.kind == Piece::kChart || piece.kind == Piece::kMap || piece.kind == Piece::kTable;
}

/// Broken only at its spaces, where a line may also break after the dashes of an option.
Piece inWholeWords(const Piece& code, const TextStyle& style, double width) {
  Piece lines{code.kind, {""}};
  for (const std::string& word : split(code.words.front(), ' ')) {
    if (style.widthOf(qt(lines.words.back() + word)) > width && !lines.words.back().empty())
      lines.words.emplace_back();
    lines.words.back() += word + " ";
  }
  return lines;
}

QSizeF sizeOf(const Piece& figure) {
  const std::size_t start = figure.svg.find("viewBox=\"") + 9;
  const std::vector<std::string> box =
      split(figure.svg.substr(start, figure.svg.find('"', start) - start), ' ');
  return {parseNumber(box.at(2)).value_or(1), parseNumber(box.at(3)).value_or(1)};
}

class PaperReport {
 public:
  PaperReport(const ReportPieces& pieces, const Monitor& monitor) : monitor_(monitor) {
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      monitor.stopIfCancelled();
      const bool isPair = pieces[i].kind == Piece::kChart && i + 1 < pieces.size() &&
                          pieces[i + 1].kind == Piece::kChart;
      if (isPair) {
        setFigures(std::span(pieces).subspan(i++, 2));
      } else {
        set(pieces[i], i + 1 < pieces.size() && isShown(pieces[i + 1]));
      }
    }
  }

  void print(QPdfWriter& writer) const {
    QPainter painter(&writer);
    painter.setRenderHint(QPainter::LosslessImageRendering);
    const std::vector<QString> title = faint_.wrap(title_, 0.75 * pages_.width);
    for (std::size_t page = 0; page < pages_.pages(); ++page) {
      monitor_.stopIfCancelled();
      if (page > 0) writer.newPage();
      painter.resetTransform();
      painter.translate(kMargin, kMargin);
      pages_.draw(painter, page);
      painter.translate(0, pages_.height + kFooter);
      const QString number = qt(i18n("Page %1 of %2", page + 1, pages_.pages()));
      faint_.draw(painter, 0, title.front() + (title.size() > 1 ? qt(" …") : ""));
      faint_.draw(painter, pages_.width - faint_.widthOf(number), number);
    }
  }

 private:
  /// `mark` hangs before the first line. Neither the first line nor the last is left alone.
  void setText(const std::string& text, const TextStyle& style, const Panel& panel = {},
               const QString& mark = {}, bool leads = false) {
    const double inset = panel.shade.isValid() ? kInset : 0;
    const double left = inset + (mark.isEmpty() ? 0 : 1.1 * style.lineHeight());
    const std::vector<QString> lines = style.wrap(text, pages_.width - left - inset);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      pages_.add(
          style.lineHeight(),
          [=, line = lines[i], width = pages_.width](QPainter& painter) {
            panel.draw(painter, width, style.lineHeight());
            if (i == 0) style.draw(painter, inset, mark);
            style.draw(painter, left, line);
          },
          leads || (i + 1 < lines.size() && (i == 0 || i + 2 == lines.size())));
    }
  }

  void setGap(double height, const Panel& panel, bool leads = false) {
    pages_.add(
        height,
        [=, width = pages_.width](QPainter& painter) { panel.draw(painter, width, height); },
        leads);
  }

  void setPanel(const Piece& piece, const TextStyle& style, const Panel& panel) {
    const bool isList = piece.kind == Piece::kWarnings;
    pages_.skip(kGap / 2);
    setGap(kGap, panel, true);
    for (std::size_t i = 0; i < piece.words.size(); ++i) {
      const bool isTitle = isList && i == 0;
      setText(piece.words[i], isTitle ? TextStyle(90, true) : style, panel,
              isList && i > 0 ? qt(compose("%1.", i)) : "", isTitle);
      setGap(i + 1 == piece.words.size() ? kGap : kGap / 3, panel, isTitle);
    }
    pages_.skip(kGap);
  }

  void setList(const std::vector<std::string>& items, const TextStyle& style) {
    for (const std::string& item : items) {
      setText(item, style, {}, qt("•"));
      pages_.skip(kGap / 4);
    }
    pages_.skip(kGap * 0.75);
  }

  /// Returns the index of its rule.
  std::size_t setHeading(const std::string& words) {
    pages_.skip(2.5 * kGap);
    setText(words, TextStyle(125, true), {}, {}, true);
    return pages_.add(
        1.5 * kGap,
        [width = pages_.width](QPainter& painter) {
          painter.fillRect(QRectF(0, 10, width, 6), QColor("#ccd2d8"));
        },
        true);
  }

  void setContents(const std::vector<std::string>& words) {
    pages_.startPage();
    setHeading(words.front());
    for (std::size_t i = 1; i < words.size(); ++i) {
      // The heading has its page only after the whole report is set.
      const QString line = body_.wrap(words[i], 0.9 * pages_.width).front();
      pages_.add(1.1 * body_.lineHeight(), [this, i, line](QPainter& painter) {
        const QString page = QString::number(pages_.pageOf(headings_.at(i - 1)) + 1);
        const double right = pages_.width - body_.widthOf(page);
        body_.draw(painter, 0, line);
        body_.draw(painter, right, page);
        painter.setPen(QPen(QColor("#aab2ba"), 7, Qt::DotLine));
        painter.drawLine(QPointF(body_.widthOf(line) + kGap, 95), QPointF(right - kGap, 95));
      });
    }
  }

  /// Side by side. A map shrinks a little rather than leave a page half empty.
  void setFigures(std::span<const Piece> figures) {
    const bool isMap = figures.front().kind == Piece::kMap;
    const double slot = isMap ? pages_.width : (pages_.width - 2 * kGap) / 2;
    std::vector<std::vector<QString>> captions;
    double captionHeight = 0;
    double aspect = 0;
    for (const Piece& figure : figures) {
      captions.push_back(faint_.wrap(figure.words.front(), slot));
      captionHeight = std::max(captionHeight, real(captions.back().size()) * faint_.lineHeight());
      aspect = std::max(aspect, sizeOf(figure).height() / sizeOf(figure).width());
    }
    pages_.skip(kGap);
    double width = isMap ? 0.92 * slot : slot;
    if (const double fitting = (pages_.roomLeft() - captionHeight - 1) / aspect;
        isMap && fitting > 0.68 * slot)
      width = std::min(width, fitting);
    pages_.add(aspect * width + captionHeight, [=, this](QPainter& painter) {
      for (std::size_t i = 0; i < figures.size(); ++i) {
        const QSizeF size = sizeOf(figures[i]) * (width / sizeOf(figures[i]).width());
        painter.save();
        painter.translate(real(i) * (slot + 2 * kGap), aspect * width);
        painter.setFont(paperFont());
        QSvgRenderer(qt(figures[i].svg).toUtf8())
            .render(&painter, QRectF(QPointF((slot - width) / 2, -size.height()), size));
        for (const QString& line : captions[i]) {
          faint_.draw(painter, 0, line);
          painter.translate(0, faint_.lineHeight());
        }
        painter.restore();
      }
    });
    pages_.skip(1.5 * kGap);
  }

  void set(const Piece& piece, bool introduces) {
    const std::vector<std::string>& words = piece.words;
    switch (piece.kind) {
      case Piece::kTitle: title_ = words.front(); return setText(title_, TextStyle(190, true));
      case Piece::kByline:
        setText(words.front(), TextStyle(95, false, "#525c66"));
        return pages_.skip(kGap);
      case Piece::kLead: return setPanel(piece, body_, {"#eff6fb", "#0072b2"});
      case Piece::kWarnings: return setPanel(piece, TextStyle(85), {"#fdf3ea", "#d55e00"});
      case Piece::kCode:
        return setPanel(inWholeWords(piece, small_, pages_.width - 2 * kInset), small_,
                        {"#f4f5f7", {}});
      case Piece::kContents: return setContents(words);
      case Piece::kHeading:
      case Piece::kAppendix: return headings_.push_back(setHeading(words.front()));
      case Piece::kParagraph:
        // A line introduces what follows it, and a few lines their figure or table.
        setText(words.front(), body_, {}, {},
                body_.widthOf(qt(words.front())) < (introduces ? 3 : 1) * pages_.width);
        return pages_.skip(kGap);
      case Piece::kList: return setList(words, body_);
      case Piece::kNotes: return setList(words, small_);
      case Piece::kTable: return setTable(pages_, piece.table);
      case Piece::kChart:
      case Piece::kMap: return setFigures({&piece, 1});
    }
  }

  const Monitor& monitor_;
  Typesetter pages_{kPaperWidth - 2 * kMargin, kPaperHeight - 2 * kMargin - kFooter};
  TextStyle body_{95};
  TextStyle small_{80};
  TextStyle faint_{80, false, "#525c66"};
  std::string title_;
  /// The strip of each heading that the contents list.
  std::vector<std::size_t> headings_;
};

}  // namespace

std::string pdfOf(const ReportPieces& pieces, const Monitor& monitor) {
  if (!QRawFont::fromFont(paperFont()).isValid()) {
    throw Error(
        i18n("A PDF needs a font, and this computer has none. Install one, such as Noto Sans, or "
             "write the report to a file that ends in .html."));
  }
  const PaperReport report(pieces, monitor);
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer(&buffer);
  writer.setPageLayout({QPageSize(QPageSize::A4), QPageLayout::Portrait, {}});
  writer.setResolution(kDotsPerInch);
  writer.setTitle(qt(pieces.front().words.front()));
  writer.setCreator("OreStat");
  report.print(writer);
  return buffer.data().toStdString();
}

}  // namespace orestat
