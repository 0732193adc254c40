#pragma once

#include <string>

namespace orestat {

/// As one argument of a command in this system's shell: a POSIX shell, or on Windows the OSGeo4W
/// Shell, which is cmd.exe.
std::string quotedForShell(const std::string& text);

}  // namespace orestat
