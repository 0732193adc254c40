#pragma once

#include <utility>
#include <vector>

#include "geostat/counting/selection.h"
#include "geostat/deposit/deposit_model.h"

// Where a deposit model's blocks and holes lie.
namespace orestat {

/// A group's blocks in the cell that holds a place: the first, and the one after the last.
std::pair<std::size_t, std::size_t> blocksAt(const DepositModel& model, std::size_t group,
                                             Point place);
/// The ground of a group's estimated blocks, whether or not it is mined out.
Polygon groundOfGroup(const DepositModel& model, std::size_t group);
/// The same, inside the selection's boundary and less its depletion.
Polygon standingGround(const DepositModel& model, const Selection& selection, std::size_t group,
                       const Monitor& monitor);
/// Whether some group's ground is the outline that the estimate drew around its holes.
bool followsItsHoles(const DepositModel& model);
std::vector<Point> holesOfGroup(const DepositModel& model, std::size_t group);

}  // namespace orestat
