#pragma once

#include <string>

namespace orestat {

/// As one argument of a command in this system's shell: a POSIX shell, or on Windows the OSGeo4W
/// Shell, which is cmd.exe.
std::string quotedForShell(const std::string& text);

/// What starts qgis_process for the QGIS at this prefix. OSGeo4W keeps each of its QGIS packages in
/// `apps`, and names a batch file after it.
std::string qgisProcessCommand(std::string prefix);

}  // namespace orestat
