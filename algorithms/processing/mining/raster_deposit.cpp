#include "processing/mining/raster_deposit.h"

#include "geostat/classes/classes.h"
#include "geostat/mining/outlines.h"
#include "processing/inputs/grade_record.h"
#include "processing/resources/tonnage.h"

namespace orestat {
namespace {

/// The bands that an expression may ask for, but for those that it knows anyway.
std::vector<std::string> otherBands(const BlockModel& blocks) {
  std::vector<std::string> names;
  if (blocks.realisations() > 1) return names;
  for (const std::string& band : blocks.raster()->bands()) {
    const bool isKnown =
        std::ranges::count(
            split("grade value thickness density class fraction distance spacing", ' '),
            lowerCase(band)) > 0;
    if (!isKnown && !band.empty() && band != blocks.gradeName()) names.push_back(band);
  }
  return names;
}

DrawnAreas areasOf(const Cells<std::uint8_t>& classes, const Grid& grid) {
  DrawnAreas areas;
  for (const int resourceClass : {kMeasured, kIndicated, kInferred}) {
    CellSet cells = classes;
    for (std::uint8_t& cell : cells.values) cell = cell == resourceClass ? 1 : 0;
    if (!isEmpty(cells))
      areas.push_back({.polygon = outlineOf(cells, Lattice(grid)), .resourceClass = resourceClass});
  }
  return areas;
}

}  // namespace

RasterDeposit::RasterDeposit(Run& run) : source(run) {
  BlockModel& blocks = source.blocks;
  const Grid& grid = blocks.raster()->grid();
  model = {.grid = grid,
           .units = source.units,
           .variables = {.elements = {{blocks.gradeName(), source.units}},
                         .thickness = source.thickness.everywhere(),
                         .density = source.density.everywhere(),
                         .others = otherBands(blocks)},
           .realisations = blocks.realisations(),
           .parts = {DepositPart{}}};
  const std::string element =
      gradeOfBlocks(blocks.raster()->metadata(), blocks.gradeName()).element;
  model.variables.elements.front().name =
      element.empty() || element == blocks.gradeName() ? "grade" : element;
  const auto extraOf = [&](const char* band) {
    return blocks.has(band) ? std::optional(blocks.addExtra(band)) : std::nullopt;
  };
  const std::optional<std::size_t> classBand = extraOf("class");
  const std::optional<std::size_t> distance = extraOf("distance");
  const std::optional<std::size_t> spacing = extraOf("spacing");
  std::vector<std::size_t> others;
  for (const std::string& band : model.variables.others) others.push_back(blocks.addExtra(band));

  const Lattice cells(grid);
  Cells<std::uint8_t> classes(cells.size());
  std::vector<float> values;
  double scales = 0;
  double highest = 0;
  Silent silent(run);
  blocks.forEach({}, Domains(), silent, [&](const Block& block) {
    if (!(block.areas.front() > 0)) return;
    const auto read = [&](std::optional<std::size_t> extra) {
      return extra ? block.extras[*extra] : kNoValue;
    };
    const Point place = cells.cellsTo(block.box.centre());
    const std::size_t cell =
        static_cast<std::size_t>(place.y) * grid.columns + static_cast<std::size_t>(place.x);
    model.blocks.push_back(
        {cell, 0, block.areas.front() / grid.cellArea(), read(distance), read(spacing)});
    values.insert(values.end(), block.grades.begin(), block.grades.end());
    if (!model.variables.thickness)
      values.push_back(static_cast<float>(source.thickness.of(block)));
    if (!model.variables.density) values.push_back(static_cast<float>(source.densityOf(block)));
    for (const std::size_t extra : others)
      values.push_back(static_cast<float>(block.extras[extra]));
    if (const double number = read(classBand); number >= kMeasured && number <= kInferred)
      classes[cell] = static_cast<std::uint8_t>(number);
    scales += source.localScale(block);
    highest = std::max(highest, block.grades.front());
  });
  if (model.blocks.empty())
    throw Error(i18n("The raster '%1' has no cell with a grade.", blocks.placement().name));
  // A mine is small beside the distances over which a projection's scale changes.
  model.units.groundArea *= scales / real(model.blocks.size());
  model.store = std::make_shared<RealisationsInMemory>(std::move(values), model.valuesInBlock());
  classAreas = areasOf(classes, grid);
  checkGradeUnit(source.units, highest, run);
}

}  // namespace orestat
