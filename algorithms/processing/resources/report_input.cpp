#include "processing/resources/report_input.h"

#include <algorithm>
#include <map>

#include "geostat/base/lists.h"
#include "io/tables/column_units.h"
#include "processing/catalogue.h"
#include "processing/framework/desktop_mode.h"
#include "processing/inputs/sample_history.h"
#include "processing/resources/resource_elements.h"

namespace orestat {
namespace {

constexpr auto kCaveatStem = "estimate_warning";

/// The ounce is the troy ounce.
const std::map<std::string, double>& gramsInUnits() {
  static const std::map<std::string, double> kGrams{
      {"t", 1e6}, {"kg", 1e3}, {"g", 1}, {"oz", 31.1034768}, {"lb", 453.59237}};
  return kGrams;
}

bool isPrecious(const Element& element) {
  return element.gradeUnit != "%" &&
         hasWordOf(element.name,
                   "au ag pt pd rh ru ir os gold silver platinum palladium rhodium aueq ageq pge "
                   "pgm 3e 4e 6e");
}

std::vector<std::string> sentencesOf(const std::string& text) {
  std::vector<std::string> sentences;
  for (std::size_t start = 0; start < text.size();) {
    std::size_t end = text.size();
    for (const std::string_view stop : {". ", "。"}) {
      if (const std::size_t at = text.find(stop, start); at != std::string::npos)
        end = std::min(end, at + stop.size());
    }
    sentences.push_back(text.substr(start, end - start));
    start = end;
  }
  return sentences;
}

/// A warning says what was found, and then which parameter would cure it. A client needs the first.
std::string withoutParameters(const std::string& warning, const Parameters& all) {
  std::string words;
  for (const std::string& sentence : sentencesOf(warning)) {
    const std::string labelled = withLabels(sentence, all);
    if (labelled == sentence || words.empty()) words += labelled;
  }
  return std::string(trimmed(words));
}

}  // namespace

void chooseMetalUnits(const Inputs& inputs, std::vector<Element>& elements) {
  const std::map<std::size_t, std::string> given = valuesByElement(inputs, kMetalUnits, elements);
  for (std::size_t k = 0; k < elements.size(); ++k) {
    Element& element = elements[k];
    if (!element.isGrade() && given.contains(k))
      throw Error(
          i18n("%1 is no grade and holds no metal. Leave it out of METAL_UNITS.", element.name));
    if (!gramsInUnits().contains(element.metalUnit)) continue;
    const std::string unit = given.contains(k)           ? lowerCase(given.at(k))
                             : k == 0                    ? element.metalUnit
                             : !isPrecious(element)      ? "t"
                             : element.metalUnit == "kg" ? "kg"
                                                         : "oz";
    if (!gramsInUnits().contains(unit)) {
      throw Error(i18n("In METAL_UNITS, the unit of %1 is '%2'. Give t, kg, g, oz or lb.",
                       element.name, given.at(k)));
    }
    element.metalFactor *= gramsInUnits().at(element.metalUnit) / gramsInUnits().at(unit);
    element.metalUnit = unit;
  }
}

void recordCaveats(Run& run) {
  for (const auto& [key, value] : recordOf(run.caveats(), kCaveatStem))
    run.describeOpenOutputs(key, value);
}

std::vector<Caveat> recordedCaveats(const Metadata& metadata,
                                    const std::vector<std::string>& warnings) {
  std::vector<Caveat> caveats = caveatsIn(metadata, kCaveatStem);
  for (const std::string& warning : warnings) {
    if (std::ranges::count(caveats, warning, &Caveat::warning) == 0) caveats.push_back({warning});
  }
  return caveats;
}

ResourceOrigin completed(ResourceOrigin origin, const Run& run) {
  origin.title = run.text(kTitle);
  origin.author = run.text(kAuthor);
  origin.effectiveDate = run.text(kDate);
  append(origin.caveats, run.caveats());
  Parameters all;
  for (const Algorithm& algorithm : catalogue()) append(all, algorithm.parameters);
  const auto reword = [&](std::vector<Caveat>& caveats) {
    for (Caveat& caveat : caveats) {
      if (caveat.words.empty()) caveat.words = withoutParameters(caveat.warning, all);
    }
  };
  reword(origin.caveats);
  for (EarlierStep& step : origin.steps) reword(step.warnings);
  return origin;
}

}  // namespace orestat
