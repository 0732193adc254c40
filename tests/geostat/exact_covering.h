#pragma once

#include <glpk.h>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "geostat/mining/covering.h"

namespace orestat {

/// A Covering as an integer programme for GLPK, which shares no code with the optimiser.
class ExactCovering {
 public:
  explicit ExactCovering(const Covering& covering) : size_(covering.values.size()) {
    glp_set_obj_dir(problem_, GLP_MAX);
    for (const double value : covering.values.values)
      glp_set_obj_coef(problem_, add(GLP_BV), value);
    requireCover(covering.taken, CellSet(size_, 1), 1);
    if (std::ranges::count(covering.needsCover.values, 1) > 0)
      requireCover(covering.left, covering.needsCover, -1);
  }
  ExactCovering(const ExactCovering&) = delete;
  ExactCovering& operator=(const ExactCovering&) = delete;
  ~ExactCovering() { glp_delete_prob(problem_); }

  /// The greatest value, if it was proven.
  std::optional<double> optimum() {
    glp_iocp options;
    glp_init_iocp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.presolve = GLP_ON;
    options.br_tech = GLP_BR_PCH;
    if (glp_intopt(problem_, &options) != 0 || glp_mip_status(problem_) != GLP_OPT) return {};
    return glp_mip_obj_val(problem_);
  }

 private:
  using Terms = std::vector<std::pair<int, double>>;

  int add(int kind) {
    const int column = glp_add_cols(problem_, 1);
    glp_set_col_bnds(problem_, column, GLP_DB, 0, 1);
    glp_set_col_kind(problem_, column, kind);
    return column;
  }

  void atMost(const Terms& terms, double limit) {
    std::vector<int> columns{0};
    std::vector<double> factors{0};
    for (const auto& [column, factor] : terms) {
      columns.push_back(column);
      factors.push_back(factor);
    }
    const int row = glp_add_rows(problem_, 1);
    glp_set_mat_row(problem_, row, static_cast<int>(terms.size()), columns.data(), factors.data());
    glp_set_row_bnds(problem_, row, GLP_UP, 0, limit);
  }

  /// A cell is of the rectangles' kind if a chosen one covers it and, where that is needed, only
  /// then. Its variable is 1 for that kind if the sign is 1, and 0 if it is -1.
  void requireCover(const Rectangles& rectangles, const CellSet& needed, double sign) {
    const double offset = sign < 0 ? 1 : 0;
    std::vector<Terms> covers(size_.cells());
    for (std::size_t corner = 0; corner < size_.cells(); ++corner) {
      if (rectangles.corners[corner] == 0) continue;
      const int chosen = add(GLP_CV);
      for (std::size_t i = 0; i < rectangles.size.cells(); ++i) {
        const std::size_t cell =
            corner + i / rectangles.size.columns * size_.columns + i % rectangles.size.columns;
        atMost({{chosen, 1}, {static_cast<int>(cell) + 1, -sign}}, offset);
        covers[cell].emplace_back(chosen, -1);
      }
    }
    for (std::size_t cell = 0; cell < size_.cells(); ++cell) {
      if (needed[cell] == 0) continue;
      covers[cell].emplace_back(static_cast<int>(cell) + 1, sign);
      atMost(covers[cell], -offset);
    }
    if (sign > 0 || std::ranges::count(needed.values, 0) == 0)
      forbidShortRuns(rectangles.size, sign);
  }

  /// No run along a row or a column is shorter than a rectangle's side. That follows from the rest,
  /// but said in this form (Rajan and Takriti's) it makes the proof far quicker.
  void forbidShortRuns(CellSize least, double sign) {
    for (const bool alongRows : {true, false}) {
      const std::size_t length = alongRows ? size_.columns : size_.rows;
      const std::size_t side = alongRows ? least.columns : least.rows;
      const int step = alongRows ? 1 : static_cast<int>(size_.columns);
      for (std::size_t line = 0; line < size_.cells() / length; ++line) {
        int cell = static_cast<int>(alongRows ? line * size_.columns : line) + 1;
        Terms starts;
        for (std::size_t at = 1; at < length; ++at) {
          cell += step;
          if (starts.size() == side) starts.erase(starts.begin());
          starts.emplace_back(add(GLP_CV), 1);
          atMost({{cell, sign}, {cell - step, -sign}, {starts.back().first, -1}}, 0);
          Terms recent = starts;
          recent.emplace_back(cell, -sign);
          atMost(recent, sign < 0 ? 1 : 0);
        }
      }
    }
  }

  CellSize size_;
  glp_prob* problem_ = glp_create_prob();
};

}  // namespace orestat
