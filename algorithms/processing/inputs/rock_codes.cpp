#include "processing/inputs/rock_codes.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "geostat/base/names.h"
#include "geostat/deposit/rock_names.h"
#include "geostat/rocks/rock_fields.h"
#include "processing/inputs/number_rules.h"

namespace orestat {
namespace {

/// A fixed English word, as the classes' are, since expressions and scripts hold it.
constexpr auto kOtherRocks = "other";

using Counts = std::map<std::string, std::size_t>;
/// By the key of the group's name, and the place.
using Logs = std::map<std::pair<std::string, Point>, std::vector<std::string>>;

std::string codeOf(const Cell& cell, const NumberRules& rules) {
  const std::string code(trimmed(textOf(cell)));
  // A word such as NS means "no assay" among grades, but may well be a rock.
  const bool isMissing =
      parseNumber(code) ? std::isnan(readNumber(cell, rules.forMeasurements()))
                        : code == "-" || code == "?" || code == "NULL" || lowerCase(code) == "n/a";
  return isMissing ? "" : code;
}

Logs readLogs(Run& run, const Study& study) {
  const Layer& layer = run.layer(kInput);
  std::vector<std::size_t> columns{layer.column(run.text(kRockField))};
  if (run.has(kGroupField)) columns.push_back(layer.column(run.text(kGroupField)));
  const NumberRules rules = numberRules(run);
  Logs logs;
  std::set<std::string> written;
  Silent silent(run);
  layer.readingOnly(columns).forEach(study.frame.forInput(), silent, [&](const Feature& feature) {
    const std::string code = codeOf(feature.cell(columns.front()), rules);
    if (code.empty()) return;
    written.insert(code);
    const std::string group = columns.size() > 1 ? nameKey(textOf(feature.cell(columns[1]))) : "";
    for (const Vertex& vertex : feature.vertices()) logs[{group, vertex.at}].push_back(code);
  });
  const auto spellings = oneSpellingEach(written, run.text(kRockField), run);
  for (auto& [place, codes] : logs) {
    for (std::string& code : codes) code = spellings.at(code);
  }
  return logs;
}

/// The commonest first; equals in the order of their names.
std::vector<std::pair<std::string, std::size_t>> ranked(const Counts& counts) {
  std::vector<std::pair<std::string, std::size_t>> all(counts.begin(), counts.end());
  std::ranges::stable_sort(all, std::greater<>(), [](const auto& one) { return one.second; });
  return all;
}

/// A rock that was logged but seldom assayed would silently become the rocks around it.
void warnOfUnassayed(const Logs& unused, const Counts& used, Run& run) {
  constexpr std::size_t kFewest = 3;
  Counts skipped;
  for (const auto& [place, codes] : unused) ++skipped[codes.front()];
  std::vector<std::string> names;
  for (const auto& [name, count] : skipped) {
    if (count >= kFewest && 2 * count > (used.contains(name) ? used.at(name) : 0))
      names.push_back(compose("%1 (%2)", name, count));
  }
  if (names.empty() || !run.has(kField)) return;
  run.warn(i18n(
      "Many samples of these rocks have no grade, and are skipped: %1. Their ground goes to "
      "the rocks around them. If they were not assayed because they are waste, that overstates "
      "the metal: give them a low grade.",
      join(names, ", ")));
}

/// The rocks that keep their own names, and then kOtherRocks if there are too many.
std::vector<std::string> chooseRocks(const Counts& counts, Run& run) {
  constexpr double kMostOfOthers = 0.2;
  auto all = ranked(counts);
  std::size_t total = 0;
  for (const auto& [name, count] : all) total += count;
  const bool joinsRarest = all.size() > kMostRocks;
  if (joinsRarest) {
    std::erase_if(all, [](const auto& one) { return sameName(one.first, kOtherRocks); });
    all.resize(kMostRocks - 1);
    std::erase_if(all, [](const auto& one) { return one.second < 2; });
  }
  std::vector<std::string> names;
  std::size_t others = total;
  for (const auto& [name, count] : all) {
    names.push_back(name);
    others -= count;
  }
  sortRocks(names);
  if (!joinsRarest) return names;
  if (share(others, total) > kMostOfOthers) {
    throw Error(i18n(
        "'%1' holds %2 different codes, and at most %3 rocks can be simulated. Group them in a "
        "new column, with CASE in the field calculator, or choose another ROCK_FIELD.",
        run.text(kRockField), counts.size(), kMostRocks));
  }
  run.warn(
      i18n("'%1' holds %2 different codes. The %3 rarest, with %4 samples, are joined as the rock "
           "'%5'. To choose for yourself, group them into at most %6 in a new column.",
           run.text(kRockField), counts.size(), counts.size() - names.size(), others, kOtherRocks,
           kMostRocks));
  names.emplace_back(kOtherRocks);
  return names;
}

}  // namespace

RockCodes readRocks(Run& run, const Study& study) {
  const Logs logs = readLogs(run, study);
  Logs unused = logs;
  std::vector<std::string> codes(study.samples.size());
  Counts counts;
  RockCodes rocks;
  std::size_t disputed = 0;
  for (std::size_t i = 0; i < codes.size(); ++i) {
    const Sample& sample = study.samples[i];
    const auto log =
        logs.find({study.groups.empty() ? "" : nameKey(study.groups[study.groupOf[i]]), sample.at});
    const bool isFirst = log != logs.end() && unused.erase(log->first) > 0;
    if (sample.thickness == 0) continue;
    if (log == logs.end()) ++rocks.blanks;
    if (!isFirst) continue;
    Counts here;
    for (const std::string& code : log->second) ++here[code];
    disputed += here.size() > 1 ? 1 : 0;
    ++counts[codes[i] = ranked(here).front().first];
  }
  if (counts.empty()) {
    throw Error(i18n("No sample has a rock in '%1'. Check the field, and the layer's filter.",
                     run.text(kRockField)));
  }
  rocks.names = chooseRocks(counts, run);
  for (const std::string& code : codes) {
    const auto own = std::find(rocks.names.begin(), rocks.names.end() - 1, code);
    rocks.ofSamples.push_back(code.empty() ? kNone : static_cast<int>(own - rocks.names.begin()));
  }
  std::vector<std::string> listed;
  for (int k = 0; k < std::ssize(rocks.names); ++k)
    listed.push_back(compose("%1 (%2)", rocks.names[k], std::ranges::count(rocks.ofSamples, k)));
  run.info(i18n("Rocks, with their samples: %1.", join(listed, ", ")));
  if (disputed > 0) {
    run.warn(
        i18n("At %1 places, several rows have different rocks. Each place takes its commonest. For "
             "holes that pass through several rocks, take one bench or seam at a time.",
             disputed));
  }
  warnOfUnassayed(unused, counts, run);
  return rocks;
}

void explainRockBand(const std::vector<std::string>& names, Run& run) {
  const std::string legend = legendOf(names);
  if (legend.empty()) return;
  run.info(i18n("In the band rock, %1.", legend));
  run.describeOutputs(kRocksKey, legend);
}

}  // namespace orestat
