#include "geostat/counting/counter.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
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

/// The scope itself and each total that takes it in. A shape is split by class alone, or a table of
/// many shapes would repeat each of them for every group and domain.
std::vector<Scope> scopesAround(const Scope& own) {
  std::vector<std::optional<int>> classes = ownAndTotal(own.resourceClass);
  std::vector<Scope> scopes;
  for (const auto& resourceClass : classes) {
    if (own.shape) scopes.push_back({.resourceClass = resourceClass, .shape = own.shape});
  }
  if (const int one = own.resourceClass.value_or(kNone); one == kMeasured || one == kIndicated)
    classes.emplace_back(kMeasuredAndIndicated);
  for (const auto& group : ownAndTotal(own.group)) {
    for (const auto& domain : ownAndTotal(own.domain)) {
      for (const auto& resourceClass : classes)
        scopes.push_back({group, domain, resourceClass, std::nullopt, own.rock});
    }
  }
  return scopes;
}

/// Numbered benches sort as numbers, and a total comes last.
auto rankOf(const std::optional<std::string>& name) {
  return std::tuple(!name, parseNumber(name.value_or("")).value_or(kInfinity), name.value_or(""));
}

double usualBase(const std::vector<double>& cutoffs, const Contents& contents) {
  if (contents.hasValue)
    return std::ranges::min(cutoffs, {}, [](double cutoff) { return std::abs(cutoff); });
  const auto positive = std::ranges::upper_bound(cutoffs, 0.0);
  if (!contents.cutoffIndex() || positive == cutoffs.end()) return cutoffs.front();
  return std::max(*positive, cutoffs[(cutoffs.size() - 1) / 2]);
}

}  // namespace

Cutoffs Cutoffs::of(std::vector<double> listed, std::optional<double> base,
                    const Contents& contents) {
  if (base && !std::ranges::binary_search(listed, *base))
    listed.insert(std::ranges::upper_bound(listed, *base), *base);
  const double chosen = base ? *base : listed.empty() ? kNoValue : usualBase(listed, contents);
  return {std::move(listed), chosen};
}

Counter::Counter(Cutoffs cutoffs, std::size_t realisations, Contents contents)
    : cutoffs_(std::move(cutoffs)),
      contents_(std::move(contents)),
      zeros_(realisations),
      empty_(cutoffs_.isInShapes ? std::vector{-kInfinity} : cutoffs_.listed, realisations,
             contents_.count()),
      curve_(cutoffs_.curve, realisations) {}

void Counter::add(const Scope& scope, const RealisedBlock& block, double share) {
  if (!cutoffs_.curve.empty() && !scope.rock) curve_.add(block, share);
  if (!cutoffs_.isInShapes) return sumsOf(scope).add(block, share);
  sumsOf(scope).add({block.tonnes, zeros_, block.grades}, share);
}

Counter& Counter::operator+=(const Counter& other) {
  for (const auto& [scope, sums] : other.sums_) sumsOf(scope) += sums;
  curve_ += other.curve_;
  return *this;
}

Statement Counter::statement(const std::vector<std::string>& shapes) const {
  std::map<Scope, GradeTonnage> all{{Scope{}, empty_}};
  for (const auto& [own, sums] : sums_) {
    for (const Scope& scope : scopesAround(own))
      all.try_emplace(scope, empty_).first->second += sums;
  }
  Statement statement{
      .contents = contents_, .hasSpread = zeros_.size() > 1, .isInShapes = cutoffs_.isInShapes};
  if (!cutoffs_.isInShapes)
    statement.base = std::ranges::find(cutoffs_.listed, cutoffs_.base) - cutoffs_.listed.begin();
  for (const auto& [scope, sums] : all) {
    Statement::Part& part = statement.parts.emplace_back(Statement::Part{scope, sums.resources()});
    if (!cutoffs_.isInShapes) continue;
    part.rows.front().cutoff = cutoffs_.base;
    const std::optional<std::size_t> content = contents_.cutoffIndex();
    if (content && !std::isnan(cutoffs_.base) && part.rows.front().tonnes.mean > 0)
      part.chanceOfPaying = sums.chanceAbove(*content, cutoffs_.base);
  }
  std::map<std::optional<std::string>, std::size_t> shapeRanks{{std::nullopt, shapes.size()}};
  for (std::size_t i = 0; i < shapes.size(); ++i) shapeRanks[shapes[i]] = i;
  std::ranges::sort(statement.parts, {}, [&](const Statement::Part& part) {
    const Scope& scope = part.scope;
    return std::tuple(
        shapeRanks[scope.shape], rankOf(scope.group), !scope.domain, scope.domain,
        std::ranges::find(kClassOrder, scope.resourceClass.value_or(kNone)) - kClassOrder.begin(),
        rankOf(scope.rock));
  });
  const auto hasRock = [](const Statement::Part& part) { return part.scope.rock.has_value(); };
  std::ranges::copy_if(statement.parts, std::back_inserter(statement.byRock), hasRock);
  std::erase_if(statement.parts, hasRock);
  return statement;
}

}  // namespace orestat
