#pragma once

#include "io/tables/table.h"

// A lab assays a rich sample again by another method, and reports that in another column.
namespace orestat {

/// Whether two headers are assays of one element, as Cu_ppm and "Cu % Cu-OG62" are. Soluble copper
/// and a copper equivalent are other things than copper.
bool assayOneElement(const std::string& a, const std::string& b);

/// Puts each re-assay in the place of a value that is above its method's range, where both units
/// are known or plainly the same.
void useReassays(Table& table, Monitor& monitor);

/// Warns if a column that is not among `used` assays the same element as `column`, and has values
/// where that one is blank or at its limit.
void warnOfOtherAssays(const Table& table, std::size_t column, std::span<const std::size_t> used,
                       Monitor& monitor);

}  // namespace orestat
