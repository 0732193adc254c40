#include "geostat/surface/surface.h"

// The text is lists of numbers, split by |: the version, the plane, the bent line, the level and
// the bending and any hinge, the knots, and then each fault.
namespace orestat {
namespace {

constexpr double kVersion = 1;

std::vector<double> numbersOf(const std::vector<Point>& line) {
  std::vector<double> numbers;
  for (const Point point : line) numbers.insert(numbers.end(), {point.x, point.y});
  return numbers;
}

std::vector<Point> lineOf(const std::vector<double>& numbers) {
  std::vector<Point> line;
  for (std::size_t i = 0; i + 1 < numbers.size(); i += 2)
    line.push_back({numbers[i], numbers[i + 1]});
  return line;
}

}  // namespace

std::string SurfaceRecord::text() const {
  const Plane& plane = section.plane();
  std::vector<std::vector<double>> lists{
      {kVersion},
      {plane.origin.x, plane.origin.y, plane.origin.z, plane.dip, plane.dipDirection},
      numbersOf(section.line()),
      {level, bending.height, bending.noise, bending.range, bending.shape.ratio,
       bending.shape.azimuth, real(bending.smoothness), faults.inPlan ? 1.0 : 0.0},
      {}};
  if (hinge) lists[3].insert(lists[3].end(), {hinge->azimuth, hinge->position, hinge->radius});
  for (const Knot& knot : knots) {
    for (const double number : {knot.at.x, knot.at.y, knot.at.z, knot.doubt})
      lists.back().push_back(std::round(number * 1000) / 1000);
  }
  for (const std::vector<Point>& line : faults.lines) lists.push_back(numbersOf(line));
  std::vector<std::string> parts;
  for (const std::vector<double>& list : lists) parts.push_back(joinNumbers(list, ","));
  return join(parts, "|");
}

SurfaceRecord SurfaceRecord::parse(const std::string& text) {
  const auto require = [](bool isSound) {
    if (isSound) return;
    throw Error(
        i18n("The orebody's surface, as the layer records it, is damaged or comes from a later "
             "version of OreStat. Run Project to section on the intercepts again."));
  };
  std::vector<std::vector<double>> lists;
  for (const std::string& part : split(text, '|')) {
    lists.emplace_back();
    if (part.empty()) continue;
    for (const std::string& word : split(part, ',')) {
      lists.back().push_back(parseNumber(word).value_or(kNoValue));
      require(!std::isnan(lists.back().back()));
    }
  }
  if (lists.size() == 4) lists.emplace_back();
  require(lists.size() >= 5 && lists[0] == std::vector{kVersion} && lists[1].size() == 5 &&
          (lists[3].size() == 8 || lists[3].size() == 11) && lists[4].size() % 4 == 0);
  const Plane plane{{lists[1][0], lists[1][1], lists[1][2]}, lists[1][3], lists[1][4]};
  const std::vector<double>& own = lists[3];
  require(own[1] > 0 && own[3] > 0 && own[4] > 0 && own[6] >= 0 && own[6] <= 2);
  SurfaceRecord record{
      lists[2].empty() ? Section(plane) : Section(plane, lineOf(lists[2])),
      own[0],
      {},
      {own[1], own[2], own[3], {own[4], own[5]}, static_cast<Bending::Smoothness>(own[6])},
      {{}, own[7] != 0}};
  if (own.size() == 11) record.hinge = {own[8], own[9], own[10]};
  const std::vector<double>& knots = lists[4];
  for (std::size_t i = 0; i < knots.size(); i += 4)
    record.knots.push_back({{knots[i], knots[i + 1], knots[i + 2]}, knots[i + 3]});
  for (const std::vector<double>& line : std::span(lists).subspan(5))
    record.faults.lines.push_back(lineOf(line));
  return record;
}

}  // namespace orestat
