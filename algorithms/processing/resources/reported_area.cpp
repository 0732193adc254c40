#include "processing/resources/reported_area.h"

#include "geostat/blocks/coverage.h"
#include "geostat/gaussian/sequential_path.h"
#include "geostat/geometry/shapes.h"
#include "geostat/samples/declustering.h"
#include "ui/axis.h"

namespace orestat {

ReportedArea::ReportedArea(Run& run, const Study& study) {
  const std::optional<Polygon> extent = readExtent(run, study);
  const Polygon outline = outlineOf(study.samples);
  grid = readGrid(run, study, outline.bounds());
  if (grid.cells() > 20000000) requireSimulationFits(real(grid.cells()), 1);
  std::vector<Polygon> parts;
  for (const Domains::Area& area : study.domains.areas()) {
    parts.push_back(extent ? intersect(area.polygon, *extent) : area.polygon);
  }
  if (parts.empty()) parts.push_back(extent ? *extent : outline);
  polygon = unite(parts);
  if (polygon.empty()) throw Error(i18n("EXTENT lies outside the boundary. Check it and its CRS."));
  const std::string size = groupedNumber(polygon.area());
  reason = study.domains.bounded() ? i18n("The area reported, %1, is the boundary given.", size)
           : extent                ? i18n("The area reported, %1, is the extent given.", size)
                                   : i18n(
                                         "No boundary was given, so the area reported, %1, is the samples' hull "
                                                        "plus half a drill spacing.",
                                         size);
  run.info(reason);

  const double drilled = intersect(polygon, outline).area() / polygon.area();
  if (drilled == 0)
    throw Error(
        i18n("The area to report lies away from all the samples. Check EXTENT and BOUNDARY, and "
             "their CRSs."));
  if (drilled < 0.85) {
    run.warn(
        i18n("%1 of the area lies more than half a drill spacing beyond the outer samples. Its "
             "tonnes are extrapolation, not measurement.",
             percent(1 - drilled)));
  }

  domains_.assign(grid.cells(), kNone);
  fractions_.assign(grid.cells(), 0.0);
  for (int d = 0; d < static_cast<int>(parts.size()); ++d) {
    const std::vector<double> shares = coverageOfRows(grid, 0, grid.rows, parts[d]);
    for (std::size_t cell = 0; cell < shares.size(); ++cell) {
      if (shares[cell] == 0) continue;
      if (domains_[cell] == kNone) {
        domains_[cell] = d;
      } else {
        std::map<int, double>& owners = shared_[cell];
        owners.try_emplace(domains_[cell], fractions_[cell]);
        owners[d] = shares[cell];
        if (shares[cell] > owners[domains_[cell]]) domains_[cell] = d;
      }
      fractions_[cell] = std::min(1.0, fractions_[cell] + shares[cell]);
    }
  }
}

double ReportedArea::areaOf(const Target& target) const {
  const auto owners = shared_.find(target.id);
  return grid.cellArea() *
         (owners == shared_.end() ? fractions_[target.id] : owners->second.at(target.domain));
}

void ReportedArea::addLesserDomains(Tile& tile) const {
  for (Target target : std::vector(tile.targets)) {
    const auto owners = shared_.find(target.id);
    if (owners == shared_.end()) continue;
    for (const auto& [domain, part] : owners->second) {
      target.domain = domain;
      if (domain != domains_[target.id]) tile.targets.push_back(target);
    }
  }
}

std::size_t ReportedArea::blocks() const {
  return domains_.size() - std::ranges::count(domains_, kNone);
}

}  // namespace orestat
