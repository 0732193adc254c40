#include "geostat/search/search_options.h"

#include "geostat/base/error.h"

namespace orestat {

void SearchOptions::validate() const {
  if (maxSamples > 0 && minSamples > maxSamples) {
    throw Error(
        i18n("MIN_SAMPLES (%1) is above MAX_SAMPLES (%2). Lower the one or raise the other.",
             minSamples, maxSamples));
  }
  if (!(radius > 0)) {
    throw Error(i18n(
        "SEARCH_RADIUS is %1. Give a distance above 0, or leave it empty for no limit.", radius));
  }
  if (!(ellipse.ratio > 0 && ellipse.ratio <= 1)) {
    throw Error(
        i18n("SEARCH_RATIO is %1. It is the minor over the major radius: above 0, and at "
             "most 1.",
             ellipse.ratio));
  }
  if (passes.size() > 1 && std::isinf(radius)) {
    throw Error(i18n("SEARCH_PASSES are multiples of the radius. Set SEARCH_RADIUS too."));
  }
  if (sectors == 1 && maxPerSector > 0) {
    throw Error(i18n("MAX_PER_SECTOR needs sectors. Set SECTORS to 2 or more."));
  }
}

std::size_t SearchOptions::sectorQuota() const {
  if (sectors == 1) return 0;
  return maxPerSector > 0 ? maxPerSector : (maxSamples + sectors - 1) / sectors;
}

bool SearchOptions::takesAll(const Samples& samples) const {
  for (int variable = 0; !samples.empty() && variable <= samples.back().variable; ++variable) {
    if (maxSamples > 0 && maxSamples < ofVariable(samples, variable).size()) return false;
  }
  return std::isinf(radius) && sectorQuota() == 0 && maxPerHole == 0;
}

}  // namespace orestat
