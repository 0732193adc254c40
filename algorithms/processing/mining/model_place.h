#pragma once

#include "geostat/mining/model_pairing.h"
#include "processing/inputs/sample_history.h"
#include "processing/sections/projection.h"

namespace orestat {

/// Where a model's blocks lie in the world.
class ModelPlace {
 public:
  explicit ModelPlace(const SampleHistory& history);

  [[nodiscard]] bool isOnSection() const { return !surfaces_.empty(); }
  /// Only a model on a section has one.
  [[nodiscard]] const Surface& surfaceOf(const std::string& group) const {
    return surfaces_[indexOfBody(named_, group)];
  }
  /// The middle of the body. On a plan its elevation is 0.
  [[nodiscard]] Point3 toWorld(const std::string& group, Point place) const;
  [[nodiscard]] Point fromWorld(const std::string& group, Point3 world) const;

 private:
  NamedSurfaces named_;
  std::vector<Surface> surfaces_;
};

/// A deposit model with the layer that it was opened from.
struct PlacedModel {
  const DepositModel& model;
  const Layer& layer;
};

/// Gives each pair its moves between the two models' sections and CRSs. Throws an Error that names
/// the cause if the models cannot be laid over each other.
void placePairs(Run& run, const PlacedModel& previous, const PlacedModel& current,
                std::vector<GroupPair>& pairs);

}  // namespace orestat
