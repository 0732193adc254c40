#include "geostat/local/nearest_neighbour.h"

#include "processing/catalogue.h"
#include "processing/estimate/recipes.h"

namespace orestat {

DomainPlan planNearestNeighbour(DomainSetup& setup) {
  SearchOptions search = setup.searchWithoutModel();
  search.maxSamples = search.minSamples = 1;
  return {setup.samples, search,
          std::make_shared<NearestNeighbour>(setup.samples, setup.withThickness())};
}

Algorithm nearestNeighbourAlgorithm() {
  return {
      "nearestneighbour",
      Group::kEstimate,
      Tr("Nearest neighbour"),
      Tr("polygonal,Voronoi,estimate,nearest neighbor"),
      Tr("The polygonal method: each cell takes the grade of its nearest sample.\n"
         "Its mean is a good check on any other estimate. Its blocks are far too variable, so it "
         "overstates "
         "the grade above a cutoff."),
      estimatorParameters({.support = false, .linear = true, .maxSamples = 0, .quotas = false}, {}),
      estimatorResults(),
      [](Run& run) { runEstimator(run, i18n("nearest neighbour"), planNearestNeighbour); }};
}

}  // namespace orestat
