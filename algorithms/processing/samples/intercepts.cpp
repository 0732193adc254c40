#include "geostat/drillholes/intercepts.h"

#include "processing/catalogue.h"
#include "processing/common/thickness.h"
#include "processing/samples/attitude.h"
#include "processing/samples/drill_input.h"

namespace orestat {
namespace {

constexpr auto kGrade = P{P::kText, "FIELD", Tr("Grade"), Tr("A column of the assays.")};
constexpr auto kCutoff = P{P::kNumber, "CUTOFF", Tr("Cutoff"),
                           Tr("Ore is above this grade. With no cutoff and no domain code, all the "
                              "sampled core counts.")}
                             .optional();
constexpr auto kDomainCode =
    P{P::kText, "DOMAIN_CODE", Tr("Domain code"), Tr("Ore has this value in the domain column.")}
        .optional();
constexpr auto kMinThickness = P{P::kNumber, "MIN_THICKNESS", Tr("Least thickness"),
                                 Tr("A thinner intercept is diluted to this with its walls.")}
                                   .byDefault(0)
                                   .atLeast(0);
constexpr auto kMaxWaste =
    P{P::kNumber, "MAX_WASTE", Tr("Most internal waste"),
      Tr("The longest stretch of waste, along the hole, that an intercept may bridge.")}
        .byDefault(0)
        .atLeast(0);
constexpr auto kOutput = P{P::kLayerOut, "OUTPUT", Tr("Intercepts"),
                           Tr("A 3D point for each hole through the orebody.")};

void intercept(Run& run) {
  if (run.has(kDomainCode) != run.has(kLogDomainField))
    throw Error(i18n("DOMAIN_CODE and DOMAIN_FIELD go together. Set both or neither."));
  const InterceptOptions options{run.optionalNumber(kCutoff),
                                 std::string(trimmed(run.text(kDomainCode))), run.number(kMaxWaste),
                                 run.number(kMinThickness), readAttitude(run)};
  Drilling drilling = readDrilling(run, {run.text(kGrade)}, kGrade.name);
  if (!options.orebody)
    run.warn(
        i18n("Thickness is the length along the hole, which overstates it. Set DIP and "
             "DIP_DIRECTION for true thickness."));
  const Schema schema{Schema::kPoints3D,
                      drilling.crs,
                      {{"hole", Column::kText},
                       {"thickness"},
                       {"grade"},
                       {"accumulation"},
                       {"from"},
                       {"to"},
                       {"diluted", Column::kInteger},
                       {kOreDipColumn},
                       {kOreDipDirectionColumn}}};
  const Plane attitude = options.orebody.value_or(Plane{{}, kNoValue, kNoValue});
  LayerWriter& writer =
      run.layerWriter(kOutput, schema, {i18n("%1 (intercepts)", drilling.grades.front()), "grade"});
  std::vector<Problem>& problems = drilling.database.problems;
  std::size_t hits = 0;
  for (const Hole& hole : drilling.database.holes) {
    run.stopIfCancelled();
    const std::vector<Intercept> found = findIntercepts(hole, options);
    if (found.empty() ||
        found.front().unsampledLength >= (found.front().to - found.front().from) * (1 - 1e-9)) {
      problems.push_back(
          {"no intercept", hole.name, hole.intervals.front().from, hole.intervals.back().to,
           i18n("The hole has no assayed ore and gives no point. Keep the boundary clear of it.")});
      continue;
    }
    const Intercept& best = found.front();
    const Point3 middle = hole.trace.at((best.from + best.to) / 2);
    writer.add({hole.name, best.thickness, best.grade, best.thickness * best.grade, best.from,
                best.to, wholeNumber(best.diluted ? 1 : 0), attitude.dip, attitude.dipDirection},
               Vertex{{middle.x, middle.y}, middle.z});
    ++hits;
    if (best.unsampledLength > 0) {
      problems.push_back(
          {"unsampled ore", hole.name, best.from, best.to,
           i18n("A length of %1 has no assay and counts as 0.", best.unsampledLength)});
    }
    if ((options.cutoff || !options.domain.empty()) && !best.diluted &&
        best.to > hole.intervals.back().to - kTouching) {
      problems.push_back({"ends in ore", hole.name, best.from, best.to,
                          i18n("The orebody may be thicker than this; it is used as it is.")});
    }
    for (const Intercept& other : std::span(found).subspan(1)) {
      problems.push_back(
          {"other intercept", hole.name, other.from, other.to,
           i18n("Only the hole's best intercept is used. Raise MAX_WASTE to join them.")});
    }
  }
  if (hits == 0) throw Error(i18n("No hole has ore. Check CUTOFF and DOMAIN_CODE."));
  run.info(i18n("%1 of %2 holes have an intercept.", hits, drilling.database.holes.size()));
  reportProblems(run, problems);
}

}  // namespace

Algorithm interceptsAlgorithm() {
  return {"intercepts",
          Group::kSamples,
          Tr("Orebody intercepts"),
          Tr("drillhole,intercept,vein,thickness,accumulation,seam"),
          Tr("For a vein or a bed: one point for each hole through it, with its true thickness, "
             "its grade, and "
             "grade x thickness.\n"
             "Ore is chosen by a cutoff or a logged code. Project the points to a section, then "
             "krige the grade with "
             "the thickness field."),
          drillParameters({kGrade, kCutoff, kMinThickness, kMaxWaste, kDip, kDipDirection,
                           kLogDomainField.advanced(), kDomainCode.advanced()},
                          kOutput),
          {kProblems},
          intercept};
}

}  // namespace orestat
