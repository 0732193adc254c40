#pragma once

#include "geostat/samples/samples.h"

// A hole that was measured but not assayed. Leaving it out would lose its thickness.
namespace orestat {

/// False for a barren hole, and for one whose grade is only filled in.
inline bool hasGrade(const Sample& sample) { return sample.thickness != 0 && sample.rows > 0; }

/// Gives each sample that has no assayed row the mean grade of the nearest ones that have, by
/// inverse squared distance and thickness. Returns false, and changes nothing, if none has.
bool fillGrades(std::span<Sample* const> samples);

}  // namespace orestat
