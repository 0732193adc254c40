#include <gmock/gmock.h>

#include "fixtures.h"
#include "geostat/base/normal.h"
#include "geostat/gaussian/sequential_path.h"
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

TEST(SequentialPath, FarFromTheSamplesItHasTheModelsVariogram) {
  constexpr std::size_t kSide = 64;
  const VariogramModel model = parseModel("nugget(0.1) + spherical(0.9, 16, 8, 90)");
  const std::vector<Point> nodes = Support::ofCell(kSide, kSide, kSide).offsets;
  Monitor monitor(2);
  const SequentialPath path({{{1e4, 1e4}, 0}}, nodes, model, {.ellipse = model.anisotropy()}, 1, 0,
                            monitor);
  std::vector<std::vector<SequentialPath::Values>> batches;
  for (std::size_t batch = 0; batch < 25; ++batch) batches.push_back(path.realise(batch, monitor));
  for (const std::size_t lag : {1, 3, 8, 24}) {
    for (const std::size_t stride : {std::size_t{1}, kSide}) {
      double sum = 0;
      double pairs = 0;
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (i / stride % kSide + lag >= kSide) continue;
        for (const auto& values : batches) {
          for (std::size_t r = 0; r < SequentialPath::kAtOnce; ++r, ++pairs) {
            sum += square(values[path.slotOf(i)][r] - values[path.slotOf(i + lag * stride)][r]);
          }
        }
      }
      EXPECT_NEAR(sum / pairs / 2, model.gamma(nodes[lag * stride] - nodes[0]), 0.04)
          << lag << " " << stride;
    }
  }
}

}  // namespace
}  // namespace orestat
