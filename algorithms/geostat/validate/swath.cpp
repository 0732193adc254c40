#include "geostat/validate/swath.h"

namespace orestat {

Swath::Swath(const Samples& declustered, double width) : width_(width) {
  for (const Sample& sample : declustered) {
    for (Slice* slice : slicesAt(sample.at)) {
      slice->declustered.add(sample.value, sample.weight * sample.thickness);
      slice->plain.add(sample.value, sample.thickness);
    }
  }
}

double Swath::suitedWidth(const Samples& samples) {
  const double width = std::max(1.5 * typicalSpacing(samples), boundsOf(samples).diagonal() / 20);
  return width > 0 ? roundStep(width) : 1;
}

void Swath::addBlock(Point centre, double grade, double amount) {
  for (Slice* slice : slicesAt(centre)) slice->blocks.add(grade, amount);
}

std::array<Swath::Slice*, 3> Swath::slicesAt(Point point) {
  const auto middle = [&](double coordinate) {
    return (std::floor(coordinate / width_) + 0.5) * width_;
  };
  return {&slices_[0][middle(point.x)], &slices_[1][middle(point.y)], &overall_};
}

}  // namespace orestat
