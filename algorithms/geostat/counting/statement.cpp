#include "geostat/counting/statement.h"

#include "geostat/classes/classes.h"

namespace orestat {

std::string nameOfClass(int resourceClass) {
  switch (resourceClass) {
    case kMeasured: return "measured";
    case kIndicated: return "indicated";
    case kMeasuredAndIndicated: return "measured and indicated";
    case kInferred: return "inferred";
    default: return "unclassified";
  }
}

std::optional<int> classNamed(const std::string& text) {
  for (const int one : {kUnclassified, kMeasured, kIndicated, kInferred}) {
    if (parseNumber(text) == one || lowerCase(trimmed(text)) == nameOfClass(one)) return one;
  }
  return std::nullopt;
}

std::string prefixOf(const Scope& scope) {
  if (scope.rock) return prefixOf({scope.group, scope.domain}) + i18n("Rock %1: ", *scope.rock);
  if (scope.group && scope.domain)
    return i18n("Group %1, domain %2: ", *scope.group, *scope.domain);
  return scope.group    ? i18n("Group %1: ", *scope.group)
         : scope.domain ? i18n("Domain %1: ", *scope.domain)
                        : "";
}

}  // namespace orestat
