#pragma once

#include "io/destinations/layer_output.h"

namespace orestat {

/// GDAL stores this in a GeoPackage as the system -1, a plane. It would store no CRS as the system
/// 0, which is in degrees, and QGIS would then spread a section over the globe.
inline constexpr auto kPlaneWithoutCrs = R"(LOCAL_CS["Undefined Cartesian SRS"])";

/// A layer in a file, in the format that its extension names.
class VectorFile : public LayerOutput {
 public:
  /// Writes at `staged` what will be moved to `destination`. Throws an Error for an unknown format.
  /// If `table` is named and the format holds several, the destination's other tables are kept,
  /// or it is refused.
  VectorFile(std::string destination, std::string staged, std::string table = {});

  [[nodiscard]] FormatRules rules(compat::WkbType type) const override;
  std::unique_ptr<QgsFeatureSink> open(const QgsFields& fields, compat::WkbType type,
                                       const Crs& crs) override;
  void closed(const LayerTotals& written, const Metadata& metadata, Monitor& monitor) override;
  [[nodiscard]] QString id() const override;
  [[nodiscard]] Error failure(const std::string& reason) const override;

 protected:
  [[nodiscard]] const std::string& staged() const { return staged_; }

 private:
  std::string destination_;
  std::string staged_;
  /// The name that QGIS gave the staged file.
  std::string written_ = staged_;
  std::string table_;
  QString driver_;
};

}  // namespace orestat
