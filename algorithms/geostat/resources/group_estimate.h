#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geostat/counting/reported_area.h"
#include "geostat/estimate/inspection.h"
#include "geostat/resources/part_plan.h"

namespace orestat {

/// One group's blocks, kriged, simulated and classified, and ready to count. A resource without
/// groups is one group.
class GroupEstimate {
 public:
  /// What ordinary kriging and the nearest sample say of a block. No value where there is none.
  struct PlainEstimates {
    /// Whether the kriging's search found enough samples. If not, the block is not counted.
    bool found = false;
    double krigedGrade = kNoValue;
    double krigedThickness = kNoValue;
    /// Of the grade, or of the thickness if there is no grade.
    double krigingVariance = kNoValue;
    const Sample* nearest = nullptr;
  };

  /// Finds the blocks, and makes every decision for them.
  GroupEstimate(const ResourceSamples& samples, std::optional<std::string> name,
                const Polygon& drilledGround, const Grid& grid, const VariableLayout& layout,
                const ResourceOptions& options, Monitor& monitor);
  /// Kriges, simulates and classifies them.
  void estimate(const std::filesystem::path& scratchFile, Monitor& monitor);

  [[nodiscard]] const AreaSummary& area() const { return area_->summary; }
  [[nodiscard]] const std::vector<ReportedArea::Block>& blocks() const { return area_->blocks; }
  [[nodiscard]] const PlainEstimates& plainEstimates(std::size_t block) const {
    return plain_[block];
  }
  /// kNone if no classes were asked for.
  [[nodiscard]] int classOf(std::size_t block) const {
    return classes_.empty() ? kNone : classes_[block];
  }
  [[nodiscard]] bool inDrilledGround(std::size_t block) const {
    return area().source == AreaSummary::kDrilledGround ||
           drilledGround_.contains(grid_.centre(blocks()[block].cell));
  }
  /// The plan of a domain that has blocks.
  [[nodiscard]] const PartPlan& planOf(int domain) const { return *plans_[domain]; }
  /// Null if the group has no blocks.
  [[nodiscard]] Realisations* realisations() { return realisations_ ? &*realisations_ : nullptr; }
  /// A block's tonnes for each unit of the simulated thickness and density.
  [[nodiscard]] double tonnesFactor(std::size_t block) const;

  /// Ordinary kriging of the grade, or of the thickness, in every domain.
  [[nodiscard]] Plan kriging(DomainPlan PartPlan::*variable) const;
  /// The kriging behind the band `kriged`.
  [[nodiscard]] Inspection::Group inspection() const;
  /// Of all domains, weighted by the ground that they stand for.
  [[nodiscard]] Samples samplesInArea() const;
  /// Without its blocks, which whoever counts them fills in.
  [[nodiscard]] GroupSummary summary() const;

 private:
  void planParts(const std::vector<ResourceSamples>& parts, Monitor& monitor);
  void chooseDiscretisation(Monitor& monitor);
  void estimatePlainly(const std::vector<Target>& targets, Monitor& monitor);
  void simulate(const std::vector<Target>& targets, const std::filesystem::path& scratchFile,
                Monitor& monitor);
  void classifyBySpacing(const Monitor& monitor);
  void classifyByError(const Monitor& monitor);
  /// Calls visit(tonnes, metal), with a value for each cell, for each realisation in turn.
  void forEachRealisation(
      const Monitor& monitor,
      const std::function<void(const std::vector<double>&, const std::vector<double>&)>& visit);

  std::optional<std::string> name_;
  Grid grid_;
  const VariableLayout& layout_;
  const ResourceOptions& options_;
  PolygonLocator drilledGround_;
  std::vector<Point> holes_;
  double spacing_;
  std::optional<ReportedArea> area_;
  std::vector<std::unique_ptr<PartPlan>> plans_;
  int discretisation_ = 0;
  std::vector<PlainEstimates> plain_;
  std::optional<Realisations> realisations_;
  std::vector<int> classes_;
};

}  // namespace orestat
