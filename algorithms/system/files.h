#pragma once

#include <filesystem>
#include <string>
#include <system_error>

namespace orestat {

std::filesystem::path pathOf(const std::string& utf8);
std::string utf8Of(const std::filesystem::path& path);

/// Whether two absolute paths are spelt alike. On Windows and macOS letter case does not count.
bool sameSpelling(const std::filesystem::path& one, const std::filesystem::path& other);
/// Sees through links and relative paths. The files need not exist.
bool sameFile(const std::string& one, const std::string& other);

/// Whether a program has the file open in a way that keeps it from being replaced, as QGIS has
/// its layers on Windows. Other systems replace an open file.
bool isHeldOpen(const std::filesystem::path& file);
/// For a folder whose name starts with a dot, which is not enough on Windows.
void hideFolder(const std::filesystem::path& folder);
/// In UTF-8, whatever the system's own encoding is.
std::string messageOf(const std::error_code& failure);

}  // namespace orestat
