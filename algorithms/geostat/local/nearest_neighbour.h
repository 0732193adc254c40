#pragma once

#include "geostat/estimate/weighted_grade.h"

namespace orestat {

/// The polygonal method. Its search must ask for one sample.
class NearestNeighbour : public CopyableEstimator<NearestNeighbour> {
 public:
  NearestNeighbour(SharedSamples samples, bool withThickness)
      : grade_(std::move(samples), withThickness) {}

  [[nodiscard]] std::vector<std::string> bands() const override {
    std::vector<std::string> names{"estimate"};
    append(names, grade_.thicknessBands());
    return names;
  }

  void estimate(const Batch& batch) override {
    const double all = 1;
    for (const Job& job : batch.jobs) {
      const WeightedGrade::Result result = grade_.of(job, {&all, 1}, batch.tally);
      job.bands[0] = result.grade;
      grade_.writeThickness(result, job.bands + 1);
    }
  }

 private:
  WeightedGrade grade_;
};

}  // namespace orestat
