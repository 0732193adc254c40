#include "geostat/search/target.h"

#include "geostat/geometry/shapes.h"

namespace orestat {

Support Support::ofCell(double width, double height, int n) {
  Support support{{}, std::min(width, height)};
  for (int row = 0; row < n; ++row) {
    for (int column = 0; column < n; ++column) {
      support.offsets.push_back(
          {((column + 0.5) / n - 0.5) * width, ((row + 0.5) / n - 0.5) * height});
    }
  }
  return support;
}

Support Support::ofPolygon(const Polygon& polygon, Point centre, int n) {
  const Box box = polygon.bounds();
  Support support{{{0, 0}}, std::min(box.width(), box.height())};
  if (n == 1) return support;
  const PolygonLocator locator(polygon);
  constexpr int kFinest = 512;
  const auto enough = static_cast<std::size_t>(std::max(2, n * n / 4));
  support.offsets.clear();
  for (int across = n; support.offsets.size() < enough && across <= kFinest; across *= 2) {
    support.offsets.clear();
    for (const Point offset : ofCell(box.width(), box.height(), across).offsets) {
      if (locator.contains(box.centre() + offset)) {
        support.offsets.push_back((box.centre() - centre) + offset);
      }
    }
  }
  if (support.offsets.size() < 2) {  // a hairline: still a block, so the nugget averages out
    support.offsets.assign(2, interiorPoint(polygon) - centre);
  }
  return support;
}

const Support& Support::ofPoint() {
  static const Support point;
  return point;
}

std::vector<Point> Target::points() const {
  std::vector<Point> all = support->offsets;
  for (Point& point : all) point = at + point;
  return all;
}

}  // namespace orestat
