#include "geostat/simulation/domain_model.h"

namespace orestat {

const Fabric* DomainModel::fabric() const {
  for (const SimulatedVariable& variable : variables) {
    if (variable.draws.fabric) return variable.draws.fabric.get();
  }
  return nullptr;
}

std::vector<std::vector<Floats>> DomainModel::regressorsOf(const SimulatedVariable& variable,
                                                           std::size_t batch) const {
  std::vector<std::vector<Floats>> columns;
  for (const std::size_t index : variable.regressors) {
    const SimulatedVariable& earlier = variables[index];
    std::vector<Floats>& column = columns.emplace_back();
    std::size_t place = 0;
    for (const std::uint32_t site : variable.sites) {
      while (earlier.sites[place] != site) ++place;
      column.push_back(earlier.draws[batch].scores[place]);
    }
  }
  return columns;
}

// Fowler, Noll and Vo's hash. The standard library's differs from one library to the next.
std::uint64_t streamOf(const std::string& name, std::size_t variable) {
  std::uint32_t hash = 2166136261U;
  for (const char letter : name) hash = (hash ^ static_cast<unsigned char>(letter)) * 16777619U;
  return std::uint64_t{hash} << 16U | variable;
}

}  // namespace orestat
