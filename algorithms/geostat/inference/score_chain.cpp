#include "geostat/inference/score_chain.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace orestat {
namespace {

/// The prior standard deviation of a slope. It is wide, and only keeps a few samples, or an element
/// that repeats another, from giving an endless one.
constexpr double kSlopeDeviation = 3;
/// Neighbouring pieces' log slopes differ by Student's distribution, whose tails allow for a gap
/// between ore and waste.
constexpr double kSlopeStepScale = 0.3;
constexpr double kSlopeStepFreedom = 3;

/// The degrees of freedom of the scores' common scale. The usual count less one would make the mean
/// of a skewed grade too high, since a scale that is too wide gains more metal than one that is too
/// narrow loses. Three more cancel that, once there are samples enough not to need the caution.
double freedomOf(std::size_t samples) {
  return real(samples - 1) + std::min(3.0, real(samples) / 15);
}

std::vector<double> assayed(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  return values;
}

/// For each value, an index into the chain's bounds, or kNone if its score is known.
std::vector<int> censoredPieces(const HistogramPieces& histogram, const std::vector<double>& values,
                                const std::vector<double>& lowerBounds) {
  const int free = static_cast<int>(histogram.pieces().size());
  int bounded = free;
  std::vector<int> pieces;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isnan(values[i])) {
      pieces.push_back(lowerBounds.empty() || std::isnan(lowerBounds[i]) ? free : ++bounded);
      continue;
    }
    const std::size_t piece = histogram.pieceOf(values[i]);
    pieces.push_back(histogram.pieces()[piece].isTie() ? static_cast<int>(piece) : kNone);
  }
  return pieces;
}

/// Summed in short runs, since single precision would lose a long sum.
std::array<double, kBatch> sumOfProducts(const std::vector<Floats>& a,
                                         const std::vector<Floats>& b) {
  constexpr std::size_t kRun = 64;
  std::array<double, kBatch> sums{};
  for (std::size_t first = 0; first < a.size(); first += kRun) {
    const Floats part = simd::dot(&a[first], &b[first], std::min(kRun, a.size() - first));
    for (std::size_t lane = 0; lane < kBatch; ++lane) sums[lane] += part[lane];
  }
  return sums;
}

}  // namespace

ScoreChain::ScoreChain(const SequentialPath& path, const std::vector<double>& values,
                       double ceiling, RandomStream& random, const std::vector<double>& lowerBounds)
    : random_(random),
      histogram_(assayed(values), ceiling),
      lowerBounds_(assayed(lowerBounds)),
      censored_(path, censoredPieces(histogram_, values, lowerBounds)) {
  edges_.fill(histogram_.plainEdges());
  const std::vector<CensoredScores::Bounds> limits = bounds();
  const std::vector<int> censored = censoredPieces(histogram_, values, lowerBounds);
  for (std::size_t step = 0; step < values.size(); ++step) {
    Floats& score = scores_.emplace_back();
    if (std::isnan(values[step])) unassayed_.push_back(step);
    if (censored[step] == kNone) {
      const std::size_t piece = pieces_.emplace_back(histogram_.pieceOf(values[step]));
      shares_.push_back(histogram_.shareOfPiece(values[step]));
      score = Floats::all(std::lerp(edges_[0][piece], edges_[0][piece + 1], shares_.back()));
      continue;
    }
    const std::size_t piece = pieces_.emplace_back(censored[step]);
    shares_.push_back(kNoValue);
    for (std::size_t lane = 0; lane < kBatch; ++lane)
      score.set(lane, random_.normalBetween(limits[piece].low[lane], limits[piece].high[lane]));
  }
  setRegressors({});
}

void ScoreChain::setRegressors(std::vector<std::vector<Floats>> regressors) {
  const double count = real(scores_.size());
  design_.assign(1, std::vector(scores_.size(), Floats::all(1)));
  centres_.assign(1, Floats{});
  inverseDeviations_.assign(1, Floats::all(1));
  for (std::vector<Floats>& column : regressors) {
    Floats& centre = centres_.emplace_back();
    Floats& inverse = inverseDeviations_.emplace_back();
    const auto sums = sumOfProducts(column, design_.front());
    for (std::size_t lane = 0; lane < kBatch; ++lane) centre.set(lane, sums[lane] / count);
    for (Floats& value : column) value -= centre;
    const auto squares = sumOfProducts(column, column);
    for (std::size_t lane = 0; lane < kBatch; ++lane)
      inverse.set(lane, squares[lane] > 1e-6 * count ? std::sqrt(count / squares[lane]) : 0);
    for (Floats& value : column) value *= inverse;
    design_.push_back(std::move(column));
  }
  coefficients_.resize(design_.size());
}

std::vector<Floats> ScoreChain::coefficients() const {
  std::vector<Floats> plain = coefficients_;
  for (std::size_t j = 1; j < plain.size(); ++j) {
    plain[j] *= inverseDeviations_[j];
    plain[0] -= plain[j] * centres_[j];
  }
  return plain;
}

