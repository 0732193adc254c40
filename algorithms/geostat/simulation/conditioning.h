#pragma once

#include <cstdint>
#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/search/search_options.h"
#include "geostat/structure/fabric.h"
#include "geostat/variogram/batch_variogram.h"

namespace orestat {

/// Simple kriging from one variable's samples to the nodes of a simulation. Adding the kriged
/// difference between the samples and an unconditional field makes that field honour them.
///
/// Nodes that lie close together, compared with the reach of their search, form a patch that shares
/// its samples, and so one factorisation. No fault parts the nodes of a patch.
class Conditioning {
 public:
  /// Of the search, only the count, the radius and the ellipse are used.
  Conditioning(const Fabric* fabric, std::vector<Point> samples, const Places& nodes,
               const SearchOptions& search, Monitor& monitor);

  /// Adds to each field, which has a value for each node, the kriging of its own `differences`,
  /// which have one for each sample. `nodes` are those that this was made for.
  void addKriged(const BatchVariogram& variogram, const Places& nodes,
                 const std::vector<std::vector<Floats>>& differences,
                 std::vector<std::vector<Floats>>& fields, const Monitor& monitor) const;

 private:
  struct Patch {
    /// A range of `order_`.
    std::size_t first;
    std::size_t end;
    std::vector<std::uint32_t> samples;
  };
  class Divider;

  Places samples_;
  std::vector<std::uint32_t> order_;
  std::vector<Patch> patches_;
};

}  // namespace orestat
