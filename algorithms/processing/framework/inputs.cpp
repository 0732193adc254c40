#include "processing/framework/inputs.h"

namespace orestat {
namespace {

template <typename Type>
Type orEmpty(const Type* value) {
  return value != nullptr ? *value : Type();
}

/// Commas split a list, but "0,5 1,5" may mean decimals, and "1,000" a thousand.
std::optional<std::string> wordWithDoubtfulComma(const std::string& text) {
  const std::vector<std::string> words = split(trimmed(text), ' ');
  for (const std::string& word : words) {
    for (const std::string& item : split(word, ';')) {
      const std::vector<std::string> groups = split(item, ',');
      if (std::find(groups.begin() + 1, groups.end(), "000") != groups.end()) return item;
    }
  }
  const std::string& first = words.front();
  const bool likeDecimal =
      std::ranges::count(first, ',') == 1 && first.front() != ',' && first.back() != ',';
  const bool splitBySpaces =
      text.find(';') == std::string::npos && words.size() > 1 && !words[1].starts_with(',');
  return likeDecimal && splitBySpaces ? std::optional(first) : std::nullopt;
}

}  // namespace

std::optional<double> Inputs::optionalNumber(const Parameter& parameter) const {
  const auto* value = find<double>(parameter);
  return value != nullptr ? std::optional(*value) : std::nullopt;
}

double Inputs::number(const Parameter& parameter) const {
  const double value = optionalNumber(parameter).value_or(parameter.defaultNumber);
  if (std::isnan(value)) throw Error(i18n("%1 is needed. Give it a value.", parameter.name));
  return value;
}

std::string Inputs::text(const Parameter& parameter) const {
  return orEmpty(find<std::string>(parameter));
}

std::vector<double> Inputs::numbers(const Parameter& parameter) const {
  return orEmpty(find<std::vector<double>>(parameter));
}

std::vector<std::string> Inputs::names(const Parameter& parameter) const {
  return orEmpty(find<std::vector<std::string>>(parameter));
}

std::vector<RasterSource> Inputs::rasters(const Parameter& parameter) const {
  return orEmpty(find<std::vector<RasterSource>>(parameter));
}

Crs Inputs::crs(const Parameter& parameter) const { return orEmpty(find<Crs>(parameter)); }

const Layer& Inputs::layer(const Parameter& parameter) const {
  const auto* found = find<Layer>(parameter);
  if (found == nullptr) throw Error(i18n("%1 is needed. Give it a value.", parameter.name));
  return *found;
}

void requireInRange(const Parameter& parameter, double value) {
  const auto refuse = [&](const std::string& wanted) {
    throw Error(
        i18n("%1 (%2) is %3. Give %4.", parameter.name, parameter.label.str(), value, wanted));
  };
  if (parameter.excludesMinimum && value <= parameter.minimum)
    refuse(i18n("a number above %1", parameter.minimum));
  if (value < parameter.minimum) refuse(i18n("at least %1", parameter.minimum));
  if (value > parameter.maximum) refuse(i18n("at most %1", parameter.maximum));
  if (parameter.kind == Parameter::kInteger &&
      (value != std::round(value) || std::abs(value) > 2147483647)) {
    refuse(i18n("a whole number of at most ten digits"));
  }
}

std::vector<double> parseNumbers(const Parameter& parameter, const std::string& text) {
  if (const auto word = wordWithDoubtfulComma(text)) {
    throw Error(i18n("In %1, '%2' could be one number or two. Write a list such as 0.5,1,2.",
                     parameter.name, *word));
  }
  std::string plain = text;
  std::ranges::replace(plain, ',', plain.find(';') != std::string::npos ? '.' : ' ');
  std::ranges::replace(plain, ';', ' ');
  std::vector<double> numbers;
  for (const std::string& item : split(plain, ' ')) {
    if (trimmed(item).empty()) continue;
    const auto value = parseNumber(item);
    if (!value) {
      throw Error(i18n("%1 holds '%2', which is not a number. Write a list such as 0.5,1,2.",
                       parameter.name, item));
    }
    requireInRange(parameter, *value);
    numbers.push_back(*value);
  }
  return numbers;
}

}  // namespace orestat
