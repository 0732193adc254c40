#pragma once

#include <array>
#include <variant>

#include "io/layers/layer.h"

namespace orestat {

struct Schema {
  enum Geometry {
    kTable,
    kPoints,
    kPoints3D,
    kPolygons,
    kMultiPolygons,
    kLines3D,
    kMeshes,
    kAsSource,
    kAsSource3D
  };

  Geometry geometry = kTable;
  Crs crs{};
  std::vector<Column> columns{};
  /// A layer whose attributes come before the columns. Where a name repeats, theirs gives way.
  const Layer* source = nullptr;
  /// Kept by GeoPackages and temporary layers, for Layer::metadata to read back.
  Metadata metadata{};
};

using Triangles = std::vector<std::array<Vertex, 3>>;
/// Nothing keeps the source feature's geometry. A list of vertices is a line.
using Outline = std::variant<std::monostate, Vertex, Polygon, std::vector<Vertex>, Triangles>;

class LayerOutput;

/// Writes features, and throws an Error if any is lost.
class LayerWriter {
 public:
  /// `output` must outlive the writer.
  LayerWriter(const Schema& schema, LayerOutput& output, Monitor& monitor);
  LayerWriter(const LayerWriter&) = delete;
  LayerWriter& operator=(const LayerWriter&) = delete;
  ~LayerWriter();

  /// A value that is not a number is written as NULL.
  void add(const std::vector<Cell>& cells, const Outline& outline = {},
           const Feature* source = nullptr);
  /// Adds to the schema's metadata, or replaces one of its values, at any time before closing.
  void setMetadata(const std::string& key, const std::string& value);
  void close(Monitor& monitor);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Undoes the apostrophe that keeps a spreadsheet from running text in a CSV file as a formula.
std::string withoutFormulaGuard(std::string text);

}  // namespace orestat
