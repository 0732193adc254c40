#pragma once

#include <string>

#include "geostat/counting/statement.h"

namespace orestat {

/// Such as "7.1 % Zn, 33 g/t Ag".
std::string describeGrades(const Resource& resource, const Contents& contents);

}  // namespace orestat
