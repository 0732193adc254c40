#include "ui/colours.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "geostat/classes/classes.h"

namespace orestat {

Colour colourOn(Ramp ramp, double position) {
  // Stops on viridis and magma (Smith and van der Walt), and on ColorBrewer's Blues and RdBu.
  static constexpr std::array<std::array<Colour, 9>, 4> kStops{{
      {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725},
      {0x000004, 0x1d1147, 0x51127c, 0x832681, 0xb73779, 0xe75263, 0xfc8961, 0xfec488, 0xfcfdbf},
      {0xf7fbff, 0xdeebf7, 0xc6dbef, 0x9ecae1, 0x6baed6, 0x4292c6, 0x2171b5, 0x08519c, 0x08306b},
      {0xb2182b, 0xd6604d, 0xf4a582, 0xfddbc7, 0xf0f0f0, 0xd1e5f0, 0x92c5de, 0x4393c3, 0x2166ac},
  }};
  const auto& stops = kStops[static_cast<std::size_t>(ramp)];
  const double steps = std::isnan(position) ? 4 : std::clamp(position, 0.0, 1.0) * 8;
  const std::size_t below = std::min<std::size_t>(static_cast<std::size_t>(steps), 7);
  Colour mixed = 0;
  for (const unsigned shift : {0U, 8U, 16U}) {
    const double channel =
        std::lerp(stops[below] >> shift & 0xffU, stops[below + 1] >> shift & 0xffU,
                  steps - static_cast<double>(below));
    mixed |= static_cast<Colour>(std::lround(channel)) << shift;
  }
  return mixed;
}

Ramp rampFor(const std::string& band) {
  if (band.starts_with("prob_") || band == "fraction") return Ramp::kProbability;
  if (band.ends_with("_change")) return Ramp::kChange;
  const bool spread = band == "variance" || band == "gamma" || band.ends_with("_sd");
  return spread ? Ramp::kVariance : Ramp::kGrade;
}

Colour seriesColour(std::size_t index) {
  static constexpr std::array<Colour, 7> kPalette{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                                  0xe69f00, 0x56b4e9, 0x000000};
  return kPalette[index % kPalette.size()];
}

std::size_t seriesOfClass(int resourceClass) {
  return resourceClass == kMeasured ? 0 : resourceClass == kIndicated ? 2 : 4;
}

Colour classColour(int resourceClass) {
  return resourceClass == kUnclassified ? 0xbebebe : seriesColour(seriesOfClass(resourceClass));
}

std::string hexOf(Colour colour) {
  std::string text = "#";
  for (int shift = 20; shift >= 0; shift -= 4) text += "0123456789abcdef"[colour >> shift & 0xfU];
  return text;
}

}  // namespace orestat
