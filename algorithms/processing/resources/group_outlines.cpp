#include "processing/resources/group_outlines.h"

#include "geostat/base/names.h"
#include "geostat/geometry/shapes.h"

namespace orestat {
namespace {

/// The boundary's polygons by the key of a name; a blank one is every group's.
using Outlines = std::map<std::string, std::vector<Polygon>>;

/// By the first column that names any group, of GROUP_FIELD's name and `group`.
bool giveByName(Run& run, const Study& study, std::vector<SampleGroup>& groups) {
  const Layer& layer = run.layer(kBoundary);
  for (const std::string& name : {run.text(kGroupField), std::string("group")}) {
    const std::optional<std::size_t> column = layer.findColumn(name);
    if (!column) continue;
    Outlines outlines;
    Silent silent(run);
    layer.forEach(study.frame.forOther(layer.placement(), run), silent,
                  [&](const Feature& feature) {
                    outlines[nameKey(textOf(feature.cell(*column)))].push_back(feature.polygon());
                  });
    const auto keyOf = [](const SampleGroup& group) { return nameKey(group.name.value_or("")); };
    if (std::ranges::none_of(groups,
                             [&](const auto& one) { return outlines.contains(keyOf(one)); }))
      continue;
    for (SampleGroup& group : groups) {
      group.outline = unite(outlines[keyOf(group)] + outlines[""]);
      if (!group.outline->empty()) continue;
      throw Error(
          i18n("The polygons of BOUNDARY name their groups in '%1', but none is for '%2'. Draw "
               "one, or filter that group out of the samples.",
               name, group.name.value_or("")));
    }
    run.info(i18n("Each group is reported inside the polygons that name it in '%1'.", name));
    return true;
  }
  return false;
}

std::vector<Polygon> partsOf(const Polygon& whole) {
  std::vector<Polygon> parts;
  for (const Ring& ring : whole.rings) {
    if (signedArea(ring) > 0) parts.emplace_back();
    parts.back().rings.push_back(ring);
  }
  return parts;
}

void giveByPlace(Run& run, const Study& study, std::vector<SampleGroup>& groups) {
  const std::vector<Polygon> parts = partsOf(study.domains.whole());
  if (parts.size() < 2) return;
  std::vector<std::vector<Polygon>> own(groups.size());
  std::vector<Polygon> undrilled;
  for (const Polygon& part : parts) {
    const PolygonLocator locator(part);
    bool isDrilled = false;
    for (std::size_t g = 0; g < groups.size(); ++g) {
      const auto isInside = [&](const Sample& sample) { return locator.contains(sample.at); };
      if (std::ranges::none_of(groups[g].samples.samples, isInside)) continue;
      own[g].push_back(part);
      isDrilled = true;
    }
    if (!isDrilled) undrilled.push_back(part);
  }
  bool isAnyLimited = false;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    if (own[g].empty() || own[g].size() + undrilled.size() == parts.size()) continue;
    groups[g].outline = unite(own[g] + undrilled);
    isAnyLimited = true;
  }
  if (!isAnyLimited) return;
  run.warn(
      i18n("Some parts of BOUNDARY hold only other groups' samples, so a group is not reported "
           "there. To choose for yourself, name each polygon's group in a column '%1'.",
           run.text(kGroupField)));
}

}  // namespace

void giveOutlines(Run& run, const Study& study, std::vector<SampleGroup>& groups) {
  if (!study.domains.bounded() || !run.has(kGroupField) || giveByName(run, study, groups)) return;
  // A named domain already takes only the groups that have samples in it.
  if (!study.domains.named()) giveByPlace(run, study, groups);
}

}  // namespace orestat
