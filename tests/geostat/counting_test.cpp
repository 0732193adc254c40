#include <gmock/gmock.h>

#include "geostat/classes/class_lattice.h"
#include "geostat/classes/production_classes.h"
#include "geostat/counting/count.h"
#include "geostat/geometry/shapes.h"
#include "patterns.h"

namespace orestat {
namespace {

constexpr std::size_t kRealisations = 9;
constexpr double kDensity = 2.5;

Expression number(double value) { return {.number = value}; }
Expression variable(const char* name) { return {.kind = Expression::kVariable, .name = name}; }
Expression apply(const char* name, std::vector<Expression> operands) {
  return {Expression::kOperation, kNoValue, name, std::move(operands)};
}

Polygon triangle(Dice& dice) {
  Polygon polygon;
  polygon.addRing({dice.place(), dice.place(), dice.place()}, false);
  return polygon;
}

/// Zinc, silica and a thickness that is sometimes 0, at random on cells over 100 x 100.
DepositModel randomDeposit(Dice& dice, double side) {
  DepositModel model{.grid = Grid::covering({{0, 0}, {100, 100}}, side, side),
                     .variables = {{{"Zn", {}}, {"SiO2", {}}}, true, std::nullopt, kDensity},
                     .realisations = kRealisations};
  model.parts = {{.area = Polygon::of(model.grid.extent())}};
  std::vector<float> values;
  for (std::size_t cell = 0; cell < model.grid.cells(); ++cell) {
    model.blocks.push_back({cell});
    for (const double lowest : {0.0, 0.0, -1.0}) {
      for (std::size_t r = 0; r < kRealisations; ++r)
        values.push_back(static_cast<float>(std::max(dice.between(lowest, 6), 0.0)));
    }
  }
  model.store = std::make_shared<RealisationsInMemory>(values, model.valuesInBlock());
  return model;
}

/// Tonnes and zinc in each realisation, one block at a time, with GEOS for the areas.
std::pair<Spread, Spread> plainCount(const DepositModel& model, const Polygon& ground, double width,
                                     const std::function<bool(double, double)>& isOre) {
  std::vector<double> tonnes(kRealisations);
  std::vector<double> metal(kRealisations);
  for (std::size_t cell = 0; cell < model.grid.cells() && !ground.empty(); ++cell) {
    const double area = intersect(ground, Polygon::of(model.grid.cell(cell))).area();
    const std::vector<float> own = model.store->read(cell, 1);
    for (std::size_t r = 0; r < kRealisations; ++r) {
      const double thickness = own[2 * kRealisations + r];
      const double mined = std::max(thickness, width);
      const double zinc = own[r] * thickness / mined;
      if (mined == 0 || !isOre(zinc, own[kRealisations + r] * thickness / mined)) continue;
      tonnes[r] += area * mined * kDensity;
      metal[r] += area * mined * kDensity * zinc;
    }
  }
  return {spreadOf(tonnes), spreadOf(metal)};
}

void expectEqual(const Resource& found, const std::pair<Spread, Spread>& wanted) {
  for (const auto member : {&Spread::mean, &Spread::p10, &Spread::p50, &Spread::p90}) {
    EXPECT_NEAR(found.tonnes.*member, wanted.first.*member, 1e-6 * wanted.first.mean + 1e-6);
    EXPECT_NEAR(found.contents[0].metal.*member, wanted.second.*member,
                1e-6 * wanted.second.mean + 1e-6);
  }
}

const Statement::Part& partOf(const Statement& statement, const Scope& scope) {
  return *std::ranges::find(statement.parts, scope, &Statement::Part::scope);
}

TEST(Count, AFreeSelectionEqualsAPlainSum) {
  for (int seed = 0; seed < 8; ++seed) {
    Dice dice(seed);
    const DepositModel model = randomDeposit(dice, 10);
    const Selection selection{
        .cutoffs = {1},
        .value = apply("-", {apply("*", {number(2), variable("zn")}), variable("SiO2")}),
        .condition = apply("<", {variable("SiO2"), number(4)}),
        .miningWidth = seed % 2 * 2.0,
        .boundary = {{Polygon::of({{3, 7}, {96, 91}})}},
        .depletion = {{triangle(dice)}, {triangle(dice)}},
        .classAreas = {{.polygon = triangle(dice), .resourceClass = kIndicated}}};
    Monitor monitor;
    const Count counted = count(model, selection, monitor);
    const Polygon left =
        subtract(selection.boundary[0].polygon,
                 unite({selection.depletion[0].polygon, selection.depletion[1].polygon}));
    const auto isOre = [](double zinc, double silica) {
      return 2 * zinc - silica > 1 && silica < 4;
    };
    expectEqual(counted.statement.total()[0],
                plainCount(model, left, selection.miningWidth, isOre));
    expectEqual(partOf(counted.statement, {.resourceClass = kIndicated}).rows[0],
                plainCount(model, intersect(left, selection.classAreas[0].polygon),
                           selection.miningWidth, isOre));
    double tonnes = counted.steps.front().left.tonnes.mean;
    for (const CountStep& step : std::span(counted.steps).subspan(1))
      tonnes -= step.removed.tonnes.mean;
    EXPECT_NEAR(tonnes, counted.statement.total()[0].tonnes.mean, 1e-6);
  }
}

TEST(Count, ShapesHoldEverythingInsideThemOnce) {
  for (int seed = 0; seed < 8; ++seed) {
    Dice dice(seed);
    const DepositModel model = randomDeposit(dice, 10);
    const Polygon first = triangle(dice);
    const Polygon second = Polygon::of({{15, 25}, {72, 68}});
    const Selection selection{
        .cutoffs = {3}, .miningWidth = 2, .shapes = {{first, "", "b"}, {second, "", "a"}}};
    Monitor monitor;
    const Count counted = count(model, selection, monitor);
    const Statement& statement = counted.statement;
    const auto all = [](double, double) { return true; };
    expectEqual(statement.total()[0], plainCount(model, unite({first, second}), 2, all));
    expectEqual(statement.parts[0].rows[0], plainCount(model, first, 2, all));
    expectEqual(statement.parts[1].rows[0], plainCount(model, subtract(second, first), 2, all));
    const auto isWaste = [](double zinc, double) { return zinc <= 3; };
    EXPECT_NEAR(counted.wasteInside.tonnes.mean,
                plainCount(model, unite({first, second}), 2, isWaste).first.mean, 1e-3);
  }
}

TEST(Count, HasTheSameBitsOnAnyNumberOfThreads) {
  Dice dice(1);
  const DepositModel model = randomDeposit(dice, 0.9);
  const auto metalOn = [&](int threads) {
    Monitor monitor(threads);
    return count(model, {.cutoffs = {2}}, monitor).statement.total()[0].contents[0].metal.p10;
  };
  ASSERT_GT(model.blocks.size(), 3 * model.blocksInPiece());
  EXPECT_EQ(metalOn(1), metalOn(4));
}

TEST(ClassLattice, GivesTheSameGroundOnBlocksOfAnySize) {
  const Samples holes =
      asDrilled(pattern(9, 9, {100, 100}, {0, 0}) + pattern(9, 9, {25, 25}, {212, 212}), 0, 2);
  const std::array widest{28.0, 56.0, 112.0};
  const Box bounds{{-40, -40}, {840, 840}};
  ClassLattice lattice = ClassLattice::forSpacings(holes, bounds, widest);
  lattice.include(Polygon::of(bounds));
  Monitor monitor;
  lattice.classifyBySpacing(HoleSpacing(holes), widest, monitor);
  for (const double side : {5.0, 20.0, 40.0}) {
    const Grid grid = Grid::covering(bounds, side, side);
    std::vector<Box> blocks;
    for (std::size_t cell = 0; cell < grid.cells(); ++cell) blocks.push_back(grid.cell(cell));
    const std::vector<int> classes = lattice.classesOf(blocks, std::vector(blocks.size(), 1.0));
    const double measured = real(std::ranges::count(classes, kMeasured)) * grid.cellArea();
    // The infill spans 200 x 200, and its spacing holds for some 10 beyond that.
    EXPECT_NEAR(measured / bounds.area(), 220 * 220 / bounds.area(), 0.015) << side;
  }
}

TEST(ProductionClasses, FollowTheErrorOfASquareOfIndependentCells) {
  // Each cell is out by 100%, so a square of n cells is out by 1 / sqrt(n), and is within 15% nine
  // times in ten from n = 120.
  const Grid grid{{}, 1, 1, 60, 60};
  std::vector metal(100, std::vector<float>(grid.cells()));
  for (std::size_t r = 0; r < metal.size(); ++r) {
    for (std::size_t cell = 0; cell < grid.cells(); ++cell)
      metal[r][cell] = static_cast<float>(1 + Random(1).normals(r, cell)[0]);
  }
  for (const auto& [production, wanted] :
       {std::pair(80.0, kInferred), std::pair(180.0, kIndicated), std::pair(720.0, kMeasured)}) {
    EXPECT_THAT(
        classesByProduction(grid, std::vector(grid.cells(), 1.0), metal, production, Monitor()),
        testing::Each(wanted))
        << production;
  }
}

}  // namespace
}  // namespace orestat
