#pragma once

#include <string>
#include <vector>

#include "geostat/geometry/polygon.h"
#include "geostat/samples/samples.h"

namespace orestat {

/// Where estimates are made, and from which samples. With no areas, everywhere is domain 0.
/// A single area without a name is a plain boundary: it limits the targets but not the samples.
class Domains {
 public:
  struct Area {
    std::string name;
    Polygon polygon;
  };

  Domains() = default;
  /// Refuses areas that overlap by more than a digitising sliver.
  explicit Domains(std::vector<Area> areas);

  [[nodiscard]] bool bounded() const { return !areas_.empty(); }
  [[nodiscard]] bool named() const { return bounded() && !areas_.front().name.empty(); }
  [[nodiscard]] const std::vector<Area>& areas() const { return areas_; }
  [[nodiscard]] std::size_t count() const { return bounded() ? areas_.size() : 1; }
  [[nodiscard]] std::string name(std::size_t domain) const;
  [[nodiscard]] Box bounds() const;

  /// All the areas as one.
  [[nodiscard]] Polygon whole() const;
  /// The named domain; kNone if there is none.
  [[nodiscard]] int find(const std::string& name) const;
  /// The area that a block has in a domain.
  [[nodiscard]] double overlap(std::size_t domain, const Polygon& block) const;
  /// kNone outside. A point on an edge is inside.
  [[nodiscard]] int at(Point point) const;

 private:
  std::vector<Area> areas_;
  std::vector<PolygonLocator> locators_;
};

}  // namespace orestat
