#include "geostat/mining/relaxation.h"

#include <cmath>

#include "geostat/base/numbers.h"
#include "geostat/mining/line_cover.h"

namespace orestat {
namespace {

/// The share of its preference that a line hands on. Much of it moves the prices quickly, and
/// little of it lets them settle.
constexpr double kFirstRate = 0.5;
constexpr double kLastRate = 0.08;

// Prices are improved on a batch of lines at a time, in single precision. The bound itself is then
// added up line by line in double precision, so that round-off cannot undercut it.
template <typename Score>
constexpr std::size_t kLanes = std::is_same_v<Score, Floats> ? kBatch : 1;
void setLane(Floats& scores, std::size_t lane, double value) { scores.set(lane, value); }
void setLane(double& score, std::size_t /*lane*/, double value) { score = value; }

double allowedIf(bool allowed) { return allowed ? 0 : kNever; }

class Relaxation {
 public:
  explicit Relaxation(const Covering& covering)
      : covering_(covering),
        size_(covering.values.size()),
        kinds_(isEmpty(covering.needsCover) ? 1 : 2),
        rectangles_{&covering.taken, &covering.left} {
    for (const double value : covering.values.values) scale_ = std::max(scale_, std::abs(value));
    priceLimit_ = Floats::all(real(covering.taken.size.cells()));
    for (std::size_t kind = 0; kind < kinds_; ++kind) {
      prices_[kind] = Cells<float>(size_);
      tops_[kind] = coveredFrom(rectangles_[kind]->corners, {rectangles_[kind]->size.columns, 1});
    }
  }

  void improve(double rate) {
    rate_ = Floats::all(rate);
    auto columns = columnLines<Floats>();
    for (std::size_t first = 0; first < size_.columns; first += kBatch)
      improveColumns(columns, first);
    auto rows = rowLines<Floats>();
    for (std::size_t first = 0; first < size_.rows; first += kBatch) improveRows(rows, first);
  }

  [[nodiscard]] double bound() const {
    double sum = 0;
    auto columns = columnLines<double>();
    for (std::size_t column = 0; column < size_.columns; ++column) {
      loadColumns(columns, column);
      sum += columns.best();
    }
    auto rows = rowLines<double>();
    for (std::size_t row = 0; row < size_.rows; ++row) {
      loadRows(rows, row);
      sum += rows.best();
    }
    return sum * scale_;
  }

 private:
  template <typename Score>
  [[nodiscard]] LineCover<Score> columnLines() const {
    return {size_.rows, kinds_, {covering_.taken.size.rows, covering_.left.size.rows}};
  }
  template <typename Score>
  [[nodiscard]] LineCover<Score> rowLines() const {
    return {size_.columns, kinds_, {covering_.taken.size.columns, covering_.left.size.columns}};
  }

  /// Lanes beyond the last column repeat it, and are never stored.
  template <typename Score>
  void loadColumns(LineCover<Score>& lines, std::size_t first) const {
    const double perScale = 1 / scale_;
    for (std::size_t row = 0; row < size_.rows; ++row) {
      auto& cell = lines.cells[row];
      for (std::size_t lane = 0; lane < kLanes<Score>; ++lane) {
        const std::size_t at = row * size_.columns + std::min(first + lane, size_.columns - 1);
        for (std::size_t kind = 0; kind < kinds_; ++kind)
          setLane(cell.start[kind], lane, allowedIf(tops_[kind][at] != 0) - prices_[kind][at]);
        setLane(cell.inside[0], lane, covering_.values[at] * perScale);
        setLane(cell.bare, lane, allowedIf(covering_.needsCover[at] == 0));
      }
    }
    lines.lookAhead();
  }

