#pragma once

#include "geostat/resources/excess_accumulation.h"
#include "processing/estimate/recipes.h"
#include "processing/resources/reported_area.h"

// The decisions of `estimateresource`, domain by domain, and the report's account of them.
namespace orestat {

inline constexpr auto kCapping =
    P{P::kChoice, "CAPPING", Tr("Capping"),
      Tr("Whichever is chosen, the report shows the resource with and without it.")}
        .among(Tr("Only show what Krige-Hawkins would remove|Krige-Hawkins|Percentile|Fixed"))
        .advanced();
inline constexpr auto kScoresModel = P{P::kModel, "SCORE_MODEL", Tr("Model of the normal scores"),
                                       Tr("For the simulation. Empty: fitted automatically.")}
                                         .of("scores")
                                         .optional()
                                         .advanced();
inline constexpr Result kScoreModelUsed{"SCORE_MODEL_USED", Tr("Model of the scores used"), true};

struct ResourcePlan {
  ResourcePlan(Run& run, const Study& study, const ReportedArea& area);

  Plan kriging;
  /// The same with the capping reversed: applied if it was not, and not if it was.
  Plan otherCapping;
  bool capped;
  std::vector<SimulationDomain> simulation;
  /// What each domain simulates, where there is a thickness field.
  std::vector<ExcessAccumulation> accumulations;
  /// Of all domains, as they are estimated, and weighted by area.
  Samples declustered;
  Report decisions{""};
};

}  // namespace orestat
