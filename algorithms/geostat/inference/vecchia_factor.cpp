#include "geostat/inference/vecchia_factor.h"

#include <cmath>

namespace orestat {

VecchiaFactor::VecchiaFactor(const SequentialPath& path, const BatchVariogram& variogram,
                             const Monitor& monitor)
    : path_(&path), weights_(path.size() * path.mostNeighbours()), inverseDeviations_(path.size()) {
  simd::BatchKriging kriging = variogram.ofSamples();
  std::vector<Point> offsets;
  // A logarithm of a running product costs far less than one for each sample.
  constexpr std::size_t kMostFactors = 32;
  std::array<double, kBatch> products{};
  products.fill(1);
  for (std::size_t step = 0; step < path.size(); ++step) {
    if (step % 4096 == 0) monitor.stopIfCancelled();
    path.neighbourhoodAt(step, offsets);
    kriging.factorise(offsets);
    const Floats variance = kriging.weightsOfLast(&weights_[step * path.mostNeighbours()]);
    for (std::size_t lane = 0; lane < kBatch; ++lane) {
      inverseDeviations_[step][lane] = 1 / std::sqrt(variance[lane]);
      products[lane] *= variance[lane];
    }
    if ((step + 1) % kMostFactors != 0 && step + 1 < path.size()) continue;
    for (std::size_t lane = 0; lane < kBatch; ++lane)
      logDeterminants_[lane] += std::log(products[lane]);
    products.fill(1);
  }
}

std::vector<Floats> VecchiaFactor::whitened(const std::vector<Floats>& values) const {
  std::vector<Floats> errors(values.size());
  for (std::size_t step = 0; step < values.size(); ++step) {
    const Floats predicted = simd::weightedSum(&weights_[step * path_->mostNeighbours()],
                                               path_->neighboursAt(step), values.data());
    errors[step] = (values[step] - predicted) * inverseDeviations_[step];
  }
  return errors;
}

void VecchiaFactor::adopt(const VecchiaFactor& other, const std::array<bool, kBatch>& lanes) {
  Floats taken{};
  for (std::size_t lane = 0; lane < kBatch; ++lane) {
    taken[lane] = lanes[lane] ? 1 : 0;
    if (lanes[lane]) logDeterminants_[lane] = other.logDeterminants_[lane];
  }
  const Floats kept = Floats::all(1) - taken;
  for (const auto member : {&VecchiaFactor::weights_, &VecchiaFactor::inverseDeviations_}) {
    std::vector<Floats>& own = this->*member;
    for (std::size_t i = 0; i < own.size(); ++i)
      own[i] = kept * own[i] + taken * (other.*member)[i];
  }
}

}  // namespace orestat
