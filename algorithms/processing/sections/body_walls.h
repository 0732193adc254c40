#pragma once

#include <map>

#include "geostat/surface/solid.h"
#include "processing/framework/run.h"

namespace orestat {

Parameters wallInputs();
/// The mesh, the wireframe, the roof and the floor.
Parameters wallOutputs();
bool wantsWalls(const Run& run);

/// Gathers the blocks that go back to the world, and writes the solids that they make.
class BodyWalls {
 public:
  /// Throws an Error if walls are wanted and the layer is no blocks with a thickness.
  BodyWalls(Run& run, const Layer& blocks);

  /// `surface` is an index into those that `write` is given.
  void add(const Feature& feature, const std::string& body, std::size_t surface);
  void write(const std::vector<Surface>& surfaces, const Crs& crs,
             const std::vector<Point3>& collars);

 private:
  using Solids = std::vector<std::pair<std::string, Solid>>;

  void writeMesh(const Solids& solids, const Crs& crs);
  void writeRasters(const Solids& solids, const Crs& crs);

  Run& run_;
  std::string layerName_;
  std::optional<std::size_t> thickness_;
  std::optional<std::size_t> fraction_;
  std::map<std::pair<std::size_t, std::string>, std::vector<Solid::Block>> blocks_;
  double smallestSide_ = kInfinity;
};

}  // namespace orestat
