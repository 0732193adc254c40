#include "geostat/estimate/estimator.h"

namespace orestat {

void Job::describeNeighbours(const Samples& samples) const {
  if (diagnostics == nullptr) return;
  double count = 0;
  double distance = 0;
  for (const std::uint32_t index : neighbours) {
    if (samples[index].variable > 0) break;
    ++count;
    distance += length(samples[index].at - target->at);
  }
  double* out = diagnostics - kSearchDiagnostics;
  out[0] = count;
  out[1] = distance / count;
}

std::optional<std::size_t> sampleUnderTarget(const Samples& samples, const Job& job) {
  if (!job.target->support->isPoint()) return std::nullopt;
  // A search that takes only some of the samples lists the nearest first.
  const bool isByDistance = job.target->leftOut == kNone && job.neighbours.size() < samples.size();
  for (std::size_t place = 0; place < job.neighbours.size() && (place == 0 || !isByDistance);
       ++place) {
    const Sample& sample = samples[job.neighbours[place]];
    if (sample.at == job.target->at && sample.variable == 0) return place;
  }
  return std::nullopt;
}

Tally& Tally::operator+=(const Tally& other) {
  targets += other.targets;
  estimated += other.estimated;
  tooFewSamples += other.tooFewSamples;
  regularised += other.regularised;
  unsupportedDrift += other.unsupportedDrift;
  widened += other.widened;
  clamped += other.clamped;
  overshot += other.overshot;
  noThickness += other.noThickness;
  return *this;
}

void Tally::report(Monitor& monitor) const {
  if (unsupportedDrift > 0 && estimated == 0) {
    throw Error(
        i18n("The neighbours cannot support the drift: they are too few, lie on a line, or "
             "a drift raster is constant over them. Raise MAX_SAMPLES or SEARCH_RADIUS, "
             "or choose a simpler DRIFT."));
  }
  if (tooFewSamples > 0) {
    monitor.warn(
        i18n("%1 of %2 targets are empty: the search found too few samples. Raise "
             "SEARCH_RADIUS or lower MIN_SAMPLES to fill them.",
             tooFewSamples, targets));
  }
  if (unsupportedDrift > 0) {
    monitor.warn(
        i18n("%1 of %2 targets are empty: their neighbours cannot support the drift. "
             "Raise MAX_SAMPLES or SEARCH_RADIUS, or choose a simpler DRIFT.",
             unsupportedDrift, targets));
  }
  if (widened > 0) {
    monitor.warn(
        i18n("%1 of %2 targets used more than MAX_SAMPLES, because their nearest samples barely "
             "support the drift, as when they lie along a line. SECTORS takes samples from all "
             "sides.",
             widened, targets));
  }
  if (regularised > 0) {
    monitor.warn(
        i18n("%1 kriging systems were near singular and were regularised by the least "
             "nugget that worked. Add a nugget to the model, or merge close samples.",
             regularised));
  }
  if (clamped > 0) {
    monitor.warn(i18n("%1 of %2 estimates left the range of the samples and were clamped to it.",
                      clamped, targets));
  }
  if (overshot > 0) {
    monitor.warn(
        i18n("%1 of %2 estimates lie below the lowest sample or above the highest, as "
             "negative kriging weights allow. They are written as computed.",
             overshot, targets));
  }
  if (noThickness > 0) {
    monitor.warn(
        i18n("%1 of %2 targets have no grade: their thickness was estimated as zero or "
             "less. Where the orebody pinches out, draw a BOUNDARY.",
             noThickness, targets));
  }
}

std::vector<std::string> DistributionRequest::bands() const {
  std::vector<std::string> names;
  names.reserve(cutoffs.size() + quantiles.size());
  for (const double cutoff : cutoffs) names.push_back(bandName("prob_", cutoff));
  for (const double percent : quantiles) names.push_back(bandName("q", percent));
  return names;
}

double* DistributionRequest::writeCertain(double grade, double* out) const {
  *out++ = grade;
  *out++ = 0;
  for (const double cutoff : cutoffs) *out++ = grade > cutoff ? 1 : 0;
  return std::fill_n(out, quantiles.size(), grade);
}

std::string bandName(std::string_view prefix, double number) {
  std::string digits = exactNumber(number);
  std::ranges::replace(digits, '.', '_');
  std::ranges::replace(digits, '-', 'm');
  std::erase(digits, '+');
  return std::string(prefix) + digits;
}

}  // namespace orestat
