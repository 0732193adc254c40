#include "geostat/resources/deposit_kriging.h"

#include <map>
#include <utility>

#include "geostat/kriging/linear_kriging.h"

namespace orestat {

Samples thicknessesOf(Samples samples) {
  for (Sample& sample : samples) sample.value = std::exchange(sample.thickness, 1);
  return samples;
}

DomainPlan ordinaryKriging(const SharedSamples& samples, const VariogramModel& model,
                           const SearchOptions& search, bool withThickness,
                           const Monitor& monitor) {
  Silent silent(monitor);
  return {samples, search,
          std::make_shared<LinearKriging>(KrigingSolver({samples, model}, search, silent),
                                          LinearKrigingOptions{withThickness})};
}

DomainPlan krigingOf(const DepositPart& part, const DepositVariables& variables,
                     const Monitor& monitor) {
  return ordinaryKriging(shared(variables.hasGrade ? part.samples : thicknessesOf(part.samples)),
                         part.krigingModel, part.search, variables.hasGrade && !variables.thickness,
                         monitor);
}

std::shared_ptr<Inspection> inspectionOf(const DepositModel& model, const Monitor& monitor) {
  auto inspection = std::make_shared<Inspection>();
  inspection->estimateBand = "kriged";
  inspection->byLargestShare = true;
  for (const DepositGroup& group : model.groups) {
    inspection->groups.push_back({group.name,
                                  Plan::forDomains(std::max<std::size_t>(model.domains.size(), 1)),
                                  group.discretisation});
  }
  std::vector<Domains::Area> areas;
  for (const std::string& name : model.domains) areas.push_back({name, {}});
  std::map<Point, std::string> holes;
  for (const DepositPart& part : model.parts) {
    inspection->groups[part.group].plan.domains[part.domain] =
        krigingOf(part, model.variables, monitor);
    if (!areas.empty()) areas[part.domain].polygon = part.area;
    for (std::size_t i = 0; i < part.holes.size(); ++i) holes[part.samples[i].at] = part.holes[i];
  }
  inspection->domains = Domains(std::move(areas));
  if (holes.empty()) return inspection;
  inspection->holeOf = [holes = std::move(holes)](const Sample& sample) {
    const auto found = holes.find(sample.at);
    return found == holes.end() ? "" : found->second;
  };
  return inspection;
}

}  // namespace orestat
