#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "geostat/counting/statement.h"

namespace orestat {

/// Something that a check found. It is data, and `ui` words it.
struct Finding {
  enum Kind {
    // Of the samples and the model.
    /// `count` samples in ore.
    kFewSamples,
    kNoSamples,
    /// A part with only `count` samples in ore was not estimated.
    kLeftOut,
    /// All `count` holes of a part are barren.
    kBarren,
    /// `count` outliers hold the share `value` of the metal.
    kOutlyingMetal,
    /// `count` of `limit` samples have a value of `subject`.
    kFewAssays,
    /// The same, where it follows no other variable.
    kFewUnlinked,
    /// The `count` that have it average `value` of the main grade, against `limit` in all.
    kAssayedDiffer,
    /// Only `count` have, which is too few to draw its mean.
    kMeanNotDrawn,
    /// The kriging efficiency is `value`.
    kLowEfficiency,
    /// The share `value` of the area is not counted.
    kAreaWithoutGrade,
    /// `count` samples outside the boundary average `value`, against `limit` inside.
    kOutsideDiffers,
    /// The share `value` of the tonnes lies outside the drilled ground.
    kExtrapolated,
    /// Another method's total differs from the table's by more than the share `limit`; see `gap`.
    /// Three holes hold the share `value` of the nearest-sample one.
    kBlocksGap,
    kKrigingGap,
    kNearestGap,
    /// The blocks' mean of `subject` differs from the samples' by the share `value`.
    kElementGap,
    /// `value` of `limit` tonnes stand above the topography, or above the collars. Only the last
    /// kind is still counted.
    kAboveGround,
    kCutAtCollars,
    kAboveCollars,
    /// The topography has no elevation over the share `value` of the area.
    kGroundUnknown,
    /// `value` of `limit` tonnes lie undrilled behind barren holes, and are not counted.
    kNeverDrilled,

    // Of the selection. `subject` is the parameter.
    kTakesNothing,
    /// Its polygons name no group, and reach `count` groups that lie over each other.
    kReachesSeveralGroups,
    /// Its polygons overlap by the area `value`.
    kOverlap,
    /// The share `value` of the shapes' area has no blocks.
    kShapesBeyondModel,
    kConditionKeepsNothing,
    /// The value is NULL in `value` tonnes.
    kValueMissing,
  };
  enum Severity { kNote, kWarning };

  struct Gap {
    /// Shares of the table's figures. No value where they are within the limit.
    double tonnes = kNoValue;
    double metal = kNoValue;
    bool isBeyondSpread = false;
  };

  Kind kind;
  Scope scope{};
  std::string subject{};
  std::size_t count = 0;
  double value = kNoValue;
  /// What `value` or `count` was held against.
  double limit = kNoValue;
  Gap gap{};
  Severity severity = kWarning;
};
using Findings = std::vector<Finding>;

}  // namespace orestat
