#pragma once

#include <functional>
#include <variant>

#include "io/layer.h"

class QgsFeatureSink;
class QgsFields;

namespace orestat {

struct Schema {
  enum Geometry { kTable, kPoints, kPoints3D, kPolygons, kMultiPolygons, kAsSource, kAsSource3D };

  Geometry geometry = kTable;
  Crs crs{};
  std::vector<Column> columns{};
  /// A layer whose attributes come before the columns. Where a name repeats, theirs gives way.
  const Layer* source = nullptr;
};

/// Nothing keeps the source feature's geometry.
using Outline = std::variant<std::monostate, Vertex, Polygon>;

/// Writes features, and throws an Error if any is lost.
class LayerWriter {
 public:
  /// Opens a sink with these fields and this WKB type.
  using SinkOpener = std::function<QgsFeatureSink*(const QgsFields&, int wkbType)>;

  /// To a file, in the format that its extension names.
  LayerWriter(const Schema& schema, const std::string& path, Monitor& monitor);
  LayerWriter(const Schema& schema, const SinkOpener& open, Monitor& monitor);
  LayerWriter(const LayerWriter&) = delete;
  LayerWriter& operator=(const LayerWriter&) = delete;
  ~LayerWriter();

  /// A value that is not a number is written as NULL.
  void add(const std::vector<Cell>& cells, const Outline& outline = {},
           const Feature* source = nullptr);
  void close();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Undoes the apostrophe that keeps a spreadsheet from running text in a CSV file as a formula.
std::string withoutFormulaGuard(std::string text);

}  // namespace orestat
