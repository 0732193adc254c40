#include <gmock/gmock.h>

#include "fixtures.h"
#include "geostat/fitting/fit.h"
#include "geostat/variogram/experimental.h"
#include "geostat/variogram/support.h"

namespace orestat {
namespace {

TEST(ModelText, AnyPrintedModelParsesBack) {
  for (int seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    const VariogramModel model =
        randomModel(dice, seed).scaled(std::pow(10, dice.between(-20, 20)));
    EXPECT_EQ(parseModel(printModel(model)), model);
    const ModelBook book{{"", {model, model}}, {"a \"b\" \\ #c", {model}}};
    EXPECT_EQ(parseModelBook(printModelBook(book)), book);
  }
}

TEST(ModelText, RandomTextIsParsedOrRefusedWithItsColumn) {
  const std::string valid =
      "nugget([1, 0.5, 2]) + POWER(slope=[1,0,1], exponent=1.5) # note\n; hole(1e2, 30, 9, -45)";
  int refused = 0;
  for (int seed = 0; seed < 5000; ++seed) {
    Dice dice(seed);
    std::string text = valid;
    for (std::size_t edits = dice.below(6); edits > 0; --edits) {
      const char letter =
          seed % 2 == 0 ? valid[dice.below(valid.size())] : static_cast<char>(dice.below(256));
      text.replace(dice.below(text.size()), dice.below(4), 1, letter);
    }
    try {
      const ModelBook book = parseModelBook(text);
      EXPECT_EQ(parseModelBook(printModelBook(book)), book);
    } catch (const Error& failure) {
      EXPECT_THAT(failure.what(), testing::HasSubstr("column"));
      ++refused;
    }
  }
  EXPECT_GT(refused, 2500);
}

TEST(ModelText, ImpossibleNumbersAreRefused) {
  for (const char* text : {"nugget(-1)", "spherical(1)", "spherical(1, 0)", "spherical(1, 10, 20)",
                           "power(1, 2)", "nugget(0,5)", "nugget([1, 2])",
                           "nugget([1, 0, 1]) + spherical(1, 5)", "nugget(1) nugget(2)"}) {
    EXPECT_THROW(parseModel(text), Error) << text;
  }
}

TEST(Model, EachShapeByArithmetic) {
  const std::vector<std::pair<const char*, double>> atFive{
      {"nugget(2)", 2},
      {"spherical(2, 10)", 1.375},
      {"exponential(2, 15)", 2 - 2 / std::exp(1)},
      {"gaussian(2, 5)", 2 - 2 / std::exp(3)},
      {"hole(2, 10)", 2 - 4 / kPi},
      {"linear(2)", 10},
      {"power(2, 0.5)", 2 * std::sqrt(5)},
      {"dewijs(2, 5)", 2 * std::log(2)},
      {"spherical(2, 99, 10, 90)", 1.375}};
  for (const auto& [text, gamma] : atFive)
    EXPECT_NEAR(parseModel(text).gamma({0, 5}), gamma, 1e-12) << text;
}

/// One direction and lag of the classical variogram, pair by pair and by angles.
Lag plainLag(const Samples& samples, const LagOptions& options, double azimuth,
             std::size_t number) {
  Lag lag{number};
  for (const Sample& a : samples) {
    for (const Sample& b : samples) {
      const Point step = b.at - a.at;
      const double h = length(step);
      const double turn =
          std::remainder(std::atan2(step.x, step.y) / kRadiansPerDegree - azimuth, 180);
      if (!(a.at < b.at) || h <= real(number) * options.width ||
          h > real(number + 1) * options.width || std::abs(turn) > options.tolerance ||
          h * std::sin(std::abs(turn) * kRadiansPerDegree) > options.bandwidth) {
        continue;
      }
      ++lag.pairs;
      lag.distance += h;
      lag.gamma += square(a.value - b.value) / 2;
    }
  }
  lag.distance /= real(lag.pairs);
  lag.gamma /= real(lag.pairs);
  return lag;
}

TEST(Experimental, EveryInstructionSetAgreesWithAPlainLoop) {
  Dice dice(5);
  Samples samples = randomSamples(dice, 101);
  // These lie whole lags apart, where the upper end belongs to the lag.
  for (int i = 0; i < 9; ++i) samples.push_back({{8.0 * i, 50}, dice.between(1, 10)});
  samples = sorted(samples);
  const LagOptions options{8, 6, {0, 35, 90, 140}, 31, 17.3};
  Monitor monitor(2);
  for (const std::string& set : simd::instructionSets()) {
    simd::useInstructionSet(set);
    for (const Direction& direction : experimentalVariogram(samples, options, monitor)) {
      EXPECT_EQ(direction.lags.size(), options.count) << set;
      for (const Lag& lag : direction.lags) {
        const Lag plain = plainLag(samples, options, direction.azimuth.value_or(0), lag.number);
        EXPECT_EQ(lag.pairs, plain.pairs) << set;
        EXPECT_NEAR(lag.distance, plain.distance, 1e-11) << set;
        EXPECT_NEAR(lag.gamma, plain.gamma, 1e-11) << set;
      }
    }
  }
  simd::useInstructionSet("");
}

TEST(Fit, RecoversEveryShapeByBothMethods) {
  for (const char* text :
       {"nugget(2) + spherical(7, 40, 15, 120)", "nugget(1) + exponential(5, 30)",
        "nugget(1) + gaussian(4, 25)", "nugget(3) + hole(4, 20)", "nugget(1) + linear(0.2)",
        "nugget(1) + power(0.5, 1.4)", "nugget(1) + dewijs(2, 6)",
        "nugget(1) + spherical(3, 14) + spherical(5, 48)"}) {
    const VariogramModel truth = parseModel(text);
    std::vector<FitPoint> points;
    for (const double azimuth : {0, 45, 90, 135}) {
      for (int lag = 1; lag <= 15; ++lag) {
        const Point step = 4.0 * lag * heading(azimuth);
        points.push_back({step, truth.gamma(step), 1.0 / lag});
      }
    }
    FitOptions options{{}, truth.anisotropy().ratio < 1};
    for (const Structure& part : truth.structures) options.shapes.push_back(part.shape);
    const VariogramModel squares = fitModel(points, options).model;
    points[7].gamma *= 3;  // the linear programme ignores a stray lag
    options.method = FitMethod::kLeastAbsolute;
    const VariogramModel absolute = fitModel(points, options).model;
    for (const Point step : {Point{3, 1}, Point{-12, 9}, Point{20, 30}}) {
      EXPECT_NEAR(squares.gamma(step), truth.gamma(step), 1e-4) << text;
      EXPECT_NEAR(absolute.gamma(step), truth.gamma(step), 1e-3) << text;
    }
  }
}

TEST(Support, TheSphericalTable) {
  const VariogramModel model = parseModel("spherical(1, 1)");
  for (const auto& [side, within, centre, corners] : {std::array{0.1, 0.0781, 0.0366, 0.0234},
                                                      {0.5, 0.3760, 0.1881, 0.1287},
                                                      {1.0, 0.6622, 0.4072, 0.2737}}) {
    EXPECT_NEAR(meanGammaWithin(model, side, side), within, 1e-4);
    EXPECT_NEAR(extensionVariance(model, side, side, {{0, 0}}), centre, 1e-4);
    EXPECT_NEAR(
        extensionVariance(model, side, side, Support::ofCell(2 * side, 2 * side, 2).offsets),
        corners, 1e-4);
  }
}

}  // namespace
}  // namespace orestat
