#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <type_traits>
#include <vector>

#include "geostat/base/floats.h"

namespace orestat {

inline double higher(double a, double b) { return a > b ? a : b; }
inline Floats higher(const Floats& a, const Floats& b) {
  Floats highest{};
  for (std::size_t lane = 0; lane < kBatch; ++lane)
    highest[lane] = a[lane] > b[lane] ? a[lane] : b[lane];
  return highest;
}

/// The score of what is not allowed. It is finite, so that a difference of two is a number.
inline constexpr float kNever = -1e25F;

/// The best way to cover a line of cells with segments of up to two kinds, by dynamic programming.
/// Segments of one kind have one length and may overlap; those of different kinds may not.
/// `Score` is a number, or a batch of them for as many lines side by side.
template <typename Score>
class LineCover {
 public:
  /// What a cell scores.
  struct Cell {
    /// If a segment of the kind starts here.
    std::array<Score, 2> start;
    /// If it lies in one.
    std::array<Score, 2> inside;
    /// If it lies in none.
    Score bare;
  };
  /// The best scores of the whole line, given what happens at one cell.
  struct Marginals {
    std::array<Score, 2> start;
    /// Inside a segment that started before, with none starting here.
    std::array<Score, 2> carryOn;
    Score bare;
  };

  LineCover(std::size_t count, std::size_t kinds, std::array<std::size_t, 2> lengths)
      : cells(count),
        kinds_(kinds),
        lengths_(lengths),
        states_(lengths[0] + (kinds > 1 ? lengths[1] - 1 : 0)),
        ahead_((count + 1) * states_),
        offsets_(count) {}

  /// Finds the best score from each cell and state onwards.
  void lookAhead() {
    Score* next = &ahead_[cells.size() * states_];
    std::fill_n(next, states_, all(kNever));
    next[0] = all(0);
    for (std::size_t at = cells.size(); at-- > 0; next -= states_) {
      const Cell& cell = cells[at];
      Score* here = next - states_;
      Score unbound = cell.bare + next[0];
      Score best = unbound;
      for (std::size_t kind = 0; kind < kinds_; ++kind) {
        const Score started = cell.start[kind] + cell.inside[kind] + next[indexOf(begun(kind))];
        unbound = higher(unbound, started);
        for (std::size_t toGo = 1; toGo < lengths_[kind]; ++toGo) {
          const Score score = higher(started, cell.inside[kind] + next[indexOf({kind, toGo - 1})]);
          here[indexOf({kind, toGo})] = score;
          best = higher(best, score);
        }
      }
      here[0] = unbound;
      // Scores are kept near 0, where single precision is enough.
      offsets_[at] = higher(best, unbound);
      for (std::size_t state = 0; state < states_; ++state) here[state] -= offsets_[at];
    }
  }

  /// After lookAhead: the best score of the line.
  [[nodiscard]] Score best() const {
    return std::accumulate(offsets_.begin(), offsets_.end(), ahead_.front());
  }

  /// After lookAhead: calls revise(at, marginals) for each cell in turn. It may change that cell's
  /// scores, and the marginals of the later cells take the change into account.
  template <typename Revise>
  void sweep(Revise revise) {
    std::vector<Score> behind(states_, all(kNever));
    behind[0] = all(0);
    for (std::size_t at = 0; at < cells.size(); ++at) {
      const Cell& cell = cells[at];
      const Score* next = &ahead_[(at + 1) * states_];
      std::array<Score, 2> mayStart{behind[0], behind[0]};
      Marginals marginals{{all(kNever), all(kNever)}, {}, behind[0] + cell.bare + next[0]};
      for (std::size_t kind = 0; kind < kinds_; ++kind) {
        Score carried = all(kNever);
        for (std::size_t toGo = 1; toGo < lengths_[kind]; ++toGo) {
          const Score& score = behind[indexOf({kind, toGo})];
          mayStart[kind] = higher(mayStart[kind], score);
          carried = higher(carried, score + next[indexOf({kind, toGo - 1})]);
        }
        marginals.carryOn[kind] = carried + cell.inside[kind];
        marginals.start[kind] =
            mayStart[kind] + cell.start[kind] + cell.inside[kind] + next[indexOf(begun(kind))];
      }
      revise(at, marginals);
      advance(behind, mayStart, cell);
    }
  }

  std::vector<Cell> cells;

 private:
  /// The kind of segment that the last cell lay in, and how many more cells it covers.
  struct State {
    std::size_t kind = 0;
    std::size_t toGo = 0;
  };

  /// The state after a cell at which a segment starts.
  [[nodiscard]] State begun(std::size_t kind) const { return {kind, lengths_[kind] - 1}; }
  [[nodiscard]] std::size_t indexOf(State state) const {
    return state.toGo == 0 ? 0 : state.toGo + state.kind * (lengths_[0] - 1);
  }

  static Score all(float value) {
    if constexpr (std::is_same_v<Score, double>) {
      return value;
    } else {
      return Score::all(value);
    }
  }

  /// Moves the best scores of the cells so far, one for each state, past one more cell.
  void advance(std::vector<Score>& behind, const std::array<Score, 2>& mayStart,
               const Cell& cell) const {
    Score unbound = behind[0] + cell.bare;
    Score best = unbound;
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      Score arriving = mayStart[kind] + cell.start[kind] + cell.inside[kind];
      for (std::size_t toGo = lengths_[kind] - 1; toGo > 0; --toGo) {
        Score& score = behind[indexOf({kind, toGo})];
        const Score moved = score + cell.inside[kind];
        score = arriving;
        best = higher(best, arriving);
        arriving = moved;
      }
      unbound = higher(unbound, arriving);
    }
    behind[0] = unbound;
    best = higher(best, unbound);
    for (Score& score : behind) score -= best;
  }

  std::size_t kinds_;
  std::array<std::size_t, 2> lengths_;
  std::size_t states_;
  std::vector<Score> ahead_;
  std::vector<Score> offsets_;
};

}  // namespace orestat
