#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "geostat/counting/grade_tonnage.h"
#include "geostat/deposit/units.h"

namespace orestat {

/// A grade that is reported, with its own units.
struct Element {
  Element(std::string title, const Units& units)
      : name(title),
        column(std::move(title)),
        gradeUnit(units.gradeSymbol()),
        metalUnit(units.metalSymbol()),
        metalFactor(units.metalFactor()) {}

  /// As people call it, such as Zn.
  std::string name;
  /// As the samples and the outputs call it, such as Zn_pct.
  std::string column;
  std::string gradeUnit;
  std::string metalUnit;
  /// What tonnes x grade is multiplied by.
  double metalFactor;
};

/// What each of a resource's contents is: the elements, then their equivalent, then the volume.
struct Contents {
  std::vector<Element> elements;
  /// The factor of each element in the sum that the cutoffs apply to. Empty: they apply to the
  /// first element, or to the thickness if there is none.
  std::vector<double> equivalent{};
  /// Its grade is cubic metres a tonne, and so its metal is cubic metres.
  bool hasVolume = false;

  [[nodiscard]] std::size_t equivalentIndex() const { return elements.size(); }
  [[nodiscard]] std::size_t volumeIndex() const {
    return elements.size() + (equivalent.empty() ? 0 : 1);
  }
  [[nodiscard]] std::size_t count() const { return volumeIndex() + (hasVolume ? 1 : 0); }
};

/// Which ground a part of a statement covers. A member without a value covers all of its kind.
struct Scope {
  std::optional<std::string> group{};
  std::optional<std::string> domain{};
  std::optional<int> resourceClass{};

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 that the compiler compares with
  friend auto operator<=>(const Scope&, const Scope&) = default;
};

/// Stands for the measured and the indicated class together, in a Scope.
inline constexpr int kMeasuredAndIndicated = 12;

/// The fixed English word that tables hold for a class.
std::string nameOfClass(int resourceClass);

/// Resources by group, domain and class, with every total of them.
struct Statement {
  struct Part {
    Scope scope;
    std::vector<Resource> rows;
  };

  Contents contents;
  /// Whether there were several realisations, and so a P10 and a P90.
  bool hasSpread = false;
  /// Each total follows the parts that it sums, so the last is the whole resource.
  std::vector<Part> parts{};

  [[nodiscard]] const std::vector<Resource>& total() const { return parts.back().rows; }
  /// Whether any part names a member of Scope.
  template <typename Member>
  [[nodiscard]] bool splitsBy(Member Scope::*member) const {
    return std::ranges::any_of(parts,
                               [&](const Part& part) { return (part.scope.*member).has_value(); });
  }
};

/// Adds blocks up into a Statement. Totals are summed within each realisation, so their P10 and
/// P90 are their own, and not the sums of their parts'.
class StatementSums {
 public:
  StatementSums(const std::vector<double>& cutoffs, std::size_t realisations, Contents contents);

  /// The sums for blocks of this scope. Once asked for, it has rows even if it stays empty.
  GradeTonnage& operator[](const Scope& scope) {
    return sums_.try_emplace(scope, empty_).first->second;
  }
  [[nodiscard]] Statement statement() const;

 private:
  Contents contents_;
  bool hasSpread_;
  GradeTonnage empty_;
  std::map<Scope, GradeTonnage> sums_;
};

}  // namespace orestat
