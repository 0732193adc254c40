#include "processing/inputs/line_input.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <utility>

#include "geostat/base/names.h"
#include "geostat/fitting/line_check.h"
#include "geostat/samples/unassayed.h"
#include "geostat/structure/unfolding.h"
#include "geostat/surface/draping.h"
#include "geostat/variogram/model_text.h"
#include "processing/inputs/sample_history.h"
#include "processing/inputs/study.h"

namespace orestat {
namespace {

std::vector<Polyline> requireLines(const Layer& layer, const Reprojection& reprojection,
                                   const Monitor& monitor) {
  std::vector<Polyline> lines = linesOf(layer, reprojection, monitor);
  if (tidied(lines).empty())
    throw Error(i18n("'%1' holds no line. Check its filter or selection.", layer.name()));
  return lines;
}

/// The surface of the body of this name, or else of the first. The history is of a section.
SurfaceRecord surfaceOf(const SampleHistory& history, const std::string& name) {
  auto body = std::ranges::find_if(
      history.bodies, [&](const SampleHistory::Body& one) { return sameName(one.name, name); });
  if (body == history.bodies.end()) body = history.bodies.begin();
  if (body != history.bodies.end() && !body->surface.empty())
    return SurfaceRecord::parse(body->surface);
  return {Section(history.section.value_or(Section::kPlan))};
}

/// Brings lines into the plane of some samples.
class LineReader {
 public:
  LineReader(Run& run, const Frame& frame, const SampleHistory& history, const std::string& body,
             const Samples& samples, Monitor& log)
      : run_(run), frame_(frame), history_(history), body_(body), samples_(samples), log_(log) {}

  [[nodiscard]] std::vector<Polyline> read(const Parameter& parameter) const {
    if (!run_.has(parameter)) return {};
    const Layer& layer = run_.layer(parameter);
    if (layer.kind() != GeometryKind::kLine)
      throw Error(
          i18n("'%1' is not a line layer. Give %2 as lines.", layer.name(), parameter.name));
    if (history_.section) return readOnSection(parameter);
    return requireLines(layer, frame_.forOther(layer.placement(), run_), run_);
  }

 private:
  [[nodiscard]] std::vector<Polyline> readOnSection(const Parameter& parameter) const {
    constexpr double kSteepestToDrape = 70;
    const Layer& layer = run_.layer(parameter);
    const Surface surface(surfaceOf(history_, body_), run_);
    const Box ground = boundsOf(samples_).grown(std::max(typicalSpacing(samples_), 1.0));
    const BodyExtent extent(surface, ground);
    const Frame world = run_.frameFor(
        {run_.layer(kInput).name(), Crs::ofWkt(history_.worldCrs), extent.plan}, Crs());
    DrawnLines drawn = readDrawnLines(run_, parameter, world, extent.plan, ground);
    if (!drawn.areOnMap) {
      log_.info(i18n("%1 are taken as drawn on the section.", parameter.name));
      return std::move(drawn.lines);
    }
    if (std::string_view(parameter.name) == kTrendLines.name && extent.dip > kSteepestToDrape) {
      throw Error(
          i18n("'%1' lies on the map, where no trend within a body that dips %2° can be seen. Draw "
               "TREND_LINES on the section, over the projected samples.",
               layer.name(), std::round(extent.dip)));
    }
    std::vector<Polyline> draped = drapedOn(surface, extent, drawn.lines, run_);
    if (draped.empty()) {
      throw Error(
          i18n("'%1' lies on the map, and none of its lines passes over the orebody. Draw %2 right "
               "across it, or on the section.",
               layer.name(), parameter.name));
    }
    log_.info(i18n("%1 are taken from the map, straight down to the orebody.", parameter.name));
    return draped;
  }

