#include "geostat/inference/histogram_pieces.h"

#include <algorithm>

#include "geostat/base/normal.h"

namespace orestat {
namespace {

constexpr std::size_t kUsualSamplesPerPiece = 12;
constexpr std::size_t kFewestPieces = 4;
constexpr std::size_t kMostPieces = 12;

}  // namespace

HistogramPieces::HistogramPieces(std::vector<double> values, double ceiling) : ceiling_(ceiling) {
  std::ranges::sort(values);
  floor_ = values.front() < 0 ? -kInfinity : 0;
  const std::size_t size = values.size();
  const std::size_t samplesPerPiece = std::max<std::size_t>(
      size / std::clamp(size / kUsualSamplesPerPiece, kFewestPieces, kMostPieces), 3);
  auto stretch = values.begin();
  for (auto first = values.begin(), end = first; first != values.end(); first = end) {
    end = std::upper_bound(first, values.end(), *first);
    const auto count = static_cast<std::size_t>(end - first);
    // Rounded assays tie by chance, so it takes more to make a tie in the middle than at a limit.
    const bool atLimit =
        first == values.begin() ? *first == 0 || count >= 3 : *first >= ceiling && count >= 2;
    if (!atLimit && count < std::max<std::size_t>(3, size / 20)) continue;
    addStretch({stretch, first}, samplesPerPiece, false);
    pieces_.push_back({*first, *first, count});
    stretch = end;
  }
  addStretch({stretch, values.end()}, samplesPerPiece, true);
  chooseLogarithm(values);
}

void HistogramPieces::addStretch(std::span<const double> sorted, std::size_t samplesPerPiece,
                                 bool isTop) {
  if (sorted.empty()) return;
  const std::size_t even = std::max<std::size_t>(sorted.size() / samplesPerPiece, 1);
  std::vector<std::size_t> ranks;
  for (std::size_t k = 1; k < even; ++k) ranks.push_back(k * sorted.size() / even);
  // The richest piece holds the most metal, so it is split again for as long as samples allow.
  for (std::size_t above = sorted.size() / even / 3; isTop && above >= kUsualSamplesPerPiece;
       above /= 3)
    ranks.push_back(sorted.size() - above);
  double lowest = sorted.front();
  auto first = sorted.begin();
  for (const std::size_t rank : ranks) {
    const auto end = std::ranges::upper_bound(sorted, sorted[rank - 1]);
    if (end == sorted.end() || end <= first) continue;
    const double edge = (*(end - 1) + *end) / 2;
    if (!(*(end - 1) < edge && edge < *end)) continue;
    pieces_.push_back({lowest, edge, static_cast<std::size_t>(end - first)});
    lowest = edge;
    first = end;
  }
  pieces_.push_back({lowest, sorted.back(), static_cast<std::size_t>(sorted.end() - first)});
}

// The straightest probability plot decides. A likelihood would not do: it grows without bound as
// the logarithm's origin nears the lowest sample.
void HistogramPieces::chooseLogarithm(const std::vector<double>& sorted) {
  std::vector<double> values;
  std::vector<double> scores;
  const std::size_t stride = 1 + sorted.size() / 2000;
  for (std::size_t i = stride / 2; i < sorted.size(); i += stride) {
    if (pieces_[pieceOf(sorted[i])].isTie()) continue;
    values.push_back(sorted[i]);
    scores.push_back(normalQuantile((real(i) + 0.5) / real(sorted.size())));
  }
  const double spread = sorted.back() - sorted.front();
  logarithm_ = {1, sorted.front() - 100 * spread};
  if (values.size() < 5) return;
  double best = 0;
  std::vector<double> logarithms(values.size());
  for (int step = 12; step >= -40; --step) {
    const double gap = spread * std::exp(step / 4.0);
    for (const Logarithm trial :
         {Logarithm{1, sorted.front() - gap}, Logarithm{-1, sorted.back() + gap}}) {
      std::ranges::transform(values, logarithms.begin(), [&](double z) { return trial.of(z); });
      const double straightness = correlation(logarithms, scores);
      if (!(straightness > best + 1e-9)) continue;
      best = straightness;
      logarithm_ = trial;
    }
  }
}

std::size_t HistogramPieces::pieceOf(double value) const {
  return std::ranges::lower_bound(pieces_, value, {}, &Piece::highest) - pieces_.begin();
}

double HistogramPieces::logWidth(std::size_t piece) const {
  return std::max(logarithm_.of(pieces_[piece].highest) - logarithm_.of(pieces_[piece].lowest),
                  1e-300);
}

double HistogramPieces::shareOfPiece(double value) const {
  const std::size_t piece = pieceOf(value);
  return (logarithm_.of(value) - logarithm_.of(pieces_[piece].lowest)) / logWidth(piece);
}

std::vector<double> HistogramPieces::plainEdges() const {
  double total = 0;
  for (const Piece& piece : pieces_) total += real(piece.count);
  std::vector<double> edges{normalQuantile(0.5 / total)};
  double below = 0;
  for (const Piece& piece : pieces_) {
    below += real(piece.count);
    edges.push_back(normalQuantile(std::min(below, total - 0.5) / total));
  }
  return edges;
}

// The lesser of the piece's chord and its tangent at the end, in value for each unit of score.
double HistogramPieces::tailSlope(std::size_t piece, double end,
                                  std::span<const double> edges) const {
  const double chord = pieces_[piece].highest - pieces_[piece].lowest;
  const double tangent = std::abs(end - logarithm_.origin) * logWidth(piece);
  return std::min(chord, tangent) / (edges[piece + 1] - edges[piece]);
}

ScoreTable HistogramPieces::tableFor(std::span<const double> edges) const {
  constexpr int kStepsInPiece = 12;
  constexpr double kTailLength = 20;
  ScoreTable table;
  const auto add = [&](double score, double value) {
    table.scores.push_back(score);
    table.grades.push_back(value);
  };
  const auto addTail = [&](double score, double value, double slope, double room,
                           double direction) {
    const double length = slope > 0 ? std::clamp(room / slope, 0.0, kTailLength) : 0;
    add(score + direction * length,
        value + direction * std::min(slope * length, std::max(room, 0.0)));
  };
  const double lowest = pieces_.front().lowest;
  addTail(edges.front(), lowest, tailSlope(0, lowest, edges), lowest - floor_, -1);
  for (std::size_t k = 0; k < pieces_.size(); ++k) {
    const Piece& piece = pieces_[k];
    add(edges[k], piece.lowest);
    for (int step = 1; step < kStepsInPiece && !piece.isTie(); ++step) {
      const double along = real(step) / kStepsInPiece;
      add(std::lerp(edges[k], edges[k + 1], along),
          logarithm_.inverse(logarithm_.of(piece.lowest) + along * logWidth(k)));
    }
    add(edges[k + 1], piece.highest);
  }
  const double highest = pieces_.back().highest;
  addTail(edges.back(), highest, tailSlope(pieces_.size() - 1, highest, edges), ceiling_ - highest,
          1);
  return table;
}

}  // namespace orestat
