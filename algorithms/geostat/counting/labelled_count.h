#pragma once

#include <functional>
#include <vector>

#include "geostat/counting/grade_tonnage.h"
#include "geostat/counting/selected_ground.h"

namespace orestat {

/// Adds each piece of ground to the sum whose index `labelOf` gives, or to none for kNone. The sums
/// hold the elements, and can be added to each other. They take what passes the selection's first
/// cutoff and its condition, or everything if it has no cutoff.
std::vector<GradeTonnage> countByLabel(
    const DepositModel& model, const Selection& selection, const SelectedGround& ground,
    std::size_t labels, const std::function<int(const SelectedGround::Piece&)>& labelOf,
    Monitor& monitor);

}  // namespace orestat
