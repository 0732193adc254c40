#pragma once

#include "io/metadata.h"
#include "processing/inputs/sample_history.h"

// A band is only called "estimate", so its element and its unit travel in the result's metadata.
namespace orestat {

/// Under these a resource records the one thickness, or the one density, of all its blocks.
inline constexpr auto kRecordedThickness = "thickness";
inline constexpr auto kRecordedDensity = "density";

/// Records the grade in every output that the run opens from now on.
void recordEstimatedGrade(Run& run, const SampleHistory::Grade& grade);
/// Transformed values are no grades, but keep the unit that they will have again.
void recordTransformedGrade(Run& run, SampleHistory::Grade grade);
void recordGradeTransformedBack(Run& run, SampleHistory::Grade transformed);
/// For a run whose outputs hold the grades of an earlier result, on the same blocks.
void passOnEstimatedGrade(Run& run, const Metadata& earlier);

/// What a result records of a band or column, or else what its name says.
SampleHistory::Grade gradeOfBlocks(const Metadata& metadata, const std::string& column);
/// The same for a layer of points, which may also hold samples with a history.
SampleHistory::Grade gradeOfSamples(const Layer& layer, const std::string& column);

}  // namespace orestat
