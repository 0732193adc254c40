#include "io/column_roles.h"

#include <algorithm>
#include <array>

#include "geostat/base/text.h"

namespace orestat {
namespace {

constexpr std::array<std::string_view, 12> kUsualNames{
    "hole holeid holeno holename holenumber bhid dhid drillhole drillholeid borehole boreholeid "
    "well wellid "
    "孔号 钻孔 钻孔号 钻孔编号 孔名 工程号 工程编号",
    "id sample sampleid sampleno samplenumber sampid 样号 样品号 样品编号 编号",
    "x east easting eastings xcollar collarx xcoord xcoordinate coordx xloc xlocation utme utmx "
    "utmeast "
    "x坐标 坐标x 东坐标 横坐标 孔口x",
    "y north northing northings ycollar collary ycoord ycoordinate coordy yloc ylocation utmn utmy "
    "utmnorth "
    "y坐标 坐标y 北坐标 纵坐标 孔口y",
    "z rl elev elevation altitude zcollar collarz collarrl zcoord zcoordinate coordz zloc "
    "zlocation "
    "z坐标 坐标z 高程 标高 孔口标高 孔口高程 孔口z",
    "lon long longitude 经度",
    "lat latitude 纬度",
    "from depthfrom fromdepth mfrom sampfrom start top 自 从 起 起点 起始深度 起深",
    "to depthto todepth mto sampto end bottom 至 到 止 终点 终止深度 止深",
    "at depth distance dist md measureddepth surveydepth 深度 孔深 测深 测点深度 测斜深度",
    "az azi azim azimuth collarazimuth azimuthcollar bearing brg 方位 方位角",
    "dip collardip dipcollar inclination incl inc plunge 倾角"};

}  // namespace

std::string plainName(const std::string& header) {
  std::string name = lowerCase(header);
  for (const std::string_view bracket : {"(", "[", "（"}) {
    const std::size_t start = name.find(bracket);
    if (start != std::string::npos && start > 0) name.resize(start);
  }
  std::erase_if(name, [](char letter) {
    return std::string_view(" _-./#:\n").find(letter) != std::string_view::npos;
  });
  return name;
}

std::optional<double> metresNamedBy(const std::string& header) {
  std::string name = lowerCase(header);
  for (const std::string_view bracket : {"（", "）"}) {
    const std::size_t at = name.find(bracket);
    if (at != std::string::npos) name.replace(at, bracket.size(), " ");
  }
  constexpr auto kBreaks = " _-./()[]";
  name.erase(name.find_last_not_of(kBreaks) + 1);
  const std::size_t start = name.find_last_of(kBreaks);
  if (start == std::string::npos) return std::nullopt;
  const auto isAmong = [unit = name.substr(start + 1)](std::string_view names) {
    return std::ranges::count(split(names, ' '), unit) > 0;
  };
  if (isAmong("ft feet 英尺")) return 0.3048;
  return isAmong("m metres meters 米") ? std::optional(1.0) : std::nullopt;
}

bool hasRole(const std::string& header, Role role) {
  const std::string name = plainName(header);
  const std::string lower = lowerCase(header);
  return std::ranges::any_of(
      split(kUsualNames[static_cast<std::size_t>(role)], ' '), [&](const std::string& usual) {
        const auto withUnit = [&](const char* unit) {  // from_m is a depth, but xm and atm are not
          return name == usual + unit && lower.find_first_of(" _-./") != std::string::npos;
        };
        return name == usual || std::ranges::any_of(std::array{"m", "ft", "deg", "米"}, withUnit);
      });
}

bool hasAnyRole(const std::string& header) {
  for (std::size_t role = 0; role < kUsualNames.size(); ++role) {
    if (hasRole(header, static_cast<Role>(role))) return true;
  }
  return false;
}

}  // namespace orestat
