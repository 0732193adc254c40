#include <gmock/gmock.h>

#include "fixtures.h"
#include "geostat/base/normal.h"
#include "geostat/gaussian/uniform_conditioning.h"

namespace orestat {
namespace {

/// Z = 1.5 exp(0.5 Y - 0.125) has the coefficients 1.5 * 0.5^k / sqrt(k!).
Anamorphosis lognormal() {
  std::vector<double> coefficients{1.5};
  for (int k = 1; k <= 30; ++k) coefficients.push_back(coefficients.back() * 0.5 / std::sqrt(k));
  return Anamorphosis(coefficients);
}

TEST(Anamorphosis, OfALognormalSampleHasTheKnownCoefficients) {
  std::vector<double> grades;  // the tails beyond these account for the tolerance
  for (int i = 0; i < 50000; ++i)
    grades.push_back(1.5 * std::exp(0.5 * normalQuantile((i + 0.5) / 50000) - 0.125));
  EXPECT_THAT(Anamorphosis::of(Distribution(grades), 30).coefficients(),
              testing::Pointwise(testing::DoubleNear(4e-3), lognormal().coefficients()));
}

TEST(Anamorphosis, LognormalBlocksAndPanels) {
  const Anamorphosis points = lognormal();
  EXPECT_NEAR(points.supportCoefficient(2.25 * std::expm1(square(0.35))), 0.7, 1e-9);
  const UniformConditioning panels(points, 0.7, 0.5, {1, 1.5, 2});
  std::size_t index = 0;
  for (const auto& [cutoff, tonnage, metal, panelTonnage, panelMetal] :
       {std::array{1.0, 0.837312, 1.363217, 0.988612, 1.789501},
        {1.5, 0.430540, 0.854190, 0.732980, 1.452553},
        {2.0, 0.159395, 0.388249, 0.290266, 0.682508}}) {
    EXPECT_NEAR(points.onBlocks(0.7).above(cutoff).tonnage, tonnage, 1e-6);
    EXPECT_NEAR(points.onBlocks(0.7).above(cutoff).metal, metal, 1e-6);
    EXPECT_NEAR(panels.recover(1.8, index).tonnage, panelTonnage, 2e-6);
    EXPECT_NEAR(panels.recover(1.8, index++).metal, panelMetal, 2e-6);
  }
}

}  // namespace
}  // namespace orestat
