#include "io/expression_parser.h"

#include <qgsexpression.h>
#include <qgsexpressioncontext.h>
#include <qgsexpressionfunction.h>
#include <qgsexpressionnodeimpl.h>

#include "geostat/base/error.h"
#include "qgis_compat.h"

namespace orestat {
namespace {

Expression operation(std::string name, std::vector<Expression> operands) {
  return {Expression::kOperation, kNoValue, std::move(name), std::move(operands)};
}

class Converter {
 public:
  Converter(std::string parameter, const QgsExpressionContext& context)
      : parameter_(std::move(parameter)), context_(context) {}

  [[nodiscard]] Expression convert(const QgsExpressionNode& node) const {
    if (const auto* literal = dynamic_cast<const QgsExpressionNodeLiteral*>(&node))
      return constant(literal->value(), node);
    if (const auto* column = dynamic_cast<const QgsExpressionNodeColumnRef*>(&node))
      return {.kind = Expression::kVariable, .name = column->name().toStdString()};
    if (const auto* unary = dynamic_cast<const QgsExpressionNodeUnaryOperator*>(&node)) {
      Expression operand = convert(*unary->operand());
      if (unary->op() == QgsExpressionNodeUnaryOperator::uoNot) return operation("not", {operand});
      return operand.kind == Expression::kNumber ? Expression{.number = -operand.number}
                                                 : operation("-", {{.number = 0}, operand});
    }
    if (const auto* binary = dynamic_cast<const QgsExpressionNodeBinaryOperator*>(&node)) {
      const std::string name = binary->text().toLower().toStdString();
      if (!Expression::knows(name)) refuse(binary->text());
      return operation(name, {convert(*binary->opLeft()), convert(*binary->opRight())});
    }
    if (const auto* among = dynamic_cast<const QgsExpressionNodeInOperator*>(&node))
      return convertIn(*among);
    if (const auto* cases = dynamic_cast<const QgsExpressionNodeCondition*>(&node))
      return convertCase(*cases);
    if (const auto* call = dynamic_cast<const QgsExpressionNodeFunction*>(&node))
      return convertCall(*call);
#if ORESTAT_HAS_BETWEEN
    if (const auto* range = dynamic_cast<const QgsExpressionNodeBetweenOperator*>(&node)) {
      const Expression value = convert(*range->node());
      Expression within =
          operation("and", {operation(">=", {value, convert(*range->lowerBound())}),
                            operation("<=", {value, convert(*range->higherBound())})});
      return range->negate() ? operation("not", {within}) : within;
    }
#endif
    refuse(node.dump());
  }

 private:
  [[noreturn]] void refuse(const QString& what) const {
    throw Error(
        i18n("%1 uses '%2', which cannot be worked out on realisations. It can use arithmetic, "
             "comparisons, AND, OR, NOT, IN, CASE, variables such as @price, and: %3.",
             parameter_, what.toStdString(), join(Expression::functions(), ", ")));
  }

  [[nodiscard]] Expression constant(const QVariant& value, const QgsExpressionNode& node) const {
    if (compat::isNull(value)) return {};
    if (value.userType() == QMetaType::QString)
      return {.kind = Expression::kText, .name = value.toString().toStdString()};
    bool isNumber = false;
    const double number = value.toDouble(&isNumber);
    if (!isNumber) refuse(node.dump());
    return {.number = number};
  }

  [[nodiscard]] Expression convertIn(const QgsExpressionNodeInOperator& node) const {
    const Expression value = convert(*node.node());
    Expression any = operation("or", {});
    for (const QgsExpressionNode* item : node.list()->list())
      any.operands.push_back(operation("=", {value, convert(*item)}));
    return node.isNotIn() ? operation("not", {any}) : any;
  }

  [[nodiscard]] Expression convertCase(const QgsExpressionNodeCondition& node) const {
    Expression rest = node.elseExp() != nullptr ? convert(*node.elseExp()) : Expression();
    auto cases = node.conditions();
    std::reverse(cases.begin(), cases.end());
    for (const auto* one : cases)
      rest = operation("if", {convert(*one->whenExp()), convert(*one->thenExp()), rest});
    return rest;
  }

  [[nodiscard]] Expression convertCall(const QgsExpressionNodeFunction& node) const {
    const QString name = QgsExpression::Functions().at(node.fnIndex())->name();
    Expression call = operation(name.toLower().toStdString(), {});
    if (Expression::knows(call.name)) {
      for (int i = 0; node.args() != nullptr && i < node.args()->count(); ++i)
        call.operands.push_back(convert(*node.args()->at(i)));
      return call;
    }
    // A function of the feature or of chance would silently be given one value for every block.
    QgsExpression alone(node.dump());
    const QStringList changing{"rand", "randf", "$id", "$currentfeature", "attribute", "eval"};
    for (const QString& used : alone.referencedFunctions()) {
      if (changing.contains(used)) refuse(used);
    }
    if (!alone.referencedColumns().isEmpty() || alone.needsGeometry()) refuse(name);
    const QVariant value = alone.evaluate(&context_);
    if (alone.hasEvalError() || compat::isNull(value)) {
      throw Error(i18n("In %1, %2 has no value. Define it, or write the number in its place.",
                       parameter_, node.dump().toStdString()));
    }
    return constant(value, node);
  }

  std::string parameter_;
  const QgsExpressionContext& context_;
};

}  // namespace

Expression parseExpression(const std::string& text, const std::string& parameter,
                           const QgsExpressionContext& context) {
  const QgsExpression parsed(qt(text));
  if (parsed.hasParserError() || parsed.rootNode() == nullptr) {
    throw Error(
        i18n("%1 is no expression that QGIS can read (%2). Write one such as %3.", parameter,
             parsed.parserErrorString().simplified().toStdString(),
             parameter == "VALUE" ? "18 * \"Zn\" - 95" : "\"SiO2\" < 4 AND \"depth\" < 300"));
  }
  Expression expression = Converter(parameter, context).convert(*parsed.rootNode());
  expression.source = trimmed(text);
  return expression;
}

}  // namespace orestat
