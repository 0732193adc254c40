#pragma once

#include "geostat/estimate/engine.h"
#include "geostat/variogram/model_text.h"
#include "processing/inputs/study.h"

namespace orestat {

/// The models of a run: those given, and those used.
struct ModelRecord {
  ModelRecord(const Inputs& inputs, const Domains& domains, const Parameter& source = kModel);

  ModelBook given;
  ModelBook used;
  /// For the report: a chart of each model used, and the method's own sections.
  Report charts{""};
  Report details{""};
};

/// From the search parameters. The other arguments serve where they give none.
SearchOptions readSearch(const Inputs& inputs, Anisotropy ellipse = {},
                         std::size_t maxSamples = 24);

/// What an adapter is handed to plan one domain. As a Monitor it puts the domain's name before
/// each message.
class DomainSetup : public Stage {
 public:
  DomainSetup(Run& theRun, const Study& theStudy, std::size_t domain, Samples own,
              ModelRecord& models, Monitor& stage);

  [[nodiscard]] SearchOptions search(Anisotropy ellipse = {}, std::size_t maxSamples = 24) const {
    return readSearch(run, ellipse, maxSamples);
  }
  /// With the model's own ellipse, which it logs.
  [[nodiscard]] SearchOptions searchFor(const VariogramModel& model);

  /// The models of MODEL for this domain; there may be none.
  [[nodiscard]] std::vector<VariogramModel> givenModels() const;
  /// For a method that takes one.
  [[nodiscard]] std::optional<VariogramModel> givenModel() const;
  /// The given model, or one fitted to `values`, which are those of `variable`. Logged and charted.
  VariogramModel model(const Samples& values, const std::string& variable);
  /// The same, for one of several.
  VariogramModel model(const Samples& values, const std::string& variable,
                       const std::optional<VariogramModel>& given);

  /// Likewise for normal scores, whose model levels off at their variance.
  VariogramModel scoreModel(const Samples& scores);

  /// The samples with WEIGHT_FIELD's weights, or else declustered.
  [[nodiscard]] Samples declusteredSamples();
  /// The domain's or the boundary's; empty without one.
  [[nodiscard]] Polygon area() const;
  /// Null when no report is wanted.
  [[nodiscard]] Report* details() const {
    return run.wants(kOutputReport) ? &models_.details : nullptr;
  }
  /// With the domain's name, if it has one.
  [[nodiscard]] std::string titled(const std::string& text) const;
  [[nodiscard]] bool withThickness() const { return run.has(kThicknessField); }

  Run& run;
  const Study& study;
  std::size_t index;
  std::string name;
  SharedSamples samples;

 private:
  VariogramModel choose(const Samples& values, const std::string& variable,
                        const std::optional<VariogramModel>& given, bool areScores);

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
