#include "geostat/kriging/shared_factor.h"

namespace orestat {

void requireSystemFits(std::size_t samples) {
  constexpr std::size_t kMostSamples = 10000;
  if (samples <= kMostSamples) return;
  throw Error(
      i18n("One kriging system would hold %1 samples; the limit is 10,000. Set MAX_SAMPLES "
           "to a few dozen: farther samples get almost no weight.",
           samples));
}

SharedFactor::SharedFactor(std::size_t size, const RowSource& rows, Monitor& monitor)
    : size_(size) {
  triangle_.reserve(rowStart(size));
  std::vector<Lanes> scratch(size);
  for (std::size_t first = 0; first < size; first += kLanes) {
    monitor.stopIfCancelled();
    monitor.progress(std::pow(share(first, size), 3));
    appendRows(first, rows, scratch);
  }
}

// A new row of L D is the solution of L w = (that row of the matrix).
void SharedFactor::appendRows(std::size_t first, const RowSource& rows,
                              std::vector<Lanes>& scratch) {
  const std::size_t end = std::min(first + kLanes, size_);
  std::vector<Lanes> scaled(end);
  for (std::size_t row = first; row < end; ++row) {
    rows(row, scratch.data());
    for (std::size_t k = 0; k <= row; ++k) scaled[k][row - first] = scratch[k][0];
  }
  simd::substituteForward(triangle_.data(), first, scaled.data());
  for (std::size_t row = first; row < end; ++row) {
    const std::size_t lane = row - first;
    for (std::size_t k = 0; k < row; ++k) triangle_.push_back(scaled[k][lane] * at(k, k));
    for (std::size_t k = 0; k < row; ++k) {
      for (std::size_t later = lane; later < kLanes; ++later) {
        scaled[row][later] -= scaled[k][later] * at(row, k);
      }
    }
    triangle_.push_back(1 / scaled[row][lane]);
  }
}

// With X the inverse's columns for the dropped rows S, subtracting X inverse(X[S]) x[S] zeroes
// the solution at S and leaves every other equation true.
void SharedFactor::solve(Lanes* vector, std::span<const std::vector<std::size_t>> dropped) const {
  simd::solve(triangle_.data(), size_, vector);
  std::vector<std::size_t> wanted;
  for (const auto& rows : dropped) wanted.insert(wanted.end(), rows.begin(), rows.end());
  std::ranges::sort(wanted);
  wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());
  std::vector<std::vector<Lanes>> inverse;
  for (std::size_t first = 0; first < wanted.size(); first += kLanes) {
    std::vector<Lanes>& columns = inverse.emplace_back(size_);
    for (std::size_t i = first; i < std::min(first + kLanes, wanted.size()); ++i) {
      columns[wanted[i]][i - first] = 1;
    }
    simd::solve(triangle_.data(), size_, columns.data());
  }

  for (std::size_t lane = 0; lane < dropped.size(); ++lane) {
    const std::vector<std::size_t>& rows = dropped[lane];
    if (rows.empty()) continue;
    const auto place = [&](std::size_t row) {
      return static_cast<std::size_t>(std::ranges::lower_bound(wanted, row) - wanted.begin());
    };
    Matrix corner(rows.size(), rows.size());
    std::vector<double> excess(rows.size());
    for (std::size_t j = 0; j < rows.size(); ++j) {
      const std::size_t column = place(rows[j]);
      excess[j] = vector[rows[j]][lane];
      for (std::size_t i = 0; i < rows.size(); ++i) {
        corner(i, j) = inverse[column / kLanes][rows[i]][column % kLanes];
      }
    }
    const auto amounts = leastSquares(corner, excess).value_or(std::vector(rows.size(), kNoValue));
    for (std::size_t j = 0; j < rows.size(); ++j) {
      const std::size_t column = place(rows[j]);
      for (std::size_t i = 0; i < size_; ++i) {
        vector[i][lane] -= amounts[j] * inverse[column / kLanes][i][column % kLanes];
      }
    }
    for (const std::size_t row : rows) vector[row][lane] = 0;
  }
}

}  // namespace orestat
