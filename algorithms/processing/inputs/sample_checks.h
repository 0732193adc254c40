#pragma once

#include "io/layers/sample_reader.h"

// Warnings about samples that can be estimated, but are unlikely to be what the user meant.
namespace orestat {

/// Warns if the field chosen as the grade is a coordinate, a row number or the hole id.
void warnIfNotAGrade(const SampleReading& reading, const SampleFields& fields, Monitor& monitor);

/// Throws an Error if another column gives the grade several units or elements, and warns of one
/// that marks controls, holds re-assays or may otherwise change what a row means.
void checkOtherColumns(const Layer& layer, const SampleFields& fields, Monitor& monitor);

/// Warns if a column that is in percent, by its name or its history, holds a value above 100.
void warnIfOverHundredPercent(const Layer& layer, std::span<const double> values,
                              const std::string& field, Monitor& monitor);

/// Warns, with the span of Z and the cure, of each group whose samples lie above one another.
void warnIfStacked(const SampleReading& reading, Monitor& monitor);

}  // namespace orestat
