#include "ui/report/svg.h"

#include "geostat/base/text.h"

namespace orestat {
namespace {

std::string px(double value) { return exactNumber(std::round(value * 10) / 10); }

std::string placed(const Box& box) {
  return compose(R"(x="%1" y="%2" width="%3" height="%4")", px(box.low.x), px(box.low.y),
                 px(box.width()), px(box.height()));
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    switch (letter) {
      case '&': safe += "&amp;"; break;
      case '<': safe += "&lt;"; break;
      case '>': safe += "&gt;"; break;
      case '"': safe += "&quot;"; break;
      // XML has no place for control characters.
      default: safe += static_cast<unsigned char>(letter) < ' ' && letter != '\n' ? ' ' : letter;
    }
  }
  return safe;
}

Svg::Svg(double width, double height)
    : body_(compose(R"(<svg role="img" viewBox="0 0 %1 %2" font-size="12" fill="#1c232b">)",
                    px(width), px(height))) {}

void Svg::line(Point from, Point to, const std::string& style) { path({from, to}, false, style); }

void Svg::path(const std::vector<Point>& points, bool closed, const std::string& style) {
  body_ += closed ? "<polygon points=\"" : "<polyline fill=\"none\" points=\"";
  std::string last;
  for (const Point point : points) {
    std::string next = px(point.x) + "," + px(point.y) + " ";
    if (next != last) body_ += next;
    last = std::move(next);
  }
  body_ += "\" " + style + "/>";
}

void Svg::rectangle(const Box& box, const std::string& style) {
  body_ += compose("<rect %1 %2/>", placed(box), style);
}

void Svg::circle(Point centre, double radius, const std::string& style) {
  body_ += compose(R"(<circle cx="%1" cy="%2" r="%3" %4/>)", px(centre.x), px(centre.y), px(radius),
                   style);
}

void Svg::text(Point at, const std::string& words, const char* anchor, bool upright) {
  body_ += compose(R"svg(<text transform="translate(%1,%2)%3" text-anchor="%4">%5</text>)svg",
                   px(at.x), px(at.y), upright ? " rotate(-90)" : "", anchor, escaped(words));
}

void Svg::image(const Box& box, const std::string& pngInBase64) {
  body_ +=
      compose(R"(<image %1 preserveAspectRatio="none" xlink:href="data:image/png;base64,%2"/>)",
              placed(box), pngInBase64);
}

void Svg::beginGroup(const std::string& style) { body_ += "<g " + style + ">"; }

void Svg::axes(const Axis& x, const Axis& y, const std::string& xTitle, const std::string& yTitle,
               bool withGrid) {
  const std::string faint = R"(stroke="#e4e7ea")";
  const std::string firm = R"(stroke="#667")";
  double free = -kInfinity;
  for (const double tick : x.ticks()) {
    const double at = x.position(tick);
    const std::string label = x.label(tick);
    const double half = 3.7 * real(label.size()) + 2;
    if (withGrid) line({at, y.start}, {at, y.end}, faint);
    line({at, y.start}, {at, y.start + 4}, firm);
    if (at - half < free) continue;
    text({at, y.start + 17}, label, "middle");
    free = at + half;
  }
  std::size_t widest = 0;
  for (const double tick : y.ticks()) {
    const double at = y.position(tick);
    const std::string label = y.label(tick);
    widest = std::max(widest, label.size());
    if (withGrid) line({x.start, at}, {x.end, at}, faint);
    line({x.start - 4, at}, {x.start, at}, firm);
    text({x.start - 7, at + 4}, label, "end");
  }
  rectangle({{x.start, y.end}, {x.end, y.start}}, firm + R"( fill="none")");
  text({(x.start + x.end) / 2, y.start + 36}, xTitle, "middle");
  text({std::max(12.0, x.start - 18 - 7 * real(widest)), (y.start + y.end) / 2}, yTitle, "middle",
       true);
}

}  // namespace orestat
