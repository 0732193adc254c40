#include "ui/report/typesetter.h"

#include <QFontMetricsF>
#include <QPainter>
#include <QTextLayout>
#include <algorithm>
#include <utility>

#include "qt_text.h"

namespace orestat {

QFont paperFont() {
  QFont font;
  font.setFamilies({"Noto Sans", "Segoe UI", "Helvetica Neue", "Liberation Sans", "Arial",
                    "Nimbus Sans", "DejaVu Sans", "Microsoft YaHei"});
  font.setStyleHint(QFont::SansSerif);
  font.setHintingPreference(QFont::PreferNoHinting);
  return font;
}

TextStyle::TextStyle(int size, bool isBold, QColor colour)
    : font_(paperFont()), colour_(std::move(colour)) {
  font_.setPixelSize(size);
  font_.setBold(isBold);
}

double TextStyle::widthOf(const QString& text) const {
  return QFontMetricsF(font_).horizontalAdvance(text);
}

std::vector<QString> TextStyle::wrap(const std::string& text, double width) const {
  // A grade stays on one line with its unit and its element.
  const QString words = qt(text).simplified().replace(" % ", qt("\u00a0%\u00a0"));
  if (widthOf(words) <= width) return {words};
  QTextLayout layout(words, font_);
  QTextOption option;
  option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
  layout.setTextOption(option);
  layout.beginLayout();
  std::vector<QString> lines;
  for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
    line.setLineWidth(width);
    lines.push_back(words.mid(line.textStart(), line.textLength()).trimmed());
  }
  layout.endLayout();
  return lines;
}

void TextStyle::draw(QPainter& painter, double left, const QString& line) const {
  painter.setFont(font_);
  painter.setPen(colour_);
  painter.drawText(QPointF(left, 1.03 * font_.pixelSize()), line);
}

bool Typesetter::makeRoom(double needed) {
  if (needed <= roomLeft() || top_ == 0) return false;
  std::size_t first = strips_.size();
  while (first > 0 && strips_[first - 1].leads && strips_[first - 1].page == page_) --first;
  // What would not fit a page of its own either stays where it is.
  const double carried = first < strips_.size() ? top_ - strips_[first].top : 0;
  if (carried + needed > height) first = strips_.size();
  const double shift = first < strips_.size() ? strips_[first].top : top_;
  ++page_;
  top_ -= shift;
  for (std::size_t i = first; i < strips_.size(); ++i) {
    strips_[i].page = page_;
    strips_[i].top -= shift;
  }
  return true;
}

void Typesetter::startPage() {
  if (top_ == 0) return;
  ++page_;
  top_ = 0;
}

std::size_t Typesetter::add(double stripHeight, Drawing drawing, bool leads) {
  makeRoom(stripHeight);
  strips_.push_back({page_, top_, std::move(drawing), leads});
  top_ += stripHeight;
  return strips_.size() - 1;
}

void Typesetter::draw(QPainter& painter, std::size_t page) const {
  for (const Strip& strip : strips_) {
    if (strip.page != page) continue;
    painter.save();
    painter.translate(0, strip.top);
    strip.drawing(painter);
    painter.restore();
  }
}

}  // namespace orestat
