#pragma once

#include "geostat/kriging/equations.h"

namespace orestat {

/// What a variogram describes.
enum class Variable { kGrade, kLogarithm, kNormalScore, kIndicator, kResidual };

struct VariableOptions {
  Variable variable = Variable::kGrade;
  double shift = 0;
  /// Empty: the declustered median.
  std::optional<double> threshold{};
  /// Otherwise the samples are declustered first, where that matters.
  bool hasWeights = false;
  /// What residuals are taken from.
  Trend trend = Trend::kLinear;
};

/// For the options of the DRIFT parameter.
inline Trend trendOfDrift(int option) {
  return option == 0 ? Trend::kLinear : option == 1 ? Trend::kQuadratic : Trend::kConstant;
}

/// Takes tidy samples of one variable.
Samples transformed(Samples samples, const VariableOptions& options, Monitor& monitor);

}  // namespace orestat
