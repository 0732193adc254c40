#pragma once

#include <string>

#include "ui/report/report.h"

namespace orestat {

/// One self-contained page.
std::string htmlOf(const ReportPieces& pieces);

}  // namespace orestat
