#include "processing/printing/hole_offsets.h"

#include <cmath>
#include <string>
#include <vector>

#include "geostat/base/lists.h"
#include "processing/inputs/sample_history.h"

namespace orestat {
namespace {

constexpr auto kKey = "sample_offsets";

double inHundredths(double length) { return std::round(length * 100) / 100; }

}  // namespace

void HoleOffsets::record(Run& run, const Study& study) {
  if (!SampleHistory::of(run.layer(kInput)).section) return;
  std::vector<double> numbers;
  for (std::size_t i = 0; i < study.elevations.size(); ++i) {
    const Point at = study.samples[i].at;
    const double offset = study.elevations[i] * study.frame.lengthFactor();
    if (!std::isnan(offset))
      append(numbers, {inHundredths(at.x), inHundredths(at.y), inHundredths(offset)});
  }
  if (!numbers.empty()) run.describeOpenOutputs(kKey, joinNumbers(numbers, ","));
}

HoleOffsets::HoleOffsets(const Metadata& metadata) {
  if (!metadata.contains(kKey)) return;
  const std::vector<std::string> parts = split(metadata.at(kKey), ',');
  const auto number = [&](std::size_t i) { return parseNumber(parts[i]).value_or(0); };
  for (std::size_t i = 0; i + 2 < parts.size(); i += 3)
    offsets_[{number(i), number(i + 1)}] = number(i + 2);
}

double HoleOffsets::at(Point place) const {
  const auto found = offsets_.find({inHundredths(place.x), inHundredths(place.y)});
  return found == offsets_.end() ? kNoValue : found->second;
}

}  // namespace orestat
