#include "geostat/fitting/likelihood.h"

#include "geostat/base/random.h"
#include "geostat/fitting/fit.h"
#include "geostat/geometry/point_index.h"
#include "geostat/kriging/solver.h"

namespace orestat {
namespace {

constexpr std::size_t kMostSamples = 20000;
constexpr std::size_t kMostTerms = 3000;
constexpr std::size_t kNeighbours = 24;

/// Vecchia's approximation: each sample, in a random order, given the nearest earlier ones.
class Likelihood {
 public:
  Likelihood(const Samples& scores, Anisotropy ellipse) {
    Samples ordered;
    for (const std::size_t i : Random(1).choose(kMostSamples, scores.size()))
      ordered.push_back(scores[i]);
    std::vector<Point> points = locationsOf(ordered);
    for (Point& point : points) point = Metric(ellipse)(point - scores.front().at);
    const PointIndex index(points);
    for (std::size_t i = 1; i < ordered.size(); i += 1 + ordered.size() / kMostTerms) {
      targets_.push_back({.at = ordered[i].at, .id = i});
      std::vector<std::uint32_t>& earlier = neighbours_.emplace_back();
      for (const PointIndex::Hit& hit : index.nearest(points[i], kNeighbours, i))
        earlier.push_back(hit.index);
    }
    samples_ = shared(std::move(ordered));
  }

  /// Minus twice its logarithm, less a constant.
  [[nodiscard]] double deviance(const VariogramModel& model, Monitor& monitor) const {
    monitor.stopIfCancelled();
    KrigingSolver solver({samples_, model, Trend::kKnownMean}, {.radius = 1}, monitor);
    Tally tally;
    double sum = 0;
    for (std::size_t first = 0; first < targets_.size(); first += kLanes) {
      std::vector<Job> jobs;
      for (std::size_t i = first; i < std::min(first + kLanes, targets_.size()); ++i)
        jobs.push_back({&targets_[i], neighbours_[i]});
      const std::span<const KrigingSolution> solutions = solver.solve({jobs, tally, monitor});
      for (std::size_t i = 0; i < jobs.size(); ++i) {
        const double variance = std::max(solutions[i].moments.errorVariance(), 1e-12);
        const double error =
            (*samples_)[jobs[i].target->id].value - solutions[i].estimate(*samples_, jobs[i], 0);
        sum += std::log(variance) + square(error) / variance;
      }
    }
    return sum;
  }

 private:
  SharedSamples samples_;
  std::vector<Target> targets_;
  std::vector<std::vector<std::uint32_t>> neighbours_;
};

/// `change.x` is the nugget, and `change.y` the logarithm of the ranges' factor.
VariogramModel varied(VariogramModel model, Point change) {
  std::erase_if(model.structures,
                [](const Structure& part) { return part.shape == Shape::kNugget; });
  model = model.scaled((1 - change.x) / model.sill());
  for (Structure& part : model.structures) {
    part.range *= std::exp(change.y);
    part.minor *= std::exp(change.y);
  }
  model.structures.push_back({Shape::kNugget, {change.x}});
  return model;
}

}  // namespace

VariogramModel refinedByLikelihood(const Samples& scores, const VariogramModel& model,
                                   Monitor& monitor) {
  if (model.range() == 0) return model;
  const Likelihood likelihood(scores, model.anisotropy());
  const Box allowed{{0, -1}, {0.99, 1}};
  Point best{std::min(model.nugget() / model.sill(), allowed.high.x), 0};
  double least = likelihood.deviance(varied(model, best), monitor);
  // A compass search, whose fixed steps make the answer blind to round-off.
  for (double step = 0.08; step > 0.004;) {
    const Point centre = best;
    for (const Point move : {Point{1, 0}, Point{-1, 0}, Point{0, 3}, Point{0, -3}}) {
      const Point trial = centre + step * move;
      const double deviance =
          allowed.contains(trial) ? likelihood.deviance(varied(model, trial), monitor) : kInfinity;
      if (!(deviance < least)) continue;
      least = deviance;
      best = trial;
    }
    if (best == centre) step /= 2;
  }
  return neatened(varied(model, best));
}

}  // namespace orestat
