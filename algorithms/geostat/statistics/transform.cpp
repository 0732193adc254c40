#include "geostat/statistics/transform.h"

#include <array>

#include "geostat/base/roots.h"
#include "geostat/kriging/lognormal_kriging.h"

namespace orestat {
namespace {

using Method = Transform::Method;

constexpr std::string_view kSignature = "OreStat transform, format 1";
constexpr std::array kMethodNames{"logarithm", "square root", "arccosine", "arcsine",
                                  "normal score"};

template <typename Function>
Distribution mapped(const Distribution& grades, Function function) {
  Distribution result;
  for (const Distribution::Atom& atom : grades.atoms())
    result.add(function(atom.value), atom.probability);
  result.finish();
  return result;
}

/// Skewness rises with the shift, towards that of the grades themselves.
double shiftForSymmetry(const Distribution& grades, double lowest) {
  const double spread = grades.highest() - lowest;
  const auto skewness = [&](double logGap) {
    return mapped(grades,
                  [&](double z) { return std::log(z - lowest + spread * std::exp(logGap)); })
        .skewness();
  };
  if (spread > 0 && skewness(-16) < 0 && skewness(7) > 0)
    return spread * std::exp(rootBetween(skewness, -16, 7)) - lowest;
  return lowest > 0 ? 0 : (spread > 0 ? spread / 100 : 1) - lowest;
}

/// Jarque and Bera's measure, for each sample.
double abnormality(const Distribution& values) {
  return (square(values.skewness()) + square(values.kurtosis() - 3) / 4) / 6;
}

}  // namespace

std::string nameOf(Method method) { return kMethodNames[static_cast<std::size_t>(method)]; }

Transform Transform::fittedTo(std::span<const Sample> samples, Method method,
                              std::optional<double> shift) {
  Transform transform{method};
  const auto [least, most] = std::ranges::minmax(valuesOf(samples));
  if (method == Method::kNormalScore) {
    transform.table = ScoreTable::of(samples);
  } else if (method == Method::kLogarithm) {
    transform.shift = shift ? *shift : shiftForSymmetry(Distribution(samples), least);
    logarithmsOf({samples.begin(), samples.end()},
                 transform.shift);  // refuses a shift that is too small
  } else if (method == Method::kSquareRoot) {
    transform.shift = shift.value_or(std::max(0.0, -least));
    if (least + transform.shift < 0)
      throw Error(i18n("The lowest grade, %1, has no square root. Raise SHIFT.", least));
  } else {
    if (least < 0)
      throw Error(i18n(
          "The lowest grade is %1, and this transform takes none below 0. Choose another METHOD.",
          least));
    transform.scale = most > 0 ? std::pow(10.0, std::ceil(std::log10(most))) : 1;
  }
  return transform;
}

std::optional<Method> Transform::recommendedFor(std::span<const Sample> samples) {
  // The test's 5% limit, but never so strict that a large data set fails on a trifle.
  const double limit = std::max(5.99 / real(samples.size()), 0.02);
  const Distribution grades(samples);
  if (!(abnormality(grades) > limit)) return std::nullopt;
  Method best = Method::kNormalScore;
  double least = limit;
  for (const Method method : {Method::kLogarithm, Method::kSquareRoot, Method::kArcsine}) {
    if (method == Method::kArcsine && std::ranges::min(valuesOf(samples)) < 0) continue;
    const Transform transform = fittedTo(samples, method);
    const double left = abnormality(mapped(grades, [&](double z) { return transform.forward(z); }));
    if (left >= least) continue;
    least = left;
    best = method;
  }
  return best;
}

double Transform::forward(double grade) const {
  switch (method) {
    case Method::kLogarithm: return std::log(grade + shift);
    case Method::kSquareRoot: return std::sqrt(grade + shift);
    case Method::kArccosine: return std::acos(std::sqrt(grade / scale));
    case Method::kArcsine: return std::asin(std::sqrt(grade / scale));
    case Method::kNormalScore: return table.scoreOf(grade);
  }
  return kNoValue;
}

// An estimate may overshoot what any grade transforms to; it must not fold back.
double Transform::backward(double value) const {
  switch (method) {
    case Method::kLogarithm: return std::exp(value) - shift;
    case Method::kSquareRoot: return square(std::max(value, 0.0)) - shift;
    case Method::kArccosine: return scale * square(std::cos(std::clamp(value, 0.0, kPi / 2)));
    case Method::kArcsine: return scale * square(std::sin(std::clamp(value, 0.0, kPi / 2)));
    case Method::kNormalScore: return table.gradeOf(value);
  }
  return kNoValue;
}

std::string Transform::print() const {
  std::string text = compose("%1\nmethod: %2\nshift: %3\nscale: %4\n", kSignature, nameOf(method),
                             exactNumber(shift), exactNumber(scale));
  for (std::size_t i = 0; i < table.grades.size(); ++i) {
    text += compose("score: %1 %2\n", exactNumber(table.grades[i]), exactNumber(table.scores[i]));
  }
  return text + "end\n";
}

Transform Transform::parse(std::string_view text) {
  const std::vector<std::string> lines = split(trimmed(text), '\n');
  std::size_t next = 0;
  const auto fail = [&] {
    return Error(
        i18n("The transform file is damaged, or from a later OreStat, at line %1. Run Transform "
             "again to make it.",
             next));
  };
  const auto valueOf = [&](std::string_view key) {
    const std::string_view line = next++ < lines.size() ? trimmed(lines[next - 1]) : "";
    if (!line.starts_with(key)) throw fail();
    return trimmed(line.substr(key.size()));
  };
  const auto number = [&](std::string_view digits) {
    const auto value = parseNumber(digits);
    if (!value) throw fail();
    return *value;
  };
  if (!valueOf(kSignature).empty()) throw fail();
  const auto name = std::ranges::find(kMethodNames, valueOf("method:"));
  if (name == kMethodNames.end()) throw fail();
  Transform transform{static_cast<Method>(name - kMethodNames.begin()), number(valueOf("shift:")),
                      number(valueOf("scale:"))};
  ScoreTable& table = transform.table;
  while (next + 1 < lines.size()) {
    const std::vector<std::string> pair = split(valueOf("score:"), ' ');
    if (pair.size() != 2 || (!table.grades.empty() && (number(pair[0]) < table.grades.back() ||
                                                       number(pair[1]) < table.scores.back())))
      throw fail();
    table.grades.push_back(number(pair[0]));
    table.scores.push_back(number(pair[1]));
  }
  if (!valueOf("end").empty() || table.grades.empty() == (transform.method == Method::kNormalScore))
    throw fail();
  return transform;
}

}  // namespace orestat
