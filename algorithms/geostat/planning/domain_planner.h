#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "geostat/estimate/domains.h"
#include "geostat/fitting/auto_fit.h"
#include "geostat/search/search_options.h"
#include "geostat/variogram/model_text.h"

namespace orestat {

/// A search as the user gives it. What is left open of its ellipse follows the model.
struct SearchChoice {
  SearchOptions options{};
  std::optional<double> ratio{};
  std::optional<double> azimuth{};

  [[nodiscard]] SearchOptions along(Anisotropy ellipse) const;
};

/// What the user decided for every domain.
struct PlanningOptions {
  /// By domain. Where there is none, one is fitted.
  ModelBook models{};
  SearchChoice search{};
  /// The samples' own weights serve in place of declustering.
  bool hasWeights = false;
  /// Holes of no thickness are barren, and have no grade.
  bool withThickness = false;
};

/// The models that a book holds for a domain, or else for all domains; there may be none.
std::vector<VariogramModel> modelsOf(const ModelBook& book, const std::string& domain);

/// Makes the choices that every estimator of one domain needs, and a resource too: its model, its
/// search and its samples' weights. It logs them.
class DomainPlanner : public Stage {
 public:
  /// `options` must outlive it.
  DomainPlanner(const PlanningOptions& options, std::string domain, Samples own, Monitor& monitor);

  [[nodiscard]] bool withThickness() const { return options_.withThickness; }
  [[nodiscard]] std::vector<VariogramModel> givenModels() const {
    return modelsOf(options_.models, name);
  }
  /// For a method that takes one.
  [[nodiscard]] std::optional<VariogramModel> givenModel() const;
  /// `given` once it is checked, or else a model fitted to `values`, which are those of `variable`.
  /// `drawn` is the variogram of their scores, if that is known.
  AutoFit fit(const Samples& values, const std::string& variable,
              const std::optional<VariogramModel>& given, bool areScores = false,
              const VariogramSummary* drawn = nullptr);
  /// Along the model's own ellipse, unless the user gave another.
  [[nodiscard]] SearchOptions searchAlong(const VariogramModel& model) const {
    return options_.search.along(model.anisotropy());
  }
  /// Cut into sectors if clusters call for that. Whoever gives a model expects exactly the search
  /// that the parameters describe, and gets it.
  [[nodiscard]] SearchOptions guarded(const SearchOptions& search, const VariogramModel& model);
  /// With their own weights, or else declustered within `area`, which may be empty.
  [[nodiscard]] Samples weighted(const Polygon& area);

  /// Empty where the ground is not split.
  std::string name;
  SharedSamples samples;

 private:
  const PlanningOptions& options_;
};

/// For each domain, the indices of its samples. Named domains keep them apart; a plain boundary
/// does not. Warns of samples of the grade that lie in none, and throws an Error if all do.
std::vector<std::vector<std::size_t>> splitByDomain(const Samples& samples, const Domains& domains,
                                                    Monitor& monitor);

/// Runs a step, and puts the prefix before the text of any Error.
void namingErrors(const std::string& prefix, const std::function<void()>& step);

/// Throws an Error if no sample of the grade has any thickness.
void requireSomeOre(const Samples& samples);

}  // namespace orestat
