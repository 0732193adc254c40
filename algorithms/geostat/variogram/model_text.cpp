#include "geostat/variogram/model_text.h"

#include <array>

#include "geostat/base/error.h"

namespace orestat {
namespace {

constexpr std::size_t kMaxVariables = 32;

std::optional<Shape> shapeNamed(std::string_view name) {
  for (int i = 0; i <= static_cast<int>(Shape::kDeWijs); ++i) {
    if (nameOf(static_cast<Shape>(i)) == lowerCase(name)) return static_cast<Shape>(i);
  }
  return std::nullopt;
}

std::string shapeNames() {
  return i18n("one of %1", "nugget, spherical, exponential, gaussian, hole, linear, power, dewijs");
}

bool hasSlope(Shape shape) { return shape == Shape::kLinear || shape == Shape::kPower; }

/// In positional order.
std::vector<std::string> argumentsOf(Shape shape) {
  if (shape == Shape::kNugget) return {"sill"};
  if (shape == Shape::kPower) return {"sill", "exponent", "minor", "azimuth", "range"};
  return {"sill", "range", "minor", "azimuth"};
}

class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text) {}

  ModelBook book() {
    ModelBook models;
    while (!atEnd()) {
      const std::size_t start = position_;
      const std::string name = domainHeading();
      if (models.contains(name) || (name.empty() && !models.empty())) {
        fail(start, i18n("'+' before another structure, or a domain not yet named"));
      }
      do {
        models[name].push_back(model());
      } while (take(';') && !atEnd());
    }
    return models;
  }

  VariogramModel wholeModel() {
    VariogramModel result = model();
    if (!atEnd()) fail(position_, i18n("'+' or the end of the model"));
    return result;
  }

 private:
  struct Argument {
    std::vector<double> numbers;
    std::size_t position;
  };

  std::string domainHeading() {
    const std::size_t start = position_;
    if (lowerCase(word()) != "domain") {
      position_ = start;
      return {};
    }
    expect('"');
    std::string name;
    for (; position_ < text_.size() && text_[position_] != '"'; ++position_) {
      if (text_[position_] == '\\' && position_ + 1 < text_.size()) ++position_;
      name += text_[position_];
    }
    expect('"');
    expect(':');
    return name;
  }

  VariogramModel model() {
    VariogramModel result;
    do {
      skipSpace();
      const std::size_t start = position_;
      result.structures.push_back(structure());
      if (result.structures.back().sills.size() != result.structures.front().sills.size()) {
        fail(start, i18n("as many sills as in the first structure"));
      }
    } while (take('+'));
    return result;
  }

  Structure structure() {
    const std::size_t start = position_;
    const auto shape = shapeNamed(word());
    if (!shape) fail(start, shapeNames());
    const std::map<std::string, Argument> given = arguments(*shape);
    const auto argument = [&](const std::string& name) {
      if (!given.contains(name)) fail(position_ - 1, i18n("a value for %1", name));
      return given.at(name);
    };
    const auto scalar = [&](const std::string& name, double above, double below,
                            const std::string& wanted) {
      const Argument found = argument(name);
      const double value = found.numbers.front();
      if (found.numbers.size() > 1 || value <= above || value >= below)
        fail(found.position, wanted);
      return value;
    };

    Structure part{*shape, argument("sill").numbers};
    checkSills(part, argument("sill").position);
    if (given.contains("range") || (*shape != Shape::kNugget && !hasSlope(*shape))) {
      part.range = scalar("range", 1e-100, 1e100, i18n("a range above 0"));
    }
    part.minor = part.range;
    if (given.contains("minor")) {
      part.minor = scalar("minor", part.range * 1e-9, std::nextafter(part.range, kInfinity),
                          i18n("a minor range above 0 and at most the range"));
    }
    if (given.contains("azimuth")) {
      part.azimuth = scalar("azimuth", -360.5, 360.5, i18n("an azimuth from -360 to 360"));
    }
    if (*shape == Shape::kPower) {
      part.exponent = scalar("exponent", 0, 2, i18n("an exponent above 0 and below 2"));
    }
    return part;
  }

  void checkSills(const Structure& part, std::size_t position) const {
    const std::size_t size = part.variables();
    if (size > kMaxVariables || size * (size + 1) / 2 != part.sills.size()) {
      fail(position, i18n("the upper triangle of a sill matrix: 1, 3, 6, 10 ... numbers"));
    }
    if (isValidSillMatrix(part)) return;
    fail(position, size == 1 ? i18n("a sill of 0 or more")
                             : i18n("a positive semi-definite sill matrix: lower the cross-sills, "
                                    "or leave MODEL empty to have it fitted"));
  }

