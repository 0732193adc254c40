#pragma once

#include "processing/framework/algorithm.h"

namespace orestat {

// Each is defined in its own adapter.
Algorithm ordinaryKrigingAlgorithm();
Algorithm simpleKrigingAlgorithm();
Algorithm universalKrigingAlgorithm();
Algorithm cokrigingAlgorithm();
Algorithm lognormalKrigingAlgorithm();
Algorithm indicatorKrigingAlgorithm();
Algorithm disjunctiveKrigingAlgorithm();
Algorithm idwAlgorithm();
Algorithm weightedMedianAlgorithm();
Algorithm nearestNeighbourAlgorithm();
Algorithm simulateAlgorithm();
Algorithm variogramAlgorithm();
Algorithm fitVariogramAlgorithm();
Algorithm declusterAlgorithm();

inline std::vector<Algorithm> catalogue() {
  return {ordinaryKrigingAlgorithm(),    simpleKrigingAlgorithm(),
          universalKrigingAlgorithm(),   cokrigingAlgorithm(),
          lognormalKrigingAlgorithm(),   indicatorKrigingAlgorithm(),
          disjunctiveKrigingAlgorithm(), idwAlgorithm(),
          weightedMedianAlgorithm(),     nearestNeighbourAlgorithm(),
          simulateAlgorithm(),           variogramAlgorithm(),
          fitVariogramAlgorithm(),       declusterAlgorithm()};
}

}  // namespace orestat
