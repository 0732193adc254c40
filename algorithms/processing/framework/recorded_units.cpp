#include "processing/framework/recorded_units.h"

namespace orestat {
namespace {

Metadata metadataWithoutCrs(const Inputs::Entry& entry) {
  if (const auto* layer = std::get_if<Layer>(&entry.value))
    return layer->placement().crs.known() ? Metadata() : layer->metadata();
  const auto* rasters = std::get_if<std::vector<RasterSource>>(&entry.value);
  if (rasters == nullptr || rasters->empty() || rasters->front().crs.known()) return {};
  return rasters->front().open().metadata();
}

}  // namespace

std::optional<double> recordedUnit(const Inputs& inputs, const char* key) {
  std::optional<double> unit;
  std::string source;
  for (const auto& [name, entry] : inputs.entries) {
    const std::optional<double> own = parseNumber(metadataWithoutCrs(entry)[key]);
    if (!own || !(*own > 0)) continue;
    if (!unit) {
      unit = own;
      source = name;
    } else if (std::string_view(key) == kRecordedLengthUnit && std::abs(*own / *unit - 1) > 1e-4) {
      throw Error(
          i18n("The coordinates of %1 are in units of %2 m, but those of %3 in units of %4 m. "
               "Make both from the same samples.",
               source, *unit, name, *own));
    }
  }
  return unit;
}

}  // namespace orestat
