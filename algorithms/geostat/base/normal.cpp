#include "geostat/base/normal.h"

#include <boost/math/special_functions/erf.hpp>
#include <cmath>

#include "geostat/base/numbers.h"

namespace orestat {

double normalDensity(double y) { return std::exp(-y * y / 2) / std::sqrt(2 * kPi); }

double normalCdf(double y) { return std::erfc(-y / std::sqrt(2.0)) / 2; }

double normalQuantile(double probability) {
  if (probability <= 0) return -kInfinity;
  if (probability >= 1) return kInfinity;
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return -std::sqrt(2.0) * boost::math::erfc_inv(2 * probability, InDoubles());
}

}  // namespace orestat
