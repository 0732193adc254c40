#pragma once

#include <optional>
#include <string>

#include "geostat/counting/selection.h"
#include "io/metadata.h"

namespace orestat {

/// How a layer of shapes was drawn. It travels in the layer's metadata, so that a statement inside
/// the shapes counts what they were chosen for, and can say by what it is constrained.
struct ShapeRecord {
  /// As describeRules words them.
  std::string rules;
  std::optional<double> cutoff{};
  std::optional<Expression> value{};
  double miningWidth = 0;

  /// Nothing for a layer that Mineable shapes did not make.
  static std::optional<ShapeRecord> of(const Metadata& metadata);
  [[nodiscard]] Metadata metadata() const;
};

}  // namespace orestat
