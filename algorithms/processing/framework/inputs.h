#pragma once

#include <map>

#include "geostat/counting/expression.h"
#include "io/destinations/location.h"
#include "io/layers/layer.h"
#include "io/rasters/raster.h"
#include "processing/framework/parameter.h"

namespace orestat {

struct RasterSource {
  std::string path;
  std::string name;
  Crs crs;
  Raster::Exclusion excludes;

  [[nodiscard]] Raster open() const { return {path, name, crs, excludes}; }
};

/// The values of a run's parameters, already checked and with defaults filled in. A parameter
/// that the algorithm does not declare reads as absent, so shared code may ask for any.
class Inputs {
 public:
  using Value = std::variant<double, std::string, std::vector<double>, std::vector<std::string>,
                             Placement, Crs, Layer, std::vector<RasterSource>, Expression>;
  struct Entry {
    Value value;
    /// As qgis_process takes it; a list repeats the flag.
    std::vector<std::string> arguments;
    /// A selection or a scratch layer, which the arguments cannot repeat.
    bool partial = false;
    /// A layer's, even when its file is read in its place.
    Crs crs{};
    /// The parameter was left out, and this is its default.
    bool isDefault = false;
    /// A deposit model's.
    std::string file{};
  };

  [[nodiscard]] bool has(const Parameter& parameter) const {
    return entries.contains(parameter.name);
  }

  /// Whether the caller gave a value. A dialog always gives what its widgets show.
  [[nodiscard]] bool wasGiven(const Parameter& parameter) const {
    return has(parameter) && !entries.at(parameter.name).isDefault;
  }

  /// Null when absent or of another type.
  template <typename Type>
  [[nodiscard]] const Type* find(const Parameter& parameter) const {
    const auto entry = entries.find(parameter.name);
    return entry == entries.end() ? nullptr : std::get_if<Type>(&entry->second.value);
  }

  [[nodiscard]] std::optional<double> optionalNumber(const Parameter& parameter) const;
  [[nodiscard]] double number(const Parameter& parameter) const;
  [[nodiscard]] std::size_t count(const Parameter& parameter) const {
    return static_cast<std::size_t>(number(parameter));
  }
  [[nodiscard]] bool flag(const Parameter& parameter) const {
    return optionalNumber(parameter).value_or(0) != 0;
  }
  template <typename Enum>
  [[nodiscard]] Enum choice(const Parameter& parameter) const {
    return static_cast<Enum>(static_cast<int>(optionalNumber(parameter).value_or(0)));
  }
  // These are empty when absent.
  [[nodiscard]] std::string text(const Parameter& parameter) const;
  [[nodiscard]] std::vector<double> numbers(const Parameter& parameter) const;
  [[nodiscard]] std::vector<std::string> names(const Parameter& parameter) const;
  [[nodiscard]] std::vector<RasterSource> rasters(const Parameter& parameter) const;
  [[nodiscard]] Crs crs(const Parameter& parameter) const;

  [[nodiscard]] const Layer& layer(const Parameter& parameter) const;

  std::map<std::string, Entry> entries;
  /// Files and database tables that no output may replace.
  std::vector<Location> sources;
};

/// Checks a number against its parameter's limits.
void requireInRange(const Parameter& parameter, double value);
/// Split by commas, semicolons or spaces. With semicolons, a comma is a decimal mark.
std::vector<double> parseNumbers(const Parameter& parameter, const std::string& text);

}  // namespace orestat
