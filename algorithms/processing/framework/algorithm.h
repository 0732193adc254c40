#pragma once

#include <vector>

#include "processing/framework/parameter.h"

namespace orestat {

class Run;

enum class Group { kEstimate, kVariography, kSamples, kBlocks, kResources, kValidate };

using Parameters = std::vector<Parameter>;

/// Joins lists of parameters, or of results.
template <typename Item>
std::vector<Item> operator+(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// All that an adapter declares. One QGIS class serves them all, so adapters need no QGIS header.
struct Algorithm {
  const char* id;
  Group group;
  Tr name;
  /// Split by commas.
  Tr tags;
  /// When to use it and what comes out. Paragraphs are split by line breaks.
  Tr help;
  Parameters parameters;
  std::vector<Result> results;
  void (*run)(Run&);
};

}  // namespace orestat
