#include "geostat/local/inverse_distance.h"

#include <bit>

#include "geostat/base/random.h"

namespace orestat {

void toInversePowers(std::span<double> squaredDistances, double power) {
  const double nearest = std::ranges::min(squaredDistances);
  for (double& value : squaredDistances) {
    if (value == nearest || nearest == 0) {
      value = value == nearest ? 1 : 0;
    } else {
      value = power == 2 ? nearest / value : std::pow(nearest / value, power / 2);
    }
  }
}

void declusterWeights(const Samples& samples, const Job& job, std::span<double> weights) {
  double plain = 0;
  double declustered = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    plain += weights[i];
    declustered += weights[i] * samples[job.neighbours[i]].weight;
  }
  // Where only weightless samples count, as on top of one, distance alone decides.
  const double scale = 1 / (declustered > 0 ? declustered : plain);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    weights[i] *= declustered > 0 ? samples[job.neighbours[i]].weight * scale : scale;
  }
}

InverseDistance::InverseDistance(SharedSamples samples, InverseDistanceOptions options)
    : samples_(std::move(samples)),
      options_(std::move(options)),
      distance_(samples_, options_.ellipse),
      grade_(samples_, options_.withThickness),
      local_(samples_, options_.withThickness, options_.local) {}

std::vector<std::string> InverseDistance::bands() const {
  std::vector<std::string> names{"estimate"};
  append(names, LocalDistribution::summaryBands());
  append(names, grade_.thicknessBands());
  append(names, request.bands());
  for (std::size_t i = 1; i <= options_.realisations; ++i)
    names.push_back(bandName("real_", real(i)));
  return names;
}

void InverseDistance::estimate(const Batch& batch) {
  for (const Job& job : batch.jobs) {
    const Point at = job.target->at;
    distance_.measure(at, job.neighbours, weights_);
    toInversePowers(weights_, options_.power);
    declusterWeights(*samples_, job, weights_);

    const WeightedGrade::Result result = grade_.of(job, weights_, batch.tally);
    if (!local_.assign(job, weights_)) continue;
    job.bands[0] = result.grade;
    double* out = local_.writeSummary(job.bands + 1);
    out = grade_.writeThickness(result, out);
    out = local_.writeRequest(request, out);
    // Addressed by place, so that a cell draws the same in any extent.
    for (std::size_t i = 0; i < options_.realisations; ++i) {
      *out++ = local_.draw(Random(options_.seed)
                               .uniforms(std::bit_cast<std::uint64_t>(at.x),
                                         std::bit_cast<std::uint64_t>(at.y), i)[0]);
    }
  }
}

}  // namespace orestat
