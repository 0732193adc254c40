#pragma once

#include <QTemporaryDir>
#include <QVariant>
#include <list>
#include <map>

#include "io/destinations/database_file.h"
#include "io/destinations/staging.h"
#include "processing/framework/parameter.h"

class QgsProcessingContext;
class QgsProcessingParameterDefinition;

namespace orestat {

/// Where one output goes.
struct Destination {
  const QgsProcessingParameterDefinition* definition = nullptr;
  QVariant value{};
  /// A layer that never has geometry.
  bool isTable = false;
  /// Nothing for a temporary layer.
  std::optional<Location> location{};
  /// Where a raster, a text file or a deposit model is written first.
  std::string staged{};
  /// Null for a raster or a text file.
  std::unique_ptr<LayerOutput> layer{};
  /// It adds rows to a table, where the others replace what was there.
  bool appends = false;
  bool written = false;
  /// The GDAL driver of a raster, where the user chose one.
  std::string format{};

  /// What QGIS opens it by.
  [[nodiscard]] QString id() const {
    return layer ? layer->id() : qt(location.value_or(Location()).file);
  }
};

/// The one account of a run's outputs. Each is decoded once, and compared with the inputs and with
/// the others before any work is done. All take their places together, or none does.
class Destinations {
 public:
  Destinations(std::vector<Location> inputs, QgsProcessingContext& context);

  /// Ignores an empty value. Throws an Error if the output could not be written, or would harm an
  /// input or another output.
  void add(const Parameter& output, const QgsProcessingParameterDefinition& definition,
           const QVariant& value);
  /// Throws an Error if a format cannot take a layer that has no CRS and reaches to `place`.
  void requireFormatsWithoutCrs(Point place) const;
  [[nodiscard]] std::map<std::string, Destination>& all() { return all_; }
  [[nodiscard]] bool has(const Parameter& output) const { return all_.contains(output.name); }
  /// The path of a file that is removed when the run ends.
  std::string scratchFile();
  /// Puts those that were written in place, and tells QGIS which to load.
  void commit(const Monitor& monitor);

 private:
  void requireHarmless(const Destination& destination) const;
  std::unique_ptr<LayerOutput> layerOutput(const Parameter& output, const Destination& destination);
  DatabaseFile& databaseFile(const Location& location);

  std::vector<Location> inputs_;
  QgsProcessingContext& context_;
  // The outputs come after what they write into, so that they close first.
  Staging staging_;
  std::list<QTemporaryDir> scratch_;
  std::list<DatabaseFile> databases_;
  std::map<std::string, Destination> all_;
};

}  // namespace orestat
