#include "processing/resources/statement_output.h"

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include "geostat/base/lists.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

/// A number with a spread.
struct Figure {
  std::string name;
  std::function<const Spread&(const Resource&)> of;
  double factor = 1;
};

class Columns {
 public:
  /// Released columns keep their places, so each later one comes after them all.
  explicit Columns(const Statement& statement) : statement_(statement) {
    const Contents& contents = statement.contents;
    all.push_back(
        {{"cutoff"}, [](const Statement::Part&, const Resource& row) { return row.cutoff; }});
    std::vector<Figure> first{{"tonnes", &Resource::tonnes}};
    if (contents.hasGrade) append(first, figuresOf(0, ""));
    addMeans(first);
    if (contents.hasGrade) {
      addText("grade_unit", contents.elements.front().gradeUnit);
      addText("metal_unit", contents.elements.front().metalUnit);
    }
    addName("domain", &Scope::domain);
    addSpreads(first);
    addName("group", &Scope::group);
    if (statement.splitsBy(&Scope::resourceClass)) {
      all.push_back({{"class", Column::kText}, [](const Statement::Part& part, const Resource&) {
                       const std::optional<int> own = part.scope.resourceClass;
                       return own ? nameOfClass(*own) : "total";
                     }});
    }
    const std::size_t further = contents.hasGrade ? 1 : 0;
    std::vector<Figure> later;
    for (std::size_t k = further; k < contents.elements.size(); ++k)
      append(later, figuresOf(k, contents.elements[k].column + "_"));
    if (!contents.equivalent.empty())
      later.push_back({"equivalent", part(contents.equivalentIndex(), &Content::grade)});
    if (contents.hasVolume)
      later.push_back({"volume", part(contents.volumeIndex(), &Content::metal)});
    addMeans(later);
    for (std::size_t k = further; k < contents.elements.size(); ++k)
      addText(contents.elements[k].column + "_grade_unit", contents.elements[k].gradeUnit);
    addSpreads(later);
    if (contents.hasValue) {
      const std::vector<Figure> value{{"value_per_t", part(contents.valueIndex(), &Content::grade)},
                                      {"value", part(contents.valueIndex(), &Content::metal)}};
      addMeans(value);
      addSpreads(value);
    }
    addName("shape", &Scope::shape);
    if (statement.isInShapes && statement.hasSpread) {
      all.push_back({{"chance_of_paying"}, [](const Statement::Part& part, const Resource&) {
                       return part.chanceOfPaying;
                     }});
    }
    addName("rock", &Scope::rock);
  }

  std::vector<TableColumn> all;

 private:
  static std::function<const Spread&(const Resource&)> part(std::size_t index,
                                                            Spread Content::*member) {
    return [=](const Resource& row) -> const Spread& { return row.contents[index].*member; };
  }

  [[nodiscard]] std::vector<Figure> figuresOf(std::size_t element,
                                              const std::string& prefix) const {
    return {{prefix + "grade", part(element, &Content::grade)},
            {prefix + "metal", part(element, &Content::metal),
             statement_.contents.elements[element].metalFactor}};
  }

  void add(const Figure& figure, const std::string& suffix, double Spread::*member) {
    all.push_back({{figure.name + suffix}, [=](const Statement::Part&, const Resource& row) {
                     return figure.of(row).*member * figure.factor;
                   }});
  }

  void addMeans(const std::vector<Figure>& figures) {
    for (const Figure& figure : figures) add(figure, "", &Spread::mean);
  }

  void addSpreads(const std::vector<Figure>& figures) {
    if (!statement_.hasSpread) return;
    for (const Figure& figure : figures) {
      add(figure, "_p10", &Spread::p10);
      add(figure, "_p50", &Spread::p50);
      add(figure, "_p90", &Spread::p90);
    }
  }

  void addText(const std::string& name, const std::string& text) {
    all.push_back(
        {{name, Column::kText}, [=](const Statement::Part&, const Resource&) { return text; }});
  }

  void addName(const char* name, std::optional<std::string> Scope::*member) {
    const auto& parts = member == &Scope::rock ? statement_.byRock : statement_.parts;
    if (std::ranges::none_of(parts,
                             [&](const auto& one) { return (one.scope.*member).has_value(); }))
      return;
    const bool taken = std::ranges::any_of(
        parts, [&](const Statement::Part& one) { return one.scope.*member == "total"; });
    all.push_back({{name, Column::kText}, [=](const Statement::Part& part, const Resource&) {
                     return (part.scope.*member).value_or(taken ? "(total)" : "total");
                   }});
  }

  const Statement& statement_;
};

}  // namespace

std::vector<TableColumn> columnsOf(const Statement& statement) { return Columns(statement).all; }

void writeStatement(Run& run, const Parameter& output, const Statement& statement,
                    const std::string& title) {
  for (const Resource& row : statement.total()) run.info(describeResource(row, statement));
  if (!run.wants(output)) return;
  const std::vector<TableColumn> columns = columnsOf(statement);
  Schema schema;
  for (const TableColumn& one : columns) schema.columns.push_back(one.column);
  LayerWriter& writer = run.layerWriter(output, schema, {title});
  std::vector<Statement::Part> parts = statement.byRock;
  append(parts, statement.parts);
  for (const Statement::Part& part : parts) {
    // Whoever sums the table's classes must not meet the same tonnes twice.
    if (part.scope.resourceClass == kMeasuredAndIndicated) continue;
    for (const Resource& row : part.rows) {
      std::vector<Cell> cells;
      for (const TableColumn& one : columns) cells.push_back(one.cell(part, row));
      writer.add(cells);
    }
  }
}

}  // namespace orestat