  template <typename Score>
  void loadRows(LineCover<Score>& lines, std::size_t first) const {
    for (std::size_t lane = 0; lane < kLanes<Score>; ++lane) {
      const std::size_t row = std::min(first + lane, size_.rows - 1);
      for (std::size_t column = 0; column < size_.columns; ++column) {
        auto& cell = lines.cells[column];
        for (std::size_t kind = 0; kind < kinds_; ++kind) {
          setLane(cell.start[kind], lane, allowedIf(rectangles_[kind]->corners(column, row) != 0));
          setLane(cell.inside[kind], lane, prices_[kind](column, row));
        }
      }
    }
    lines.lookAhead();
  }

  /// The part that is handed on of what a line gains by each kind at a cell, over having neither.
  [[nodiscard]] std::array<Floats, 2> preferences(const std::array<Floats, 2>& with,
                                                  const Floats& without) const {
    const Floats best = higher(higher(with[0], with[1]), without);
    const Floats floor = Floats{} - priceLimit_;
    const Floats neither = higher(without - best, floor);
    return {rate_ * (higher(with[0] - best, floor) - neither),
            rate_ * (higher(with[1] - best, floor) - neither)};
  }

  /// What is forbidden would drive a price without end.
  [[nodiscard]] Floats limited(const Floats& price) const {
    const Floats floor = Floats{} - priceLimit_;
    return Floats{} - higher(Floats{} - higher(price, floor), floor);
  }

  void improveColumns(LineCover<Floats>& lines, std::size_t first) {
    const std::size_t lanes = std::min(kBatch, size_.columns - first);
    loadColumns(lines, first);
    lines.sweep([&](std::size_t row, const LineCover<Floats>::Marginals& best) {
      Floats without = higher(best.bare, best.carryOn[0]);
      if (kinds_ > 1) without = higher(without, best.carryOn[1]);
      const auto gains = preferences(best.start, without);
      for (std::size_t kind = 0; kind < kinds_; ++kind) {
        Floats price{};
        std::copy_n(&prices_[kind](first, row), lanes, price.values.begin());
        const Floats raised = limited(price + gains[kind]);
        lines.cells[row].start[kind] -= raised - price;
        std::copy_n(raised.values.begin(), lanes, &prices_[kind](first, row));
      }
    });
  }

  void improveRows(LineCover<Floats>& lines, std::size_t first) {
    const std::size_t lanes = std::min(kBatch, size_.rows - first);
    loadRows(lines, first);
    lines.sweep([&](std::size_t column, const LineCover<Floats>::Marginals& best) {
      std::array<Floats, 2> with = best.start;
      for (std::size_t kind = 0; kind < kinds_; ++kind)
        with[kind] = higher(with[kind], best.carryOn[kind]);
      const auto gains = preferences(with, best.bare);
      for (std::size_t kind = 0; kind < kinds_; ++kind) {
        Floats& price = lines.cells[column].inside[kind];
        price = limited(price - gains[kind]);
        for (std::size_t lane = 0; lane < lanes; ++lane)
          prices_[kind](column, first + lane) = price[lane];
      }
    });
  }

  const Covering& covering_;
  CellSize size_;
  std::size_t kinds_;
  std::array<const Rectangles*, 2> rectangles_;
  /// Prices are in units of the largest value.
  double scale_ = std::numeric_limits<double>::min();
  Floats priceLimit_{};
  Floats rate_{};
  std::array<Cells<float>, 2> prices_;
  /// The cells that the top edge of an allowed rectangle covers.
  std::array<CellSet, 2> tops_;
};

}  // namespace

double upperBound(const Covering& covering, const std::function<void()>& afterPass) {
  Relaxation relaxation(covering);
  const double withoutPrices = relaxation.bound();
  for (std::size_t pass = 0; pass < kRelaxationPasses; ++pass) {
    relaxation.improve(kFirstRate *
                       std::pow(kLastRate / kFirstRate, real(pass) / (kRelaxationPasses - 1)));
    afterPass();
  }
  return std::min(withoutPrices, relaxation.bound());
}

}  // namespace orestat
