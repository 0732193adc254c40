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
Algorithm estimateResourceAlgorithm();
Algorithm importSamplesAlgorithm();
Algorithm compositeAlgorithm();
Algorithm interceptsAlgorithm();
Algorithm projectToSectionAlgorithm();
Algorithm statisticsAlgorithm();
Algorithm capOutliersAlgorithm();
Algorithm transformAlgorithm();
Algorithm backTransformAlgorithm();
Algorithm outlineAlgorithm();
Algorithm rockMapAlgorithm();
Algorithm blockGridAlgorithm();
Algorithm extrapolateEdgesAlgorithm();
Algorithm gradeTonnageAlgorithm();
Algorithm statementAlgorithm();
Algorithm printSectionAlgorithm();
Algorithm mineableShapesAlgorithm();
Algorithm infillHolesAlgorithm();
Algorithm reconcileAlgorithm();
Algorithm classifyAlgorithm();
Algorithm changeOfSupportAlgorithm();
Algorithm uniformConditioningAlgorithm();
Algorithm drillSpacingAlgorithm();
Algorithm compareEstimatorsAlgorithm();
Algorithm neighbourhoodAnalysisAlgorithm();
Algorithm swathAlgorithm();

inline std::vector<Algorithm> catalogue() {
  return {ordinaryKrigingAlgorithm(),
          simpleKrigingAlgorithm(),
          universalKrigingAlgorithm(),
          cokrigingAlgorithm(),
          lognormalKrigingAlgorithm(),
          indicatorKrigingAlgorithm(),
          disjunctiveKrigingAlgorithm(),
          idwAlgorithm(),
          weightedMedianAlgorithm(),
          nearestNeighbourAlgorithm(),
          simulateAlgorithm(),
          variogramAlgorithm(),
          fitVariogramAlgorithm(),
          declusterAlgorithm(),
          estimateResourceAlgorithm(),
          importSamplesAlgorithm(),
          compositeAlgorithm(),
          interceptsAlgorithm(),
          projectToSectionAlgorithm(),
          statisticsAlgorithm(),
          capOutliersAlgorithm(),
          transformAlgorithm(),
          backTransformAlgorithm(),
          outlineAlgorithm(),
          rockMapAlgorithm(),
          blockGridAlgorithm(),
          extrapolateEdgesAlgorithm(),
          gradeTonnageAlgorithm(),
          statementAlgorithm(),
          printSectionAlgorithm(),
          mineableShapesAlgorithm(),
          infillHolesAlgorithm(),
          reconcileAlgorithm(),
          classifyAlgorithm(),
          changeOfSupportAlgorithm(),
          uniformConditioningAlgorithm(),
          drillSpacingAlgorithm(),
          compareEstimatorsAlgorithm(),
          neighbourhoodAnalysisAlgorithm(),
          swathAlgorithm()};
}

/// Nothing for an id that this release does not have.
inline std::optional<Algorithm> algorithmNamed(std::string_view id) {
  std::vector<Algorithm> all = catalogue();
  const auto found = std::ranges::find(all, id, &Algorithm::id);
  return found == all.end() ? std::nullopt : std::optional(std::move(*found));
}

}  // namespace orestat
