#include "geostat/surface/body_view.h"

#include <array>
#include <cmath>
#include <utility>

namespace orestat {

BodyView::BodyView(Surface surface, const Box& ground)
    : surface_(std::move(surface)), ground_(ground) {
  const Section& section = surface_.section();
  const Point step = 0.25 * (ground.high - ground.low);
  const std::array places{ground.centre() - step, ground.centre(), ground.centre() + step};
  if (!section.isBent()) {
    // Fitted to a bed, the plane is flat too, whatever the bed does here and there.
    kind_ = liesFlat(Surface(SurfaceRecord{section}), places) ? kPlan : kLongSection;
  } else if (section.plane().dip < 1) {
    kind_ = kLongSection;
  } else {
    kind_ = liesFlat(surface_, places) ? kPlan : kUnrolled;
  }
}

Point BodyView::operator()(Point place) const {
  return (*this)(Point3{place.x, place.y, surface_.offsetAt(place)});
}

Point BodyView::operator()(Point3 onSection) const {
  if (kind_ == kUnrolled) return {onSection.x, onSection.y};
  const Point3 world = surface_.section().toWorld(onSection);
  return kind_ == kPlan ? Point{world.x, world.y} : Point{onSection.x, world.z};
}

Polygon BodyView::operator()(const Polygon& polygon, double step) const {
  Polygon drawn;
  for (const Ring& ring : polygon.rings) {
    Ring corners;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point edge = ring[(i + 1) % ring.size()] - ring[i];
      const auto pieces =
          static_cast<std::size_t>(std::clamp(std::ceil(length(edge) / step - 1e-6), 1.0, 1000.0));
      for (std::size_t k = 0; k < pieces; ++k)
        corners.push_back((*this)(ring[i] + share(k, pieces) * edge));
    }
    drawn.addRing(std::move(corners), signedArea(ring) < 0);
  }
  return drawn;
}

Point BodyView::placeOf(double x) const {
  const Point3 world = surface_.section().toWorld({x, ground_.centre().y, 0});
  return {world.x, world.y};
}

double BodyView::groundAt(const GroundLevel& level, double x) const {
  constexpr int kSteps = 60;
  const auto depthAt = [&](double y) {
    const Point3 middle = surface_.spanAt({x, y}).middle;
    return level({middle.x, middle.y}) - middle.z;
  };
  // From the bottom up, to where the body first comes out. Further up it may run into a hillside.
  const double step = ground_.height() / kSteps;
  double shallowest = ground_.high.y;
  for (int i = 0; i < kSteps; ++i) {
    double y = ground_.low.y + i * step;
    if (depthAt(y) < depthAt(shallowest)) shallowest = y;
    if (!(depthAt(y) >= 0 && depthAt(y + step) < 0)) continue;
    for (int halving = 1; halving <= 10; ++halving) {
      if (const double next = y + std::ldexp(step, -halving); depthAt(next) >= 0) y = next;
    }
    return surface_.spanAt({x, y}).middle.z;
  }
  return surface_.spanAt({x, shallowest}).middle.z + depthAt(shallowest);
}

std::vector<std::vector<Point>> BodyView::profileOf(const GroundLevel& level, double left,
                                                    double right) const {
  constexpr std::size_t kPieces = 200;
  std::vector<std::vector<Point>> lines(1);
  for (std::size_t i = 0; i <= kPieces; ++i) {
    const double x = std::lerp(left, right, share(i, kPieces));
    if (const double z = groundAt(level, x); !std::isnan(z)) {
      lines.back().push_back({x, z});
    } else if (!lines.back().empty()) {
      lines.emplace_back();
    }
  }
  std::erase_if(lines, [](const std::vector<Point>& line) { return line.size() < 2; });
  return lines;
}

std::vector<Point> smoothed(std::vector<Point> profile) {
  constexpr int kPasses = 30;
  for (int pass = 0; pass < kPasses; ++pass) {
    const std::vector<Point> last = profile;
    for (std::size_t i = 1; i + 1 < last.size(); ++i)
      profile[i].y = (last[i - 1].y + 2 * last[i].y + last[i + 1].y) / 4;
  }
  return profile;
}

}  // namespace orestat
