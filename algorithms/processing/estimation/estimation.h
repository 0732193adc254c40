#pragma once

#include "geostat/validate/cross_validation.h"
#include "processing/estimation/domain_setup.h"
#include "processing/estimation/target_set.h"

namespace orestat {

/// Which of the shared parameters suit an estimator.
struct EstimatorTraits {
  /// Estimates a block's mean, not only its centre.
  bool support = true;
  /// Linear in the grades, so it can carry thickness.
  bool linear = false;
  bool distribution = false;
  /// 0 if it is not a parameter.
  double maxSamples = 24;
  /// Sectors, hole limits and passes.
  bool quotas = true;
};

/// The shared parameters around an estimator's own.
Parameters estimatorParameters(const EstimatorTraits& traits, const Parameters& own);
std::vector<Result> estimatorResults();

void setErrors(Run& run, const ErrorSummary& errors);
/// Unless the layer of errors is wanted, this many in each domain are enough.
inline constexpr std::size_t kMostValidatedForReport = 20000;

DistributionRequest distributionRequest(const Inputs& inputs);

/// An estimator's whole run: read, plan each domain, estimate, validate and report.
/// An adapter supplies only the plan.
class Estimation {
 public:
  /// `method` names it in layer names and titles.
  Estimation(Run& run, std::string method);

  void plan(const std::function<DomainPlan(DomainSetup&)>& recipe);
  void finish();

  Study study;
  /// Null when only validation is wanted.
  std::unique_ptr<TargetSet> targets;
  /// Completes targets before they are estimated, also in validation. It must own what it reads,
  /// since the block inspector keeps it.
  std::function<void(Tile&)> prepare;
  /// Runs the tiles in the engine's place, for a simulation.
  std::function<Tally(const Plan&, const TileSource&, const TileSink&, Monitor&)> drive;

 private:
  /// Returns a sentence on the result.
  std::string estimate(Monitor& monitor);
  void keepPlan();
  void writeValidation(const Validation& validation);
  void writeReport(const std::string& outcome, const Validation& validation, Monitor& monitor);

  Run& run_;
  std::string method_;
  ModelRecord models_;
  Plan plan_;
};

/// For an estimator that needs nothing but its plan.
void runEstimator(Run& run, std::string method,
                  const std::function<DomainPlan(DomainSetup&)>& recipe);

/// The map of a result, with the samples and the boundary.
void addResultMap(Report& report, Map map, const Study& study, const std::string& legend,
                  const std::string& caption);

}  // namespace orestat
