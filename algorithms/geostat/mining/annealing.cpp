#include "geostat/mining/annealing.h"

#include <array>
#include <cmath>
#include <random>
#include <stdexcept>

#include "geostat/base/numbers.h"
#include "geostat/mining/bit_rows.h"

namespace orestat {
namespace {

enum Side : std::uint8_t { kTaken, kLeft };

/// A sweep tries the rectangles beside one of their own kind, which move an edge by one cell, and
/// the others, which start a shape or a pillar. Each is tried with a chance of one half to this
/// power.
struct Thinning {
  int beside;
  int elsewhere;
};
constexpr Thinning kWhileCooling{1, 4};
constexpr Thinning kEdgesOnly{0, 8};
constexpr Thinning kEveryMove{0, 0};
constexpr std::size_t kSmallRectangle = 50;
constexpr int kMostFinishingSweeps = 12;
/// A loss of more temperatures than this is never accepted, which saves drawing a number.
constexpr double kHopeless = 16;
/// Each cell costs this share of the last temperature, so that ground of no value is left.
constexpr double kReluctance = 1e-7;

template <int kWords>
class Annealer {
  using Bits = BitRows<kWords>;
  using Window = typename Bits::Window;

  /// One kind of rectangle.
  struct Kind {
    Kind(const Rectangles& rectangles, const CellSet& cells, int margin)
        : width(static_cast<int>(rectangles.size.columns)),
          height(static_cast<int>(rectangles.size.rows)),
          bulk(static_cast<int>(std::bit_width(rectangles.size.cells() / kSmallRectangle))),
          allowed(rectangles.corners, margin),
          standing(rectangles.cornersIn(cells), margin) {}

    int width;
    int height;
    /// Large rectangles are much like their neighbours, so they are thinned so many times more.
    int bulk;
    Bits allowed;
    /// The corners of all allowed rectangles that lie wholly in cells of their kind.
    Bits standing;
  };

  /// A rectangle to paint, and the area in which cells can change with it.
  struct Move {
    Side side;
    int column;
    int row;
    /// Every window of the move starts at this column.
    int origin;
    /// The area's first bit and first row, and its size.
    int firstBit;
    int top;
    int columns;
    int rows;
  };

 public:
  Annealer(const Covering& covering, const CellSet& start, const Cooling& cooling, int margin)
      : values_(covering.values),
        cooling_(cooling),
        taken_(start, margin),
        needsCover_(covering.needsCover, margin),
        kinds_{Kind(covering.taken, start, margin),
               Kind(covering.left, complementOf(start), margin)},
        random_(cooling.seed) {}

  /// Whether anything changed.
  bool sweep(double temperature, Thinning thinning) {
    // A bit on either side is for the neighbours.
    constexpr int kStride = kWordBits - 2;
    temperature_ = temperature;
    bonus_ = cooling_.keenness * temperature - kReluctance * cooling_.coldest;
    bool changed = false;
    for (int row = 0; row < static_cast<int>(values_.rows); ++row) {
      for (int first = 0; first < static_cast<int>(values_.columns); first += kStride) {
        for (const Side side : {kTaken, kLeft}) {
          const Kind& kind = kinds_[side];
          const Window open =
              kind.allowed.at(first, row) & ~kind.standing.at(first, row) & Bits::run(0, kStride);
          if (open.none()) continue;
          Window beside;
          for (int near = row - 1; near <= row + 1; ++near)
            beside |= kind.standing.at(first - 1, near);
          beside = (beside | beside >> 1 | beside >> 2) & someCells(thinning.beside);
          Bits::forEach(open & (beside | someCells(thinning.elsewhere + kind.bulk)),
                        [&](int bit) { changed |= paint(side, first + bit, row); });
        }
      }
    }
    return changed;
  }

  [[nodiscard]] CellSet selection() const {
    CellSet cells(values_.size());
    for (std::size_t row = 0; row < cells.rows; ++row) {
      for (std::size_t column = 0; column < cells.columns; ++column)
        cells(column, row) = taken_.at(static_cast<int>(column), static_cast<int>(row))[0] ? 1 : 0;
    }
    return cells;
  }

 private:
  Window someCells(int halvings) {
    std::uint64_t cells = ~std::uint64_t{0};
    for (int i = 0; i < halvings; ++i) cells &= random_();
    return cells;
  }

  /// Metropolis's rule.
  bool accepts(double gain) {
    if (gain > 0) return true;
    if (gain <= -kHopeless * temperature_) return false;
    return real(random_() >> 11U) * 0x1p-53 < std::exp(gain / temperature_);
  }

  bool paint(Side side, int column, int row) {
    const Kind& own = kinds_[side];
    const Kind& other = kinds_[1 - side];
    if (own.standing.at(column, row)[0]) return false;
    const int firstBit = std::max(own.width, other.width) - 1;
    const Move move{.side = side,
                    .column = column,
                    .row = row,
                    .origin = column - (other.width - 1) - firstBit,
                    .firstBit = firstBit,
                    .top = row - (other.height - 1),
                    .columns = own.width + 2 * (other.width - 1),
                    .rows = own.height + 2 * (other.height - 1)};
    if (!accepts(findChanges(move)) || !changesAreCovered(move)) return false;
    apply(move);
    return true;
  }

  /// The corners, in one row, of the other kind's rectangles that overlap the painted one.
  [[nodiscard]] Window overlapping(const Move& move) const {
    return Bits::run(move.firstBit, kinds_[kTaken].width + kinds_[kLeft].width - 1);
  }

