#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geostat/resources/resource_options.h"
#include "geostat/resources/resource_summary.h"

namespace orestat {

/// With fewer assays no histogram can be drawn.
inline constexpr std::size_t kFewestToDraw = 5;

/// Where each of a resource's variables lies among those of a DomainModel. The thickness comes
/// first, then the main grade, then the rest from the most assayed down, since each can follow
/// only those before it.
struct VariableLayout {
  VariableLayout(const ResourceSamples& samples, const ResourceOptions& options);

  std::optional<std::size_t> thickness;
  std::vector<std::size_t> elements;
  std::optional<std::size_t> density;
  /// A bed's cover and then its waste, where they are simulated.
  std::vector<std::size_t> overAndWithin;
  /// The main grade again, with the capping reversed.
  std::optional<std::size_t> otherCapping;
  std::size_t count = 0;
  /// The main grade, or else the thickness.
  std::size_t main = 0;

  /// These, in the order in which a deposit model stores them.
  [[nodiscard]] std::vector<std::size_t> stored() const;
  /// Whether a variable measures the body, and so is the same in any rock.
  [[nodiscard]] bool isOfBody(std::size_t variable) const;
};

/// The joint model of one domain's variables, in which each one's scores follow the earlier ones'.
class JointModel {
 public:
  /// The variogram of the main grade's scores, or of the thickness's if there is none.
  struct GivenVariogram {
    VariogramModel model;
    VariableSummary::Variogram source;
  };

  /// Where the samples have only some rocks' grades. The thickness, the cover and the waste belong
  /// to the whole body, so later rocks take them from the first's model.
  struct OfRocks {
    const JointModel* first;
  };

  /// `samples` have their declustering weights, and their grades are capped if they are to be.
  /// `otherCapping` has the grades the other way. `name` tells this domain's random numbers from
  /// any other's.
  JointModel(const ResourceSamples& samples, const Samples& otherCapping,
             const VariableLayout& layout, const ResourceOptions& options,
             std::optional<GivenVariogram> given, const std::string& name, Monitor& monitor,
             std::optional<OfRocks> ofRocks = {});

  DomainModel model;
  /// In the order of PartSummary::variables.
  std::vector<VariableSummary> summaries;

 private:
  struct Variable {
    VariableSummary summary;
    /// One for each sample; no value where it has none.
    std::vector<double> values;
    double ceiling = kInfinity;
    std::size_t assays = 0;
    bool varies = false;
    /// Empty, or for each sample what its missing value is known to exceed.
    std::vector<double> lowerBounds{};
  };

  void gather(const Samples& otherCapping);
  void describe(std::size_t index, VariableSummary::Role role, std::string name,
                std::vector<double> values);
  void censorThicknesses(Variable& thickness) const;
  void chooseRegressorsAndSites(bool isOfRocks);
  void draw(std::size_t index, Monitor& monitor);
  void summarise(std::size_t index, Monitor& monitor);
  [[nodiscard]] Samples samplesOf(const SimulatedVariable& variable) const;

  const ResourceSamples& samples_;
  const VariableLayout& layout_;
  const ResourceOptions& options_;
  std::optional<GivenVariogram> given_;
  std::vector<Variable> variables_;
};

}  // namespace orestat
