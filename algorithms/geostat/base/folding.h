#pragma once

#include <string>
#include <string_view>

// One name or number can be typed in several ways. These functions give them one spelling.
namespace orestat {

/// Turns full-width letters, digits and signs into the plain ones, and other spaces and minus
/// signs into the keyboard's.
std::string halfWidth(std::string_view text);

/// In half width and lower case, for Latin and Cyrillic letters.
std::string foldCase(std::string_view text);

/// As foldCase, and without the accents of Western European languages.
std::string foldAccents(std::string_view text);

}  // namespace orestat
