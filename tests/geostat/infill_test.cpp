#include <gtest/gtest.h>

#include <numeric>

#include "fixtures.h"
#include "geostat/base/matrix.h"
#include "geostat/base/normal.h"
#include "geostat/mining/error_field.h"
#include "geostat/mining/knowledge_worth.h"

namespace orestat {
namespace {

// A profit that is normal, with mean m and deviation s, is expected to gain
// t (pdf(z) - z (1 - cdf(z))), where t is s times the correlation and z is |m| / t.
TEST(KnowledgeWorth, FollowsTheNormalLossFunction) {
  for (const double mean : {0.0, 0.4, -1.0}) {
    std::vector<double> profits(400);
    for (std::size_t r = 0; r < profits.size(); ++r)
      profits[r] = mean + 2 * normalQuantile((real(r) + 0.5) / real(profits.size()));
    const KnowledgeWorth worth(profits);
    for (const double explained : {0.05, 0.3, 0.7, 1.0}) {
      const double spread = 2 * std::sqrt(explained);
      const double z = std::abs(mean) / spread;
      EXPECT_NEAR(worth.at(static_cast<float>(explained)),
                  spread * (normalDensity(z) - z * normalCdf(-z)), 0.008);
    }
    EXPECT_EQ(worth.at(0), 0);
  }
  EXPECT_EQ(KnowledgeWorth(std::vector{1.0, 2.0, 9.0}).most(), 0);
}

TEST(MeanCovariance, IsTheMeanOfItsModels) {
  const std::vector models{parseModel("nugget(0.2) + spherical(0.8, 60, 20, 30)"),
                           parseModel("nugget(0.4) + exponential(0.6, 40)")};
  const MeanCovariance table(models, 20);
  Dice dice(1);
  for (int i = 0; i < 200; ++i) {
    const Point step = 0.5 * (dice.place() - dice.place());
    EXPECT_NEAR(table.at(step), 1 - (models[0].gamma(step) + models[1].gamma(step)) / 2, 0.002);
  }
  EXPECT_NEAR(table.nugget(), 0.3, 1e-12);
}

/// Errors of points, by kriging from all the holes at once.
class PlainField {
 public:
  PlainField(VariogramModel model, std::vector<Point> holes)
      : model_(std::move(model)), holes_(std::move(holes)) {}

  void drill(Point hole) { holes_.push_back(hole); }

  /// Of the weighted sum of the points.
  [[nodiscard]] double variance(const std::vector<Point>& points,
                                const std::vector<double>& weights) const {
    Matrix among(holes_.size(), holes_.size());
    std::vector<double> with(holes_.size());
    for (std::size_t a = 0; a < holes_.size(); ++a) {
      for (std::size_t b = 0; b < holes_.size(); ++b)
        among(a, b) = covariance(holes_[a] - holes_[b]) + (a == b ? model_.nugget() : 0);
      for (std::size_t i = 0; i < points.size(); ++i)
        with[a] += weights[i] * covariance(points[i] - holes_[a]);
    }
    double sum = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (std::size_t j = 0; j < points.size(); ++j)
        sum += weights[i] * weights[j] * covariance(points[i] - points[j]);
    }
    const std::vector<double> solved = leastSquares(among, with).value_or(with);
    return sum - std::inner_product(solved.begin(), solved.end(), with.begin(), 0.0);
  }

 private:
  /// With a variance of 1 for the mean.
  [[nodiscard]] double covariance(Point step) const {
    return 2 - (step == Point{} ? model_.nugget() : model_.gamma(step));
  }

  VariogramModel model_;
  std::vector<Point> holes_;
};

TEST(ErrorField, EqualsKrigingFromAllTheHoles) {
  // With few samples the local kriging is the whole one. With many it is close.
  for (const auto& [samples, slack] : {std::pair(20, 0.01), std::pair(90, 0.12)}) {
    Dice dice(samples);
    const std::vector models{parseModel("nugget(0.2) + spherical(0.8, 50, 30, 70)")};
    ErrorField::Ground ground{randomSamples(dice, samples), {}, {}, {}, 100 / std::sqrt(samples)};
    std::vector<double> weights;
    for (int i = 0; i < 150; ++i) {
      ground.panels.push_back(dice.place());
      ground.sites.push_back(dice.place());
      weights.push_back(dice.between(0.5, 2));
    }
    Monitor monitor;
    ErrorField field(models, ground, monitor);
    PlainField plain(models.front(), locationsOf(ground.samples));
    const ErrorField::Total total = field.totalOf(weights, monitor);
    const double before = plain.variance(ground.panels, weights);
    EXPECT_NEAR(total.variance / before, 1, slack);

    std::vector<double> explained(weights.size());
    for (std::size_t site = 0; site < 6; ++site) {
      const double deviation = std::sqrt(field.assayVariance(site));
      const ErrorField::Surprise& surprise = field.drill(site);
      plain.drill(ground.sites[site]);
      for (std::size_t b = 0; b < weights.size(); ++b) explained[b] += square(surprise.panels[b]);
      if (site > 0) continue;
      EXPECT_NEAR(total.withSites[0] / deviation,
                  std::inner_product(weights.begin(), weights.end(), surprise.panels.begin(), 0.0),
                  2e-3);
    }
    for (std::size_t b = 0; b < weights.size(); b += 7) {
      EXPECT_NEAR((field.panelVariance(b) - explained[b]) / plain.variance({ground.panels[b]}, {1}),
                  1, slack);
    }

    // A window that is brought up to date says what drilling there then shows.
    const ErrorField::Window window = field.windows().front();
    ErrorField::Covariances covariances;
    field.update(window, covariances);
    const double deviation = std::sqrt(field.assayVariance(window.sites.back()));
    const ErrorField::Surprise& surprise = field.drill(window.sites.back());
    for (std::size_t r = 0; r < window.panels.size(); ++r) {
      EXPECT_NEAR(covariances.values[(r + 1) * window.sites.size() - 1] / deviation,
                  surprise.panels[window.panels[r]], 1e-4);
    }
  }
}

}  // namespace
}  // namespace orestat
