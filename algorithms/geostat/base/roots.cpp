#include "geostat/base/roots.h"

#include <boost/math/tools/toms748_solve.hpp>
#include <cstdint>

namespace orestat {

double rootBetween(const std::function<double(double)>& function, double low, double high) {
  std::uintmax_t mostSteps = 200;
  const auto [left, right] = boost::math::tools::toms748_solve(
      function, low, high, boost::math::tools::eps_tolerance<double>(48), mostSteps);
  return (left + right) / 2;
}

}  // namespace orestat
