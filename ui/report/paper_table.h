#pragma once

#include "ui/report/report.h"
#include "ui/report/typesetter.h"

namespace orestat {

/// Its headings repeat on every page. A table that is too wide takes smaller type, and then goes on
/// below with the rest of its columns.
void setTable(Typesetter& pages, const TextTable& table);

}  // namespace orestat
