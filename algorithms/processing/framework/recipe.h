#pragma once

#include <QVariantMap>

#include "processing/framework/algorithm.h"
#include "processing/framework/inputs.h"

namespace orestat {

/// The algorithm and parameters that made a result, as its metadata holds them.
struct Recipe {
  static constexpr auto kKey = "recipe";

  static std::string textOf(const Algorithm& algorithm, const Inputs& inputs);
  /// With no algorithm for any other text.
  static Recipe parse(const std::string& text);

  std::string algorithm;
  QVariantMap parameters;
};

}  // namespace orestat
