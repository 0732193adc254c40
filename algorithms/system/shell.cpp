#include "system/shell.h"

#include <algorithm>
#include <cctype>
#include <string_view>

namespace orestat {
namespace {

#ifdef _WIN32

/// cmd.exe splits the arguments of a batch file at commas too, and qgis_process is one.
constexpr std::string_view kPlain = "_-+./:";

// A quote is doubled, and so are the backslashes before any quote. cmd.exe expands %name% even
// inside quotes, so a percent sign is put outside them, behind a caret.
std::string inQuotes(const std::string& text) {
  std::string result = "\"";
  const auto addQuote = [&] {
    result.append(result.size() - 1 - result.find_last_not_of('\\'), '\\');
    result += '"';
  };
  for (const char letter : text) {
    if (letter == '"' || letter == '%') {
      addQuote();
      result += letter == '"' ? "\"" : "^%\"";
    } else {
      result += letter == '\n' || letter == '\r' ? ' ' : letter;
    }
  }
  addQuote();
  return result;
}

#else

constexpr std::string_view kPlain = "_-+.,/:";

std::string inQuotes(const std::string& text) {
  std::string result = "'";
  for (const char letter : text) result += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return result + "'";
}

#endif

}  // namespace

std::string quotedForShell(const std::string& text) {
  const auto isPlain = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
           kPlain.find(letter) != std::string_view::npos;
  };
  return !text.empty() && std::ranges::all_of(text, isPlain) ? text : inQuotes(text);
}

std::string qgisProcessCommand(std::string prefix) {
  constexpr std::string_view kApps = "/apps/";
  std::ranges::replace(prefix, '\\', '/');
  while (prefix.ends_with('/')) prefix.pop_back();
  const std::size_t apps = prefix.rfind(kApps);
  const std::string package = apps == std::string::npos ? "" : prefix.substr(apps + kApps.size());
  const bool isOsgeo4w = prefix.find(':') == 1 && package.starts_with("qgis") &&
                         package.find('/') == std::string::npos;
  return isOsgeo4w ? "qgis_process-" + package + ".bat" : "qgis_process";
}

}  // namespace orestat
