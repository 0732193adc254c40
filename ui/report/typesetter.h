#pragma once

#include <QColor>
#include <QFont>
#include <QString>
#include <functional>
#include <string>
#include <vector>

class QPainter;

namespace orestat {

/// Lengths on paper are in tenths of a point, so that whole font sizes are fine enough.
inline constexpr int kDotsPerInch = 720;

/// The face of every report and layout.
QFont paperFont();

/// A size and colour of text, which is always plain.
class TextStyle {
 public:
  explicit TextStyle(int size, bool isBold = false, QColor colour = {0x1c, 0x23, 0x2b});

  [[nodiscard]] double lineHeight() const { return 1.38 * font_.pixelSize(); }
  [[nodiscard]] double widthOf(const QString& text) const;
  /// A word that is too long for a line is broken.
  [[nodiscard]] std::vector<QString> wrap(const std::string& text, double width) const;
  /// The line's top is at y = 0.
  void draw(QPainter& painter, double left, const QString& line) const;

 private:
  QFont font_;
  QColor colour_;
};

/// Stacks strips down pages. Each strip draws itself, with its top at y = 0.
class Typesetter {
 public:
  using Drawing = std::function<void(QPainter&)>;

  Typesetter(double pageWidth, double pageHeight) : width(pageWidth), height(pageHeight) {}

  /// Starts a page unless this one has the room, and says whether it did.
  bool makeRoom(double needed);
  void startPage();
  /// A strip that `leads` moves to the next page with the one that follows it, as a heading must.
  /// Returns its index.
  std::size_t add(double stripHeight, Drawing drawing, bool leads = false);
  /// Nothing at the top of a page.
  void skip(double gap) { top_ += top_ > 0 ? gap : 0; }

  [[nodiscard]] double roomLeft() const { return height - top_; }
  [[nodiscard]] std::size_t pages() const { return page_ + 1; }
  [[nodiscard]] std::size_t pageOf(std::size_t strip) const { return strips_[strip].page; }
  void draw(QPainter& painter, std::size_t page) const;

  const double width;
  const double height;

 private:
  struct Strip {
    std::size_t page;
    double top;
    Drawing drawing;
    bool leads;
  };

  std::vector<Strip> strips_;
  std::size_t page_ = 0;
  double top_ = 0;
};

}  // namespace orestat
