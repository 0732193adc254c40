#include "ui/report/finding_text.h"

#include <cmath>
#include <vector>

namespace orestat {
namespace {

std::string describeGap(const Finding& finding, const std::string& method,
                        const std::string& reason) {
  std::vector<std::string> sentences;
  for (const auto& [gap, figure] : {std::pair(finding.gap.tonnes, i18n("tonnage")),
                                    std::pair(finding.gap.metal, i18n("metal"))}) {
    if (std::isnan(gap)) continue;
    sentences.push_back(
        gap > 0 ? i18n("%1 gives %2 more %3 than the table.", method, percent(gap), figure)
                : i18n("%1 gives %2 less %3 than the table.", method, percent(-gap), figure));
  }
  sentences.push_back(reason);
  sentences.push_back(finding.gap.isBeyondSpread
                          ? i18n("The gap is wider than P10 to P90, so the total is less sure "
                                 "than the table says. Split ore from waste with DOMAIN_FIELD, "
                                 "or leave thinly drilled ground out with MAX_DISTANCE.")
                          : i18n("The gap lies within P10 to P90."));
  return join(sentences, " ");
}

std::string describeTonnes(const Finding& finding) {
  return i18n("About %1 t, or %2 of all that was simulated,",
              groupedNumber(roundToDigits(finding.value, 3)),
              percent(finding.value / finding.limit));
}

std::string describeUnnamed(const Finding& finding) {
  const auto& [kind, scope, subject, count, value, limit, gap, severity] = finding;
  switch (kind) {
    case Finding::kFewSamples:
      return i18n(
          "There are only %1 samples in ore. They may have missed a rich or a barren part "
          "altogether, which P10 to P90 cannot show.",
          count);
    case Finding::kNoSamples: return i18n("It has no samples, so it stays empty.");
    case Finding::kLeftOut:
      return i18n(
          "It is left out of the resource, since its %1 samples in ore are too few to find a "
          "variogram (at least %2). Give a MODEL, or join it to another group.",
          count, limit);
    case Finding::kBarren: return i18n("All of its %1 holes are barren, so it holds 0 t.", count);
    case Finding::kOutlyingMetal:
      return i18n("%1 of the metal rests on %2 outlying assays. Check them.", percent(value),
                  count);
    case Finding::kFewAssays:
      return i18n(
          "Only %1 of the %2 samples in ore have a value of %3. Elsewhere it rests on its link "
          "with the other variables.",
          count, limit, subject);
    case Finding::kFewUnlinked:
      return i18n(
          "Only %1 of the %2 samples in ore have a value of %3. Elsewhere it rests on those alone, "
          "whatever the grade.",
          count, limit, subject);
    case Finding::kAssayedDiffer:
      return i18n(
          "The %1 samples that have a value of %2 average a grade of %3, against %4 in all the "
          "samples, so they may not stand for the rest. Measure some at the usual grade.",
          count, subject, formatNumber(value, 3), formatNumber(limit, 3));
    case Finding::kMeanNotDrawn:
      return i18n(
          "Only %1 samples have a value of %2, too few to tell how far its mean may be out. P10 "
          "to P90 leaves that out.",
          count, subject);
    case Finding::kLowEfficiency:
      return i18n(
          "The kriging efficiency is only %1: the drilling is too wide to say which blocks are "
          "ore. Trust the table more than the map.",
          percent(value));
    case Finding::kAreaWithoutGrade:
      return i18n("%1 of the area has no grade and is not counted.", percent(value));
    case Finding::kOutsideDiffers:
      return i18n(
          "The %1 samples outside the boundary are used too, and average %2 against %3 inside. If "
          "it is a contact, set DOMAIN_FIELD to keep them out.",
          count, formatNumber(value, 4), formatNumber(limit, 4));
    case Finding::kExtrapolated:
      return i18n(
          "%1 of the tonnes lie outside the drilled ground. Those tonnes are extrapolation, not "
          "measurement. Draw the boundary closer, or set MAX_DISTANCE.",
          percent(std::round(value * 1000) / 1000));
    case Finding::kBlocksGap:
      return describeGap(finding, i18n("The sum of the blocks"),
                         i18n("The blocks are kriged with MODEL, while the table is simulated."));
    case Finding::kKrigingGap:
      return describeGap(
          finding, i18n("Ordinary kriging"),
          i18n("Kriging averages the assays as they are, so it spreads an extreme one, or a rich "
               "cluster, farther than the simulation does."));
    case Finding::kNearestGap:
      return describeGap(
          finding, i18n("The nearest-sample estimate"),
          i18n("It gives each hole all the ground around it, and %1 of its total rests on three "
               "holes.",
               percent(value)));
    case Finding::kElementGap:
      return i18n(
          "The blocks' mean grade of %1 differs from its declustered samples' by %2. Such a gap "
          "comes from a few extreme assays or from mixed populations, and its metal is unsure by "
          "as much.",
          subject, percent(value));
    case Finding::kAboveGround:
      return i18n("%1 would stand above TOPOGRAPHY, and are not counted.", describeTonnes(finding));
    case Finding::kCutAtCollars:
      return i18n(
          "%1 would stand above the collars, so the drilled ground is cut off there and they are "
          "not counted. Give TOPOGRAPHY for the true ground.",
          describeTonnes(finding));
    case Finding::kAboveCollars:
      return i18n(
          "%1 stand above the collars, and may be in the air. They are counted. Give TOPOGRAPHY, "
          "or "
          "draw the boundary below the ground.",
          describeTonnes(finding));
    case Finding::kGroundUnknown:
      return i18n(
          "TOPOGRAPHY has no elevation over %1 of the area. Those blocks are counted whole and "
          "have no depth, so they fail any condition on it. Fill the raster's voids, or use one "
          "that covers the deposit.",
          percent(value));
    case Finding::kNeverDrilled:
      return i18n(
          "%1 lie beyond barren holes, in ground that was never drilled. They are only what the "
          "model expects of such ground, and are left out of the table and the blocks.",
          describeTonnes(finding));
    case Finding::kTakesNothing:
      return subject == "DEPLETION"
                 ? i18n("DEPLETION takes nothing out. Check its polygons and their CRS.")
                 : i18n("%1 reaches no block. Check its polygons and their CRS.", subject);
    case Finding::kReachesSeveralGroups:
      return i18n(
          "%1 applies to all of %2 groups that lie over each other. To limit a polygon to one, "
          "name it in a column called group.",
          subject, count);
    case Finding::kOverlap:
      return subject == "SHAPES"
                 ? i18n(
                       "Polygons of %1 overlap by an area of %2. That ground counts once, in the "
                       "first.",
                       subject, groupedNumber(value))
                 : i18n("Where polygons of %1 overlap, the smaller one gives the class.", subject);
    case Finding::kShapesBeyondModel:
      return i18n(
          "%1 of the shapes' area lies outside the deposit model, and that rock is not counted. If "
          "it will be mined, estimate again with a wider boundary.",
          percent(value));
    case Finding::kConditionKeepsNothing:
      return i18n(
          "CONDITION keeps nothing: no block above the cutoff meets %1 in any realisation. Check "
          "its numbers and their units.",
          subject);
    case Finding::kValueMissing:
      return i18n(
          "VALUE is NULL in %1 t, as where it divides by 0 or a CASE has no ELSE. Those tonnes "
          "are no ore, and are worth 0 in a shape.",
          groupedNumber(roundToDigits(value, 3)));
  }
  return {};
}

/// The share of its scope's result that is in doubt. These only rank the findings, so a rough share
/// serves where the check measures none.
double reachOf(const Finding& finding) {
  constexpr double kSlip = 0.25;
  const auto& [kind, scope, subject, count, value, limit, gap, severity] = finding;
  // The error of a mean of so many samples, if they vary as much as grades usually do.
  const double ofFew = 1 / std::sqrt(real(count) + 1);
  switch (kind) {
    case Finding::kBarren: return 0;
    case Finding::kLowEfficiency: return 0.02;
    case Finding::kFewSamples:
    case Finding::kFewUnlinked:
    case Finding::kMeanNotDrawn: return ofFew;
    case Finding::kFewAssays: return ofFew / 2;
    case Finding::kAssayedDiffer: return std::abs(value / limit - 1) / 2;
    case Finding::kOutsideDiffers: return std::min(std::abs(value / limit - 1), 1.0) / 4;
    case Finding::kOutlyingMetal:
    case Finding::kAreaWithoutGrade:
    case Finding::kExtrapolated:
    case Finding::kElementGap:
    case Finding::kGroundUnknown:
    case Finding::kShapesBeyondModel: return std::abs(value);
    case Finding::kBlocksGap:
    case Finding::kKrigingGap:
    case Finding::kNearestGap: return std::fmax(std::abs(gap.tonnes), std::abs(gap.metal));
    case Finding::kAboveGround:
    case Finding::kCutAtCollars:
    case Finding::kAboveCollars:
    case Finding::kNeverDrilled: return value / limit;
    case Finding::kNoSamples:
    case Finding::kLeftOut:
    case Finding::kTakesNothing:
    case Finding::kReachesSeveralGroups: return kSlip;
    case Finding::kConditionKeepsNothing: return 1;
    default: return kNoValue;
  }
}

/// A part that was not estimated has no tonnes, and is taken to be a small one.
double shareOf(const Scope& scope, const Statement& statement) {
  const auto part = std::ranges::find(statement.parts, scope, &Statement::Part::scope);
  const double all = statement.total().front().tonnes.mean;
  if (!(all > 0) || scope == Scope{}) return 1;
  const double own = part == statement.parts.end() ? 0 : part->rows.front().tonnes.mean;
  return own > 0 ? own / all : 0.2;
}

std::string gapInPlainWords(const Finding& finding, const std::string& method) {
  const bool isMetal = !std::isnan(finding.gap.metal);
  const double gap = isMetal ? finding.gap.metal : finding.gap.tonnes;
  const std::string figure = isMetal ? i18n("metal") : i18n("tonnage");
  return (gap > 0 ? i18n("As a check, %1 gives %2 more %3", method, percent(gap), figure)
                  : i18n("As a check, %1 gives %2 less %3", method, percent(-gap), figure)) +
         (finding.gap.isBeyondSpread
              ? i18n(", which is beyond P10 to P90: the total is less sure than the table says.")
              : i18n(", which is within P10 to P90."));
}

/// Empty where the warning's own first sentences name no parameter, and so serve.
std::string plainWordsOf(const Finding& finding) {
  switch (finding.kind) {
    case Finding::kBlocksGap: return gapInPlainWords(finding, i18n("the sum of the kriged blocks"));
    case Finding::kKrigingGap: return gapInPlainWords(finding, i18n("ordinary kriging"));
    case Finding::kNearestGap:
      return gapInPlainWords(finding, i18n("an estimate from each block's nearest hole"));
    case Finding::kAboveGround:
      return i18n("%1 would stand above the ground, and are not counted.", describeTonnes(finding));
    case Finding::kCutAtCollars:
      return i18n(
          "%1 would stand above the collars and are not counted. No survey of the ground "
          "was used.",
          describeTonnes(finding));
    case Finding::kGroundUnknown:
      return i18n(
          "The ground's elevation is not known over %1 of the area, where blocks count whole.",
          percent(finding.value));
    case Finding::kTakesNothing:
      return finding.subject == "DEPLETION"
                 ? i18n(
                       "The mined-out outlines miss the orebody, so nothing is taken out for them.")
                 : i18n(
                       "Some of the outlines that were given miss the orebody, and have no "
                       "effect.");
    case Finding::kReachesSeveralGroups:
      return i18n("Outlines that name no seam or lens apply to all %1 that lie over each other.",
                  finding.count);
    case Finding::kOverlap: return i18n("Some of the outlines overlap. That ground counts once.");
    case Finding::kConditionKeepsNothing:
      return i18n("No block above the cutoff meets %1, so its numbers or their units may be wrong.",
                  finding.subject);
    case Finding::kValueMissing:
      return i18n("The value of a tonne cannot be worked out for %1 t, which count as waste.",
                  groupedNumber(roundToDigits(finding.value, 3)));
    default: return {};
  }
}

}  // namespace

std::string describe(const Finding& finding) {
  return prefixOf(finding.scope) + describeUnnamed(finding);
}

void logFindings(const Findings& findings, Monitor& monitor, const Statement* statement) {
  for (const Finding& finding : findings) {
    if (finding.severity == Finding::kWarning) {
      const std::string words = plainWordsOf(finding);
      monitor.caution(
          {describe(finding), words.empty() ? words : prefixOf(finding.scope) + words,
           reachOf(finding) * (statement != nullptr ? shareOf(finding.scope, *statement) : 1)});
    } else {
      monitor.info(describe(finding));
    }
  }
}

}  // namespace orestat
