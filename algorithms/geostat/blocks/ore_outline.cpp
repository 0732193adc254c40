#include "geostat/blocks/ore_outline.h"

#include "geostat/geometry/shapes.h"

namespace orestat {

void OreOutline::add(const Box& rectangle) {
  if (run_.low.y == rectangle.low.y && run_.high.y == rectangle.high.y &&
      run_.high.x == rectangle.low.x) {
    run_.high = rectangle.high;
    return;
  }
  if (!run_.empty()) pieces_.push_back(Polygon::of(run_));
  run_ = rectangle;
}

void OreOutline::add(const Polygon& polygon) {
  if (polygon.isRectangle()) {
    add(polygon.bounds());
  } else {
    pieces_.push_back(polygon);
  }
}

Polygon OreOutline::finish(const Monitor& monitor) {
  add(Box());
  // In rounds of small unions, between which a cancel is heard.
  for (std::size_t group = 500; pieces_.size() > 1; group = 4) {
    std::vector<Polygon> joined;
    for (std::size_t first = 0; first < pieces_.size(); first += group) {
      monitor.stopIfCancelled();
      const auto part = std::span(pieces_).subspan(first, std::min(group, pieces_.size() - first));
      joined.push_back(unite({part.begin(), part.end()}));
    }
    pieces_ = std::move(joined);
  }
  return pieces_.empty() ? Polygon() : pieces_.front();
}

}  // namespace orestat
