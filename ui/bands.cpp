#include "ui/bands.h"

#include <algorithm>
#include <map>

#include "geostat/base/text.h"

namespace orestat {
namespace {

/// Undoes bandName.
std::optional<double> numberAfter(std::string_view prefix, const std::string& band) {
  if (!band.starts_with(prefix)) return std::nullopt;
  std::string digits = band.substr(prefix.size());
  std::ranges::replace(digits, '_', '.');
  std::ranges::replace(digits, 'm', '-');
  return parseNumber(digits);
}

bool isAmong(const std::string& word, std::string_view words) {
  return std::ranges::count(split(words, ' '), word) > 0;
}

}  // namespace

std::optional<double> cutoffOfBand(const std::string& band) { return numberAfter("prob_", band); }
std::optional<double> percentOfBand(const std::string& band) { return numberAfter("q", band); }

std::string bandLabel(const std::string& band, bool followsRock) {
  if (band == "rock") return i18n("Rock");
  if (followsRock && band.starts_with("prob_"))
    return i18n("Chance of %1", band.substr(band.starts_with("prob_rock_") ? 10 : 5));
  if (const auto cutoff = cutoffOfBand(band)) return i18n("Chance above %1", *cutoff);
  if (const auto percent = percentOfBand(band)) return i18n("%1% quantile", *percent);
  if (const auto number = numberAfter("real_", band)) return i18n("Realisation %1", *number);
  const std::map<std::string, std::string> labels{{"estimate", i18n("Estimate")},
                                                  {"variance", i18n("Variance")},
                                                  {"simulated_mean", i18n("Simulated mean")},
                                                  {"kriged", i18n("Kriged")},
                                                  {"median", i18n("Median")},
                                                  {"fraction", i18n("Share counted")},
                                                  {"thickness", i18n("Thickness")},
                                                  {"accumulation", i18n("Grade x thickness")},
                                                  {"density", i18n("Density")},
                                                  {"tonnes", i18n("Tonnes")},
                                                  {"distance", i18n("Distance to a hole")},
                                                  {"equivalent", i18n("Equivalent grade")},
                                                  {"class", i18n("Class")}};
  return labels.contains(band) ? labels.at(band) : band;
}

bool isGradeBand(const std::string& band) {
  return isAmong(band, "estimate simulated_mean kriged median") || percentOfBand(band) ||
         band.starts_with("real_");
}

bool placesBlock(const std::string& column) {
  return isAmong(column, "fid xc yc xinc yinc") || column.starts_with("parent_");
}

}  // namespace orestat
