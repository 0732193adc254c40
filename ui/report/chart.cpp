#include "ui/report/chart.h"

#include "geostat/base/random.h"
#include "geostat/base/text.h"
#include "ui/colours.h"
#include "ui/report/svg.h"

namespace orestat {
namespace {

constexpr double kWidth = 452;
constexpr double kPlotHeight = 240;
constexpr double kLeft = 90;
constexpr double kRight = kWidth - 22;
constexpr std::size_t kMostDots = 2500;

double barWidth(const Series& series) {
  return series.points.size() > 1 ? series.points[1].x - series.points[0].x : 1;
}

Box rangeOf(const Chart& chart) {
  Box range = chart.reach;
  for (const Series& series : chart.series) {
    const double half = series.mark == Series::kBars ? barWidth(series) / 2 : 0;
    for (const Point point : series.points) {
      if (!std::isfinite(point.x + point.y)) continue;
      range.include(Point{point.x - half, point.y});
      range.include(Point{point.x + half, series.mark == Series::kBars ? 0 : point.y});
    }
  }
  if (chart.diagonal && !range.empty()) {
    range.include(Box{{range.low.y, range.low.x}, {range.high.y, range.high.x}});
  }
  return range;
}

/// Draws points that are already in pixels. Bars stand on `base`.
void draw(Svg& svg, const Series& series, const std::vector<Point>& points, double bar,
          double base) {
  const std::string colour = hexOf(seriesColour(series.colour));
  if (series.mark == Series::kBand)
    svg.path(points, true, compose(R"(fill="%1" opacity=".2")", colour));
  if (series.mark == Series::kLine || series.mark == Series::kDashes ||
      series.mark == Series::kLineAndDots) {
    svg.path(points, false,
             compose(R"(stroke="%1" stroke-width="1.8" stroke-dasharray="%2")", colour,
                     series.mark == Series::kDashes ? "5 4" : "none"));
  }
  const bool crowded = points.size() > 100;
  svg.beginGroup(compose(R"(fill="%1" fill-opacity="%2")", colour, crowded ? ".4" : ".8"));
  if (series.mark == Series::kBars) {
    for (const Point top : points) {
      svg.rectangle({{top.x - bar / 2, top.y}, {top.x + bar / 2, base}},
                    R"(stroke="#fff" stroke-width=".5")");
    }
  } else if (series.mark == Series::kDots || series.mark == Series::kLineAndDots) {
    const bool sized = series.sizes.size() == points.size() && points.size() > 1;
    const double largest = sized ? std::ranges::max(series.sizes) : 1;
    for (const std::size_t i : Random(1).choose(kMostDots, points.size())) {
      svg.circle(points[i], sized     ? 1.5 + 3.5 * std::sqrt(series.sizes[i] / largest)
                            : crowded ? 2
                                      : 3);
    }
  }
  svg.endGroup();
}

/// Where each series' legend entry starts, in rows above the plot.
std::vector<Point> legendPlaces(const std::vector<Series>& all) {
  std::vector<Point> places;
  Point next{kLeft, 0};
  for (const Series& series : all) {
    const double width = series.name.empty() ? 0 : 32 + 6.6 * real(series.name.size());
    if (width > 0 && (next.y == 0 || next.x + width > kWidth)) next = {kLeft, next.y + 16};
    places.push_back(next);
    next.x += width;
  }
  return places;
}

}  // namespace

std::string Chart::svg() const {
  const std::vector<Point> legend = legendPlaces(series);
  const double top = 10 + (legend.empty() ? 0 : legend.back().y);
  const Box range = rangeOf(*this);
  Axis x = Axis::around(range.low.x, range.high.x, kLeft, kRight);
  Axis y = Axis::around(range.low.y, range.high.y, top + kPlotHeight, top);
  x.scale = xScale;
  y.scale = yScale;
  Svg svg(kWidth, top + kPlotHeight + 44);
  svg.axes(x, y, xTitle, yTitle, true);
  if (diagonal)
    svg.line({x.start, y.start}, {x.end, y.end}, R"(stroke="#667" stroke-dasharray="5 4")");
  for (std::size_t s = 0; s < series.size(); ++s) {
    const Series& one = series[s];
    std::vector<Point> points;
    for (const Point point : one.points) {
      if (std::isfinite(point.x + point.y))
        points.push_back({x.position(point.x), y.position(point.y)});
    }
    draw(svg, one, points, x.position(barWidth(one)) - x.position(0), y.position(0));
    if (one.name.empty()) continue;
    const Point at = legend[s] + Point{8, -8};
    const bool solid = one.mark == Series::kBars || one.mark == Series::kBand;
    std::vector<Point> sample{at - Point{8, 0}, at + Point{8, 0}};
    if (one.mark == Series::kDots) sample = {at};
    if (solid)
      sample = {at + Point{-8, -4}, at + Point{8, -4}, at + Point{8, 4}, at + Point{-8, 4}};
    if (one.mark == Series::kBars) sample = {at - Point{0, 4}};
    draw(svg, one, sample, 16, at.y + 4);
    svg.text(at + Point{13, 4}, one.name, "start");
  }
  return svg.finish();
}

std::vector<Point> zip(std::span<const double> x, std::span<const double> y) {
  std::vector<Point> points;
  for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) {
    if (std::isfinite(x[i] + y[i])) points.push_back({x[i], y[i]});
  }
  return points;
}

Series histogramOf(std::span<const double> values) {
  Box range;
  const std::vector<Point> numbers = zip(values, values);
  for (const Point value : numbers) range.include(value);
  const Axis classes = Axis::exactly(range.low.x, range.high.x, 0, 1,
                                     std::clamp(std::sqrt(real(numbers.size())) / 1.5, 3.0, 20.0));
  const double first = std::floor(classes.low / classes.step);
  Series bars{Series::kBars};
  const auto classOf = [&](double value) {
    return static_cast<std::size_t>(std::floor(value / classes.step) - first);
  };
  for (std::size_t i = 0; i <= classOf(classes.high); ++i) {
    bars.points.push_back({(first + real(i) + 0.5) * classes.step, 0});
  }
  for (const Point value : numbers) ++bars.points[classOf(value.x)].y;
  return bars;
}

}  // namespace orestat
