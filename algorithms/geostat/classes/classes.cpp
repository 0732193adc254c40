#include "geostat/classes/classes.h"

#include <array>

#include "geostat/base/quantile.h"

namespace orestat {
namespace {

/// In squares of the drill spacing. A circle of one spacing around a hole is a little less.
constexpr double kSmallestIsland = 3.5;
/// No patch is smaller than this, however large the cells are.
constexpr double kFewestCells = 3;

/// The drill spacing for measured, indicated and inferred ground.
using Scales = std::array<double, 3>;

/// Higher for a better class: 3 for measured, down to 0 for none. Cells outside stay kNone.
/// Applied to a rank, it gives the class back.
int rankOf(int category) { return category > 0 ? 4 - category : category; }

/// Cells of one value that share sides.
struct Patch {
  int value;
  std::vector<std::size_t> cells;
  /// The lowest value beside it, and the highest that is below its own; kNone if there is none.
  int lowestBeside = kNone;
  int nextBelow = kNone;
};

/// Visits each patch of the cells inside. `visit` may change the values of the patch's own cells.
template <typename Visit>
void forEachPatch(const Grid& grid, const std::vector<int>& values, Visit visit) {
  std::vector<bool> seen(values.size(), false);
  for (std::size_t start = 0; start < values.size(); ++start) {
    if (seen[start] || values[start] == kNone) continue;
    Patch patch{values[start], {start}};
    seen[start] = true;
    const auto look = [&](std::size_t cell) {
      const int value = values[cell];
      if (value == patch.value) {
        if (!seen[cell]) patch.cells.push_back(cell);
        seen[cell] = true;
      } else if (value != kNone) {
        if (patch.lowestBeside == kNone || value < patch.lowestBeside) patch.lowestBeside = value;
        if (value < patch.value) patch.nextBelow = std::max(patch.nextBelow, value);
      }
    };
    for (std::size_t next = 0; next < patch.cells.size();) {  // the list grows as it is read
      const std::size_t cell = patch.cells[next++];
      if (cell % grid.columns > 0) look(cell - 1);
      if ((cell + 1) % grid.columns > 0) look(cell + 1);
      if (cell >= grid.columns) look(cell - grid.columns);
      if (cell + grid.columns < values.size()) look(cell + grid.columns);
    }
    visit(patch);
  }
}

/// For each cell, how many cells of the window around it have at least the given rank.
std::vector<std::uint32_t> countsAround(const Grid& grid, const std::vector<int>& ranks, int least,
                                        double side) {
  const std::size_t stride = grid.columns + 1;
  std::vector<std::uint32_t> sums(stride * (grid.rows + 1), 0);  // of all above and to the left
  for (std::size_t row = 0; row < grid.rows; ++row) {
    std::uint32_t along = 0;
    for (std::size_t column = 0; column < grid.columns; ++column) {
      along += ranks[row * grid.columns + column] >= least ? 1 : 0;
      sums[(row + 1) * stride + column + 1] = sums[row * stride + column + 1] + along;
    }
  }
  const auto reach = [&](double cellSize) {
    return static_cast<std::size_t>(std::clamp(std::round(side / 2 / cellSize), 0.0, 1e9));
  };
  const std::size_t across = reach(grid.cellWidth);
  const std::size_t down = reach(grid.cellHeight);
  std::vector<std::uint32_t> counts(ranks.size());
  for (std::size_t row = 0; row < grid.rows; ++row) {
    const std::size_t top = (row - std::min(row, down)) * stride;
    const std::size_t bottom = std::min(row + down + 1, grid.rows) * stride;
    for (std::size_t column = 0; column < grid.columns; ++column) {
      const std::size_t left = column - std::min(column, across);
      const std::size_t right = std::min(column + across + 1, grid.columns);
      counts[row * grid.columns + column] =
          sums[bottom + right] - sums[bottom + left] - sums[top + right] + sums[top + left];
    }
  }
  return counts;
}

/// Clears the islands of 1 that have fewer than `fewest` cells, then fills such gaps of 0. A small
/// deposit that is all of one class is no island.
void removeSpecks(const Grid& grid, std::vector<int>& mask, double fewest) {
  const auto inside = mask.size() - std::ranges::count(mask, kNone);
  for (const int speck : {1, 0}) {
    forEachPatch(grid, mask, [&](const Patch& patch) {
      if (patch.value != speck || real(patch.cells.size()) >= fewest) return;
      if (patch.lowestBeside == kNone && (speck == 0 || 2 * patch.cells.size() > inside)) return;
      if (speck == 0 && 2 * patch.cells.size() > inside) return;
      for (const std::size_t cell : patch.cells) mask[cell] = 1 - speck;
    });
  }
}

/// The cells of the mask that had the rank themselves, less whatever is under three cells wide.
std::vector<int> withoutGains(const Grid& grid, std::vector<int> mask,
                              const std::vector<int>& ranks, int least) {
  const auto keepWhere = [&](const auto& isKept) {
    for (std::size_t cell = 0; cell < mask.size(); ++cell) {
      if (mask[cell] != kNone) mask[cell] = isKept(cell) ? 1 : 0;
    }
  };
  const auto around = [&](int value) {
    return countsAround(grid, mask, value, 2 * grid.cellWidth);
  };
  keepWhere([&](std::size_t cell) { return mask[cell] == 1 && ranks[cell] >= least; });
  const std::vector<std::uint32_t> own = around(1);
  keepWhere([&](std::size_t cell) { return own[cell] == 9; });
  const std::vector<std::uint32_t> cores = around(1);
  keepWhere([&](std::size_t cell) { return cores[cell] > 0; });
  return mask;
}

/// 1 where the rank `least` or better prevails, and otherwise 0. The majority that it needs is
/// raised until the result has no more cells than had that rank to begin with.
std::vector<int> prevailing(const Grid& grid, const std::vector<int>& ranks, int least,
                            double spacing, const Monitor& monitor) {
  const std::vector<std::uint32_t> votes = countsAround(grid, ranks, least, spacing);
  const std::vector<std::uint32_t> voters = countsAround(grid, ranks, 0, spacing);
  const double fewest = std::max(kFewestCells, kSmallestIsland * square(spacing) / grid.cellArea());
  const auto before = std::ranges::count_if(ranks, [&](int rank) { return rank >= least; });
  const auto inside = std::ssize(ranks) - std::ranges::count(ranks, kNone);
  std::vector<int> mask(ranks.size());
  std::vector<int> trimmed;
  for (int percent = 50; percent <= 100; percent += 5) {
    monitor.stopIfCancelled();
    for (std::size_t cell = 0; cell < mask.size(); ++cell) {
      const double margin = 100.0 * votes[cell] - real(percent) * voters[cell];
      mask[cell] = ranks[cell] == kNone ? kNone : margin > 0 || votes[cell] == voters[cell] ? 1 : 0;
    }
    removeSpecks(grid, mask, fewest);
    const auto after = std::ranges::count(mask, 1);
    if (after == inside && real(before) >= 0.98 * real(inside)) return mask;
    if (after <= before) {
      // Along the scalloped rim of a pattern, a larger majority gives up whole rows of holes.
      const auto kept = std::ranges::count(trimmed, 1);
      return kept > after && kept <= before ? trimmed : mask;
    }
    if (trimmed.empty()) {
      trimmed = withoutGains(grid, mask, ranks, least);
      removeSpecks(grid, trimmed, fewest);
    }
  }
  // Even unanimous windows gained cells, so the gaps that were filled are too many to be specks.
  for (std::size_t cell = 0; cell < mask.size(); ++cell) {
    if (mask[cell] == 1 && ranks[cell] < least) mask[cell] = 0;
  }
  return mask;
}

/// Where the edges of two classes almost meet, scraps of the class between them are left. Each
/// goes down to a class beside it, or failing that joins the lowest one beside it.
void mergeScraps(const Grid& grid, std::vector<int>& ranks, const Scales& scales) {
  for (int rank = 3; rank >= 0; --rank) {
    const double spacing = scales[std::min(2, 3 - rank)];
    const double fewest =
        rank == 0 ? 2 : std::max(kFewestCells, square(spacing) / 4 / grid.cellArea());
    forEachPatch(grid, ranks, [&](const Patch& patch) {
      if (patch.value != rank || real(patch.cells.size()) >= fewest) return;
      const bool goesDown = patch.nextBelow != kNone;
      if (!goesDown && (patch.lowestBeside == kNone || real(patch.cells.size()) >= kFewestCells)) {
        return;
      }
      for (const std::size_t cell : patch.cells) {
        ranks[cell] = goesDown ? patch.nextBelow : patch.lowestBeside;
      }
    });
  }
}

std::vector<int> smoothed(const Grid& grid, std::vector<int> classes, const Scales& scales,
                          const Monitor& monitor) {
  std::vector<int> ranks = std::move(classes);
  std::ranges::transform(ranks, ranks.begin(), rankOf);
  std::vector<int> result(ranks.size());
  std::ranges::transform(ranks, result.begin(), [](int rank) { return std::min(rank, 0); });
  for (int rank = 1; rank <= 3; ++rank) {
    if (std::ranges::count(ranks, rank) == 0) continue;
    const std::vector<int> mask = prevailing(grid, ranks, rank, scales[3 - rank], monitor);
    for (std::size_t cell = 0; cell < mask.size(); ++cell) {
      if (mask[cell] == 1) result[cell] = rank;
    }
  }
  mergeScraps(grid, result, scales);
  std::ranges::transform(result, result.begin(), rankOf);
  return result;
}

}  // namespace

void requireClassSpacings(std::span<const double> widest) {
  const std::string given = joinNumbers({widest.begin(), widest.end()}, ",");
  if (widest.size() != 3 || widest.front() < 0 || widest.back() == 0) {
    throw Error(
        i18n("CLASS_SPACINGS is '%1'. Give three distances, such as 25,50,100: the widest drill "
             "spacing for measured, for indicated and for inferred. Give 0 first for no measured.",
             given));
  }
  if (!std::ranges::is_sorted(widest)) {
    throw Error(
        i18n("CLASS_SPACINGS is '%1', but a lower class cannot need closer drilling. Give the "
             "spacings in rising order, such as 25,50,100: measured, indicated, inferred.",
             given));
  }
}

int classOfSpacing(double spacing, std::span<const double> widest) {
  constexpr double kRoundOff = 1e-6;  // a pattern of 25 is measured when the limit is 25
  for (std::size_t i = 0; i < widest.size(); ++i) {
    if (widest[i] > 0 && spacing <= widest[i] * (1 + kRoundOff)) return static_cast<int>(i) + 1;
  }
  return kUnclassified;
}

std::vector<int> smoothedClasses(const Grid& grid, std::vector<int> classes, double spacing,
                                 const Monitor& monitor) {
  return smoothed(grid, std::move(classes), {spacing, spacing, spacing}, monitor);
}

std::vector<int> classesBySpacing(const Grid& grid, std::span<const double> spacings,
                                  std::span<const double> widest, const Monitor& monitor) {
  std::vector<int> classes(spacings.size(), kNone);
  std::array<std::vector<double>, 3> spacingsOfClass;
  for (std::size_t cell = 0; cell < spacings.size(); ++cell) {
    if (std::isnan(spacings[cell])) continue;
    classes[cell] = classOfSpacing(spacings[cell], widest);
    if (classes[cell] != kUnclassified)
      spacingsOfClass[classes[cell] - 1].push_back(spacings[cell]);
  }
  Scales scales{};
  for (std::size_t i = 0; i < scales.size(); ++i) {
    std::vector<double>& own = spacingsOfClass[i];
    scales[i] = own.empty() ? widest[i] : quantileOf(std::move(own), 0.5);
  }
  return smoothed(grid, std::move(classes), scales, monitor);
}

}  // namespace orestat
