#include "io/tables/angle_text.h"

#include <algorithm>
#include <cmath>

#include "geostat/base/folding.h"
#include "geostat/base/text.h"

namespace orestat {
namespace {

void replaceAll(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
}

/// Degrees, then perhaps minutes and seconds, split by spaces. Only the last may have decimals.
std::optional<double> sexagesimal(std::string_view text) {
  text = trimmed(text);
  const bool isNegative = text.starts_with('-');
  std::string digits(text.substr(isNegative || text.starts_with('+') ? 1 : 0));
  std::ranges::replace(digits, '-', ' ');
  std::vector<std::string> parts = split(digits, ' ');
  std::erase(parts, "");
  if (parts.empty() || parts.size() > 3) return std::nullopt;
  double degrees = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::optional<double> part = parseNumber(parts[i]);
    const char* allowed = i + 1 < parts.size() ? "0123456789" : "0123456789.";
    if (!part || parts[i].find_first_not_of(allowed) != std::string::npos || (i > 0 && *part > 60))
      return std::nullopt;
    degrees += *part / std::pow(60.0, static_cast<double>(i));
  }
  return isNegative ? -degrees : degrees;
}

std::optional<double> compassPoint(const std::string& text) {
  const auto points = split("n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw", ' ');
  auto found = std::ranges::find(points, text);
  if (found != points.end()) return 22.5 * static_cast<double>(found - points.begin());
  const auto words = split("north east south west", ' ');
  found = std::ranges::find(words, text);
  if (found != words.end()) return 90 * static_cast<double>(found - words.begin());
  return std::nullopt;
}

/// N45E, or N45O where the west is oeste or ouest. N135 and N135E count on from north.
std::optional<double> bearing(char from, double angle, char towards) {
  if (angle < 0 || (from != 'n' && from != 's')) return std::nullopt;
  const bool westward = towards == 'w' || towards == 'o';
  if (from == 'n' && (towards == 0 || towards == 'e')) return angle;
  if (angle > 90 || (!westward && towards != 'e')) return std::nullopt;
  return from == 'n' ? 360 - angle : 180 + (westward ? angle : -angle);
}

}  // namespace

std::optional<double> parseAngle(std::string_view text, Angle kind) {
  constexpr std::size_t kLongest = 40;
  if (text.size() > kLongest) return std::nullopt;
  std::string plain = foldCase(text);
  // Letters may stand for the signs, as in 7d30m36s, and that last one is then not the south.
  const std::size_t minutes = plain.find('m');
  if (plain.find('d') < minutes && minutes != std::string::npos && plain.find("deg") > minutes) {
    if (const std::size_t seconds = plain.find('s', minutes);
        seconds != std::string::npos && plain.find_first_of("0123456789", minutes) < seconds)
      plain[seconds] = ' ';
    plain[minutes] = ' ';
  }
  for (const char* sign :
       {"degrees", "deg", "d", "°", "º", "˚", "′", "″", "’", "”", "'", "\"", ":", "度", "分", "秒"})
    replaceAll(plain, sign, " ");
  std::ranges::replace(plain, ',', '.');
  std::string_view rest = trimmed(plain);
  if (kind == Angle::kDip) return sexagesimal(rest);
  if (kind == Angle::kAzimuth) {
    if (const auto point = compassPoint(std::string(rest))) return point;
  }
  const auto isLetter = [](char letter) { return letter >= 'a' && letter <= 'z'; };
  const char first = !rest.empty() && isLetter(rest.front()) ? rest.front() : '\0';
  rest.remove_prefix(first != 0 ? 1 : 0);
  const char last = !rest.empty() && isLetter(rest.back()) ? rest.back() : '\0';
  rest.remove_suffix(last != 0 ? 1 : 0);
  const std::optional<double> angle = sexagesimal(rest);
  if (!angle || (first == 0 && last == 0)) return angle;
  if (kind == Angle::kAzimuth) return bearing(first, *angle, last);
  const char side = first != 0 ? first : last;
  if (first != 0 && last != 0) return std::nullopt;
  if (side == 's' || side == 'w' || side == 'o') return -std::abs(*angle);
  return (side == 'n' || side == 'e') && *angle >= 0 ? angle : std::nullopt;
}

}  // namespace orestat
