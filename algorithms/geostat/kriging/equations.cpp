#include "geostat/kriging/equations.h"

namespace orestat {
namespace {

template <typename Item>
const Item& inLane(std::span<const Item> items, std::size_t lane) {
  return items[std::min(lane, items.size() - 1)];
}

}  // namespace

KrigingEquations::KrigingEquations(std::shared_ptr<const KrigingSetup> setup)
    : setup_(std::move(setup)),
      variables_(setup_->model.variables()),
      polynomialTerms_(polynomialTermsOf(setup_->trend)),
      constraints_(setup_->trend == Trend::kKnownMean
                       ? 0
                       : variables_ + polynomialTerms_ + setup_->drift.size()),
      hasSill_(setup_->model.hasSill()),
      starts_(variables_ + 1) {
  for (const Structure& part : setup_->model.structures) {
    kernels_.push_back({part.shape, part.metric(), part.exponent});
  }
  if (fabricOf(*setup_->samples) == nullptr) return;
  places_ = std::make_shared<const Places>(*setup_->samples);
  if (places_->hasFaults() && !hasSill_) {
    throw Error(
        i18n("FAULTS need a model with a sill, which is how much the two sides of a fault differ. "
             "Use spherical, exponential or gaussian structures."));
  }
}

std::size_t KrigingEquations::firstDriftRow() const {
  return sampleRows() + std::min(constraints_, variables_);
}

void KrigingEquations::gather(std::span<const std::span<const std::uint32_t>> neighbourhoods) {
  const Samples& samples = *setup_->samples;
  const auto partOf = [&](std::size_t lane, std::size_t variable) {
    const auto all = inLane(neighbourhoods, lane);
    if (variables_ == 1) return all;
    const auto startOf = [&](std::size_t wanted) {
      return std::partition_point(all.begin(), all.end(), [&](std::uint32_t i) {
        return samples[i].variable < static_cast<int>(wanted);
      });
    };
    return std::span<const std::uint32_t>(startOf(variable), startOf(variable + 1));
  };
  for (std::size_t variable = 0; variable < variables_; ++variable) {
    std::size_t most = 0;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      most = std::max(most, partOf(lane, variable).size());
    }
    starts_[variable + 1] = starts_[variable] + most;
  }
  points_.resize(starts_.back());
  if (places_ && places_->hasFaults()) members_.resize(points_.size());
  const auto put = [&](std::size_t row, std::size_t lane, std::uint32_t sample) {
    points_[row].set(lane, placeOf(sample));
    if (!members_.empty()) members_[row][lane] = sample;
  };
  present_.clear();
  driftTerms_.assign((size() - firstDriftRow()) * sampleRows(), Lanes{});
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const auto neighbours = inLane(neighbourhoods, lane);
    for (std::size_t variable = 0; variable < variables_; ++variable) {
      std::size_t row = starts_[variable];
      for (const std::uint32_t i : partOf(lane, variable)) put(row++, lane, i);
      for (; row < starts_[variable + 1]; ++row) {
        put(row, lane, neighbours.front());
        present_.resize(sampleRows(), Lanes::all(1));
        present_[row][lane] = 0;
      }
    }
    if (!hasSill_ && constraints_ > 0) shift_[lane] = shiftFor(neighbours);
    if (!driftTerms_.empty()) gatherDrift(lane, neighbours);
  }
}

void KrigingEquations::gatherDrift(std::size_t lane, std::span<const std::uint32_t> neighbours) {
  const Samples& samples = *setup_->samples;
  const std::uint32_t origin = origins_[lane] = neighbours.front();
  for (std::size_t row = 0; row < neighbours.size(); ++row) {
    const auto terms = polynomialAt(samples[neighbours[row]].at - samples[origin].at);
    std::size_t term = 0;
    for (; term < polynomialTerms_; ++term)
      driftTerms_[term * sampleRows() + row][lane] = terms[term];
    for (const std::vector<double>& drift : setup_->drift) {
      driftTerms_[term++ * sampleRows() + row][lane] = drift[neighbours[row]] - drift[origin];
    }
  }
}

// A - h^e is a covariance over a set of diameter 1 once A exceeds a bound that grows like
// 2 / (2 - e). Weights that sum to one are blind to A.
double KrigingEquations::shiftFor(std::span<const std::uint32_t> neighbours) const {
  Box box;
  for (const std::uint32_t i : neighbours) box.include(placeOf(i));
  double shift = 0;
  for (const Structure& part : setup_->model.structures) {
    if (hasSill(part.shape)) continue;
    const double diameter = neighbours.size() > 1 ? box.diagonal() / part.minor : 1;
    shift += part.sill() * part.unitGamma(diameter) * 4 / (2 - part.exponent);
  }
  return shift;
}

