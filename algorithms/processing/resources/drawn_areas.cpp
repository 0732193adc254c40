#include "processing/resources/drawn_areas.h"

#include <algorithm>
#include <optional>

#include "geostat/base/names.h"

namespace orestat {
namespace {

/// A misspelt name would silently leave its ground alone, so it is refused.
std::string groupNamed(const std::string& text, const GroupNames& groups, const Layer& layer) {
  if (text.empty()) return text;
  if (const std::size_t index = indexOfGroup(text, groups); index < groups.names.size())
    return groups.names[index];
  constexpr std::ptrdiff_t kMostListed = 20;
  const auto end = groups.names.begin() + std::min(kMostListed, std::ssize(groups.names));
  throw Error(
      i18n("A polygon of '%1' names the group '%2', which the blocks do not have. Correct it, or "
           "filter it out. They have: %3.",
           layer.name(), text, join({groups.names.begin(), end}, ", ")));
}

}  // namespace

std::optional<std::size_t> groupColumn(const Layer& layer, const GroupNames& groups) {
  if (groups.names.empty()) return std::nullopt;
  const std::optional<std::size_t> own =
      groups.field.empty() ? std::nullopt : layer.findColumn(groups.field);
  return own ? own : layer.findColumn("group");
}

std::size_t indexOfGroup(const std::string& text, const GroupNames& groups) {
  auto found = std::ranges::find(groups.names, text);
  if (found != groups.names.end()) return found - groups.names.begin();
  found = std::ranges::find_if(groups.names, [&](const std::string& name) {
    return sameName(name, text) || (parseNumber(name) && parseNumber(name) == parseNumber(text));
  });
  return found - groups.names.begin();
}

DrawnAreas readAreas(Run& run, const Parameter& parameter, const Frame& frame,
                     const GroupNames& groups,
                     const std::function<bool(const Feature&, DrawnArea&)>& complete) {
  if (!run.has(parameter)) return {};
  const Layer& layer = run.layer(parameter);
  if (layer.kind() != GeometryKind::kPolygon) {
    throw Error(
        i18n("'%1' is not a polygon layer. Give %2 as polygons.", layer.name(), parameter.name));
  }
  const std::optional<std::size_t> column = groupColumn(layer, groups);
  DrawnAreas areas;
  bool repaired = false;
  Silent silent(run);
  layer.forEach(frame.forOther(layer.placement(), run), silent, [&](const Feature& feature) {
    DrawnArea area{feature.polygon(&repaired)};
    if (area.polygon.empty() || (complete && !complete(feature, area))) return;
    if (column) area.group = groupNamed(textOf(feature.cell(*column)), groups, layer);
    areas.push_back(std::move(area));
  });
  if (repaired)
    run.caution({i18n("'%1' has invalid polygons, which were repaired.", layer.name()), {}, 0});
  return areas;
}

DrawnAreas readBoundary(Run& run, const Frame& frame, const GroupNames& groups) {
  DrawnAreas areas = readAreas(run, kBoundary, frame, groups);
  if (run.has(kBoundary) && areas.empty()) {
    throw Error(i18n("'%1' holds no polygon with an area. Check its filter or selection.",
                     run.layer(kBoundary).name()));
  }
  return areas;
}

}  // namespace orestat
