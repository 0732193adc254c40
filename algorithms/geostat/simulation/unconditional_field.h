#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "geostat/search/sequential_path.h"
#include "geostat/variogram/batch_variogram.h"

namespace orestat {

/// A field without a nugget is screened well by its nearest sites, so it needs few.
inline constexpr std::size_t kPathNeighbours = 12;

/// Standard normal numbers for a place of the path, in one of the fields.
using FieldNormals = std::function<Floats(std::uint32_t place, std::size_t field)>;

/// Sequential simulation of `count` Gaussian fields that have no samples and no nugget, by step of
/// a path with kPathNeighbours. `isOneVariogram` says that all the lanes have the same.
std::vector<std::vector<Floats>> unconditionalFields(const SequentialPath& path,
                                                     const BatchVariogram& variogram,
                                                     bool isOneVariogram, std::size_t count,
                                                     const FieldNormals& normals,
                                                     const Monitor& monitor);

}  // namespace orestat
