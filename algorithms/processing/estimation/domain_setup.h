#pragma once

#include "geostat/estimate/engine.h"
#include "geostat/planning/domain_planner.h"
#include "processing/inputs/study.h"
#include "ui/report/report.h"

namespace orestat {

/// The models that a parameter holds. Throws an Error if it names a domain that is not there.
ModelBook readModels(const Inputs& inputs, const Domains& domains, const Parameter& source);
/// From the search parameters, MODEL, WEIGHT_FIELD and THICKNESS_FIELD.
PlanningOptions readPlanning(const Inputs& inputs, const Domains& domains);

/// The models of a run: those given, and those used.
struct ModelRecord {
  ModelRecord(const Inputs& inputs, const Domains& domains)
      : given(readPlanning(inputs, domains)) {}

  PlanningOptions given;
  ModelBook used;
  /// For the report: a chart of each model used, and the method's own sections.
  Report charts{""};
  Report details{""};
};

/// From the search parameters. `maxSamples` serves where they give none.
SearchChoice readSearch(const Inputs& inputs, std::size_t maxSamples = 24);

/// What an adapter is handed to plan one domain. It adds the run's record and report to the
/// planner.
class DomainSetup : public DomainPlanner {
 public:
  /// `monitor` puts the domain's name before each message.
  DomainSetup(Run& theRun, const Study& theStudy, std::size_t domain, Samples own,
              ModelRecord& models, Monitor& monitor);

  [[nodiscard]] SearchOptions search(Anisotropy ellipse = {}, std::size_t maxSamples = 24) const {
    return readSearch(run, maxSamples).along(ellipse);
  }
  /// For a method that weighs by distance alone. Its ellipse lies along any trend lines.
  [[nodiscard]] SearchOptions searchWithoutModel(std::size_t maxSamples = 24);
  /// With the model's own ellipse, which it logs.
  [[nodiscard]] SearchOptions searchFor(const VariogramModel& model);

  /// The given model, or one fitted to `values`, which are those of `variable`. Logged and charted.
  VariogramModel model(const Samples& values, const std::string& variable);
  /// The same, for one of several.
  VariogramModel model(const Samples& values, const std::string& variable,
                       const std::optional<VariogramModel>& given);
  /// Likewise for normal scores, whose model levels off at their variance.
  VariogramModel scoreModel(const Samples& scores);

  /// The samples with WEIGHT_FIELD's weights, or else declustered.
  [[nodiscard]] Samples declusteredSamples() {
    return weighted(study.domains.named() ? area() : Polygon());
  }
  /// The domain's or the boundary's; empty without one.
  [[nodiscard]] Polygon area() const;
  /// Null when no report is wanted.
  [[nodiscard]] Report* details() const {
    return run.wants(kOutputReport) ? &models_.details : nullptr;
  }
  /// With the domain's name, if it has one.
  [[nodiscard]] std::string titled(const std::string& text) const;

  Run& run;
  const Study& study;
  std::size_t index;

 private:
  /// Notes the model as used, and charts it.
  VariogramModel record(AutoFit fit, const Samples& values, const std::string& variable);

  ModelRecord& models_;
};

/// Calls `visit` for each domain that has samples of the grade, and warns of the rest.
/// Errors gain the domain's name.
void forEachDomain(Run& run, const Study& study, ModelRecord& models, Monitor& monitor,
                   const std::function<void(DomainSetup&)>& visit);

/// The same, where each domain gets a plan.
Plan planDomains(Run& run, const Study& study, ModelRecord& models, Monitor& monitor,
                 const std::function<DomainPlan(DomainSetup&)>& recipe);

}  // namespace orestat