std::vector<CensoredScores::Bounds> ScoreChain::bounds() const {
  const std::size_t count = histogram_.pieces().size();
  std::vector all(count + 1,
                  CensoredScores::Bounds{Floats::all(-kInfinity), Floats::all(kInfinity)});
  for (std::size_t k = 1; k < count; ++k) {
    for (std::size_t lane = 0; lane < kBatch; ++lane) all[k].low.set(lane, edges_[lane][k]);
    all[k - 1].high = all[k].low;
  }
  all.resize(all.size() + lowerBounds_.size(), CensoredScores::Bounds(all.back()));
  for (std::size_t lane = 0; lane < kBatch && !lowerBounds_.empty(); ++lane) {
    const ScoreTable own = table(lane);
    for (std::size_t k = 0; k < lowerBounds_.size(); ++k)
      all[count + 1 + k].low.set(lane, own.scoreOf(lowerBounds_[k]));
  }
  return all;
}

std::size_t ScoreChain::pieceAt(std::size_t step, std::size_t lane) const {
  if (pieces_[step] < histogram_.pieces().size()) return pieces_[step];
  const std::vector<double>& edges = edges_[lane];
  return std::upper_bound(edges.begin() + 1, edges.end() - 1, scores_[step][lane]) -
         (edges.begin() + 1);
}

std::vector<Matrix> ScoreChain::factoredProducts(
    const VecchiaFactor& factor, const std::vector<std::vector<Floats>>& columns) const {
  std::vector<std::vector<Floats>> whitened;
  for (const auto* some : {&design_, &columns}) {
    for (const std::vector<Floats>& column : *some) whitened.push_back(factor.whitened(column));
  }
  std::vector products(kBatch, Matrix(whitened.size(), whitened.size()));
  for (std::size_t i = 0; i < whitened.size(); ++i) {
    const double prior = i > 0 && i < design_.size() ? 1 / square(kSlopeDeviation) : 0;
    for (std::size_t j = 0; j <= i; ++j) {
      const auto sums = sumOfProducts(whitened[i], whitened[j]);
      for (std::size_t lane = 0; lane < kBatch; ++lane)
        products[lane](i, j) = sums[lane] + (i == j ? prior : 0);
    }
  }
  for (Matrix& matrix : products) matrix = choleskyOf(std::move(matrix));
  return products;
}

std::array<double, kBatch> ScoreChain::logLikelihoods(const VecchiaFactor& factor) const {
  const std::vector<Matrix> products = factoredProducts(factor, {scores_});
  const std::size_t last = design_.size();
  std::array<double, kBatch> logs{};
  for (std::size_t lane = 0; lane < kBatch; ++lane) {
    logs[lane] = -factor.logDeterminant(lane) / 2 -
                 freedomOf(scores_.size()) * std::log(products[lane](last, last));
    for (std::size_t j = 0; j < last; ++j) logs[lane] -= std::log(products[lane](j, j));
  }
  return logs;
}

// A score is the sum of its parts in each piece, so stretching the pieces is linear, and one small
// matrix of products gives the likelihood of any stretches.
void ScoreChain::advance(const VecchiaFactor& factor, const Monitor& monitor) {
  const std::vector<CensoredScores::Bounds> limits = bounds();
  std::vector parts(histogram_.pieces().size(), scores_);
  for (std::size_t k = 0; k < parts.size(); ++k) {
    // Measured from the piece's point nearest 0, the parts sum to the score and 0 stays in place.
    Floats origin{};
    for (std::size_t lane = 0; lane < kBatch; ++lane)
      origin[lane] = std::clamp(0.0F, limits[k].low[lane], limits[k].high[lane]);
    const CensoredScores::Bounds limit = limits[k];
    for (Floats& part : parts[k]) {
      for (std::size_t lane = 0; lane < kBatch; ++lane)
        part[lane] =
            std::min(std::max(part[lane], limit.low[lane]), limit.high[lane]) - origin[lane];
    }
  }
  monitor.stopIfCancelled();
  const std::vector<Matrix> products = factoredProducts(factor, parts);
  // These are drawn first, so that they do not depend on the number of pieces.
  for (Floats& coefficient : coefficients_) {
    for (std::size_t lane = 0; lane < kBatch; ++lane) coefficient.set(lane, random_.normal());
    coefficient = inOppositePairs(coefficient);
  }
  std::array<double, kBatch> chiSquares{};
  for (double& value : chiSquares) value = random_.chiSquared(freedomOf(scores_.size()));
  for (std::size_t lane = 0; lane < kBatch; ++lane) {
    const std::vector<double> stretches = drawStretches(products[lane], chiSquares[lane], lane);
    solveCoefficients(products[lane], stretches, lane);
    stretch(stretches, lane);
  }
  if (censored_.count() == 0) return;
  std::vector<Floats> residuals = scores_;
  for (std::size_t j = 0; j < design_.size(); ++j) {
    for (std::size_t step = 0; step < residuals.size(); ++step)
      residuals[step] -= coefficients_[j] * design_[j][step];
  }
  residuals = factor.whitened(residuals);
  censored_.draw(factor, bounds(), scores_, residuals, random_, monitor);
}

