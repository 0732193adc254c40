#include "geostat/resources/grade_tonnage.h"

#include <numeric>

#include "geostat/gaussian/realisations.h"

namespace orestat {
namespace {

Spread spreadOf(std::vector<double> values) {
  if (values.empty()) return {};
  std::ranges::sort(values);
  return {std::accumulate(values.begin(), values.end(), 0.0) / real(values.size()),
          quantileOfSorted(values, 0.1), quantileOfSorted(values, 0.5),
          quantileOfSorted(values, 0.9)};
}

}  // namespace

GradeTonnage::GradeTonnage(std::vector<double> cutoffs, std::size_t realisations)
    : cutoffs_(std::move(cutoffs)),
      realisations_(realisations),
      tonnes_(realisations * (cutoffs_.size() + 1), 0.0),
      metal_(tonnes_) {}

void GradeTonnage::add(double tonnes, std::span<const double> grades) {
  for (std::size_t r = 0; r < realisations_; ++r) {
    const auto passed = std::ranges::partition_point(
        cutoffs_, [&](double cutoff) { return isAbove(grades[r], cutoff); });
    const std::size_t place = r * (cutoffs_.size() + 1) + (passed - cutoffs_.begin());
    tonnes_[place] += tonnes;
    metal_[place] += tonnes * grades[r];
  }
}

std::vector<Resource> GradeTonnage::resources() const {
  std::vector<Resource> table(cutoffs_.size());
  std::vector<double> tonnes(realisations_, 0.0);
  std::vector<double> metal(realisations_, 0.0);
  for (std::size_t c = cutoffs_.size(); c-- > 0;) {
    std::vector<double> grades;
    for (std::size_t r = 0; r < realisations_; ++r) {
      tonnes[r] += tonnes_[r * (cutoffs_.size() + 1) + c + 1];
      metal[r] += metal_[r * (cutoffs_.size() + 1) + c + 1];
      if (tonnes[r] > 0) grades.push_back(metal[r] / tonnes[r]);
    }
    table[c] = {cutoffs_[c], spreadOf(tonnes), spreadOf(grades), spreadOf(metal)};
    table[c].grade.mean = table[c].metal.mean / table[c].tonnes.mean;
  }
  return table;
}

}  // namespace orestat
