#include "geostat/deposit/rock_names.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "geostat/base/numbers.h"
#include "geostat/base/text.h"

namespace orestat {

void sortRocks(std::vector<std::string>& names) {
  std::ranges::sort(names, {}, [](const std::string& name) {
    return std::pair(parseNumber(name).value_or(kInfinity), name);
  });
}

std::vector<double> rockNumbers(const std::vector<std::string>& names) {
  // Single precision holds no larger whole numbers.
  constexpr double kLargest = 16777216;
  std::vector<double> numbers;
  for (const std::string& name : names) numbers.push_back(parseNumber(name).value_or(kNoValue));
  const auto isCode = [](double one) {
    return one >= 0 && one < kLargest && one == std::floor(one);
  };
  if (!std::ranges::all_of(numbers, isCode) ||
      std::set(numbers.begin(), numbers.end()).size() < numbers.size())
    std::iota(numbers.begin(), numbers.end(), 1.0);
  return numbers;
}

std::vector<std::string> rockBands(const std::vector<std::string>& names,
                                   const std::vector<std::string>& taken) {
  std::vector<std::string> codes;
  std::set<std::string> used;
  for (std::string code : names) {
    std::ranges::replace_if(
        code, [](unsigned char letter) { return letter < 0x80 && std::isalnum(letter) == 0; }, '_');
    while (!used.insert(lowerCase(code)).second) code += '_';
    codes.push_back(std::move(code));
  }
  const bool clashes = std::ranges::any_of(taken, [&](const std::string& band) {
    return band.starts_with("prob_") && used.contains(lowerCase(band.substr(5)));
  });
  for (std::string& code : codes) code.insert(0, clashes ? "prob_rock_" : "prob_");
  return codes;
}

std::vector<std::string> rocksAmong(const std::vector<std::string>& bands) {
  std::vector<std::string> codes;
  bool followsRock = false;
  for (const std::string& band : bands) {
    if (followsRock && band.starts_with("prob_")) codes.push_back(band.substr(5));
    followsRock = followsRock || band == kRockBand;
  }
  if (std::ranges::all_of(codes,
                          [](const std::string& code) { return code.starts_with("rock_"); })) {
    for (std::string& code : codes) code.erase(0, 5);
  }
  return codes;
}

std::string legendOf(const std::vector<std::string>& names) {
  const std::vector<double> numbers = rockNumbers(names);
  std::vector<std::string> pairs;
  bool areCodes = true;
  for (std::size_t k = 0; k < names.size(); ++k) {
    pairs.push_back(compose("%1 = %2", k + 1, names[k]));
    areCodes = areCodes && parseNumber(names[k]) == numbers[k];
  }
  return areCodes ? "" : join(pairs, ", ");
}

}  // namespace orestat
