#pragma once

#include "geostat/base/random.h"
#include "geostat/estimate/engine.h"
#include "geostat/kriging/linear_kriging.h"
#include "geostat/variogram/model_text.h"

namespace orestat {

/// Successive seeded draws.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(seed) {}
  double between(double low, double high) {
    return std::lerp(low, high, random_.uniforms(next_++)[0]);
  }
  std::size_t below(std::size_t count) { return static_cast<std::size_t>(between(0, real(count))); }
  Point place() { return {between(0, 100), between(0, 100)}; }

 private:
  Random random_;
  std::uint64_t next_ = 0;
};

inline Samples randomSamples(Dice& dice, std::size_t count) {
  Samples samples;
  for (std::size_t i = 0; i < count; ++i) samples.push_back({dice.place(), dice.between(1, 10)});
  return sorted(samples);
}

inline std::vector<Target> randomTargets(Dice& dice, std::size_t count) {
  std::vector<Target> targets;
  for (std::size_t i = 0; i < count; ++i) targets.push_back({dice.place()});
  return targets;
}

/// A nugget and two anisotropic structures; successive seeds run through every shape.
inline VariogramModel randomModel(Dice& dice, int seed) {
  VariogramModel model{{{Shape::kNugget, {dice.between(0.05, 0.5)}}}};
  for (const int shape : {1 + seed % 7, 1 + static_cast<int>(dice.below(3))}) {
    const double range = dice.between(10, 80);
    model.structures.push_back(
        {static_cast<Shape>(shape),
         {dice.between(0.1, 2)},
         range,
         range * dice.between(0.3, 1),
         dice.between(0, 180),
         static_cast<Shape>(shape) == Shape::kPower ? dice.between(0.1, 1.9) : 1});
  }
  return model;
}

inline Estimates krige(const Samples& samples, const VariogramModel& model,
                       const SearchOptions& search, std::span<const Target> targets,
                       int threads = 1) {
  Monitor monitor(threads);
  const SharedSamples tidied = shared(sorted(samples));
  const auto estimator = std::make_shared<LinearKriging>(
      KrigingSolver({tidied, model}, search, monitor), LinearKrigingOptions{});
  return estimateTargets({{{tidied, search, estimator}}}, targets, monitor);
}

}  // namespace orestat
