#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geostat/base/monitor.h"
#include "geostat/mining/mean_covariance.h"
#include "geostat/structure/fabric.h"

namespace orestat {

/// What the holes leave unknown of one Gaussian variable, in panels of ground and at the sites
/// where a hole could go. It depends on where the holes are and not on what they found, so it is
/// known for holes that are not drilled yet.
///
/// Each panel and site is kriged from its nearest samples, and the covariances are exactly those of
/// these errors. So they are valid however many samples there are.
class ErrorField {
 public:
  struct Ground {
    /// Those that have the variable. Their fabric bends the variogram.
    Samples samples;
    std::vector<Point> panels;
    Point panelSize;
    std::vector<Point> sites;
    double spacing;
  };

  /// Sites that lie together, and the panels that a hole at one of them could tell of.
  struct Window {
    std::vector<std::uint32_t> sites{};
    std::vector<std::uint32_t> panels{};
  };
  /// Their covariances, panel by panel, once so many holes are drilled.
  struct Covariances {
    std::vector<float> values{};
    std::size_t drilled = 0;
  };

  /// The error of a weighted sum of the panels, before any hole is drilled.
  struct Total {
    double variance = 0;
    std::vector<double> withSites{};
  };

  /// Each panel's and each site's covariance with a hole's surprise, which has a variance of 1.
  struct Surprise {
    std::vector<float> panels;
    std::vector<float> sites;
  };

  ErrorField(std::span<const VariogramModel> models, const Ground& ground, Monitor& monitor);
  ErrorField(const ErrorField&) = delete;
  ErrorField& operator=(const ErrorField&) = delete;

  /// Before any hole is drilled.
  [[nodiscard]] double panelVariance(std::size_t panel) const { return panels_.variances[panel]; }
  /// Of what a hole there would find, with its nugget, given the holes drilled so far.
  [[nodiscard]] double assayVariance(std::size_t site) const {
    return std::max<double>(sites_.variances[site], 0) + noise_;
  }
  [[nodiscard]] Total totalOf(std::span<const double> weights, Monitor& monitor) const;

  /// Every site is in one of them.
  [[nodiscard]] std::vector<Window> windows() const;
  /// Works them out, or brings them up to date. Any number of threads may call it.
  void update(const Window& window, Covariances& covariances) const;

  /// The result lasts until the next call.
  const Surprise& drill(std::size_t site);

 private:
  /// Panels or sites, each with its kriging.
  struct Kriged {
    Places places;
    const MeanCovariance* covariance;
    /// `neighbours_` of each, for one after another.
    std::vector<std::uint32_t> samples{};
    std::vector<float> weights{};
    std::vector<float> variances{};
  };

  [[nodiscard]] Point forSearch(Point place) const { return metric_(place - samples_[0]); }
  void krige(Kriged& targets, double ownVariance, Monitor& monitor) const;
  [[nodiscard]] std::vector<std::uint32_t> samplesOf(const Kriged& targets,
                                                     std::span<const std::uint32_t> which) const;
  /// Of these rows with these sites, row by row, before any hole is drilled.
  [[nodiscard]] std::vector<float> between(const Kriged& targets,
                                           std::span<const std::uint32_t> rows,
                                           std::span<const std::uint32_t> sites) const;

  MeanCovariance ofPoints_;
  MeanCovariance ofPanelAndPoint_;
  MeanCovariance ofPanels_;
  double noise_;
  double spacing_;
  Metric metric_;
  Places samples_;
  std::size_t neighbours_;
  Kriged panels_;
  Kriged sites_;
  std::vector<Surprise> drilled_;
};

}  // namespace orestat
