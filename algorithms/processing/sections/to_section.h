#pragma once

#include "processing/sections/projection.h"

namespace orestat {

inline constexpr auto kWidth =
    Parameter{Parameter::kNumber, "WIDTH", Tr("Corridor width"),
              Tr("Keeps what lies within half of it on either side. Empty: keeps all.")}
        .positive()
        .optional();

void projectToSection(Run& run);

}  // namespace orestat
