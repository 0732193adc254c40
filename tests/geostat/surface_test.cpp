#include <gtest/gtest.h>

#include "geostat/base/random.h"
#include "geostat/geometry/contour.h"
#include "geostat/surface/solid.h"
#include "geostat/surface/surface_fit.h"

namespace orestat {
namespace {

/// Points 20 apart on a bed with rolls, with 0.2 of error.
std::vector<Pierce> rollingBed() {
  std::vector<Pierce> pierces;
  for (std::size_t i = 0; i < 80; ++i) {
    const auto draws = Random(3).uniforms(i);
    const std::size_t row = i / 10;
    const Point at{20 * real(i % 10) + 5 * draws[0], 20 * real(row) + 5 * draws[1]};
    pierces.push_back(
        {{at.x, at.y, 6 * std::sin(at.x / 25) * std::cos(at.y / 40) + 0.2 * draws[2]}});
  }
  return pierces;
}

TEST(Section, ABentOneMeasuresAlongItsLineAndComesBack) {
  const Section section(Section::kPlan, {{0, 0}, {100, 0}, {100, 40}, {160, 100}});
  EXPECT_LT(length(section.toSection({30, -5, 7}) - Point3{30, 7, 5}), 1e-9);
  EXPECT_LT(length(section.toSection({160, 100, 0}) - Point3{140 + 60 * std::sqrt(2), 0, 0}), 1e-9);
  for (std::size_t i = 0; i < 200; ++i) {
    const auto draws = Random(1).uniforms(i);
    const Point3 at{300 * draws[0] - 40, draws[1], 20 * draws[2] - 10};
    EXPECT_LT(length(section.toSection(section.toWorld(at)) - at), 1e-8);
    EXPECT_NEAR(length(section.toWorld(at + Point3{1e-5, 0, 0}) - section.toWorld(at)) / 1e-5,
                section.stretchAt(at), 1e-5);
  }
}

TEST(SurfacePatch, LeavesOneOutAsAFreshKrigingWould) {
  std::vector<Control> controls;
  for (const Pierce& pierce : rollingBed())
    controls.push_back({{pierce.at.x, pierce.at.y}, {}, pierce.at.z});
  std::vector<const Control*> all;
  for (const Control& control : controls) all.push_back(&control);
  const Bending bending{4, 0.1, 50};
  const double error = SurfacePatch(all, bending).leaveOut(34).error;
  all.erase(all.begin() + 34);
  EXPECT_NEAR(error, controls[34].offset - SurfacePatch(all, bending).offsetAt(controls[34]), 1e-4);
}

TEST(Surface, IgnoresAStrayAndTheOrderAndSurvivesItsRecord) {
  std::vector<Pierce> pierces = rollingBed();
  pierces[44].at.z += 15;
  const SurfaceFit fit = fitSurface(pierces, Section(), {}, Monitor());
  EXPECT_EQ(fit.strays, std::vector<std::size_t>{44});
  EXPECT_NEAR(fit.surface.offsetAt({85, 85}), 6 * std::sin(85.0 / 25) * std::cos(85.0 / 40), 0.3);
  const std::string text = fit.surface.record().text();
  std::ranges::reverse(pierces);
  EXPECT_EQ(fitSurface(pierces, Section(), {}, Monitor()).surface.record().text(), text);
  EXPECT_NEAR(Surface(SurfaceRecord::parse(text)).offsetAt({50, 50}),
              fit.surface.offsetAt({50, 50}), 0.005);
  for (const std::string& damaged :
       {std::string("2") + text.substr(1), text.substr(0, 20), text + "x"})
    EXPECT_THROW((void)SurfaceRecord::parse(damaged), Error);
}

TEST(Solid, HoldsTheVolumeOfItsBlocksHoweverItBends) {
  const Surface surface = fitSurface(rollingBed(), Section(), {}, Monitor()).surface;
  std::vector<Solid::Block> blocks;
  for (const double x : {20, 30, 40})
    blocks.push_back({{{x, 0}, {x + 10, 10}}, 3, x < 40 ? 1 : 0.2});
  EXPECT_NEAR(Solid::of(blocks, surface, Monitor()).volume(), 600, 1e-6);
}

TEST(Contour, FindsARing) {
  const auto ring = [](Point at) { return 5 - std::abs(length(at) - 20); };
  EXPECT_NEAR(regionAboveZero(ring, {{-30, -30}, {30, 30}}, 1, Monitor()).area(), 400 * kPi, 1);
}

}  // namespace
}  // namespace orestat
