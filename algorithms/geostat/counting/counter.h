#pragma once

#include <map>
#include <optional>
#include <vector>

#include "geostat/counting/statement.h"

namespace orestat {

/// The cutoffs of one count.
struct Cutoffs {
  /// Rising, and with the base among them.
  std::vector<double> listed{};
  /// The one that is quoted.
  double base = kNoValue;
  /// Close ones, for a curve. Empty if none is wanted.
  std::vector<double> curve{};
  /// Everything is counted, and the base only tells whether it pays.
  bool isInShapes = false;

  /// Adds `base` to the list. Without it, the base is a value's cutoff nearest to 0, the first of
  /// the thicknesses, or the middle one of the grades above 0.
  static Cutoffs of(std::vector<double> listed, std::optional<double> base,
                    const Contents& contents);
};

/// Adds blocks up into a statement and a curve: those of a deposit model, a raster or a layer.
/// Totals are summed within each realisation, so their P10 and P90 are their own, and not the sums
/// of their parts'.
class Counter {
 public:
  Counter(Cutoffs cutoffs, std::size_t realisations, Contents contents);

  /// Gives a scope its rows, even if no block is added to it.
  void list(const Scope& scope) { sumsOf(scope); }
  /// A scope with a rock takes that rock's part of a block, and no total but the rock's own gains.
  void add(const Scope& scope, const RealisedBlock& block, double share = 1);
  /// The other was made alike.
  Counter& operator+=(const Counter& other);

  /// Shapes come in the order of `shapes`.
  [[nodiscard]] Statement statement(const std::vector<std::string>& shapes = {}) const;
  /// Of the first content.
  [[nodiscard]] std::vector<Resource> curve() const { return curve_.resources(); }

 private:
  GradeTonnage& sumsOf(const Scope& scope) {
    return sums_.try_emplace(scope, empty_).first->second;
  }

  Cutoffs cutoffs_;
  Contents contents_;
  /// Stands for the grades where no cutoff applies, since a value can be missing.
  std::vector<double> zeros_;
  GradeTonnage empty_;
  GradeTonnage curve_;
  std::map<Scope, GradeTonnage> sums_;
};

}  // namespace orestat
