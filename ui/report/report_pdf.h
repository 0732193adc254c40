#pragma once

#include <string>

#include "geostat/base/monitor.h"
#include "ui/report/report.h"

namespace orestat {

/// The bytes of a PDF on A4, with numbered pages. It needs no screen, and any thread may ask for
/// it. Throws an Error if the computer has no font.
std::string pdfOf(const ReportPieces& pieces, const Monitor& monitor);

}  // namespace orestat