double ScoreChain::logSlopePrior(const std::vector<double>& logSlopes, std::size_t piece) const {
  const std::vector<HistogramPieces::Piece>& pieces = histogram_.pieces();
  double density = 1;
  for (const std::size_t other : {piece - 1, piece + 1}) {
    if (other >= pieces.size() || pieces[other].isTie() || pieces[piece].isTie()) continue;
    density *=
        1 + square((logSlopes[piece] - logSlopes[other]) / kSlopeStepScale) / kSlopeStepFreedom;
  }
  return -(kSlopeStepFreedom + 1) / 2 * std::log(density);
}

// The log density of stretches a is the sum of count * ln(a), which is the Jacobian, less half the
// squared length of the whitened residuals, plus the prior.
std::vector<double> ScoreChain::drawStretches(const Matrix& products, double chiSquare,
                                              std::size_t lane) {
  constexpr int kSweeps = 3;
  const std::size_t count = histogram_.pieces().size();
  const std::size_t first = design_.size();
  std::vector<double> members(count);
  std::vector<double> logSlopes(count);
  std::vector<double> residuals(count, 0.0);
  for (std::size_t k = 0; k < count; ++k) {
    members[k] = real(histogram_.pieces()[k].count) +
                 (freedomOf(scores_.size()) - real(scores_.size())) / real(count);
    logSlopes[k] = std::log((edges_[lane][k + 1] - edges_[lane][k]) / histogram_.logWidth(k));
    for (std::size_t j = 0; j <= k; ++j) residuals[j] += products(first + k, first + j);
  }
  for (const std::size_t step : unassayed_) ++members[pieceAt(step, lane)];

  const double squares =
      std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0);
  const double scale = std::sqrt(chiSquare / squares);
  std::vector<double> stretches(count, scale);
  for (double& residual : residuals) residual *= scale;

  for (std::size_t turn = 0; turn < kSweeps * count; ++turn) {
    const std::size_t k = turn % count;
    const double logChange =
        (2 * random_.uniform() - 1) * std::min(1.0, 2.5 / std::sqrt(members[k]));
    const double change = stretches[k] * std::expm1(logChange);
    double gain = members[k] * logChange - logSlopePrior(logSlopes, k);
    logSlopes[k] += logChange;
    gain += logSlopePrior(logSlopes, k);
    for (std::size_t j = 0; j <= k; ++j) {
      const double moved = change * products(first + k, first + j);
      gain -= moved * (residuals[j] + moved / 2);
    }
    if (std::log(random_.uniform()) < gain) {
      stretches[k] += change;
      for (std::size_t j = 0; j <= k; ++j) residuals[j] += change * products(first + k, first + j);
    } else {
      logSlopes[k] -= logChange;
    }
  }
  return stretches;
}

void ScoreChain::solveCoefficients(const Matrix& products, const std::vector<double>& stretches,
                                   std::size_t lane) {
  const std::size_t count = design_.size();
  for (std::size_t j = count; j-- > 0;) {
    double sum = coefficients_[j][lane];
    for (std::size_t k = 0; k < stretches.size(); ++k) sum += stretches[k] * products(count + k, j);
    for (std::size_t later = j + 1; later < count; ++later)
      sum -= products(later, j) * coefficients_[later][lane];
    coefficients_[j].set(lane, sum / products(j, j));
  }
}

void ScoreChain::stretch(const std::vector<double>& stretches, std::size_t lane) {
  const std::vector<double>& before = edges_[lane];
  const std::size_t count = stretches.size();
  std::vector<double> after{0};
  for (std::size_t k = 0; k < count; ++k)
    after.push_back(after.back() + stretches[k] * (before[k + 1] - before[k]));
  const auto moved = [&](double score, std::size_t k) {
    return after[k] + stretches[k] * (score - before[k]);
  };
  const double origin =
      moved(0, std::upper_bound(before.begin() + 1, before.end() - 1, 0.0) - (before.begin() + 1));
  for (double& edge : after) edge -= origin;
  // A tie at either end has no outer edge, so its nominal one must not drift away.
  std::vector<double> edges = after;
  if (histogram_.pieces().front().isTie()) edges.front() = edges[1] - 1;
  if (histogram_.pieces().back().isTie()) edges.back() = edges[count - 1] + 1;
  for (std::size_t step = 0; step < scores_.size(); ++step) {
    const std::size_t k = pieceAt(step, lane);
    const bool known = !std::isnan(shares_[step]);
    scores_[step].set(lane, known ? after[k] + shares_[step] * (after[k + 1] - after[k])
                                  : moved(scores_[step][lane], k));
  }
  edges_[lane] = std::move(edges);
}

}  // namespace orestat
