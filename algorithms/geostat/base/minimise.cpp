#include "geostat/base/minimise.h"

namespace orestat {

Minimum minimise(const std::function<double(const std::vector<double>&)>& function,
                 const std::vector<double>& start, double step, int evaluations) {
  const auto tried = [&](std::vector<double> at) {
    --evaluations;
    const double value = function(at);
    return Minimum{std::move(at), std::isnan(value) ? kInfinity : value};
  };
  const auto between = [&](std::vector<double> from, const std::vector<double>& to, double share) {
    for (std::size_t k = 0; k < from.size(); ++k) from[k] += share * (to[k] - from[k]);
    return tried(std::move(from));
  };
  std::vector<Minimum> corners{tried(start)};
  for (std::size_t k = 0; k < start.size(); ++k) {
    std::vector<double> corner = start;
    corner[k] += step;
    corners.push_back(tried(std::move(corner)));
  }
  while (true) {
    std::ranges::stable_sort(corners, {}, &Minimum::value);
    if (evaluations <= 0) return corners.front();
    std::vector<double> centre(start.size(), 0.0);
    for (const Minimum& corner : std::span(corners).first(start.size())) {
      for (std::size_t k = 0; k < centre.size(); ++k)
        centre[k] += corner.at[k] / real(start.size());
    }
    Minimum& worst = corners.back();
    Minimum mirrored = between(centre, worst.at, -1);
    if (mirrored.value < corners.front().value) {
      worst = std::ranges::min(mirrored, between(centre, worst.at, -2), {}, &Minimum::value);
    } else if (mirrored.value < corners[start.size() - 1].value) {
      worst = std::move(mirrored);
    } else if (Minimum inner = between(centre, worst.at, mirrored.value < worst.value ? -0.5 : 0.5);
               inner.value < std::min(mirrored.value, worst.value)) {
      worst = std::move(inner);
    } else {
      for (Minimum& corner : std::span(corners).subspan(1))
        corner = between(corners.front().at, corner.at, 0.5);
    }
  }
}

}  // namespace orestat
