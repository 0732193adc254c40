#include "io/deposit/deposit_records.h"

#include <QDataStream>
#include <QIODevice>
#include <QJsonArray>

#include "geostat/structure/fabric.h"
#include "geostat/variogram/model_text.h"
#include "qt_text.h"

namespace orestat {
namespace {

template <typename Items, typename Encode>
QJsonArray arrayOf(const Items& items, Encode encode) {
  QJsonArray array;
  for (const auto& item : items) array.append(encode(item));
  return array;
}

template <typename Decode>
auto listOf(const QJsonValue& array, Decode decode) {
  std::vector<decltype(decode(QJsonValue()))> items;
  for (const auto& item : array.toArray()) items.push_back(decode(item));
  return items;
}

// JSON holds null for a number that is missing or infinite.
QJsonValue fromNumber(double number) { return std::isfinite(number) ? number : QJsonValue(); }
QJsonValue fromText(const std::string& text) { return qt(text); }
QJsonValue fromModel(const VariogramModel& model) { return qt(printModel(model)); }
double toNumber(const QJsonValue& value) { return value.toDouble(kNoValue); }
std::size_t toCount(const QJsonValue& value) {
  return static_cast<std::size_t>(std::clamp(value.toDouble(), 0.0, 1e15));
}
std::string toText(const QJsonValue& value) { return value.toString().toStdString(); }
std::optional<double> toOptional(const QJsonValue& value) {
  return value.isDouble() ? std::optional(value.toDouble()) : std::nullopt;
}
VariogramModel toModel(const QJsonValue& value) { return parseModel(toText(value)); }

QJsonValue fromPoint(Point point) { return QJsonArray{point.x, point.y}; }
Point toPoint(const QJsonValue& value) { return {value[0].toDouble(), value[1].toDouble()}; }
QJsonValue fromLine(const Polyline& line) { return arrayOf(line, fromPoint); }
Polyline toLine(const QJsonValue& value) { return listOf(value, toPoint); }
QJsonValue fromPolygon(const Polygon& polygon) { return arrayOf(polygon.rings, fromLine); }
Polygon toPolygon(const QJsonValue& value) { return {listOf(value, toLine)}; }

/// Those of the parts, each once.
std::vector<const Fabric*> fabricsOf(const DepositModel& model) {
  std::vector<const Fabric*> fabrics;
  for (const DepositPart& part : model.parts) {
    const Fabric* own = fabricOf(part.samples);
    if (own != nullptr && std::ranges::count(fabrics, own) == 0) fabrics.push_back(own);
  }
  return fabrics;
}

QJsonValue fromFabric(const Fabric& fabric, const DepositModel& model) {
  const auto fromFault = [](const FaultTrace& fault) {
    return QJsonObject{{"line", fromLine(fault.line())},
                       {"through", fault.isThrough()},
                       {"middle", fromPoint(fault.middle())},
                       {"tolerance", fault.tolerance()}};
  };
  QJsonArray parts;
  for (std::size_t p = 0; p < model.parts.size(); ++p) {
    if (fabricOf(model.parts[p].samples) == &fabric) parts.append(real(p));
  }
  const Fabric::Record& record = fabric.record();
  return QJsonObject{{"parts", parts},
                     {"trend_lines", arrayOf(record.trendLines, fromLine)},
                     {"faults", arrayOf(record.faults, fromFault)},
                     {"ground", fromLine({record.ground.low, record.ground.high})},
                     {"spacing", record.spacing}};
}

/// Gives a fabric back to the samples of its parts. False if it is damaged.
bool readFabric(const QJsonValue& value, DepositModel& model) {
  Fabric::Record record{listOf(value["trend_lines"], toLine),
                        {},
                        {toPoint(value["ground"][0]), toPoint(value["ground"][1])},
                        toNumber(value["spacing"])};
  for (const auto& item : value["faults"].toArray()) {
    const QJsonValue fault = item;
    if (toLine(fault["line"]).size() < 2) return false;
    record.faults.emplace_back(toLine(fault["line"]), fault["through"].toBool(),
                               toPoint(fault["middle"]), fault["tolerance"].toDouble());
  }
  const double shape = record.ground.width() / record.ground.height();
  if (!(record.spacing > 0 && record.ground.width() > 0 && shape > 0.1 && shape < 10)) return false;
  const auto fabric = std::make_shared<const Fabric>(std::move(record), Monitor());
  for (const std::size_t part : listOf(value["parts"], toCount)) {
    if (part >= model.parts.size()) return false;
    for (Sample& sample : model.parts[part].samples) sample.fabric = fabric;
  }
  return true;
}

QJsonValue fromElement(const Element& element) {
  return QJsonObject{{"name", qt(element.name)},
                     {"column", qt(element.column)},
                     {"grade_unit", qt(element.gradeUnit)},
                     {"metal_unit", qt(element.metalUnit)},
                     {"metal_factor", fromNumber(element.metalFactor)}};
}

Element toElement(const QJsonValue& value) {
  Element element(toText(value["column"]), {});
  element.name = toText(value["name"]);
  element.gradeUnit = toText(value["grade_unit"]);
  element.metalUnit = toText(value["metal_unit"]);
  element.metalFactor = toNumber(value["metal_factor"]);
  return element;
}

QJsonValue fromSearch(const SearchOptions& search) {
  return QJsonObject{{"most", real(search.maxSamples)},
                     {"fewest", real(search.minSamples)},
                     {"radius", fromNumber(search.radius)},
                     {"ratio", search.ellipse.ratio},
                     {"azimuth", search.ellipse.azimuth},
                     {"sectors", real(search.sectors)},
                     {"most_in_sector", real(search.maxPerSector)}};
}

SearchOptions toSearch(const QJsonValue& value) {
  return {toCount(value["most"]),
          toCount(value["fewest"]),
          value["radius"].toDouble(kInfinity),
          {value["ratio"].toDouble(1), value["azimuth"].toDouble()},
          std::max<std::size_t>(toCount(value["sectors"]), 1),
          toCount(value["most_in_sector"])};
}

QJsonValue fromPart(const DepositPart& part) {
  return QJsonObject{{"group", real(part.group)},
                     {"domain", real(part.domain)},
                     {"area", fromPolygon(part.area)},
                     {"samples", real(part.samples.size())},
                     {"other_values", real(part.otherValues.size())},
                     {"holes", arrayOf(part.holes, fromText)},
                     {"kriging_model", fromModel(part.krigingModel)},
                     {"search", fromSearch(part.search)},
                     {"score_models", arrayOf(part.scoreModels, [](const auto& models) {
                        return arrayOf(models, fromModel);
                      })}};
}

/// Without its samples.
DepositPart toPart(const QJsonValue& value) {
  return {.group = toCount(value["group"]),
          .domain = toCount(value["domain"]),
          .area = toPolygon(value["area"]),
          .holes = listOf(value["holes"], toText),
          .krigingModel = toModel(value["kriging_model"]),
          .search = toSearch(value["search"]),
          .scoreModels = listOf(value["score_models"],
                                [](const QJsonValue& models) { return listOf(models, toModel); })};
}

QJsonValue fromGroup(const DepositGroup& group) {
  return QJsonObject{{"name", qt(group.name)},
                     {"drilled_ground", fromPolygon(group.drilledGround)},
                     {"discretisation", group.discretisation},
                     {"left_out", group.isLeftOut}};
}

DepositGroup toGroup(const QJsonValue& value) {
  return {toText(value["name"]), toPolygon(value["drilled_ground"]),
          std::clamp(value["discretisation"].toInt(), 1, 50), value["left_out"].toBool()};
}

QJsonValue fromRecord(const DepositRecord& record) {
  const Selection& selection = record.selection;
  return QJsonObject{
      {"product", qt(record.product)},
      {"date", qt(record.date)},
      {"layer", qt(record.layer)},
      {"checksum", qt(record.checksum)},
      {"samples_used", real(record.samplesUsed)},
      {"samples_skipped", real(record.samplesSkipped)},
      {"group_field", qt(record.groupField)},
      {"seed", real(record.seed)},
      {"cutoffs", arrayOf(selection.cutoffs, fromNumber)},
      {"cutoffs_were_given", record.cutoffsWereGiven},
      {"equivalent", arrayOf(selection.equivalent, fromNumber)},
      {"class_spacings", arrayOf(selection.classRule.spacings, fromNumber)},
      {"production", fromNumber(selection.classRule.production.value_or(kNoValue))},
      {"depletion",
       arrayOf(selection.depletion,
               [](const DrawnArea& area) {
                 return QJsonObject{{"area", fromPolygon(area.polygon)}, {"group", qt(area.group)}};
               })},
      {"warnings", arrayOf(record.warnings, fromText)}};
}

DepositRecord toRecord(const QJsonValue& value) {
  const auto toArea = [](const QJsonValue& area) {
    return DrawnArea{toPolygon(area["area"]), toText(area["group"])};
  };
  return {
      toText(value["product"]),
      toText(value["date"]),
      toText(value["layer"]),
      toText(value["checksum"]),
      toCount(value["samples_used"]),
      toCount(value["samples_skipped"]),
      toText(value["group_field"]),
      toCount(value["seed"]),
      {.cutoffs = listOf(value["cutoffs"], toNumber),
       .equivalent = listOf(value["equivalent"], toNumber),
       .depletion = listOf(value["depletion"], toArea),
       .classRule = {listOf(value["class_spacings"], toNumber), toOptional(value["production"])}},
      value["cutoffs_were_given"].toBool(),
      listOf(value["warnings"], toText)};
}

/// Reads the numbers back in the order in which recordsOf wrote them.
bool readNumbers(const DepositRecords& records, DepositModel& model) {
  QDataStream stream(records.numbers);
  stream.setByteOrder(QDataStream::LittleEndian);
  const auto next = [&] {
    double number = 0;
    stream >> number;
    return number;
  };
  const auto isReading = [&] { return stream.status() == QDataStream::Ok; };
  for (std::size_t i = 0; i < toCount(records.header["blocks"]) && isReading(); ++i)
    model.blocks.push_back({toCount(next()), toCount(next()), next(), next(), next(), next() != 0});
  for (std::size_t p = 0; p < model.parts.size(); ++p) {
    const QJsonValue sizes = records.header["parts"][static_cast<int>(p)];
    DepositPart& part = model.parts[p];
    for (std::size_t i = 0; i < toCount(sizes["samples"]) && isReading(); ++i)
      part.samples.push_back({{next(), next()}, next(), next(), next(), static_cast<int>(next())});
    assignFolds(part.samples, false);
    for (std::size_t k = 0; k < toCount(sizes["other_values"]) && isReading(); ++k)
      std::ranges::generate(part.otherValues.emplace_back(part.samples.size()), next);
  }
  return isReading() && stream.atEnd();
}

bool isWhole(const SavedDeposit& saved) {
  const DepositModel& model = saved.model;
  const DepositVariables& variables = model.variables;
  const auto hasItsPlace = [&](const DepositPart& part) {
    return part.group < model.groups.size() && !part.area.empty() && !part.samples.empty() &&
           part.domain < std::max<std::size_t>(model.domains.size(), 1) &&
           (part.holes.empty() || part.holes.size() == part.samples.size());
  };
  const auto liesInModel = [&](const DepositBlock& block) {
    return block.cell < model.grid.cells() && block.part < model.parts.size();
  };
  return !model.blocks.empty() && model.valuesInBlock() > 0 && model.grid.cellArea() > 0 &&
         (!variables.hasGrade || !variables.elements.empty()) &&
         saved.record.selection.equivalent.size() <= variables.elements.size() &&
         std::ranges::all_of(model.parts, hasItsPlace) &&
         std::ranges::all_of(model.blocks, liesInModel);
}

}  // namespace

DepositRecords recordsOf(const DepositModel& model, const DepositRecord& record) {
  const Grid& grid = model.grid;
  const DepositVariables& variables = model.variables;
  DepositRecords records{
      {{"grid", QJsonArray{grid.lowerLeft.x, grid.lowerLeft.y, grid.cellWidth, grid.cellHeight,
                           real(grid.columns), real(grid.rows)}},
       {"metres_per_unit", model.units.metresPerUnit},
       {"ground_area", model.units.groundArea},
       {"elements", arrayOf(variables.elements, fromElement)},
       {"has_grade", variables.hasGrade},
       {"thickness", fromNumber(variables.thickness.value_or(kNoValue))},
       {"density", fromNumber(variables.density.value_or(kNoValue))},
       {"others", arrayOf(variables.others, fromText)},
       {"rocks", arrayOf(variables.rocks, fromText)},
       {"realisations", real(model.realisations)},
       {"groups", arrayOf(model.groups, fromGroup)},
       {"domains", arrayOf(model.domains, fromText)},
       {"parts", arrayOf(model.parts, fromPart)},
       {"blocks", real(model.blocks.size())},
       {"run", fromRecord(record)}},
      {}};
  if (const std::vector<const Fabric*> fabrics = fabricsOf(model); !fabrics.empty()) {
    records.header["lines"] =
        arrayOf(fabrics, [&](const Fabric* fabric) { return fromFabric(*fabric, model); });
  }
  QDataStream stream(&records.numbers, QIODevice::WriteOnly);
  stream.setByteOrder(QDataStream::LittleEndian);
  for (const DepositBlock& block : model.blocks) {
    stream << real(block.cell) << real(block.part) << block.fraction << block.distance
           << block.spacing << real(block.isEstimated);
  }
  for (const DepositPart& part : model.parts) {
    for (const Sample& one : part.samples)
      stream << one.at.x << one.at.y << one.value << one.thickness << one.weight << real(one.hole);
    for (const std::vector<double>& values : part.otherValues) {
      for (const double value : values) stream << value;
    }
  }
  return records;
}

std::optional<SavedDeposit> depositOf(const DepositRecords& records) {
  const QJsonObject& header = records.header;
  const QJsonValue grid = header["grid"];
  SavedDeposit saved{{{{toNumber(grid[0]), toNumber(grid[1])},
                       toNumber(grid[2]),
                       toNumber(grid[3]),
                       toCount(grid[4]),
                       toCount(grid[5])},
                      {.metresPerUnit = toNumber(header["metres_per_unit"]),
                       .groundArea = toNumber(header["ground_area"])},
                      {listOf(header["elements"], toElement), header["has_grade"].toBool(),
                       toOptional(header["thickness"]), toOptional(header["density"]),
                       listOf(header["others"], toText), listOf(header["rocks"], toText)},
                      toCount(header["realisations"]),
                      listOf(header["groups"], toGroup),
                      listOf(header["domains"], toText),
                      listOf(header["parts"], toPart)},
                     toRecord(header["run"])};
  if (!readNumbers(records, saved.model) || !isWhole(saved)) return std::nullopt;
  for (const auto& lines : header["lines"].toArray()) {
    if (!readFabric(lines, saved.model)) return std::nullopt;
  }
  return saved;
}

}  // namespace orestat