void KrigingEquations::fillRow(std::size_t row, Lanes* out) const {
  if (row >= sampleRows()) {
    fillConstraintRow(row, out);
    return;
  }
  std::fill_n(out, row + 1, shift_);
  std::size_t own = 0;
  while (row >= starts_[own + 1]) ++own;
  for (std::size_t s = 0; s < kernels_.size(); ++s) {
    const Structure& part = setup_->model.structures[s];
    for (std::size_t other = 0; other <= own; ++other) {
      // Within one variable, only a sample itself is at no distance.
      const double sill = variables_ == 1 ? part.sills[0] : part.sill(other, own);
      if (part.shape == Shape::kNugget && other == own) {
        for (double& entry : out[row].values) entry += sill;
        continue;
      }
      const std::size_t begin = starts_[other];
      const std::size_t end = std::min(starts_[other + 1], row + 1);
      simd::addCovariances(kernels_[s], sill, &points_[begin], end - begin, points_[row],
                           out + begin);
    }
  }
  for (std::size_t column = 0; column < row && !members_.empty(); ++column) {
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      out[column][lane] *= places_->link(members_[row][lane], members_[column][lane]);
  }
  if (present_.empty()) return;
  for (std::size_t column = 0; column < row; ++column) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      out[column][lane] *= present_[column][lane] * present_[row][lane];
    }
  }
}

void KrigingEquations::fillConstraintRow(std::size_t row, Lanes* out) const {
  std::fill_n(out, row + 1, Lanes{});
  if (row >= firstDriftRow()) {
    std::copy_n(&driftTerms_[(row - firstDriftRow()) * sampleRows()], sampleRows(), out);
    return;
  }
  const std::size_t begin = starts_[row - sampleRows()];
  const std::size_t end = starts_[row - sampleRows() + 1];
  for (std::size_t i = begin; i < end; ++i) out[i] = present_.empty() ? Lanes::all(1) : present_[i];
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    // A secondary variable with no neighbours here has nothing to constrain.
    if (begin == end || out[begin][lane] == 0) out[row][lane] = -1;
  }
}

void KrigingEquations::fillMatrix(std::vector<Lanes>& triangle) const {
  triangle.resize(rowStart(size()));
  for (std::size_t row = 0; row < size(); ++row) fillRow(row, &triangle[rowStart(row)]);
}

void KrigingEquations::fillSharedMatrix(std::vector<double>& triangle) {
  triangle.resize(rowStart(size()));
  for (std::size_t own = 0; own < variables_; ++own) {
    for (std::size_t first = starts_[own]; first < starts_[own + 1]; first += kLanes) {
      const std::size_t end = std::min(first + kLanes, starts_[own + 1]);
      LanePoint from = points_[first];
      for (std::size_t row = first; row < end; ++row)
        from.set(row - first, {points_[row].x[0], points_[row].y[0]});
      scratch_.assign(end, shift_);
      for (std::size_t s = 0; s < kernels_.size(); ++s) {
        const Structure& part = setup_->model.structures[s];
        for (std::size_t other = 0; other <= own; ++other) {
          const double sill = variables_ == 1 ? part.sills[0] : part.sill(other, own);
          if (part.shape == Shape::kNugget && other == own) {
            for (std::size_t row = first; row < end; ++row) scratch_[row][row - first] += sill;
            continue;
          }
          const std::size_t begin = starts_[other];
          simd::addCovariances(kernels_[s], sill, points_.data() + begin,
                               std::min(starts_[other + 1], end) - begin, from,
                               scratch_.data() + begin);
        }
      }
      for (std::size_t row = first; row < end; ++row) {
        double* entries = &triangle[rowStart(row)];
        for (std::size_t column = 0; column <= row; ++column)
          entries[column] = scratch_[column][row - first];
        for (std::size_t column = 0; column < row && !members_.empty(); ++column)
          entries[column] *= places_->link(members_[row][0], members_[column][0]);
      }
    }
  }
  scratch_.resize(size());
  for (std::size_t row = sampleRows(); row < size(); ++row) {
    fillConstraintRow(row, scratch_.data());
    for (std::size_t column = 0; column <= row; ++column)
      triangle[rowStart(row) + column] = scratch_[column][0];
  }
}

void KrigingEquations::addCovariances(const LanePoint& from, bool withNugget, double factor,
                                      Lanes* out) {
  if (!places_) return addPlainCovariances(from, withNugget, factor, out);
  std::array<Point, kLanes> points;
  for (std::size_t lane = 0; lane < kLanes; ++lane) points[lane] = {from.x[lane], from.y[lane]};
  targetPlaces_.assign(fabricOf(*setup_->samples), points);
  LanePoint straight{};
  for (std::size_t lane = 0; lane < kLanes; ++lane) straight.set(lane, targetPlaces_[lane]);
  if (members_.empty()) return addPlainCovariances(straight, withNugget, factor, out);
  unlinked_.assign(sampleRows(), Lanes{});
  addPlainCovariances(straight, withNugget, factor, unlinked_.data());
  for (std::size_t row = 0; row < sampleRows(); ++row) {
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      out[row][lane] +=
          unlinked_[row][lane] * places_->link(members_[row][lane], targetPlaces_, lane);
  }
}

