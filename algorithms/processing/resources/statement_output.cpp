#include "processing/resources/statement_output.h"

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include "geostat/estimate/estimator.h"
#include "ui/report/resource_section.h"

namespace orestat {
namespace {

/// A column, and how a row of a part fills it.
struct TableColumn {
  Column column;
  std::function<Cell(const Scope&, const Resource&)> cell;
};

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
    all.push_back({{"cutoff"}, [](const Scope&, const Resource& row) { return row.cutoff; }});
    std::vector<Figure> first{{"tonnes", &Resource::tonnes}};
    if (!contents.elements.empty()) append(first, figuresOf(0, ""));
    addMeans(first);
    if (!contents.elements.empty()) {
      addText("grade_unit", contents.elements.front().gradeUnit);
      addText("metal_unit", contents.elements.front().metalUnit);
    }
    addName("domain", &Scope::domain);
    addSpreads(first);
    addName("group", &Scope::group);
    if (statement.splitsBy(&Scope::resourceClass)) {
      all.push_back({{"class", Column::kText}, [](const Scope& scope, const Resource&) {
                       return scope.resourceClass ? nameOfClass(*scope.resourceClass) : "total";
                     }});
    }
    std::vector<Figure> later;
    for (std::size_t k = 1; k < contents.elements.size(); ++k)
      append(later, figuresOf(k, contents.elements[k].column + "_"));
    if (!contents.equivalent.empty())
      later.push_back({"equivalent", part(contents.equivalentIndex(), &Content::grade)});
    if (contents.hasVolume)
      later.push_back({"volume", part(contents.volumeIndex(), &Content::metal)});
    addMeans(later);
    for (std::size_t k = 1; k < contents.elements.size(); ++k)
      addText(contents.elements[k].column + "_grade_unit", contents.elements[k].gradeUnit);
    addSpreads(later);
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
    all.push_back({{figure.name + suffix}, [=](const Scope&, const Resource& row) {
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
    all.push_back({{name, Column::kText}, [=](const Scope&, const Resource&) { return text; }});
  }

  void addName(const char* name, std::optional<std::string> Scope::*member) {
    if (!statement_.splitsBy(member)) return;
    const bool taken = std::ranges::any_of(
        statement_.parts, [&](const Statement::Part& one) { return one.scope.*member == "total"; });
    all.push_back({{name, Column::kText}, [=](const Scope& scope, const Resource&) {
                     return (scope.*member).value_or(taken ? "(total)" : "total");
                   }});
  }

  const Statement& statement_;
};

}  // namespace

void writeStatement(Run& run, const Parameter& output, const Statement& statement,
                    const std::string& title) {
  for (const Resource& row : statement.total()) run.info(describeResource(row, statement));
  if (!run.wants(output)) return;
  const std::vector<TableColumn> columns = Columns(statement).all;
  Schema schema;
  for (const TableColumn& one : columns) schema.columns.push_back(one.column);
  LayerWriter& writer = run.layerWriter(output, schema, {title});
  for (const auto& [scope, rows] : statement.parts) {
    // Whoever sums the table's classes must not meet the same tonnes twice.
    if (scope.resourceClass == kMeasuredAndIndicated) continue;
    for (const Resource& row : rows) {
      std::vector<Cell> cells;
      for (const TableColumn& one : columns) cells.push_back(one.cell(scope, row));
      writer.add(cells);
    }
  }
}

}  // namespace orestat
