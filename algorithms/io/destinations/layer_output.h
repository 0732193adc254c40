#pragma once

#include <qgsfeaturesink.h>
#include <qgsfields.h>

#include <QStringList>

#include "io/coordinates/crs.h"
#include "io/destinations/read_back.h"
#include "io/metadata.h"
#include "qgis_compat.h"

namespace orestat {

/// What a format asks of the columns and values that are written to it.
struct FormatRules {
  /// Names that the format gives to columns of its own, in any letter case.
  QStringList reserved{};
  /// The reserved column that numbers the rows, and which an input's own row numbers may fill.
  QString key{};
  /// A spreadsheet would run text that looks like a formula.
  bool runsFormulas = false;
  bool storesNullAsZero = false;
  /// Whether the values must be read back to know that they were kept.
  bool mayLoseValues = false;
};

/// Somewhere that a layer is written to. Nothing that was there changes before commit().
class LayerOutput {
 public:
  LayerOutput() = default;
  LayerOutput(const LayerOutput&) = delete;
  LayerOutput& operator=(const LayerOutput&) = delete;
  virtual ~LayerOutput() = default;

  [[nodiscard]] virtual FormatRules rules(compat::WkbType /*type*/) const { return {}; }
  virtual std::unique_ptr<QgsFeatureSink> open(const QgsFields& fields, compat::WkbType type,
                                               const Crs& crs) = 0;
  /// Once the sink has closed: stores the metadata, and checks what was written.
  virtual void closed(const LayerTotals& written, const Metadata& metadata, Monitor& monitor) = 0;
  /// Does as much of commit() as can still be undone.
  virtual void prepare(const Monitor& /*monitor*/) {}
  virtual void commit() {}

  /// What QGIS opens the layer by, once it is committed.
  [[nodiscard]] virtual QString id() const = 0;
  [[nodiscard]] virtual Error failure(const std::string& reason) const = 0;
};

}  // namespace orestat
