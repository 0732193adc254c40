#include "geostat/base/lists.h"
#include "processing/catalogue.h"
#include "processing/samples/attitude.h"
#include "processing/samples/drill_output.h"
#include "processing/samples/intercept_output.h"
#include "processing/samples/ore_codes.h"
#include "processing/sections/section_input.h"

namespace orestat {
namespace {

constexpr auto kGrade = P{P::kText, "FIELD", Tr("Grade"), Tr("A column of the assays.")};
constexpr auto kOtherGrades =
    P{P::kNames, "OTHER_FIELDS", Tr("Other grades"),
      Tr("Further columns of the assays, such as Pb;Ag, averaged over the same intercept.")}
        .optional();
constexpr auto kCutoff = P{P::kNumber, "CUTOFF", Tr("Cutoff"),
                           Tr("Ore is above this grade. With no cutoff and no domain code, all the "
                              "sampled core counts.")}
                             .optional();
constexpr auto kMinThickness = P{P::kNumber, "MIN_THICKNESS", Tr("Least thickness"),
                                 Tr("The mining width, as a true thickness. A thinner intercept is "
                                    "diluted to this with its walls.")}
                                   .byDefault(0)
                                   .atLeast(0);
constexpr auto kMaxWaste =
    P{P::kNumber, "MAX_WASTE", Tr("Most internal waste"),
      Tr("The most waste that an intercept may bridge, as a true thickness.")}
        .byDefault(0)
        .atLeast(0);
constexpr auto kLenses =
    P{P::kChoice, "LENSES", Tr("Several lenses"),
      Tr("What counts where a hole cuts ore more than once. A sum leaves out the waste between.")}
        .among(Tr("Best|Sum of all"))
        .optional();
constexpr auto kBarren =
    P{P::kChoice, "BARREN", Tr("Barren holes"),
      Tr("Holes that cross the orebody's position without ore. Kept, they have a thickness of 0 "
         "and no grade; left out, the ore is spread over their ground.")}
        .among(Tr("Keep|Leave out"))
        .optional();
constexpr auto kUnsampledIsBarren =
    P{P::kFlag, "UNSAMPLED_IS_BARREN", Tr("Unsampled holes are barren"),
      Tr("Tick it if core was not assayed where it showed no ore. Otherwise a barren hole needs an "
         "assay or a logged code where it crosses the orebody.")}
        .optional()
        .advanced();
constexpr auto kPartial =
    P{P::kChoice, "PARTIAL", Tr("Holes that start or end in ore"),
      Tr("They show only that the body is at least so thick. Automatic takes them as whole where a "
         "bed crops out, and where so many end in ore that the table must hold only the ore.")}
        .among(Tr("Automatic|Always a lower bound|Always the whole thickness"))
        .optional()
        .advanced();

/// A share of the ore's metal that is worth a warning.
constexpr double kMuchMetal = 0.05;

Error noOre(const Drilling& drilling) {
  double highest = kNoValue;
  for (const Hole& hole : drilling.database.holes) {
    for (const Interval& one : hole.intervals) highest = std::fmax(highest, one.grades[0]);
  }
  const std::string& grade = drilling.grades.front().column;
  std::string text =
      std::isnan(highest)
          ? i18n(
                "No hole has ore: no interval has a number in '%1'. Check FIELD and "
                "MISSING_VALUES.",
                grade)
          : i18n("No hole has ore. Check CUTOFF and DOMAIN_CODE. The highest %1 is %2.", grade,
                 highest);
  if (!drilling.domains.empty())
    text +=
        " " + i18n("The codes in '%1' are: %2.", drilling.domainColumn, listOf(drilling.domains));
  return Error(text);
}

std::vector<std::string> rulesOf(const Run& run, const Drilling& drilling,
                                 const OrebodyOptions& options) {
  const InterceptOptions& ore = options.intercepts;
  std::vector<std::string> rules{drilling.source};
  if (!ore.selectsOre() && options.bodies.empty())
    rules.push_back(i18n("All the sampled core counts as ore."));
  if (ore.cutoff)
    rules.push_back(i18n("Ore has %1 above %2.", drilling.grades.front().element, *ore.cutoff));
  if (!ore.domains.empty())
    rules.push_back(
        i18n("Ore is logged in '%1' as %2.", drilling.domainColumn, listOf(ore.domains)));
  for (const OrebodyOptions::Body& body : options.bodies) {
    rules.push_back(i18n("The body %1 is logged in '%2' as %3.", body.name, drilling.domainColumn,
                         listOf(body.codes)));
  }
  if (ore.maxWaste > 0) rules.push_back(i18n("An intercept may bridge %1 of waste.", ore.maxWaste));
  if (ore.minThickness > 0)
    rules.push_back(i18n("A thinner intercept is diluted to %1.", ore.minThickness));
  rules.push_back(ore.lenses == Lenses::kSum ? i18n("Each hole's lenses are summed.")
                                             : i18n("Only each hole's best lens counts."));
  if (ore.orebody) {
    rules.push_back(i18n("Thickness is square to a plane that dips %1° towards %2°.",
                         ore.orebody->dip, ore.orebody->dipDirection));
  }
  if (run.has(kDensityField))
    rules.push_back(i18n("Grades are weighted by the density '%1'.", run.text(kDensityField)));
  if (options.barren == BarrenHoles::kLeaveOut) rules.push_back(i18n("Barren holes are left out."));
  return rules;
}

std::string countsOf(const Orebody& body, const Drilling& drilling) {
  const auto barren = std::ranges::count_if(body.samples, &Orebody::Sample::isBarren);
  const auto partial = std::ranges::count_if(body.samples, &Orebody::Sample::isPartial);
  const auto pairs = std::ranges::count_if(
      body.samples, [](const Orebody::Sample& sample) { return sample.partner.has_value(); });
  const auto holes = std::ranges::count_if(
      drilling.database.holes, [](const Hole& hole) { return !hole.intervals.empty(); });
  std::vector<std::string> sentences{
      i18n("%1 of %2 holes have an intercept.", std::ssize(body.samples) - barren + pairs, holes)};
  if (barren > 0)
    sentences.push_back(i18n("%1 barren holes are kept, with a thickness of 0.", barren));
  if (pairs > 0) {
    sentences.push_back(i18n(
        "%1 pairs of holes were drilled both ways from inside the ore, and are joined.", pairs));
  }
  if (partial > 0) {
    sentences.push_back(
        i18n("%1 intercepts start or end in ore, and their thickness is a lower bound.", partial));
  }
  return join(sentences, " ");
}

/// Returns the sentence on its holes.
std::string reportBody(const Orebody& body, const Drilling& drilling, const OrebodyOptions& options,
                       Monitor& whole) {
  const std::string prefix = body.name.empty() ? "" : body.name + ": ";
  Stage monitor(whole, 0, 0, prefix);
  monitor.info(countsOf(body, drilling));
  if (body.samples.empty()) {
    monitor.warn(i18n("No hole has ore of this body, so it is left out. Check CUTOFF and BODIES."));
  } else if (!body.hasDip && options.intercepts.maxWaste + options.intercepts.minThickness > 0) {
    monitor.warn(
        i18n("The holes do not show the orebody's dip, so MIN_THICKNESS and MAX_WASTE are measured "
             "along them. Set DIP and DIP_DIRECTION."));
  }
  if (body.limb) monitor.warn(describeTurnedSection(*body.limb));
  if (body.takenAsWhole > 0) {
    monitor.warn(i18n(
        "%1 holes have ore in their last row, so many that the table seems to stop at the "
        "body's base. They are taken as its whole thickness. If the holes did stop in ore, set "
        "PARTIAL to a lower bound.",
        body.takenAsWhole));
  }
  return prefix + countsOf(body, drilling);
}

void reportDroppedOre(Run& run, const Drilling& drilling, const Orebodies& orebody) {
  reportMetal(run, drilling, orebody.metal,
              Tr("%1 x length: %2 in the assays, %3 in the intercepts."));
  const double dropped = orebody.metal.front().droppedShare();
  if (dropped < 1e-7) return;
  const std::string text = i18n(
      "%1: %2 of the ore's metal is dropped, in lenses other than each hole's best. Set LENSES "
      "to sum them, or raise MAX_WASTE to join them.",
      drilling.grades.front().column, percent(dropped));
  if (dropped > kMuchMetal) {
    run.caution(
        {text,
         i18n("Only each hole's best lens is counted. The other lenses hold %1 of the ore's "
              "metal.",
              percent(dropped)),
         dropped});
  } else {
    run.info(text);
  }
}

/// Most databases have some of these, so they are no warnings, but a report weighs them.
std::vector<Caveat> assumptionsOf(const Drilling& drilling, const Orebodies& found) {
  std::size_t inOre = 0;
  std::size_t partial = 0;
  for (const Orebody& body : found.bodies) {
    inOre += body.samples.size() - std::ranges::count_if(body.samples, &Orebody::Sample::isBarren);
    partial += std::ranges::count_if(body.samples, &Orebody::Sample::isPartial);
  }
  // Each is estimated from what lies around it, so only a part of it is in doubt.
  std::vector<Caveat> caveats;
  if (partial > 0) {
    caveats.push_back({i18n("%1 of the %2 intercepts start or end in ore, so they show only the "
                            "least that the thickness can be.",
                            partial, inOre),
                       {},
                       share(partial, inOre) / 4});
  }
  const MetalAccount& metal = found.metal.front();
  if (const double assumed = metal.assumed / metal.kept; assumed > 0.001) {
    caveats.push_back(
        {i18n("%1 of the intercepts' %2 is in core that lacks an assay or a density, and "
              "takes that of the ore around it.",
              percent(assumed), drilling.grades.front().element),
         {},
         assumed / 2});
  }
  return caveats;
}

void readShape(Run& run, const Drilling& drilling, OrebodyOptions& options) {
  if (!run.has(kSectionLine) && !run.has(kFaults)) return;
  Box collars;
  for (const Hole& hole : drilling.database.holes)
    collars.include(Point{hole.trace.at(0).x, hole.trace.at(0).y});
  const Frame frame = run.frameFor({i18n("Collars"), drilling.crs, collars}, Crs());
  options.faults = readFaults(run, frame, collars);
  if (!run.has(kSectionLine)) return;
  if (options.intercepts.orebody)
    throw Error(i18n("Give either SECTION_LINE, or DIP with DIP_DIRECTION."));
  options.section = sectionAlongLine(run, frame.forOther(run.layer(kSectionLine).placement(), run));
}

OrebodyOptions readOptions(Run& run, const Drilling& drilling) {
  const bool hasCodes = run.has(kDomainCode) || run.has(kBodies);
  if (!drilling.domainColumn.empty() && !hasCodes && !run.has(kCutoff)) {
    throw Error(
        i18n("Set DOMAIN_CODE to the codes that are ore, or set CUTOFF.") + " " +
        i18n("The codes in '%1' are: %2.", drilling.domainColumn, listOf(drilling.domains)));
  }
  if (!drilling.domainColumn.empty() && !hasCodes)
    run.warn(i18n("DOMAIN_CODE is empty, so ore is chosen by CUTOFF alone, in every rock."));
  OrebodyOptions options{
      {run.optionalNumber(kCutoff), readOreCodes(run, drilling), run.number(kMaxWaste),
       run.number(kMinThickness), readAttitude(run), run.choice<Lenses>(kLenses)},
      run.choice<BarrenHoles>(kBarren),
      run.flag(kUnsampledIsBarren),
      run.choice<PartialHoles>(kPartial),
      readBodies(run, drilling)};
  options.metresPerUnit = drilling.metresPerUnit.value_or(1);
  for (const SampleHistory::Grade& grade : drilling.grades)
    options.gradeNames.push_back(grade.column);
  readShape(run, drilling, options);
  return options;
}

void intercept(Run& run) {
  const bool hasDip = readAttitude(run).has_value();
  if (run.has(kDomainCode) && run.has(kBodies))
    throw Error(i18n("Give either DOMAIN_CODE for one body, or BODIES for several."));
  for (const Parameter& codes : {kDomainCode, kBodies}) {
    if (run.has(codes) && !run.has(kLogDomainField) && !run.has(kLithology))
      throw Error(i18n("%1 needs a column of codes. Set DOMAIN_FIELD, or LITHOLOGY.", codes.name));
  }
  const Drilling drilling = readDrilling(run, &kGrade, kOtherGrades);
  const OrebodyOptions options = readOptions(run, drilling);
  const std::vector<double> densities = readBodyDensities(run, options.bodies);
  const Orebodies found = Orebodies::of(drilling.database, options, run);
  if (std::ranges::all_of(found.bodies, [](const Orebody& body) { return body.samples.empty(); }))
    throw noOre(drilling);
  run.progress(0.5);
  std::vector<std::string> rules = rulesOf(run, drilling, options);
  for (const Orebody& body : found.bodies)
    rules.push_back(reportBody(body, drilling, options, run));
  reportProblems(run, found.problems);
  reportDroppedOre(run, drilling, found);
  warnOfRichCodes(run, drilling, options);

  SampleHistory history = historyOf(drilling);
  history.grades.front().column = "grade";
  recordPlaces(history, drilling, found, options);
  // A length down a vertical hole is square to the plan, whatever the body's dip.
  const bool areVertical = std::ranges::all_of(found.bodies, [](const Orebody& body) {
    return std::ranges::all_of(body.samples, [](const Orebody::Sample& sample) {
      return std::abs(sample.direction.z) > 1 - 1e-4;
    });
  });
  if (hasDip || !areVertical) history.trueThickness = hasDip;
  history.minThickness = options.intercepts.minThickness;
  history.hasBodyDensities = !densities.empty();
  history.addStep(run, i18n("Orebody intercepts"), rules, found.metal.front().droppedShare());
  recordProblems(history.steps.back(), found.problems);
  append(history.steps.back().warnings, assumptionsOf(drilling, found));
  history.passOn(run);
  // After the step is recorded, since the next one may well put these right.
  if (!hasDip && areVertical) {
    run.info(i18n("The holes are vertical, so their thickness gives true volumes in plan."));
  } else if (!hasDip) {
    run.warn(
        i18n("Thickness is the length along the hole, which overstates it. Set DIP and "
             "DIP_DIRECTION for true thickness, or let Project to section find it."));
  } else if (std::ranges::any_of(found.bodies, &Orebody::isCurved)) {
    run.info(i18n("The holes show a curved or tilted body, which Project to section will follow."));
  }
  writeIntercepts(run, drilling, found, options, densities);
  writeTraces(run, drilling, history, [&](std::size_t hole, const Interval& one) {
    return std::ranges::any_of(found.kept[hole], [&](const auto& kept) {
      return kept.second.lengthOf(one) > one.length() / 2;
    });
  });
}

}  // namespace

Algorithm interceptsAlgorithm() {
  return {
      "intercepts",
      Group::kSamples,
      Tr("Orebody intercepts"),
      Tr("drillhole,intercept,vein,thickness,accumulation,seam,lithology,trace"),
      Tr("For a vein or a bed: one point for each hole through it, with its true thickness, "
         "its grade, and "
         "grade x thickness.\n"
         "Ore is chosen by a cutoff or by logged codes, and barren holes are kept. Project the "
         "points to a section, then "
         "krige the grade with "
         "the thickness field."),
      drillParameters({kGrade, kOtherGrades, kDensityField.with(&P::isAdvanced, false), kCutoff,
                       kLogDomainField, kDomainCode, kMinThickness, kMaxWaste, kDip, kDipDirection,
                       kBodies.advanced(), kBodyDensities, kLenses.advanced(), kBarren.advanced(),
                       kUnsampledIsBarren, kPartial, kSectionLine.advanced(), kFaults.advanced()}) +
          drillOutputs(kIntercepts),
      drillResults(),
      intercept};
}

}  // namespace orestat
