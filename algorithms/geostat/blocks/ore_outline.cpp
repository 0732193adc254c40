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
  return uniteMany(std::move(pieces_), monitor);
}

}  // namespace orestat
