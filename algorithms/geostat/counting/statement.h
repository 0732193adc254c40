#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "geostat/counting/grade_tonnage.h"
#include "geostat/deposit/element.h"

namespace orestat {

/// What each of a resource's contents is: the elements, their equivalent, the volume and the value.
struct Contents {
  std::vector<Element> elements;
  /// Whether the first element is the main grade. If not, the resource is of tonnes alone.
  bool hasGrade = !elements.empty();
  /// The factor of each element in an equivalent grade.
  std::vector<double> equivalent{};
  /// Its grade is cubic metres a tonne, and so its metal is cubic metres.
  bool hasVolume = false;
  /// Its grade is the value of a tonne, and so its metal is the value of them all.
  bool hasValue = false;
  /// Of cutoffs that are thicknesses. It may be empty.
  std::string lengthUnit{};

  [[nodiscard]] std::size_t equivalentIndex() const { return elements.size(); }
  [[nodiscard]] std::size_t volumeIndex() const {
    return elements.size() + (equivalent.empty() ? 0 : 1);
  }
  [[nodiscard]] std::size_t valueIndex() const { return volumeIndex() + (hasVolume ? 1 : 0); }
  [[nodiscard]] std::size_t count() const { return valueIndex() + (hasValue ? 1 : 0); }
  /// The content that the cutoffs apply to. Nothing where they are thicknesses.
  [[nodiscard]] std::optional<std::size_t> cutoffIndex() const {
    if (hasValue) return valueIndex();
    if (!equivalent.empty()) return equivalentIndex();
    return hasGrade ? std::optional<std::size_t>(0) : std::nullopt;
  }
};

/// Which ground a part of a statement covers. A member without a value covers all of its kind.
struct Scope {
  std::optional<std::string> group{};
  std::optional<std::string> domain{};
  std::optional<int> resourceClass{};
  std::optional<std::string> shape{};
  std::optional<std::string> rock{};

  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 that the compiler compares with
  friend auto operator<=>(const Scope&, const Scope&) = default;
};

/// Stands for the measured and the indicated class together, in a Scope.
inline constexpr int kMeasuredAndIndicated = 12;

/// The fixed English word that tables hold for a class.
std::string nameOfClass(int resourceClass);
/// The class that such a word or its number stands for, in any letter case.
std::optional<int> classNamed(const std::string& text);

/// "Group 2, domain oxide: ", or nothing for the whole.
std::string prefixOf(const Scope& scope);

/// Resources by group, domain, class and shape, with every total of them.
struct Statement {
  struct Part {
    Scope scope;
    std::vector<Resource> rows;
    /// In shapes: the share of the realisations in which its mean is above the base cutoff.
    double chanceOfPaying = kNoValue;
  };

  Contents contents;
  /// Whether there were several realisations, and so a P10 and a P90.
  bool hasSpread = false;
  /// Each total follows the parts that it sums, so the last is the whole resource.
  std::vector<Part> parts{};
  /// The index among each part's rows of the cutoff that is quoted.
  std::size_t base = 0;
  /// Everything inside shapes was counted, so each part has one row, and its cutoff selects
  /// nothing.
  bool isInShapes = false;
  /// The parts again, but for the shapes, each split by rock. Empty without rocks.
  std::vector<Part> byRock{};

  [[nodiscard]] const std::vector<Resource>& total() const { return parts.back().rows; }
  /// Whether any part names a member of Scope.
  template <typename Member>
  [[nodiscard]] bool splitsBy(Member Scope::*member) const {
    return std::ranges::any_of(parts,
                               [&](const Part& part) { return (part.scope.*member).has_value(); });
  }
};

}  // namespace orestat