void KrigingEquations::addPlainCovariances(const LanePoint& from, bool withNugget, double factor,
                                           Lanes* out) const {
  for (std::size_t s = 0; s < kernels_.size(); ++s) {
    if (kernels_[s].shape == Shape::kNugget && !withNugget) continue;
    for (std::size_t variable = 0; variable < variables_; ++variable) {
      const std::size_t begin = starts_[variable];
      simd::addCovariances(kernels_[s], factor * setup_->model.structures[s].sills[variable],
                           points_.data() + begin, starts_[variable + 1] - begin, from,
                           out + begin);
    }
  }
  for (std::size_t row = 0; row < present_.size(); ++row) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) out[row][lane] *= present_[row][lane];
  }
}

void KrigingEquations::fillRightHandSide(std::span<const Job> jobs, std::vector<Lanes>& out) {
  const auto pointsIn = [&](std::size_t lane) {
    return inLane(jobs, lane).target->support->offsets.size();
  };
  // Blocks with different numbers of points take a round each.
  std::array<bool, kLanes> done{};
  for (std::size_t leader = 0; leader < kLanes; ++leader) {
    if (done[leader]) continue;
    const std::size_t count = pointsIn(leader);
    std::vector<Lanes>& sums = leader == 0 ? out : scratch_;
    sums.assign(size(), Lanes{});
    for (std::size_t p = 0; p < count; ++p) {
      LanePoint from{};
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const Target& target = *inLane(jobs, pointsIn(lane) == count ? lane : leader).target;
        from.set(lane, target.at + target.support->offsets[p]);
      }
      addCovariances(from, count == 1, 1 / real(count), sums.data());
    }
    for (std::size_t lane = leader; lane < kLanes; ++lane) {
      if (pointsIn(lane) != count) continue;
      done[lane] = true;
      for (std::size_t i = 0; leader > 0 && i < sampleRows(); ++i) out[i][lane] = sums[i][lane];
    }
  }
  if (constraints_ > 0) out[sampleRows()] = Lanes::all(1);
  for (std::size_t lane = 0; lane < kLanes && !driftTerms_.empty(); ++lane) {
    fillTargetDrift(*inLane(jobs, lane).target, lane, &out[firstDriftRow()]);
  }
}

void KrigingEquations::fillTargetDrift(const Target& target, std::size_t lane, Lanes* out) const {
  const Point centre = target.at - (*setup_->samples)[origins_[lane]].at;
  for (const Point offset : target.support->offsets) {
    const auto terms = polynomialAt(centre + offset);
    for (std::size_t term = 0; term < polynomialTerms_; ++term) {
      out[term][lane] += terms[term] / real(target.support->offsets.size());
    }
  }
  for (std::size_t k = 0; k < setup_->drift.size(); ++k) {
    out[polynomialTerms_ + k][lane] = target.drift[k] - setup_->drift[k][origins_[lane]];
  }
}

void KrigingEquations::readWeights(const Lanes* solution, std::size_t lane,
                                   std::vector<double>& weights) const {
  weights.resize(sampleRows());
  std::size_t count = 0;
  for (std::size_t row = 0; row < sampleRows(); ++row) {
    if (present_.empty() || present_[row][lane] != 0) weights[count++] = solution[row][lane];
  }
  weights.resize(count);
}

void KrigingEquations::writeWeights(std::span<const double> weights, std::size_t lane,
                                    Lanes* out) const {
  auto next = weights.begin();
  for (std::size_t row = 0; row < sampleRows(); ++row) {
    out[row][lane] = present_.empty() || present_[row][lane] != 0 ? *next++ : 0;
  }
}

const std::vector<double>& KrigingEquations::covariancesWithin(const Target& target) {
  const bool isBent = !areAlike(target, target);
  if (!isBent && target.support->offsets == knownOffsets_) return knownCovariances_;
  if (isBent) targetPlaces_.assign(fabricOf(*setup_->samples), target.points());
  knownOffsets_ = isBent ? targetPlaces_.points() : target.support->offsets;
  const std::size_t count = knownOffsets_.size();
  std::vector<LanePoint> packed((count + kLanes - 1) / kLanes);
  for (std::size_t i = 0; i < count; ++i) packed[i / kLanes].set(i % kLanes, knownOffsets_[i]);
  knownCovariances_.clear();
  knownVariance_ = 0;
  std::vector<Lanes> row;
  for (std::size_t own = 0; own < count; ++own) {
    const Point offset = knownOffsets_[own];
    row.assign(packed.size(), Lanes{});
    for (std::size_t s = 0; s < kernels_.size(); ++s) {
      if (kernels_[s].shape == Shape::kNugget && count > 1) continue;
      simd::addCovariances(kernels_[s], setup_->model.structures[s].sills[0], packed.data(),
                           packed.size(), {Lanes::all(offset.x), Lanes::all(offset.y)}, row.data());
    }
    for (std::size_t i = 0; i < count; ++i) {
      knownCovariances_.push_back(row[i / kLanes][i % kLanes]);
      if (isBent) knownCovariances_.back() *= targetPlaces_.link(own, i);
      knownVariance_ += knownCovariances_.back() / real(count * count);
    }
  }
  return knownCovariances_;
}

double KrigingEquations::targetVariance(const Target& target) {
  covariancesWithin(target);
  return knownVariance_;
}

}  // namespace orestat