  std::map<std::string, Argument> arguments(Shape shape) {
    const std::vector<std::string> names = argumentsOf(shape);
    std::map<std::string, Argument> given;
    expect('(');
    bool anyNamed = false;
    do {
      skipSpace();
      const std::size_t start = position_;
      std::string name = lowerCase(word());
      if (name == "slope" && hasSlope(shape)) name = "sill";
      if (!name.empty()) {
        if (std::ranges::count(names, name) == 0) {
          fail(start, i18n("a number, or one of %1", join(names, ", ")));
        }
        if (given.contains(name)) fail(start, i18n("only one value for %1", name));
        expect('=');
        anyNamed = true;
      } else if (anyNamed) {
        fail(start, i18n("one of %1", join(names, ", ")));
      } else if (given.size() == names.size()) {
        fail(start, i18n("')'; decimals take a point, not a comma"));
      } else {
        name = names[given.size()];
      }
      skipSpace();
      const std::size_t valueStart = position_;
      given[name] = {numbers(), valueStart};
    } while (take(','));
    expect(')');
    return given;
  }

  std::vector<double> numbers() {
    if (!take('[')) return {number()};
    std::vector<double> list;
    do {
      list.push_back(number());
    } while (take(','));
    expect(']');
    return list;
  }

  double number() {
    skipSpace();
    const std::size_t start = position_;
    const auto value = parseNumber(run("0123456789.eE+-"));
    if (!value) fail(start, i18n("a number"));
    return *value;
  }

  std::string_view word() {
    skipSpace();
    return run("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_");
  }

  std::string_view run(std::string_view allowed) {
    const std::size_t start = position_;
    position_ = std::min(text_.find_first_not_of(allowed, start), text_.size());
    return text_.substr(start, position_ - start);
  }

  void skipSpace() {
    for (run(" \t\r\n"); position_ < text_.size() && text_[position_] == '#'; run(" \t\r\n")) {
      position_ = std::min(text_.find_first_of("\r\n", position_), text_.size());
    }
  }

  bool atEnd() {
    skipSpace();
    return position_ == text_.size();
  }

  bool take(char symbol) {
    if (atEnd() || text_[position_] != symbol) return false;
    ++position_;
    return true;
  }

  void expect(char symbol) {
    if (!take(symbol)) fail(position_, std::string{'\'', symbol, '\''});
  }

  [[noreturn]] void fail(std::size_t position, const std::string& expected) const {
    const std::string_view before = text_.substr(0, position);
    const auto line = std::ranges::count(before, '\n') + 1;
    const std::size_t column = position - (before.rfind('\n') + 1) + 1;
    throw Error(
        line > 1 ? i18n("Variogram model, line %1, column %2: expected %3.", line, column, expected)
                 : i18n("Variogram model, column %1: expected %2.", column, expected));
  }

  std::string_view text_;
  std::size_t position_ = 0;
};

std::string printStructure(const Structure& part) {
  std::string sill = joinNumbers(part.sills, ", ");
  if (part.sills.size() > 1) sill = "[" + sill + "]";
  const bool isotropic = part.minor == part.range && part.azimuth == 0;
  std::string text;
  if (part.shape == Shape::kNugget) {
    text = sill;
  } else if (hasSlope(part.shape)) {
    text = "slope=" + sill;
    if (part.shape == Shape::kPower) text += ", exponent=" + exactNumber(part.exponent);
    if (part.range != 1) text += ", range=" + exactNumber(part.range);
  } else {
    text = compose(isotropic ? "%1, %2" : "sill=%1, range=%2", sill, exactNumber(part.range));
  }
  if (!isotropic && part.shape != Shape::kNugget) {
    text += compose(", minor=%1, azimuth=%2", exactNumber(part.minor), exactNumber(part.azimuth));
  }
  return nameOf(part.shape) + "(" + text + ")";
}

}  // namespace

VariogramModel parseModel(std::string_view text) { return Parser(text).wholeModel(); }

std::string printModel(const VariogramModel& model) {
  std::vector<std::string> parts(model.structures.size());
  std::ranges::transform(model.structures, parts.begin(), printStructure);
  return join(parts, " + ");
}

ModelBook parseModelBook(std::string_view text) { return Parser(text).book(); }

std::string printModelBook(const ModelBook& book) {
  std::vector<std::string> entries;
  for (const auto& [domain, models] : book) {
    std::string quoted;
    for (const char letter : domain) {
      if (letter == '"' || letter == '\\') quoted += '\\';
      quoted += letter;
    }
    std::vector<std::string> texts(models.size());
    std::ranges::transform(models, texts.begin(), printModel);
    entries.push_back((domain.empty() ? "" : "domain \"" + quoted + "\": ") + join(texts, "; "));
  }
  return join(entries, " ");
}

std::string modelFileText(const VariogramModel& model, std::string subject) {
  std::ranges::replace_if(
      subject, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
  std::vector<std::string> parts(model.structures.size());
  std::ranges::transform(model.structures, parts.begin(), printStructure);
  return compose("# OreStat variogram model of %1\n%2\n", subject, join(parts, "\n+ "));
}

Shape parseShape(std::string_view name) {
  const auto shape = shapeNamed(trimmed(name));
  if (!shape) throw Error(i18n("'%1' is not a structure. Use %2.", trimmed(name), shapeNames()));
  return *shape;
}

}  // namespace orestat
