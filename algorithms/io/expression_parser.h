#pragma once

#include <string>

#include "geostat/counting/expression.h"

class QgsExpressionContext;

namespace orestat {

/// Has QGIS parse an expression, and turns its tree into our own. Variables such as @zinc_price,
/// and any other function of constants, are worked out once, in `context`. Throws an Error that
/// names `parameter` if the text cannot be parsed, or uses what cannot be worked out on blocks.
Expression parseExpression(const std::string& text, const std::string& parameter,
                           const QgsExpressionContext& context);

}  // namespace orestat
