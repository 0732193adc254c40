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
  constexpr std::size_t kRowsAtOnce = kLanes * simd::kStripRows;
  triangle_.reserve(rowStart(size));
  std::vector<Lanes> scratch(size);
  for (std::size_t first = 0; first < size; first += kRowsAtOnce) {
    monitor.stopIfCancelled();
    monitor.progress(std::pow(share(first, size), 3));
    appendRows(first, std::min(first + kRowsAtOnce, size), rows, scratch);
  }
}

// A new row of L D is the solution of L w = (that row of the matrix). Each new row has a lane.
void SharedFactor::appendRows(std::size_t first, std::size_t end, const RowSource& rows,
                              std::vector<Lanes>& scratch) {
  const std::size_t vectors = (end - first + kLanes - 1) / kLanes;
  std::vector<Lanes> scaled(vectors * end);
  for (std::size_t i = 0; first + i < end; ++i) {
    rows(first + i, scratch.data());
    Lanes* own = &scaled[i / kLanes * end];
    for (std::size_t k = 0; k <= first + i; ++k) own[k][i % kLanes] = scratch[k][0];
  }
  simd::substituteForward({triangle_.data(), first}, {scaled.data(), vectors, end});
  std::vector<double> inverses;
  for (std::size_t k = 0; k < first; ++k) inverses.push_back(at(k, k));
  for (std::size_t i = 0; first + i < end; ++i) {
    const std::size_t row = first + i;
    Lanes* own = &scaled[i / kLanes * end];
    if (i % kLanes == 0) simd::substituteForward({triangle_.data(), row}, {own}, first);
    triangle_.resize(rowStart(row + 1));
    double* entries = &triangle_[rowStart(row)];
    for (std::size_t k = 0; k < row; ++k) entries[k] = own[k][i % kLanes] * inverses[k];
    simd::substituteForward({triangle_.data(), row + 1}, {own}, row);
    inverses.push_back(entries[row] = 1 / own[row][i % kLanes]);
  }
}

void SharedFactor::substituteForward(std::span<Lanes> vectors) const {
  simd::substituteForward({triangle_.data(), size_},
                          {vectors.data(), vectors.size() / size_, size_});
}

void SharedFactor::solve(std::span<Lanes> vectors) const {
  substituteForward(vectors);
  simd::substituteBackward({triangle_.data(), size_},
                           {vectors.data(), vectors.size() / size_, size_});
}

// With X the inverse's columns for the dropped rows S, subtracting X inverse(X[S]) x[S] zeroes
// the solution at S and leaves every other equation true.
void SharedFactor::dropRows(std::span<const std::vector<std::size_t>> dropped,
                            Lanes* vector) const {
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
    solve(columns);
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
