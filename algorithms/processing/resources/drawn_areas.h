#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "geostat/counting/selection.h"
#include "processing/framework/run.h"
#include "processing/inputs/parameters.h"

namespace orestat {

inline constexpr auto kDepletion =
    P{P::kPolygonLayer, "DEPLETION", Tr("Mined out"),
      Tr("Polygons that are not counted. A block that they cut loses exactly its part inside them. "
         "A column named group limits each to one seam, lens or bench.")}
        .optional()
        .advanced();

/// The groups that a polygon can name.
struct GroupNames {
  /// Empty where there are no groups.
  std::vector<std::string> names{};
  /// The samples' column that named them. A polygon's column of that name serves as `group` does.
  std::string field{};
};

/// The layer's column that names groups; nothing if it has none, or if there are no groups.
std::optional<std::size_t> groupColumn(const Layer& layer, const GroupNames& groups);
/// However the name is spelt. It is the number of groups if there is no such group.
std::size_t indexOfGroup(const std::string& text, const GroupNames& groups);

/// The polygons of a parameter, in the frame and in their layer's order; none without it.
/// `complete` may read more of each feature, and returns false to leave it out.
DrawnAreas readAreas(Run& run, const Parameter& parameter, const Frame& frame,
                     const GroupNames& groups,
                     const std::function<bool(const Feature&, DrawnArea&)>& complete = {});
/// The same for BOUNDARY. Throws an Error if it is given and has no polygon.
DrawnAreas readBoundary(Run& run, const Frame& frame, const GroupNames& groups);

}  // namespace orestat
