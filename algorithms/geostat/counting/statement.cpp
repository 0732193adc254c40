#include "geostat/counting/statement.h"

#include <array>
#include <tuple>

#include "geostat/classes/classes.h"

namespace orestat {
namespace {

/// The order in which a statement lists classes.
constexpr std::array kClassOrder{kMeasured, kIndicated, kMeasuredAndIndicated, kInferred,
                                 kUnclassified};

/// A member's own value, and then no value, which is the total that it belongs to.
template <typename Value>
std::vector<std::optional<Value>> ownAndTotal(const std::optional<Value>& member) {
  if (!member) return {std::nullopt};
  return {member, std::nullopt};
}

/// Numbered benches sort as numbers, and a total comes last.
auto rankOf(const std::optional<std::string>& name) {
  return std::tuple(!name, parseNumber(name.value_or("")).value_or(kInfinity), name.value_or(""));
}

}  // namespace

std::string nameOfClass(int resourceClass) {
  switch (resourceClass) {
    case kMeasured: return "measured";
    case kIndicated: return "indicated";
    case kMeasuredAndIndicated: return "measured and indicated";
    case kInferred: return "inferred";
    default: return "unclassified";
  }
}

StatementSums::StatementSums(const std::vector<double>& cutoffs, std::size_t realisations,
                             Contents contents)
    : contents_(std::move(contents)),
      hasSpread_(realisations > 1),
      empty_(cutoffs, realisations, contents_.count()) {}

Statement StatementSums::statement() const {
  std::map<Scope, GradeTonnage> all{{Scope{}, empty_}};
  for (const auto& [own, sums] : sums_) {
    std::vector<std::optional<int>> classes = ownAndTotal(own.resourceClass);
    const int ownClass = own.resourceClass.value_or(kUnclassified);
    if (ownClass == kMeasured || ownClass == kIndicated)
      classes.emplace_back(kMeasuredAndIndicated);
    for (const auto& group : ownAndTotal(own.group)) {
      for (const auto& domain : ownAndTotal(own.domain)) {
        for (const auto& resourceClass : classes)
          all.try_emplace({group, domain, resourceClass}, empty_).first->second += sums;
      }
    }
  }
  Statement statement{contents_, hasSpread_};
  for (const auto& [scope, sums] : all) statement.parts.push_back({scope, sums.resources()});
  std::ranges::sort(statement.parts, {}, [](const Statement::Part& part) {
    const Scope& scope = part.scope;
    return std::tuple(
        rankOf(scope.group), !scope.domain, scope.domain,
        std::ranges::find(kClassOrder, scope.resourceClass.value_or(kNone)) - kClassOrder.begin());
  });
  return statement;
}

}  // namespace orestat
