#pragma once

#include <map>
#include <string>

namespace orestat {

/// What one step knows about its output and the next step needs, such as its unit of length.
using Metadata = std::map<std::string, std::string>;

/// The GDAL metadata item, and the QGIS layer property, that holds it.
inline constexpr auto kMetadataItem = "ORESTAT_METADATA";

/// As one line of JSON, which any format that keeps text keeps whole.
std::string encodeMetadata(const Metadata& metadata);
/// Empty for anything that encodeMetadata did not write, or for null.
Metadata decodeMetadata(const char* text);

}  // namespace orestat
