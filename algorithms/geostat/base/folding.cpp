#include "geostat/base/folding.h"

namespace orestat {
namespace {

/// Passes each character of up to three bytes through `change`. Other bytes stay as they are.
std::string mapLetters(std::string_view text, char32_t (*change)(char32_t)) {
  const auto byte = [&](std::size_t i) -> char32_t {
    return i < text.size() ? static_cast<unsigned char>(text[i]) : 0;
  };
  const auto continues = [&](std::size_t i) { return (byte(i) & 0xc0U) == 0x80; };
  std::string result;
  const auto put = [&](char32_t bits) { result += static_cast<char>(bits); };
  for (std::size_t i = 0; i < text.size(); ++i) {
    char32_t letter = byte(i);
    if ((letter & 0xe0U) == 0xc0 && continues(i + 1)) {
      letter = (letter & 0x1fU) << 6U | (byte(i + 1) & 0x3fU);
      i += 1;
    } else if ((letter & 0xf0U) == 0xe0 && continues(i + 1) && continues(i + 2)) {
      letter = (letter & 0xfU) << 12U | (byte(i + 1) & 0x3fU) << 6U | (byte(i + 2) & 0x3fU);
      i += 2;
    } else if (letter >= 0x80) {
      put(letter);
      continue;
    }
    letter = change(letter);
    if (letter >= 0x800) {
      put(0xe0U | letter >> 12U);
      put(0x80U | (letter >> 6U & 0x3fU));
    } else if (letter >= 0x80) {
      put(0xc0U | letter >> 6U);
    }
    put(letter < 0x80 ? letter : 0x80U | (letter & 0x3fU));
  }
  return result;
}

char32_t narrow(char32_t letter) {
  if (letter >= U'！' && letter <= U'～') return letter - U'！' + '!';
  if (letter == U'\u00a0' || letter == U'\u202f' || letter == U'\u3000') return ' ';
  return letter == U'\u2212' ? '-' : letter;
}

char32_t lower(char32_t letter) {
  letter = narrow(letter);
  const bool capital = (letter >= 'A' && letter <= 'Z') || (letter >= U'А' && letter <= U'Я') ||
                       (letter >= U'À' && letter <= U'Þ' && letter != U'×');
  if (capital) return letter + 0x20;
  return letter == U'Ё' ? U'ё' : letter;
}

char32_t unaccented(char32_t letter) {
  constexpr std::u32string_view kFromGraveA = U"aaaaaaæceeeeiiiiðnooooo÷ouuuuyþy";
  letter = lower(letter);
  if (letter >= U'à' && letter <= U'ÿ') return kFromGraveA[letter - U'à'];
  return letter == U'ё' ? U'е' : letter;
}

}  // namespace

std::string halfWidth(std::string_view text) { return mapLetters(text, narrow); }
std::string foldCase(std::string_view text) { return mapLetters(text, lower); }
std::string foldAccents(std::string_view text) { return mapLetters(text, unaccented); }

}  // namespace orestat
