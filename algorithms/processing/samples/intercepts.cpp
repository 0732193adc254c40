#include "geostat/base/names.h"
#include "geostat/drillholes/orebody.h"
#include "processing/catalogue.h"
#include "processing/inputs/thickness.h"
#include "processing/samples/attitude.h"
#include "processing/samples/drill_output.h"
#include "processing/samples/intercept_columns.h"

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
constexpr auto kDomainCode =
    P{P::kText, "DOMAIN_CODE", Tr("Domain code"),
      Tr("Ore has one of these values in the domain column, such as BF;GF, in any letter case.")}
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
constexpr auto kOutput = P{P::kLayerOut, "OUTPUT", Tr("Intercepts"),
                           Tr("A 3D point for each hole through the orebody.")};

/// A share of the ore's metal that is worth a warning.
constexpr double kMuchMetal = 0.05;

std::string listOf(const std::set<std::string>& codes) {
  constexpr std::size_t kMostListed = 60;
  std::vector<std::string> listed(codes.begin(), codes.end());
  if (listed.size() > kMostListed) {
    listed.resize(kMostListed);
    listed.emplace_back("…");
  }
  return join(listed, ", ");
}

/// The codes of DOMAIN_CODE, as the table spells them.
std::set<std::string> oreCodes(Run& run, const Drilling& drilling) {
  if (!run.has(kDomainCode)) return {};
  const auto spellingsOf = [&](const std::string& code) {
    std::vector<std::string> found;
    for (const std::string& one : drilling.domains) {
      if (sameName(one, code)) found.push_back(one);
    }
    return found;
  };
  const auto exists = [&](const std::string& code) { return !spellingsOf(code).empty(); };
  const std::string given = run.text(kDomainCode);
  std::set<std::string> codes;
  std::vector<std::string> unknown;
  for (const std::string& code :
       exists(given) ? std::vector{given} : splitNames(split(given, ';'), exists)) {
    const std::vector<std::string> spellings = spellingsOf(code);
    if (spellings.empty() && !code.empty()) unknown.push_back(code);
    codes.insert(spellings.begin(), spellings.end());
  }
  const std::string complaint =
      i18n("No interval has the code %1. Set DOMAIN_CODE from the codes in '%2': %3.",
           join(unknown, ", "), drilling.domainColumn, listOf(drilling.domains));
  if (codes.empty()) throw Error(i18n("No hole has ore.") + " " + complaint);
  if (!unknown.empty()) run.warn(complaint);
  return codes;
}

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
  if (!ore.selectsOre()) rules.push_back(i18n("All the sampled core counts as ore."));
  if (ore.cutoff)
    rules.push_back(i18n("Ore has %1 above %2.", drilling.grades.front().element, *ore.cutoff));
  if (!ore.domains.empty())
    rules.push_back(
        i18n("Ore is logged in '%1' as %2.", drilling.domainColumn, listOf(ore.domains)));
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

std::string countsOf(const Orebody& orebody, const Drilling& drilling) {
  const auto barren = std::ranges::count_if(orebody.samples, &Orebody::Sample::isBarren);
  const auto holes = std::ranges::count_if(
      drilling.database.holes, [](const Hole& hole) { return !hole.intervals.empty(); });
  return i18n("%1 of %2 holes have an intercept.", std::ssize(orebody.samples) - barren, holes) +
         (barren == 0 ? ""
                      : " " + i18n("%1 barren holes are kept, with a thickness of 0.", barren));
}

void reportDroppedOre(Run& run, const Drilling& drilling, const Orebody& orebody) {
  reportMetal(run, drilling, orebody.metal,
              Tr("%1 x length: %2 in the assays, %3 in the intercepts."));
  const double dropped = orebody.metal.front().droppedShare();
  if (dropped < 1e-7) return;
  const std::string text = i18n(
      "%1: %2 of the ore's metal is dropped, in lenses other than each hole's best. Set LENSES "
      "to sum them, or raise MAX_WASTE to join them.",
      drilling.grades.front().column, percent(dropped));
  if (dropped > kMuchMetal) {
    run.warn(text);
  } else {
    run.info(text);
  }
}