  Run& run_;
  const Frame& frame_;
  const SampleHistory& history_;
  const std::string& body_;
  const Samples& samples_;
  Monitor& log_;
};

void describe(const Fabric& fabric, const Samples& samples, Monitor& log) {
  if (const Unfolding* unfolding = fabric.unfolding()) {
    log.info(i18n(
        "Trend lines: %1. Models and searches work as if they were straight, along the azimuth "
        "%2.",
        fabric.record().trendLines.size(), unfolding->azimuth()));
    if (unfolding->hasSeamIn(boundsOf(samples))) {
      log.info(i18n(
          "The trend lines turn right round, so the ground is opened along a seam, across which "
          "grades do not continue. To choose where a ring opens, leave a gap in it there."));
    }
  }
  const std::vector<FaultTrace>& faults = fabric.faults();
  if (faults.empty()) return;
  const auto through = std::ranges::count_if(faults, &FaultTrace::isThrough);
  log.info(i18n("Faults: %1 that part the drilled ground, and %2 that die out in it.", through,
                std::ssize(faults) - through));
  const auto isOnFault = [&](const Sample& sample) {
    return std::ranges::any_of(faults, [&](const FaultTrace& fault) {
      return nearestOn(fault.line(), sample.at).distance < fault.tolerance();
    });
  };
  if (const auto count = std::ranges::count_if(samples, isOnFault); count > 0) {
    log.info(
        i18n("%1 samples lie on a fault, and count for both of its sides. To give one to a side, "
             "draw the fault past it.",
             count));
  }
}

/// Straightening does little unless the model is longer along the lines than across them.
void checkGivenModels(Run& run, const Unfolding& unfolding) {
  constexpr double kWidestAngle = 45;
  for (const Parameter& parameter : {kModel, kModel.with(&Parameter::name, "SCORE_MODEL")}) {
    for (const auto& [domain, models] : parseModelBook(run.text(parameter))) {
      const auto follows = [&](const VariogramModel& model) {
        const Anisotropy axes = model.anisotropy();
        return axes.ratio < 1 &&
               std::abs(std::remainder(axes.azimuth - unfolding.azimuth(), 180)) < kWidestAngle;
      };
      if (std::ranges::any_of(models, follows)) continue;
      run.warn(
          i18n("%1 has no longer range along the azimuth %2, so grades do not continue along "
               "TREND_LINES. Fit it again with the same lines, or leave it empty.",
               parameter.name, unfolding.azimuth()));
    }
  }
}

/// The samples that are estimated together, with the values that are estimated.
std::vector<Samples> partsOf(const Study& study, bool hasGrade) {
  std::map<std::pair<int, int>, Samples> parts;
  for (std::size_t i = 0; i < study.samples.size(); ++i) {
    Sample sample = study.samples[i];
    if (!hasGrade) sample.value = std::exchange(sample.thickness, 1);
    const int domain = study.domains.named() ? study.domains.at(sample.at) : 0;
    if (domain != kNone && orestat::hasGrade(sample))
      parts[{study.groupOf[i], domain}].push_back(std::move(sample));
  }
  std::vector<Samples> all;
  for (auto& [key, samples] : parts) all.push_back(std::move(samples));
  return all;
}

void report(const LineGain& gain, const char* name, std::size_t samples, Monitor& log) {
  constexpr double kClearly = 1.5;
  const std::string size = percent(std::round(std::abs(gain.share) * 1000) / 1000);
  if (gain.share <= 0) {
    log.warn(
        i18n("%1 raise the cross-validation error by %2, so the %3 samples do not bear them out. "
             "Check the lines against the grades, or leave them out.",
             name, size, samples));
  } else if (gain.standardErrors < kClearly) {
    log.info(i18n("%1 cut the cross-validation error by %2, which on %3 samples may be chance.",
                  name, size, samples));
  } else {
    log.info(i18n("%1 cut the cross-validation error by %2, so the %3 samples bear them out.", name,
                  size, samples));
  }
}

void judge(Run& run, const Study& study) {
  const LineCheck check = checkLines(partsOf(study, run.has(kField)), run);
  if (check.samples == 0)
    run.info(i18n("The samples are too few, or too alike, to show whether the lines help."));
  if (check.trendLines) report(*check.trendLines, kTrendLines.name, check.samples, run);
  if (check.faults) report(*check.faults, kGradeFaults.name, check.samples, run);
  for (const Point middle : check.idleFaults) {
    run.warn(
        i18n("Grades continue across the fault through (%1, %2). Check where it lies, or leave it "
             "out of FAULTS.",
             exactNumber(std::round(middle.x)), exactNumber(std::round(middle.y))));
  }
}

}  // namespace

std::vector<Polyline> linesOf(const Layer& layer, const Reprojection& reprojection,
                              const Monitor& monitor) {
  std::vector<Polyline> lines;
  Silent silent(monitor);
  layer.forEach(reprojection, silent, [&](const Feature& feature) {
    for (Polyline& line : feature.lines()) lines.push_back(std::move(line));
  });
  return lines;
}

DrawnLines readDrawnLines(Run& run, const Parameter& parameter, const Frame& world,
                          const Box& onMap, const Box& onSection) {
  const Layer& layer = run.layer(parameter);
  DrawnLines drawn{requireLines(layer, {}, run)};
  const bool hasCrs = layer.placement().crs.known() && !layer.placement().mislabelled();
  if (!hasCrs && SampleHistory::of(layer).section) return drawn;
  DrawnLines mapped{
      hasCrs ? linesOf(layer, world.forOther(layer.placement(), run), run) : drawn.lines, true};
  if (!boundsOf(mapped.lines).meets(onMap.grown(onMap.diagonal()))) return drawn;
  if (!boundsOf(drawn.lines).meets(onSection)) return mapped;
  // Near the origin of a mine grid, the map and the section overlap.
  const auto offset = [](const DrawnLines& some, const Box& holes) {
    return length(boundsOf(some.lines).centre() - holes.centre());
  };
  return offset(drawn, onSection) < offset(mapped, onMap) ? drawn : mapped;
}

void followLines(Run& run, Study& study) {
  if (!run.has(kTrendLines) && !run.has(kGradeFaults)) return;
  const SampleHistory history = SampleHistory::of(run.layer(kInput));
  // Each body may have a section of its own, on which a map's lines fall elsewhere.
  const bool byBody = history.section && history.bodies.size() > 1 && study.groups.size() > 1;
  for (std::size_t group = 0; group < (byBody ? study.groups.size() : 1); ++group) {
    const auto isOwn = [&](std::size_t i) {
      return !byBody || study.groupOf[i] == static_cast<int>(group);
    };
    Samples own;
    for (std::size_t i = 0; i < study.samples.size(); ++i) {
      if (isOwn(i)) own.push_back(study.samples[i]);
    }
    const std::string body = byBody ? study.groups[group] : "";
    Stage log(run, Study::kProgress, Study::kProgress, byBody ? body + ": " : "");
    const LineReader reader(run, study.frame, history, body, own, log);
    const std::vector<Polyline> trendLines = reader.read(kTrendLines);
    const auto fabric = std::make_shared<const Fabric>(
        Fabric::recordFor(trendLines, reader.read(kGradeFaults), own), run);
    describe(*fabric, own, log);
    if (hasTrendLines(fabric.get())) checkGivenModels(run, *fabric->unfolding());
    for (std::size_t i = 0; i < study.samples.size(); ++i) {
      if (isOwn(i)) study.samples[i].fabric = fabric;
    }
  }
  // A rock map has no values to cross-validate.
  if (!run.onlyPlans() && (run.has(kField) || run.has(kThicknessField))) judge(run, study);
}

}  // namespace orestat
