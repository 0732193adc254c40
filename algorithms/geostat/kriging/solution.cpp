#include "geostat/kriging/solution.h"

namespace orestat {

double KrigingSolution::estimate(const Samples& samples, const Job& job, double mean) const {
  double sum = mean;
  for (std::size_t i = 0; i < weights.size(); ++i)
    sum += weights[i] * (samples[job.neighbours[i]].value - mean);
  return sum;
}

SolutionProducts SolutionProducts::of(const KrigingEquations& equations, const Lanes* solution,
                                      const Lanes* rightHandSide) {
  const std::size_t samples = equations.sampleRows();
  return {simd::dot(solution, rightHandSide, samples),
          simd::dot(solution + samples, rightHandSide + samples, equations.size() - samples)};
}

// Multiplying the equations by the weights gives w'Cw = w'c - m'f, with no second pass over C.
void SolutionProducts::writeMoments(KrigingEquations& equations, std::span<const Job> jobs,
                                    std::span<KrigingSolution> solutions) const {
  double target = 0;
  for (std::size_t lane = 0; lane < jobs.size(); ++lane) {
    if (lane == 0 || !equations.areAlike(*jobs[lane].target, *jobs[lane - 1].target)) {
      target = equations.targetVariance(*jobs[lane].target);
    }
    solutions[lane].moments = {target, covariances[lane],
                               covariances[lane] - constraints[lane] - equations.shift()[lane]};
  }
}

}  // namespace orestat
