#include "geostat/base/linear_programme.h"

#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <mutex>

#include "geostat/base/error.h"

namespace orestat {

std::vector<double> leastAbsoluteDeviation(const Matrix& a, const std::vector<double>& b,
                                           const std::vector<double>& costs) {
  static std::mutex oneAtATime;  // not every build of GLPK is re-entrant
  const std::lock_guard lock(oneAtATime);
  const int unknowns = static_cast<int>(a.columns);
  const int rows = static_cast<int>(a.rows);
  glp_prob* problem = glp_create_prob();
  glp_add_rows(problem, rows);
  // After x come each row's excess and shortfall. GLPK counts from 1.
  glp_add_cols(problem, unknowns + 2 * rows);
  for (int column = 1; column <= unknowns + 2 * rows; ++column) {
    glp_set_col_bnds(problem, column, GLP_LO, 0, 0);
  }
  for (int row = 0; row < rows; ++row) {
    std::vector<int> columns{0};
    std::vector<double> entries{0};
    for (int column = 0; column < unknowns; ++column) {
      columns.push_back(column + 1);
      entries.push_back(a(row, column));
    }
    for (int side = 1; side <= 2 && std::isfinite(costs[row]); ++side) {
      columns.push_back(unknowns + 2 * row + side);
      entries.push_back(side == 1 ? -1 : 1);
      glp_set_obj_coef(problem, columns.back(), costs[row]);
    }
    glp_set_mat_row(problem, row + 1, static_cast<int>(columns.size()) - 1, columns.data(),
                    entries.data());
    glp_set_row_bnds(problem, row + 1, GLP_FX, b[row], b[row]);
  }
  glp_smcp options;
  glp_init_smcp(&options);
  options.msg_lev = GLP_MSG_OFF;
  options.it_lim = 100000;
  const bool solved = glp_simplex(problem, &options) == 0 && glp_get_status(problem) == GLP_OPT;
  std::vector<double> x(a.columns);
  for (int column = 0; column < unknowns; ++column) {
    x[column] = std::max(0.0, glp_get_col_prim(problem, column + 1));
  }
  glp_delete_prob(problem);
  glp_free_env();
  if (!solved) throw Error(i18n("The linear programme found no solution. Use least squares."));
  return x;
}

}  // namespace orestat
