#pragma once

#include <string>
#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/base/numbers.h"

namespace orestat {

/// The faults of one kind in the drillholes' tables.
struct ProblemTally {
  /// As Problem has it.
  std::string kind;
  std::size_t count = 0;
  /// The first few holes by name, and how many more there are.
  std::string holes{};
  /// What was done about the first.
  std::string example{};
};

/// An algorithm that made or changed the samples.
struct EarlierStep {
  std::string title;
  /// Full sentences.
  std::vector<std::string> rules{};
  /// The share of the first grade's metal that the step dropped; kNoValue where none is at stake.
  double metalDropped = kNoValue;
  std::vector<Caveat> warnings{};
  std::vector<ProblemTally> problems{};
};

}  // namespace orestat
