#include "geostat/samples/distribution.h"

namespace orestat {

Distribution::Distribution(std::span<const Sample> samples) {
  for (const Sample& sample : samples) add(sample.value, sample.weight);
  finish();
}

Distribution::Distribution(std::span<const double> values) {
  for (const double value : values) {
    if (std::isfinite(value)) add(value, 1);
  }
  finish();
}

void Distribution::finish() {
  std::ranges::sort(atoms_, [](const Atom& a, const Atom& b) {
    return a.value < b.value || (a.value == b.value && a.probability < b.probability);
  });
  double total = 0;
  std::size_t kept = 0;
  for (const Atom atom : atoms_) {
    total += atom.probability;
    if (kept > 0 && atoms_[kept - 1].value == atom.value) {
      atoms_[kept - 1].probability += atom.probability;
    } else {
      atoms_[kept++] = atom;
    }
  }
  atoms_.resize(kept);
  for (Atom& atom : atoms_) atom.probability /= total;
}

double Distribution::mean() const {
  double sum = 0;
  for (const Atom& atom : atoms_) sum += atom.probability * atom.value;
  return sum;
}

double Distribution::variance() const {
  const double centre = mean();
  double sum = 0;
  for (const Atom& atom : atoms_) sum += atom.probability * square(atom.value - centre);
  return sum;
}

double Distribution::standardisedMoment(int order) const {
  const double centre = mean();
  const double deviation = std::sqrt(variance());
  double sum = 0;
  for (const Atom& atom : atoms_) {
    sum += atom.probability * std::pow((atom.value - centre) / deviation, order);
  }
  return sum;
}

double Distribution::quantile(double p, QuantileRule rule) const {
  constexpr double kRoundOff = 1e-12;
  double below = 0;
  for (std::size_t i = 0; i < atoms_.size(); ++i) {
    const Atom& atom = atoms_[i];
    if (rule == QuantileRule::kStep) {
      if (below + atom.probability >= p - kRoundOff) return atom.value;
    } else if (below + atom.probability / 2 >= p) {
      if (i == 0) return atom.value;
      const Atom& last = atoms_[i - 1];
      const double along =
          (2 * (p - below) + last.probability) / (last.probability + atom.probability);
      return last.value + std::clamp(along, 0.0, 1.0) * (atom.value - last.value);
    }
    below += atom.probability;
  }
  return highest();
}

double Distribution::probabilityAbove(double cutoff) const {
  if (cutoff < lowest()) return 1;
  double sum = 0;
  for (const Atom& atom : atoms_) sum += atom.value > cutoff ? atom.probability : 0;
  return std::min(sum, 1.0);
}

double quantileOfSorted(std::span<const double> values, double p) {
  const double rank = std::clamp(p * real(values.size() + 1) - 1, 0.0, real(values.size() - 1));
  const auto below = static_cast<std::size_t>(rank);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)],
                   rank - real(below));
}

double correlation(std::span<const double> a, std::span<const double> b) {
  std::vector<Point> pairs;
  Point sum;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (std::isfinite(a[i] + b[i])) sum = sum + pairs.emplace_back(Point{a[i], b[i]});
  }
  double product = 0;
  Point squares;
  for (const Point pair : pairs) {
    const Point deviation = pair - (1 / real(pairs.size())) * sum;
    product += deviation.x * deviation.y;
    squares = squares + Point{square(deviation.x), square(deviation.y)};
  }
  return product / std::sqrt(squares.x * squares.y);
}

}  // namespace orestat
