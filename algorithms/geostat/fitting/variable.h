#pragma once

#include "geostat/samples/samples.h"

namespace orestat {

/// What a variogram describes.
enum class Variable { kGrade, kLogarithm, kNormalScore, kIndicator };

struct VariableOptions {
  Variable variable = Variable::kGrade;
  double shift = 0;
  /// Empty: the declustered median.
  std::optional<double> threshold{};
  /// Otherwise the samples are declustered first, where that matters.
  bool hasWeights = false;
};

/// Takes tidy samples of one variable.
Samples transformed(Samples samples, const VariableOptions& options, Monitor& monitor);

}  // namespace orestat
