#include "geostat/fitting/coregionalisation.h"

#include "geostat/base/matrix.h"
#include "geostat/samples/distribution.h"
#include "geostat/variogram/model_text.h"

namespace orestat {
namespace {

constexpr std::size_t kMostSamples = 10000;
constexpr std::size_t kFewestShared = 30;

/// One direct or cross-variogram of the standardised variables.
struct Entry {
  std::size_t a;
  std::size_t b;
  /// Their weights sum to one.
  std::vector<FitPoint> points;
  /// Each structure's unit gamma at each point.
  Matrix basis;
};

Matrix basisOf(const VariogramModel& shapes, const std::vector<FitPoint>& points) {
  Matrix basis(points.size(), shapes.structures.size());
  for (std::size_t s = 0; s < basis.columns; ++s) {
    const Structure& part = shapes.structures[s];
    for (std::size_t i = 0; i < basis.rows; ++i) {
      basis(i, s) = part.unitGamma(length(part.metric()(points[i].step)));
    }
  }
  return basis;
}

/// Without shared locations only C(h) can be measured. The structures extrapolate it to C(0),
/// and gamma is C(0) - C(h).
std::vector<FitPoint> fromCovariances(std::vector<FitPoint> points, VariogramModel shapes) {
  std::erase_if(shapes.structures,
                [](const Structure& part) { return part.shape == Shape::kNugget; });
  Matrix basis = basisOf(shapes, points);
  std::vector<double> covariances;
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i].weight *= squaredLength(points[i].step);  // short lags are no surer here
    const double root = std::sqrt(points[i].weight);
    covariances.push_back(root * points[i].gamma);
    for (std::size_t s = 0; s < basis.columns; ++s) basis(i, s) = root * (1 - basis(i, s));
  }
  const auto sills =
      points.empty() || basis.columns == 0 ? std::nullopt : leastSquares(basis, covariances);
  if (!sills) return {};
  double atOrigin = 0;
  for (const double sill : *sills) atOrigin += sill;
  for (FitPoint& point : points) point.gamma = atOrigin - point.gamma;
  return points;
}

/// Goulard and Voltz's iteration: refit one structure's matrix with the others held, and take
/// the nearest valid matrix. One step size for all entries keeps that a descent where the
/// entries' lags differ.
std::vector<Matrix> fitSills(const std::vector<Entry>& entries, std::size_t variables,
                             std::size_t structures) {
  std::vector<Matrix> sills(structures, Matrix(variables, variables));
  for (int round = 0; round < 2000; ++round) {
    double largestChange = 0;
    for (std::size_t s = 0; s < structures; ++s) {
      Matrix pull(variables, variables);
      double steepest = 0;
      for (const Entry& entry : entries) {
        double curvature = 0;
        for (std::size_t i = 0; i < entry.points.size(); ++i) {
          double residual = entry.points[i].gamma;
          for (std::size_t t = 0; t < structures; ++t)
            residual -= sills[t](entry.a, entry.b) * entry.basis(i, t);
          pull(entry.a, entry.b) += entry.points[i].weight * entry.basis(i, s) * residual;
          curvature += entry.points[i].weight * square(entry.basis(i, s));
        }
        pull(entry.b, entry.a) = pull(entry.a, entry.b);
        steepest = std::max(steepest, curvature);
      }
      for (std::size_t i = 0; i < pull.values.size(); ++i)
        pull.values[i] = sills[s].values[i] + pull.values[i] / steepest;
      const Matrix next = withEigenvaluesAtLeast(pull, 0);
      for (std::size_t i = 0; i < next.values.size(); ++i) {
        largestChange = std::max(largestChange, std::abs(next.values[i] - sills[s].values[i]));
      }
      sills[s] = next;
    }
    if (largestChange < 1e-10) break;
  }
  return sills;
}

/// The other variables may have a nugget or a range where the first has none.
VariogramModel structuresFor(const AutoFit& first) {
  VariogramModel shapes = first.model;
  const double reach = first.lags.width * real(first.lags.count) / 2;
  if (shapes.structures.front().shape != Shape::kNugget)
    shapes.structures.insert(shapes.structures.begin(), Structure{});
  if (shapes.structures.size() == 1)
    shapes.structures.push_back({Shape::kSpherical, {0.0}, reach, reach});
  return shapes;
}

}  // namespace

VariogramModel fitCoregionalisation(const Samples& samples, const AutoFit& first,
                                    const LagWeighting& weighting, Monitor& monitor) {
  VariogramModel model = structuresFor(first);
  LagOptions lags = first.lags;
  lags.measure = Measure::kClassical;
  std::vector<Samples> variables;
  std::vector<double> deviations;
  for (int v = 0; v <= samples.back().variable; ++v) {
    const auto own = ofVariable(samples, v);
    if (own.size() < kFewestToFit || allEqual(own)) {
      throw Error(
          i18n("Variable %1 has too few samples, or all are equal, so no joint model can be "
               "fitted. Leave it out, or give a MODEL.",
               v + 1));
    }
    deviations.push_back(std::sqrt(Distribution(own).variance()));
    variables.push_back(
        withValues({own.begin(), own.end()}, [&](double z) { return z / deviations.back(); }));
  }

  Silent silent(monitor);
  std::vector<Entry> entries;
  for (std::size_t a = 0; a < variables.size(); ++a) {
    for (std::size_t b = a; b < variables.size(); ++b) {
      Samples both = variables[a];
      std::erase_if(
          both, [&](const Sample& sample) { return sampleAt(variables[b], sample.at) == nullptr; });
      std::vector<FitPoint> points;
      if (both.size() >= std::min({kFewestShared, variables[a].size(), variables[b].size()})) {
        points = fitPoints(
            crossVariogram(subsample(both, kMostSamples), variables[b], lags, silent), weighting);
      } else {
        monitor.warn(
            i18n("Variables %1 and %2 share too few locations for a cross-variogram, so their "
                 "link is fitted from cross-covariances, which is less sure.",
                 a + 1, b + 1));
        points = fromCovariances(
            fitPoints(crossCovariance(subsample(variables[a], kMostSamples),
                                      subsample(variables[b], kMostSamples), lags, silent),
                      weighting),
            model);
      }
      if (a == b && points.empty()) {
        throw Error(i18n(
            "Variable %1 has no pairs of samples within the lags. Leave it out, or give a MODEL.",
            a + 1));
      }
      double total = 0;
      for (const FitPoint& point : points) total += point.weight;
      for (FitPoint& point : points) point.weight /= total;
      entries.push_back({a, b, points, basisOf(model, points)});
    }
  }

  const std::vector<Matrix> sills = fitSills(entries, variables.size(), model.structures.size());
  for (std::size_t s = 0; s < sills.size(); ++s) {
    model.structures[s].sills.clear();
    for (const Entry& entry : entries) {
      // Shrinking the cross-sills a little keeps the matrix valid once it is rounded.
      const double margin = entry.a == entry.b ? 1 : 0.999;
      model.structures[s].sills.push_back(margin * sills[s](entry.a, entry.b) *
                                          deviations[entry.a] * deviations[entry.b]);
    }
  }
  model = neatened(model);
  monitor.info(i18n("Fitted joint model: %1", printModel(model)));
  return model;
}

}  // namespace orestat
