#include "processing/samples/intercept_output.h"

#include "geostat/drillholes/ground_collars.h"
#include "processing/inputs/intercept_columns.h"

namespace orestat {
namespace {

/// Square to the attitude that was given, or else along the hole.
double thicknessOf(const Orebody::Sample& sample, const Trace& trace,
                   const std::optional<Plane>& given) {
  const Intercept& hit = sample.intercept;
  if (!given) return hit.length;
  if (sample.partner) return hit.length * std::abs(dot(sample.direction, given->normal()));
  double thickness = 0;
  for (const auto [from, to] : hit.lenses)
    thickness += std::abs(dot(trace.at(to) - trace.at(from), given->normal()));
  return thickness;
}

/// The elevations of the top and the base, the rock above, and the waste between the lenses.
std::vector<Cell> placeOf(const Orebody::Sample& sample, const Trace& trace, double thickness,
                          bool isOnGround) {
  const Intercept& hit = sample.intercept;
  const double span = hit.to() - hit.from();
  const double last = trace.at(hit.to()).z;
  const double first = sample.partner ? last - span * sample.direction.z : trace.at(hit.from()).z;
  const double top = std::max(first, last);
  return {top, std::min(first, last),
          isOnGround && !sample.partner ? std::max(0.0, trace.at(0).z - top) : kNoValue,
          span - hit.length < kTouching ? 0 : (span - hit.length) * thickness / hit.length};
}

Schema schemaFor(const Drilling& drilling, bool hasDensity, bool hasBodies) {
  Schema schema{Schema::kPoints3D,
                drilling.crs,
                {{"hole", Column::kText},
                 {kThicknessColumn},
                 {"grade"},
                 {kAccumulationColumn},
                 {"from"},
                 {"to"},
                 {"diluted", Column::kInteger},
                 {kOreDipColumn},
                 {kOreDipDirectionColumn},
                 {"length"},
                 {"lenses", Column::kInteger},
                 {kHoleAzimuthColumn},
                 {kHoleDipColumn}}};
  std::vector<Column>& columns = schema.columns;
  for (const SampleHistory::Grade& grade : std::span(drilling.grades).subspan(1))
    columns.push_back({grade.column});
  if (hasDensity) columns.push_back({"density"});
  std::vector<Column> later{
      {kPartialColumn, Column::kInteger}, {"top"}, {"base"}, {kCoverColumn}, {kWasteColumn}};
  if (hasBodies) later.push_back({kBodyColumn, Column::kText});
  // An assay may be called waste or top, and was before these columns were.
  for (Column& column : later) {
    if (std::ranges::any_of(columns, [&](auto& one) { return lowerCase(one.name) == column.name; }))
      column.name += "_ore";
    columns.push_back(column);
  }
  return schema;
}

}  // namespace

void recordPlaces(SampleHistory& history, const Drilling& drilling, const Orebodies& found,
                  const OrebodyOptions& options) {
  std::vector<Point3> points;
  for (const Orebody& body : found.bodies) {
    for (const Orebody::Sample& sample : body.samples) {
      if (!sample.isBarren()) points.push_back(sample.at);
    }
    if (body.samples.empty()) continue;
    const std::optional<Section>& section = body.section;
    if (section && !history.orebody) history.orebody = section->plane();
    history.bodies.push_back(
        {body.name,
         section ? SurfaceRecord{.section = *section, .faults = options.faults}.text() : ""});
  }
  history.fingerprint = fingerprintOf(std::move(points));
  if (!drilling.hasCollars) return;
  const std::vector<Hole>& holes = drilling.database.holes;
  const std::vector<bool> onGround = collarsOnGround(holes, options.metresPerUnit);
  std::vector<Point3> collars;
  for (std::size_t h = 0; h < holes.size(); ++h) {
    if (onGround[h]) collars.push_back(holes[h].trace.at(0));
  }
  history.setCollars(collars);
}

void writeIntercepts(Run& run, const Drilling& drilling, const Orebodies& found,
                     const OrebodyOptions& options, const std::vector<double>& densities) {
  const std::vector<Hole>& holes = drilling.database.holes;
  const std::vector<bool> onGround = collarsOnGround(holes, options.metresPerUnit);
  const bool hasDensity = run.has(kDensityField) || !densities.empty();
  const std::optional<Plane>& given = options.intercepts.orebody;
  const Plane attitude = given.value_or(Plane{{}, kNoValue, kNoValue});
  LayerWriter& writer =
      run.layerWriter(kIntercepts, schemaFor(drilling, hasDensity, !options.bodies.empty()),
                      {i18n("%1 (intercepts)", drilling.grades.front().element), "grade"});
  for (std::size_t b = 0; b < found.bodies.size(); ++b) {
    for (const Orebody::Sample& sample : found.bodies[b].samples) {
      run.stopIfCancelled();
      const Intercept& hit = sample.intercept;
      const Hole& hole = holes[sample.hole];
      const double thickness = thicknessOf(sample, hole.trace, given);
      std::vector<Cell> cells{
          sample.partner ? hole.name + "+" + holes[*sample.partner].name : hole.name,
          thickness,
          hit.grades[0],
          sample.isBarren() ? 0 : thickness * hit.grades[0],
          hit.from(),
          hit.to(),
          wholeNumber(hit.diluted ? 1 : 0),
          attitude.dip,
          attitude.dipDirection,
          hit.length,
          wholeNumber(sample.isBarren() ? 0 : hit.lenses.size()),
          azimuthOf(sample.direction),
          dipOf(sample.direction)};
      cells.insert(cells.end(), hit.grades.begin() + 1, hit.grades.end());
      const bool takesDensity = std::isnan(hit.density) && !densities.empty() && !sample.isBarren();
      if (hasDensity) cells.emplace_back(takesDensity ? densities[b] : hit.density);
      cells.push_back(wholeNumber(sample.isPartial() ? 1 : 0));
      for (Cell& cell :
           placeOf(sample, hole.trace, thickness, drilling.hasCollars && onGround[sample.hole]))
        cells.push_back(std::move(cell));
      if (!options.bodies.empty()) cells.emplace_back(found.bodies[b].name);
      writer.add(cells, Vertex{{sample.at.x, sample.at.y}, sample.at.z});
    }
  }
}

}  // namespace orestat
