#pragma once

#include "geostat/gaussian/anamorphosis.h"
#include "geostat/variogram/model.h"

namespace orestat {

/// The grades' variogram that a model of their normal scores implies. Measured directly, it would
/// be too steep at short distances wherever infill holes crowd the rich, erratic ground.
VariogramModel impliedGradeModel(const VariogramModel& scores, const Anamorphosis& anamorphosis);

}  // namespace orestat
