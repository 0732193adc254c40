#include "processing/resources/resource_elements.h"

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "geostat/estimate/estimator.h"
#include "io/tables/column_units.h"
#include "processing/inputs/sample_history.h"
#include "processing/resources/tonnage.h"

namespace orestat {
namespace {

Units::Grade givenUnit(const Element& element, const std::string& symbol) {
  if (const std::optional<Units::Grade> unit = Units::gradeNamed(symbol)) return *unit;
  throw Error(
      i18n("'%1' is in '%2', which is not one of %, g/t, ppm, ppb and oz/ton. Convert its grades, "
           "or give its true unit in FIELD_UNITS.",
           element.column, symbol));
}

/// The unit, which may be empty, of a field that is no grade; nothing for a grade. `given` is what
/// FIELD_UNITS says of it, and `own` the unit of grade that its name or record gives.
std::optional<std::string> measurementUnit(const Element& element,
                                           const std::optional<std::string>& given,
                                           const std::string& own, bool hasMainGrade) {
  const std::vector<std::string> lengths{"m", "ft", "cm"};
  if (given) {
    const std::string word = lowerCase(*given);
    if (std::ranges::count(lengths, word) > 0) return word;
    return word == "none" ? std::optional<std::string>("") : std::nullopt;
  }
  if (namesAnElement(element.column)) return std::nullopt;
  const std::vector<std::string> words = wordsOf(element.column);
  const std::vector<std::string> usual = split(
      "depth cover overburden interburden elevation top base roof floor waste strip recovery rqd "
      "hardness",
      ' ');
  const auto length = std::ranges::find_first_of(words, lengths);
  if (length != words.end() && words.size() > 1 && own.empty()) return *length;
  if (std::ranges::find_first_of(words, usual) != words.end() || (!hasMainGrade && own.empty()))
    return own;
  return std::nullopt;
}

}  // namespace

std::map<std::size_t, std::string> valuesByElement(const Inputs& inputs, const Parameter& parameter,
                                                   const std::vector<Element>& elements) {
  std::string text = inputs.text(parameter);
  // Commas split the items too, unless semicolons do, which leaves commas for decimals.
  if (text.find(';') == std::string::npos && std::ranges::count(text, '=') > 1)
    std::ranges::replace(text, ',', ';');
  std::map<std::size_t, std::string> values;
  for (const std::string& item : split(text, ';')) {
    if (trimmed(item).empty()) continue;
    const std::size_t sign = item.rfind('=');
    if (sign == std::string::npos) {
      throw Error(
          i18n("In %1, '%2' has no '='. Write each item as a name, '=' and its value, and split "
               "the items by ';'.",
               parameter.name, trimmed(item)));
    }
    const std::string name(trimmed(std::string_view(item).substr(0, sign)));
    const auto named = [&](std::string Element::*member) {
      return std::ranges::find(elements, lowerCase(name),
                               [&](const Element& one) { return lowerCase(one.*member); });
    };
    const auto found =
        named(&Element::column) != elements.end() ? named(&Element::column) : named(&Element::name);
    if (found == elements.end()) {
      std::vector<std::string> names(elements.size());
      std::ranges::transform(elements, names.begin(), &Element::name);
      throw Error(
          i18n("%1 names '%2', which is neither FIELD nor one of OTHER_FIELDS. Add it to "
               "OTHER_FIELDS, or use one of: %3.",
               parameter.name, name, join(names, ", ")));
    }
    if (!values.emplace(found - elements.begin(), trimmed(std::string_view(item).substr(sign + 1)))
             .second)
      throw Error(i18n("%1 names '%2' twice. Give it one value.", parameter.name, name));
  }
  return values;
}

std::vector<double> readEquivalent(const Inputs& inputs, const DepositVariables& variables) {
  const std::vector<Element>& elements = variables.elements;
  if (inputs.has(kEquivalent) && !variables.hasGrade)
    throw Error(i18n("%1 needs a first grade. Set FIELD too.", kEquivalent.name));
  std::vector<double> factors;
  for (auto [index, text] : valuesByElement(inputs, kEquivalent, elements)) {
    std::ranges::replace(text, ',', '.');
    const std::optional<double> factor = parseNumber(text);
    if (!factor)
      throw Error(i18n("In EQUIVALENT, the factor of %1 is '%2'. Give a number.",
                       elements[index].name, text));
    factors.resize(elements.size(), 0.0);
    factors[index] = *factor;
  }
  if (!factors.empty() && std::ranges::max(factors) <= 0)
    throw Error(i18n("EQUIVALENT has no factor above 0, so nothing could be ore. Give one."));
  return factors;
}

std::vector<Element> readElements(Run& run, const Units& units) {
  const Layer& layer = run.layer(kInput);
  std::vector<std::string> columns;
  if (run.has(kField)) columns.push_back(run.text(kField));
  append(columns, splitNames(run.names(kOtherFields), [&](const std::string& name) {
           return layer.findColumn(name).has_value();
         }));
  std::vector<Element> elements;
  for (const std::string& column : columns) {
    const std::string exact = layer.columnNames()[layer.column(column)];
    if (std::ranges::count(elements, exact, &Element::column) > 0)
      throw Error(i18n("'%1' is named twice. List each variable once.", column));
    elements.emplace_back(exact, units).name = gradeOfSamples(layer, exact).element;
  }
  for (Element& element : elements) {
    if (std::ranges::count(elements, element.name, &Element::name) > 1)
      element.name = element.column;
  }
  const std::map<std::size_t, std::string> given = valuesByElement(run, kFieldUnits, elements);
  for (std::size_t k = 0; k < elements.size(); ++k) {
    Element& element = elements[k];
    const std::string own = gradeOfSamples(layer, element.column).unit;
    const bool isFurther = k > 0 || !run.has(kField);
    const auto said = given.contains(k) ? std::optional(given.at(k)) : std::nullopt;
    if (const auto unit = measurementUnit(element, said, own, run.has(kField)); unit && isFurther) {
      element.makeMeasurement(*unit);
      run.info(
          i18n("%1 is taken to be no grade, so it holds no metal and is not diluted. "
               "FIELD_UNITS can give it a unit of grade.",
               element.name));
      continue;
    }
    const SampleHistory::Grade grade = gradeOfSamples(layer, element.column);
    Units counted = units;
    if (said) {
      counted.grade = givenUnit(element, *said);
    } else if (!isFurther) {
      counted.grade = gradeUnitOf(run, grade);
    } else if (const std::optional<Units::Grade> named = Units::gradeNamed(own)) {
      counted.grade = *named;
    } else {
      warnOfUnlikelyUnit(units.grade, grade, run);
    }
    element.gradeUnit = counted.gradeSymbol();
    element.metalFactor = counted.metalFactor();
    if (said || isFurther) run.info(i18n("%1 is in %2.", element.name, element.gradeUnit));
    if (!isFurther && (said || counted.grade != Units::Grade::kPercent))
      recordEstimatedGrade(run, {element.column, grade.element, element.gradeUnit});
  }
  return elements;
}

void checkUnit(const Element& element, std::span<const double> grades, bool isFirst,
               Monitor& monitor) {
  const Distribution values(grades);
  if (element.gradeUnit != "%" || values.empty() || values.highest() <= 100) return;
  const std::string message = i18n(
      "'%1' reaches %2, which cannot be a percentage, so its metal would be wrong. Give its "
      "unit in %3, or correct the assay.",
      element.column, values.highest(), isFirst ? "GRADE_UNIT" : "FIELD_UNITS");
  if (!isFirst) throw Error(message + " " + i18n("If it is no grade, give its unit as none."));
  monitor.caution({message, {}, 1});
}

}  // namespace orestat
