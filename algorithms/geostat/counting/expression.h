#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "geostat/base/numbers.h"

namespace orestat {

/// A parsed formula. No value stands for NULL, and 1 and 0 for true and false.
struct Expression {
  enum Kind { kNumber, kText, kVariable, kOperation };

  Kind kind = kNumber;
  double number = kNoValue;
  /// The text, the variable's name, or the operator or function as QGIS writes it, in lower case.
  std::string name{};
  std::vector<Expression> operands{};
  /// As the user wrote it. Only the whole has it.
  std::string source{};

  /// Whether a CompiledExpression can work out this operator or function.
  static bool knows(const std::string& operation);
  /// The functions among those, for messages.
  static std::vector<std::string> functions();
  /// Whether it is a comparison, or is made of them.
  [[nodiscard]] bool isTest() const;
};

/// The names that an expression may use.
struct ExpressionVariables {
  /// A variable that is the same in all of a block's realisations, and is one of a few words.
  struct Label {
    std::string name;
    std::vector<std::string> words;
    /// What each word equals as a number; no value if it equals none.
    std::vector<double> numbers;
    /// The same where it is ranked or calculated with.
    std::vector<double> ranks;
  };

  /// Each column's names.
  std::vector<std::vector<std::string>> columns{};
  std::vector<Label> labels{};

  [[nodiscard]] std::vector<std::string> names() const;
};

/// Works an expression out for all of a block's realisations at once, by QGIS's rules: NULL spreads
/// through arithmetic, and dividing by 0 gives NULL. Numbers that agree in single precision are
/// equal, since that is how realisations are stored. Each thread needs its own.
class CompiledExpression {
 public:
  /// Throws an Error that names `parameter`, for an unknown name or a misused one.
  CompiledExpression(const Expression& expression, const ExpressionVariables& variables,
                     std::size_t realisations, std::string parameter);

  [[nodiscard]] bool uses(std::size_t column) const;
  [[nodiscard]] bool usesLabel(std::size_t label) const;
  /// `labels` has the index of each label's word. The result lasts until the next call.
  std::span<const double> evaluate(const std::vector<std::vector<double>>& columns,
                                   std::span<const std::size_t> labels);

 private:
  class Compiler;
  using Function = void (*)(std::span<const double* const> operands, std::span<double> out);

  /// Operands come before the step that uses them.
  struct Step {
    enum Kind { kConstant, kColumn, kLabel, kOperation };

    Kind kind = kConstant;
    /// Of the column or the label.
    std::size_t index = 0;
    /// A label's result for each of its words.
    std::vector<double> table{};
    Function function = nullptr;
    std::vector<std::size_t> operands{};
    std::vector<double> values{};
  };

  std::vector<Step> steps_;
  std::vector<const double*> operands_;
};

}  // namespace orestat
