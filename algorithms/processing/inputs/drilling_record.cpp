#include "processing/inputs/drilling_record.h"

#include <QByteArray>
#include <QtEndian>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "geostat/samples/declustering.h"

namespace orestat {
namespace {

/// Its value is "x;y;step;CRS;places". Each place is two counts of steps from x and y, in base 64.
constexpr auto kKey = "sample_places";
constexpr double kSteps = 65535;
constexpr std::size_t kMostPlaces = 4000;

struct Place {
  std::uint16_t column;
  std::uint16_t row;
};

/// Keeps one place in each square of a lattice. A random few would lose the sparse ground.
void thin(std::vector<Place>& places) {
  for (std::size_t across = 1024; places.size() > kMostPlaces; across = across * 3 / 4) {
    std::vector<bool> isTaken(across * across);
    std::erase_if(places, [&](Place place) {
      const std::size_t square =
          place.row * across / 65536 * across + place.column * across / 65536;
      const bool wasTaken = isTaken[square];
      isTaken[square] = true;
      return wasTaken;
    });
  }
}

/// Formats respell a CRS that has no code, so only codes are compared.
std::string codeOf(const Crs& crs) { return crs.name().starts_with("EPSG:") ? crs.name() : ""; }

}  // namespace

void recordDrilling(Run& run, std::span<const Sample> samples, const Crs& crs) {
  const Box box = boundsOf(samples);
  const double step = std::max(box.width(), box.height()) / kSteps;
  if (!(step > 0)) return;
  std::vector<Place> places;
  for (const Sample& sample : samples) {
    const Point steps = (1 / step) * (sample.at - box.low);
    places.push_back({static_cast<std::uint16_t>(std::lround(steps.x)),
                      static_cast<std::uint16_t>(std::lround(steps.y))});
  }
  thin(places);
  QByteArray bytes(static_cast<int>(places.size() * sizeof(Place)), 0);
  qToLittleEndian<std::uint16_t>(places.data(), 2 * std::ssize(places), bytes.data());
  run.describeOutputs(kKey, join({exactNumber(box.low.x), exactNumber(box.low.y), exactNumber(step),
                                  codeOf(crs), bytes.toBase64().toStdString()},
                                 ";"));
}

void passOnDrilling(Run& run, const Metadata& earlier) {
  if (earlier.contains(kKey)) run.describeOutputs(kKey, earlier.at(kKey));
}

Polygon recordedDrilledGround(const Metadata& metadata, const Placement& result,
                              const Reprojection& intoFrame, const Monitor& monitor) {
  if (!metadata.contains(kKey)) return {};
  const std::vector<std::string> parts = split(metadata.at(kKey), ';');
  if (parts.size() != 5) return {};
  const std::string code = codeOf(result.crs);
  if (!code.empty() && !parts[3].empty() && code != parts[3]) return {};
  const auto number = [&](std::size_t part) { return parseNumber(parts[part]).value_or(kNoValue); };
  const Point origin{number(0), number(1)};
  const double step = number(2);
  if (!std::isfinite(origin.x + origin.y + step)) return {};

  const QByteArray bytes = QByteArray::fromBase64(QByteArray::fromStdString(parts[4]));
  std::vector<Place> places(static_cast<std::size_t>(bytes.size()) / sizeof(Place));
  qFromLittleEndian<std::uint16_t>(bytes.constData(), 2 * std::ssize(places), places.data());
  Samples samples;
  for (const Place place : places)
    samples.push_back({.at = origin + step * Point{real(place.column), real(place.row)}});
  if (samples.empty() || !boundsOf(samples).meets(result.bounds)) return {};
  for (Sample& sample : samples) sample.at = intoFrame(sample.at);
  return outlineOf(sorted(std::move(samples)), monitor);
}

}  // namespace orestat