  /// Fills `changes_` with the cells that change sides, and returns what that gains.
  double findChanges(const Move& move) {
    const Kind& own = kinds_[move.side];
    const Kind& other = kinds_[1 - move.side];
    const int above = other.height - 1;
    const std::span stillCovered = std::span(scratch_).first(move.rows + above);
    for (int i = 0; i < move.rows + above; ++i)
      stillCovered[i] = other.standing.at(move.origin, move.top - above + i);
    const Window spared = ~overlapping(move);
    for (int i = above; i < move.rows; ++i) stillCovered[i] &= spared;
    Bits::dilate(stillCovered, other.width, other.height);

    const Window area = Bits::run(move.firstBit, move.columns);
    const Window painted = Bits::run(move.column - move.origin, own.width);
    double gain = 0;
    for (int i = 0; i < move.rows; ++i) {
      const int row = move.top + i;
      Window& changes = changes_[i] = area & ~stillCovered[i];
      if (move.side == kLeft) {
        changes &= taken_.at(move.origin, row);
      } else {
        const bool isPainted = row >= move.row && row < move.row + own.height;
        changes &= ~taken_.at(move.origin, row) &
                   (needsCover_.at(move.origin, row) | (isPainted ? painted : Window()));
      }
      Bits::forEach(changes, [&](int bit) { gain += values_(move.origin + bit, row) + bonus_; });
    }
    return move.side == kTaken ? gain : -gain;
  }

  /// Fills `corners_` with the painted kind's rectangles that would stand over the area.
  bool changesAreCovered(const Move& move) {
    const Kind& own = kinds_[move.side];
    const int above = own.height - 1;
    const std::span others = std::span(scratch_).first(move.rows + 2 * above);
    for (int i = -above; i < move.rows + above; ++i) {
      Window taken = taken_.at(move.origin, move.top + i);
      if (i >= 0 && i < move.rows) taken ^= changes_[i];
      others[i + above] = move.side == kTaken ? ~taken : taken;
    }
    Bits::dilate(others, own.width, own.height);

    const Window near = Bits::run(move.firstBit - (own.width - 1), move.columns + own.width - 1);
    const std::span covered = others.first(move.rows + above);
    for (int i = 0; i < move.rows + above; ++i) {
      covered[i] = corners_[i] =
          ~others[i] >> (own.width - 1) & near & own.allowed.at(move.origin, move.top - above + i);
    }
    Bits::dilate(covered, own.width, own.height);
    for (int i = 0; i < move.rows; ++i) {
      Window bare = changes_[i] & ~covered[i];
      if (move.side == kLeft) bare &= needsCover_.at(move.origin, move.top + i);
      if (bare.any()) return false;
    }
    return true;
  }

  void apply(const Move& move) {
    Kind& own = kinds_[move.side];
    Kind& other = kinds_[1 - move.side];
    for (int i = 0; i < move.rows; ++i) taken_.flip(move.origin, move.top + i, changes_[i]);
    for (int i = 0; i < move.rows + own.height - 1; ++i) {
      const int row = move.top - (own.height - 1) + i;
      own.standing.flip(move.origin, row, corners_[i] & ~own.standing.at(move.origin, row));
    }
    for (int row = move.top; row < move.row + own.height; ++row)
      other.standing.flip(move.origin, row,
                          other.standing.at(move.origin, row) & overlapping(move));
  }

  const Cells<double>& values_;
  Cooling cooling_;
  Bits taken_;
  Bits needsCover_;
  std::array<Kind, 2> kinds_;
  /// The standard fixes this generator's numbers, though not those of its distributions.
  std::mt19937_64 random_;
  double temperature_ = 0;
  /// Added to the value of every cell.
  double bonus_ = 0;
  std::array<Window, 5 * kLongestSide> scratch_;
  std::array<Window, 3 * kLongestSide> changes_;
  std::array<Window, 4 * kLongestSide> corners_;
};

template <int kWords>
CellSet anneal(const Covering& covering, const CellSet& start, const Cooling& cooling, int margin,
               const Monitor& monitor, const std::function<void()>& afterSweep) {
  Annealer<kWords> annealer(covering, start, cooling, margin);
  for (std::size_t sweep = 0; sweep < cooling.sweeps; ++sweep) {
    const double along = real(sweep) / real(cooling.sweeps);
    annealer.sweep(cooling.hottest * std::pow(cooling.coldest / cooling.hottest, along),
                   kWhileCooling);
    monitor.stopIfCancelled();
    afterSweep();
  }
  for (const Thinning thinning : {kEdgesOnly, kEveryMove}) {
    for (int i = 0; i < kMostFinishingSweeps && annealer.sweep(0, thinning); ++i)
      monitor.stopIfCancelled();
  }
  return annealer.selection();
}

}  // namespace

CellSet annealed(const Covering& covering, const CellSet& start, const Cooling& cooling,
                 const Monitor& monitor, const std::function<void()>& afterSweep) {
  const std::size_t widest = std::max(covering.taken.size.columns, covering.left.size.columns);
  const std::size_t longest = std::max({widest, covering.taken.size.rows, covering.left.size.rows});
  if (longest > kLongestSide) throw std::logic_error("A rectangle is too large to anneal.");
  const auto margin = static_cast<int>(2 * longest);
  // A move reads its area, and a rectangle more on either side.
  const std::size_t narrowest = std::min(covering.taken.size.columns, covering.left.size.columns);
  const std::size_t reach = 3 * widest + 2 * narrowest - 4;
  if (reach <= kWordBits) return anneal<1>(covering, start, cooling, margin, monitor, afterSweep);
  if (reach <= 2 * kWordBits)
    return anneal<2>(covering, start, cooling, margin, monitor, afterSweep);
  return anneal<4>(covering, start, cooling, margin, monitor, afterSweep);
}

}  // namespace orestat
