#include "processing/framework/desktop_mode.h"

#include <algorithm>
#include <atomic>
#include <cctype>

namespace orestat {
namespace {

std::atomic<bool> desktop = false;

bool isInWord(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

/// A user's own column may be called DIP or FIELD. Messages quote such a name, or list it after a
/// colon, and a path or a model's text never has a space before its words.
bool isUsersText(std::string_view before, std::string_view after) {
  if (!before.empty() &&
      std::string_view("'\"/\\.=|").find(before.back()) != std::string_view::npos)
    return true;
  if (after.starts_with('\'') || after.starts_with('"')) return true;
  const std::size_t colon = before.rfind(": ");
  const std::size_t stop = before.rfind(". ");
  const bool afterColon =
      colon != std::string_view::npos && (stop == std::string_view::npos || stop < colon);
  return afterColon && (before.ends_with(", ") || before.ends_with(": ")) &&
         (after.empty() || after.starts_with(',') || after.starts_with('.'));
}

}  // namespace

void enterDesktopMode() { desktop = true; }
bool inDesktopMode() { return desktop; }

std::string forReader(const std::string& message, const Parameters& parameters) {
  return desktop ? withLabels(message, parameters) : message;
}

std::string withLabels(const std::string& message, const Parameters& parameters) {
  const std::string_view text = message;
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end =
        std::find_if_not(text.begin() + at, text.end(), isInWord) - text.begin();
    const std::string_view word = text.substr(at, std::max<std::size_t>(end - at, 1));
    const auto named = std::ranges::find(parameters, word, &Parameter::name);
    const std::string_view after = text.substr(at + word.size());
    if (named == parameters.end() || word == "CRS" || isUsersText(text.substr(0, at), after)) {
      result += word;
    } else {
      const std::string label = named->label.str();
      result += "“" + label + "”";
      if (after.starts_with(" (" + label + ")")) at += label.size() + 3;
    }
    at += word.size();
  }
  return result;
}

}  // namespace orestat
