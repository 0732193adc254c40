#include "processing/common/study.h"

#include "geostat/geometry/shapes.h"
#include "io/sample_reader.h"
#include "processing/common/sample_frame.h"
#include "processing/common/thickness.h"

namespace orestat {

namespace {

/// An algorithm without DUPLICATES keeps every row, as statistics of a hole's composites must.
Samples arranged(Samples samples, Run& run) {
  if (!run.has(kDuplicates)) return sorted(std::move(samples));
  samples = tidy(std::move(samples), run.choice<Duplicates>(kDuplicates), run);
  if (!run.has(kWeightField)) {
    for (Sample& sample : samples) sample.weight = 1;  // a merged sample counts once
  }
  return samples;
}

/// The sample that an input point became.
const Sample& sampleFor(std::span<const Sample> samples, Point at, double value) {
  const auto found =
      std::partition_point(samples.begin(), samples.end(), [&](const Sample& sample) {
        return sample.at < at || (sample.at == at && sample.value < value);
      });
  return found != samples.end() && found->at == at ? *found : *(found - 1);
}

}  // namespace

std::vector<double> distinctNumbers(const Inputs& inputs, const Parameter& parameter) {
  std::vector<double> numbers = inputs.numbers(parameter);
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

std::vector<std::string> splitNames(const std::vector<std::string>& names,
                                    const std::function<bool(const std::string&)>& isColumn) {
  std::vector<std::string> all;
  for (const std::string& name : names) {
    if (isColumn(name)) {
      all.push_back(name);
      continue;
    }
    for (const std::string& part : split(name, ',')) all.emplace_back(trimmed(part));
  }
  return all;
}

Domains readDomains(Run& run, const Frame& frame, const std::optional<Reprojection>& reprojection) {
  if (!run.has(kBoundary)) {
    if (run.has(kDomainField))
      throw Error(i18n("DOMAIN_FIELD is a field of BOUNDARY. Set BOUNDARY too."));
    return {};
  }
  const Layer& layer = run.layer(kBoundary);
  if (layer.kind() != GeometryKind::kPolygon) {
    throw Error(i18n("'%1' is not a polygon layer. Give BOUNDARY as polygons.", layer.name()));
  }
  const bool named = run.has(kDomainField);
  const std::size_t column = named ? layer.column(run.text(kDomainField)) : 0;
  std::map<std::string, std::vector<Polygon>> parts;
  bool repaired = false;
  Silent silent(run);
  layer.forEach(
      reprojection ? *reprojection : frame.forOther(layer.placement(), run), silent,
      [&](const Feature& feature) {
        Polygon polygon = feature.polygon(&repaired);
        if (polygon.empty()) return;
        const std::string name = named ? textOf(feature.cell(column)) : "";
        if (named && name.empty()) {
          throw Error(i18n("Feature %1 of '%2' has no domain. Fill in its '%3', or filter it out.",
                           feature.id(), layer.name(), run.text(kDomainField)));
        }
        parts[name].push_back(std::move(polygon));
      });
  if (parts.empty())
    throw Error(
        i18n("'%1' holds no polygon with an area. Check its filter or selection.", layer.name()));
  if (repaired) run.warn(i18n("'%1' has invalid polygons, which were repaired.", layer.name()));
  std::vector<Domains::Area> areas;
  areas.reserve(parts.size());
  for (const auto& [name, polygons] : parts) areas.push_back({name, unite(polygons)});
  return Domains(std::move(areas));
}

Study::Study(Run& run)
    : frame(frameOfSamples(run)),
      fields{run.text(kField)},
      domains(readDomains(run, frame)),
      run_(run) {
  Stage stage(run, 0, kProgress);
  SampleReading reading = readSamples(
      run.layer(kInput), frame.forInput(),
      {fields[0], run.text(kThicknessField), run.text(kWeightField), run.text(kHoleField)},
      numberRules(run), stage);
  if (run.has(kThicknessField)) {
    const double factor = thicknessFactor(frame, run);
    for (Sample& sample : reading.samples) sample.thickness *= factor;
    warnIfOblique(run.layer(kInput), run.text(kThicknessField), run);
  }
  holes = std::move(reading.holes);
  pointValues_ = std::move(reading.pointValues);
  hasZ_ = reading.hasZ;
  samples = arranged(std::move(reading.samples), run);
  assignFolds(samples, run.choice<int>(kLeaveOut) == 0);
  if (domains.bounded() &&
      !domains.bounds().meets(boundsOf(samples).grown(typicalSpacing(samples)))) {
    throw Error(i18n(
        "BOUNDARY lies away from all the samples. Check that both layers have their true CRS."));
  }
  run.info(i18n("Samples of %1: %2 used, %3 skipped.", fields[0], samples.size(), reading.skipped));
  run.set(kSamplesUsed, wholeNumber(samples.size()));
  run.set(kSamplesSkipped, wholeNumber(reading.skipped));
}

void Study::addSecondaries(const Layer& source) {
  const bool sameLayer = &source == &run_.layer(kInput);
  const Reprojection reprojection =
      sameLayer ? frame.forInput() : frame.forOther(source.placement(), run_);
  const auto isColumn = [&](const std::string& name) {
    return source.findColumn(name).has_value();
  };
  for (const std::string& field : splitNames(run_.names(kSecondaryFields), isColumn)) {
    if (std::count(fields.begin() + (sameLayer ? 0 : 1), fields.end(), field) > 0) {
      throw Error(i18n("'%1' is named twice. List each variable once.", field));
    }
    Stage stage(run_, kProgress, kProgress);
    const std::string hole = sameLayer ? run_.text(kHoleField) : "";
    Samples more =
        readSamples(source, reprojection, {.value = field, .hole = hole}, numberRules(run_), stage)
            .samples;
    for (Sample& sample : more) sample.variable = static_cast<int>(fields.size());
    more = arranged(std::move(more), run_);
    samples.insert(samples.end(), more.begin(), more.end());
    fields.push_back(field);
  }
  // A block has no assay of any variable, so a fair test leaves a sample's other assays out too.
  assignFolds(samples, run_.choice<int>(kLeaveOut) == 0, sameLayer);
}

void Study::writeSamples(const Parameter& output, const std::vector<Column>& columns,
                         LayerStyle style, const CellsOf& cellsOf) const {
  if (!run_.wants(output)) return;
  const Layer& layer = run_.layer(kInput);
  LayerWriter& writer = run_.layerWriter(
      output, {hasZ_ ? Schema::kPoints3D : Schema::kPoints, frame.crs(), columns, &layer},
      std::move(style));
  const std::vector<Cell> empty(columns.size());
  std::size_t point = 0;
  Stage stage(run_, 0.8, 1);
  layer.forEach(frame.forInput(), stage, [&](const Feature& feature) {
    const std::vector<Vertex> vertices = feature.vertices();
    if (vertices.empty()) writer.add(empty, {}, &feature);
    for (const Vertex& vertex : vertices) {
      const double value = pointValues_.at(point++);
      writer.add(std::isnan(value)
                     ? empty
                     : cellsOf(sampleFor(ofVariable(samples, 0), vertex.at, value), value),
                 vertex, &feature);
    }
  });
}

std::string Study::unit() const {
  const double metres = frame.crs().metresPerUnit().value_or(0);
  return metres == 1 ? "m" : std::abs(metres - 0.3048) < 1e-5 ? "ft" : "";
}

}  // namespace orestat
