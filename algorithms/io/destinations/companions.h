#pragma once

#include <filesystem>
#include <vector>

namespace orestat {

/// The files beside `file` that belong to it, such as its .prj, whether or not they exist. Left
/// from an earlier dataset, they would misdescribe a new one.
std::vector<std::filesystem::path> companionsOf(const std::filesystem::path& file);

/// Another dataset that `companion` belongs to, as a.prj may to both a.shp and a.asc; else empty.
std::filesystem::path otherOwnerOf(const std::filesystem::path& companion,
                                   const std::filesystem::path& file);

/// Whether both are .prj files of one CRS, so that either serves.
bool sameProjectionFiles(const std::filesystem::path& one, const std::filesystem::path& other);

}  // namespace orestat
