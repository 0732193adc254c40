#include "processing/inputs/line_input.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <optional>
#include <string>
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

std::string placeText(Point place) {
  return compose("(%1, %2)", exactNumber(std::round(place.x)), exactNumber(std::round(place.y)));
}

void describeTrendLines(const Fabric& fabric, const Samples& samples, Monitor& log) {
  const std::vector<Polyline>& lines = fabric.record().trendLines;
  log.info(i18n(
      "Trend lines: %1. Models and searches work as if they were straight, along the azimuth %2.",
      lines.size(), fabric.unfolding()->azimuth()));
  const std::vector<Point> cuts = fabric.unfolding()->cutsIn(boundsOf(samples));
  if (cuts.empty()) return;
  const Point nearest = std::ranges::min(cuts, {}, [&](Point cut) {
    double least = kInfinity;
    for (const Polyline& line : lines) least = std::min(least, nearestOn(line, cut).distance);
    return least;
  });
  log.info(
      i18n("The trend lines turn right round, so the ground is cut open near %1, and grades do "
           "not continue across that cut. To choose where a ring opens, leave a gap in it.",
           placeText(nearest)));
}

void describeFaults(const std::vector<FaultTrace>& faults, const Samples& samples, Monitor& log) {
  const auto through = std::ranges::count_if(faults, &FaultTrace::isThrough);
  log.info(i18n("Faults: %1 right through the drilling, and %2 dying out in it.", through,
                std::ssize(faults) - through));
  const auto isOnFault = [&](const Sample& sample) {
    return std::ranges::any_of(faults, [&](const FaultTrace& fault) {
      return nearestOn(fault.line(), sample.at).distance < fault.tolerance();
    });
  };
  if (const auto first = std::ranges::find_if(samples, isOnFault); first != samples.end()) {
    log.info(
        i18n("Samples on a fault: %1, the first at %2. Each counts for both sides. To give it to "
             "one, draw the fault past it.",
             std::count_if(first, samples.end(), isOnFault), placeText(first->at)));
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

/// The samples that are estimated together, with their grades or else their thicknesses.
std::vector<Samples> partsOf(const Study& study, bool ofGrade) {
  std::map<std::pair<int, int>, Samples> parts;
  for (std::size_t i = 0; i < study.samples.size(); ++i) {
    Sample sample = study.samples[i];
    if (!ofGrade) {
      sample.value = std::exchange(sample.thickness, 1);
      sample.rows = 1;  // a thickness counts even where the grade was not assayed
    }
    const int domain = study.domains.named() ? study.domains.at(sample.at) : 0;
    if (domain != kNone && hasGrade(sample))
      parts[{study.groupOf[i], domain}].push_back(std::move(sample));
  }
  std::vector<Samples> all;
  for (auto& [key, samples] : parts) all.push_back(std::move(samples));
  return all;
}

bool isBorneOut(const std::optional<LineGain>& gain) {
  constexpr double kClearly = 1.5;
  return gain && gain->standardErrors >= kClearly;
}

/// Lines that the other variable bears out are worth keeping, so they draw no warning.
void report(const LineGain& gain, const char* name, std::size_t samples, bool helpElsewhere,
            Monitor& log) {
  constexpr double kLeastChange = 0.01;
  const std::string size = percent(std::abs(gain.share));
  if (isBorneOut(gain)) {
    log.info(i18n("%1 cut the cross-validation error by %2, so the %3 samples bear them out.", name,
                  size, samples));
  } else if (std::abs(gain.share) < kLeastChange) {
    log.info(
        i18n("%1 change the cross-validation error by under 1%, so the %2 samples give no reason "
             "to use them.",
             name, samples));
  } else if (gain.share > 0) {
    log.info(i18n("%1 cut the cross-validation error by %2, which on %3 samples may be chance.",
                  name, size, samples));
  } else {
    const std::string text = i18n(
        "%1 raise the cross-validation error by %2, so the %3 samples do not bear them out. "
        "Check the lines against the grades, or leave them out.",
        name, size, samples);
    helpElsewhere ? log.info(text) : log.warn(text);
  }
}

void reportStretch(double stretch, Monitor& log) {
  constexpr double kLeastStretch = 1.3;
  if (stretch >= kLeastStretch) {
    log.info(i18n("Values continue about %1 times as far along the trend lines as across them.",
                  formatNumber(stretch, 2)));
  } else if (stretch >= 1) {
    log.info(
        i18n("Values continue about as far across the trend lines as along them, so the lines "
             "change little."));
  } else if (stretch < 1) {
    log.warn(
        i18n("Values continue farther across TREND_LINES than along them. Draw the lines along the "
             "bands of ore, or leave them out."));
  }
}

/// The grade and the thickness are judged apart, since lines may hold for only one of them.
void judge(Run& run, const Study& study) {
  std::vector<std::pair<std::string, LineCheck>> checks;
  for (const auto& [field, isGrade] :
       {std::pair(kField, true), std::pair(kThicknessField, false)}) {
    if (!run.has(field)) continue;
    LineCheck check = checkLines(partsOf(study, isGrade), run);
    if (check.samples > 0) checks.emplace_back(run.text(field), std::move(check));
  }
  if (checks.empty() && (run.has(kField) || run.has(kThicknessField)))
    run.info(i18n("The samples are too few, or too alike, to show whether the lines help."));
  for (const auto& [name, check] : checks) {
    const LineCheck& other =
        (&check == &checks.front().second ? checks.back() : checks.front()).second;
    Stage log(run, Study::kProgress, Study::kProgress, name + ": ");
    if (check.trendLines) {
      report(*check.trendLines, kTrendLines.name, check.samples, isBorneOut(other.trendLines), log);
      reportStretch(check.stretch, log);
    }
    if (check.faults)
      report(*check.faults, kGradeFaults.name, check.samples, isBorneOut(other.faults), log);
    for (const Point middle : check.idleFaults) {
      log.warn(
          i18n("Values continue across the fault through %1. Check where it lies, or leave it out "
               "of FAULTS.",
               placeText(middle)));
    }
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
    if (hasTrendLines(fabric.get())) {
      describeTrendLines(*fabric, own, log);
      checkGivenModels(run, *fabric->unfolding());
    }
    if (hasFaults(fabric.get())) describeFaults(fabric->faults(), own, log);
    for (std::size_t i = 0; i < study.samples.size(); ++i) {
      if (isOwn(i)) study.samples[i].fabric = fabric;
    }
  }
  // A rock map has no values to cross-validate.
  if (!run.onlyPlans() && (run.has(kField) || run.has(kThicknessField))) judge(run, study);
}

}  // namespace orestat
