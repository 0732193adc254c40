// What the samples of a study are called, for the report and the block inspector.

#include <set>

#include "geostat/estimate/inspection.h"
#include "io/tables/column_roles.h"
#include "processing/framework/desktop_mode.h"
#include "processing/inputs/study.h"

namespace orestat {

std::function<std::string(const Sample&)> Study::holeNames() const {
  if (!holes.empty())
    return [ids = holes](const Sample& sample) {
      return sample.hole == kNone ? "" : ids[sample.hole];
    };
  const Layer& layer = run_.layer(kInput);
  const std::vector<std::string> columns = layer.columnNames();
  const auto found = std::ranges::find_if(
      columns, [](const std::string& name) { return hasRole(name, Role::kHole); });
  if (found == columns.end()) return {};
  std::map<Point, std::set<std::string>> names;
  Silent silent(run_);
  layer.forEach(frame.forInput(), silent, [&](const Feature& feature) {
    for (const Vertex& vertex : feature.vertices())
      names[vertex.at].insert(textOf(feature.cell(found - columns.begin())));
  });
  return [names = std::move(names)](const Sample& sample) {
    const auto own = names.find(sample.at);
    return own == names.end() ? "" : join({own->second.begin(), own->second.end()}, ", ");
  };
}

std::shared_ptr<Inspection> Study::inspection() const {
  auto made = std::make_shared<Inspection>();
  made->domains = domains;
  // The names may take another reading of the layer, and only the desktop can show them.
  if (inDesktopMode()) made->holeOf = holeNames();
  return made;
}

}  // namespace orestat
