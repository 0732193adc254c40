#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "geostat/inference/variable_draws.h"
#include "geostat/search/search_options.h"

namespace orestat {

/// One variable of a domain, ready to simulate.
struct SimulatedVariable {
  /// Its samples, as rising indices into the domain's places. Empty if it is the same everywhere.
  std::vector<std::uint32_t> sites{};
  /// One for each site; no value where it was not assayed.
  std::vector<double> values{};
  /// The value everywhere, if there are no sites.
  double constant = kNoValue;
  VariableDraws draws{};
  /// The earlier variables that its scores follow. Each has a score at every one of its sites.
  std::vector<std::size_t> regressors{};
  /// The variables by whose product it is weighted within a block, as a grade is by thickness and
  /// density. Each has fewer weights of its own.
  std::vector<std::size_t> weights{};
  /// Variables with one stream get the same random numbers, so that they can be compared closely.
  std::uint64_t stream = 0;
  SearchOptions search{};
};

/// Makes a block's values from those at its points, where each variable's own average will not do.
class PointMixer {
 public:
  virtual ~PointMixer() = default;
  [[nodiscard]] virtual std::size_t outputs() const = 0;
  /// `values` has every variable at the first of the `points`, then at the next. Any number of
  /// threads may call it.
  virtual void mix(std::span<const Floats> values, std::size_t points, Floats* out) const = 0;
};

/// All that is simulated in one domain. Without variables the domain stays empty.
struct DomainModel {
  /// Of the samples, distinct and in order.
  std::vector<Point> places{};
  std::vector<SimulatedVariable> variables{};
  /// May be null. With one, every target must be a block.
  std::shared_ptr<const PointMixer> mixer{};

  /// How many values each target gets.
  [[nodiscard]] std::size_t outputs() const { return mixer ? mixer->outputs() : variables.size(); }
  /// That of the samples, which all the variables share; null without lines.
  [[nodiscard]] const Fabric* fabric() const;
  /// For a batch, each of a variable's regressors at each of its sites.
  [[nodiscard]] std::vector<std::vector<Floats>> regressorsOf(const SimulatedVariable& variable,
                                                              std::size_t batch) const;
};

/// How many of the nearest samples condition a node of a resource.
inline constexpr std::size_t kConditioningSamples = 32;

/// A stream of random numbers for a variable of the domain with this name. It depends on no other
/// domain, so adding one changes nothing in the rest.
std::uint64_t streamOf(const std::string& name, std::size_t variable);

}  // namespace orestat
