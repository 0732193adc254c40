#include "processing/framework/provenance.h"

#include <cstdlib>

#include "system/shell.h"

namespace orestat {
namespace {

std::string shown(const Parameter& parameter, const Inputs& inputs) {
  if (parameter.kind == Parameter::kChoice)
    return split(parameter.options.str(), '|').at(inputs.count(parameter));
  const Inputs::Entry& entry = inputs.entries.at(parameter.name);
  const std::string text = join(entry.arguments, ", ");
  return entry.partial ? i18n("%1 (a selection or scratch layer: save it to repeat the run)", text)
                       : text;
}

}  // namespace

Provenance provenanceOf(const Algorithm& algorithm, const Inputs& inputs,
                        const std::map<std::string, std::string>& destinations) {
  const char* prefix = std::getenv("QGIS_PREFIX_PATH");
  Provenance made{
      compose("OreStat %1, %2 (orestat:%3)", ORESTAT_VERSION, algorithm.name.str(), algorithm.id),
      {},
      {},
      {{i18n("Parameter"), i18n("Name"), i18n("Value")}},
      compose("%1 run orestat:%2", qgisProcessCommand(prefix != nullptr ? prefix : ""),
              algorithm.id)};
  const auto addArgument = [&](const char* name, const std::string& value) {
    made.command += compose(" --%1=%2", name, quotedForShell(value));
  };
  for (const Parameter& parameter : algorithm.parameters) {
    if (destinations.contains(parameter.name))
      addArgument(parameter.name, destinations.at(parameter.name));
    if (parameter.isDestination()) continue;
    if (inputs.has(parameter)) {
      made.parameters.rows.push_back(
          {parameter.label.str(), parameter.name, shown(parameter, inputs)});
      for (const std::string& value : inputs.entries.at(parameter.name).arguments)
        addArgument(parameter.name, value);
    } else if (parameter.defaultText != nullptr) {
      addArgument(parameter.name, "");
    }
  }
  return made;
}

}  // namespace orestat
