#include "processing/inputs/grade_record.h"

#include "io/tables/column_units.h"
#include "processing/framework/run.h"
#include "processing/inputs/drilling_record.h"
#include "ui/bands.h"

namespace orestat {
namespace {

constexpr auto kElementKey = "estimate_element";
constexpr auto kUnitKey = "estimate_unit";
/// Before the unit of values that are not grades until they are transformed back.
constexpr std::string_view kTransformed = "transformed ";

bool isEstimated(const Metadata& metadata, const std::string& column) {
  return metadata.contains(kElementKey) &&
         (isGradeBand(lowerCase(column)) || isAmong(column, "transformed back_transformed"));
}

}  // namespace

void recordEstimatedGrade(Run& run, const SampleHistory::Grade& grade) {
  run.describeOutputs(kElementKey, grade.element);
  run.describeOutputs(kUnitKey, grade.unit);
}

void recordTransformedGrade(Run& run, SampleHistory::Grade grade) {
  grade.unit.insert(0, kTransformed);
  recordEstimatedGrade(run, grade);
}

void recordGradeTransformedBack(Run& run, SampleHistory::Grade transformed) {
  if (!transformed.unit.starts_with(kTransformed)) return;
  transformed.unit.erase(0, kTransformed.size());
  recordEstimatedGrade(run, transformed);
}

void passOnEstimatedGrade(Run& run, const Metadata& earlier) {
  if (earlier.contains(kElementKey)) recordEstimatedGrade(run, gradeOfBlocks(earlier, "estimate"));
  passOnDrilling(run, earlier);
  for (const char* key : {kRecordedThickness, kRecordedDensity}) {
    if (earlier.contains(key)) run.describeOutputs(key, earlier.at(key));
  }
}

SampleHistory::Grade gradeOfBlocks(const Metadata& metadata, const std::string& column) {
  if (isEstimated(metadata, column)) {
    const auto unit = metadata.find(kUnitKey);
    return {column, metadata.at(kElementKey), unit != metadata.end() ? unit->second : ""};
  }
  const GradeName name = gradeNameOf(column);
  return {column, name.element, name.unit};
}

SampleHistory::Grade gradeOfSamples(const Layer& layer, const std::string& column) {
  return isEstimated(layer.metadata(), column) ? gradeOfBlocks(layer.metadata(), column)
                                               : SampleHistory::of(layer).gradeOf(column);
}

}  // namespace orestat
