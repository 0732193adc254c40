#include "ui/printing/printed_sheet.h"

#include <cmath>

namespace orestat {

double PrintedSheet::enlargement() const { return std::pow(2, static_cast<int>(paper) / 2.0); }

void PrintedSheet::frame(const Box& drawn) {
  constexpr double kMargin = 1.06;
  // What the frame would hold at a scale of 1:1.
  const Point side = (enlargement() / 1000 / metresPerUnit) * (kFrame.high - kFrame.low);
  const double least = kMargin * std::max(drawn.width() / side.x, drawn.height() / side.y);
  const double decade = std::pow(10, std::floor(std::log10(least)));
  for (const double leading : {1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.5, 10.0}) {
    const Point half = (leading * decade / 2) * side;
    extent = {drawn.centre() - half, drawn.centre() + half};
    if (leading * decade >= least) return;
  }
}

}  // namespace orestat
