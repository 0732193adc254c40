#pragma once

#include <QString>

#include "geostat/base/text.h"

namespace orestat {

inline QString qt(const std::string& text) { return QString::fromStdString(text); }

}  // namespace orestat