void writeIntercepts(Run& run, const Drilling& drilling, const Orebody& orebody,
                     const std::optional<Plane>& given) {
  Schema schema{Schema::kPoints3D,
                drilling.crs,
                {{"hole", Column::kText},
                 {kThicknessColumn},
                 {"grade"},
                 {kAccumulationColumn},
                 {"from"},
                 {"to"},
                 {"diluted", Column::kInteger},
                 {kOreDipColumn},
                 {kOreDipDirectionColumn},
                 {"length"},
                 {"lenses", Column::kInteger},
                 {kHoleAzimuthColumn},
                 {kHoleDipColumn}}};
  for (const SampleHistory::Grade& grade : std::span(drilling.grades).subspan(1))
    schema.columns.push_back({grade.column});
  if (run.has(kDensityField)) schema.columns.push_back({"density"});
  const Plane attitude = given.value_or(Plane{{}, kNoValue, kNoValue});
  LayerWriter& writer = run.layerWriter(
      kOutput, schema, {i18n("%1 (intercepts)", drilling.grades.front().element), "grade"});
  for (const Orebody::Sample& sample : orebody.samples) {
    run.stopIfCancelled();
    const Intercept& hit = sample.intercept;
    std::vector<Cell> cells{drilling.database.holes[sample.hole].name,
                            hit.thickness,
                            hit.grades[0],
                            sample.isBarren() ? 0 : hit.thickness * hit.grades[0],
                            hit.from(),
                            hit.to(),
                            wholeNumber(hit.diluted ? 1 : 0),
                            attitude.dip,
                            attitude.dipDirection,
                            hit.length,
                            wholeNumber(sample.isBarren() ? 0 : hit.lenses.size()),
                            azimuthOf(sample.direction),
                            dipOf(sample.direction)};
    cells.insert(cells.end(), hit.grades.begin() + 1, hit.grades.end());
    if (run.has(kDensityField)) cells.emplace_back(hit.density);
    writer.add(cells, Vertex{{sample.at.x, sample.at.y}, sample.at.z});
  }
}

void intercept(Run& run) {
  const std::optional<Plane> attitude = readAttitude(run);
  if (run.has(kDomainCode) && !run.has(kLogDomainField) && !run.has(kLithology))
    throw Error(i18n("DOMAIN_CODE needs a column of codes. Set DOMAIN_FIELD, or LITHOLOGY."));
  const Drilling drilling = readDrilling(run, &kGrade, kOtherGrades);
  if (!drilling.domainColumn.empty() && !run.has(kDomainCode) && !run.has(kCutoff)) {
    throw Error(
        i18n("Set DOMAIN_CODE to the codes that are ore, or set CUTOFF.") + " " +
        i18n("The codes in '%1' are: %2.", drilling.domainColumn, listOf(drilling.domains)));
  }
  if (!drilling.domainColumn.empty() && !run.has(kDomainCode))
    run.warn(i18n("DOMAIN_CODE is empty, so ore is chosen by CUTOFF alone, in every rock."));
  OrebodyOptions options{
      {run.optionalNumber(kCutoff), oreCodes(run, drilling), run.number(kMaxWaste),
       run.number(kMinThickness), attitude, run.choice<Lenses>(kLenses)},
      run.choice<BarrenHoles>(kBarren),
      run.flag(kUnsampledIsBarren)};
  for (const SampleHistory::Grade& grade : drilling.grades)
    options.gradeNames.push_back(grade.column);
  const Orebody orebody = Orebody::of(drilling.database, options, run);
  if (orebody.samples.empty()) throw noOre(drilling);
  run.progress(0.5);
  run.info(countsOf(orebody, drilling));
  reportProblems(run, orebody.problems);
  reportDroppedOre(run, drilling, orebody);

  SampleHistory history = historyOf(drilling);
  history.grades.front().column = "grade";
  history.orebody = orebody.plane;
  if (attitude) {
    history.orebody = Plane{orebody.plane ? orebody.plane->origin : orebody.samples.front().at,
                            attitude->dip, attitude->dipDirection};
  }
  history.trueThickness = attitude.has_value();
  history.addStep(run, i18n("Orebody intercepts"),
                  rulesOf(run, drilling, options) + std::vector{countsOf(orebody, drilling)},
                  orebody.metal.front().droppedShare());
  history.passOn(run);
  // After the step is recorded, since the next one may well put this right.
  if (!attitude) {
    run.warn(
        i18n("Thickness is the length along the hole, which overstates it. Set DIP and "
             "DIP_DIRECTION for true thickness, or let Project to section find it."));
  }
  writeIntercepts(run, drilling, orebody, attitude);
  writeTraces(run, drilling, history, [&](std::size_t hole, const Interval& one) {
    const auto sample = std::ranges::lower_bound(orebody.samples, hole, {}, &Orebody::Sample::hole);
    return sample != orebody.samples.end() && sample->hole == hole &&
           sample->intercept.lengthOf(one) > one.length() / 2;
  });
}

}  // namespace

Algorithm interceptsAlgorithm() {
  return {"intercepts",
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
          drillParameters({kGrade, kOtherGrades, kCutoff, kLogDomainField, kDomainCode,
                           kMinThickness, kMaxWaste, kLenses, kBarren, kDip, kDipDirection,
                           kDensityField, kUnsampledIsBarren}) +
              drillOutputs(kOutput),
          drillResults(),
          intercept};
}

}  // namespace orestat
