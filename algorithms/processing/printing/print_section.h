#pragma once

#include "processing/framework/run.h"
#include "ui/printing/printed_sheet.h"

namespace orestat {

/// Counts and draws the deposit model of a run that has the parameters of `printsection`. It writes
/// nothing, so any thread may call it.
PrintedSheet drawSheet(Run& run);

}  // namespace orestat
