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

std::string describeSwath(const Swath& swath) {
  const Swath::Slice& overall = swath.overall();
  if (overall.declustered.weight == 0)
    return i18n("The blocks average %1, and no sample lies among them.",
                groupedNumber(overall.blocks.value()));
  return i18n("The blocks average %1 and the declustered samples %2, a difference of %3.",
              groupedNumber(overall.blocks.value()), groupedNumber(overall.declustered.value()),
              percent(std::round(swath.bias() * 1000) / 1000));
}

}  // namespace orestat
