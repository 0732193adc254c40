#include "io/tables/column_roles.h"

#include <algorithm>
#include <array>

#include "geostat/base/folding.h"
#include "geostat/base/text.h"
#include "io/tables/column_units.h"

namespace orestat {
namespace {

/// Each list is split by spaces, and spelt as plainName gives it.
struct Names {
  std::string_view usual;
  /// Whole names that have other meanings too.
  std::string_view doubtful;
  /// One word, or two joined, that may stand inside a longer name.
  std::string_view inside;
};

/// In the order of Role.
constexpr std::array kNames{
    Names{"hole holeid holeno holename holenumber bhid dhid drillhole drillholeid borehole "
          "boreholeid locaid well wellid 孔号 钻孔 钻孔号 钻孔编号 孔名 工程号 工程编号 sondaje "
          "sondeo "
          "pozo taladro barreno furo sondagem sondage forage trou скважина скв",
          "ddh dh bh holenum holecode wellname collarid siteid выработка",
          "holeid holeno holename holenumber bhid dhid drillhole borehole wellid sondaje sondeo "
          "pozo taladro barreno furo sondagem sondage forage trou скважина скважины скв №скв "
          "№скважины"},
    Names{"id sample sampleid sampleno samplenumber sampid 样号 样品号 样品编号 编号 muestra "
          "amostra echantillon проба номерпробы №пробы",
          "", ""},
    Names{"x east easting eastings xcollar collarx xcoord xcoordinate coordx xloc xlocation utme "
          "utmx utmeast xmid midx locanate 孔口坐标x x坐标 坐标x 东坐标 横坐标 孔口x este leste "
          "восток х",
          "e est", "x east easting eastings este leste восток х mgae utme coorde"},
    Names{"y north northing northings ycollar collary ycoord ycoordinate coordy yloc ylocation "
          "utmn utmy utmnorth ymid midy locanatn 孔口坐标y y坐标 坐标y 北坐标 纵坐标 孔口y norte "
          "nord север у",
          "n", "y north northing northings norte nord север у mgan utmn coordn"},
    Names{"z rl elev elevation altitude zcollar collarz collarrl zcoord zcoordinate coordz zloc "
          "zlocation zmid midz locagl 孔口坐标z z坐标 坐标z 高程 标高 孔口标高 孔口高程 孔口z cota "
          "elevacion elevacao altitud "
          "отметка высота",
          "cote altura alt mrl", "z rl elev elevation altitude cota elevacion elevacao отметка"},
    Names{"lon long longitude 经度 долгота", "longitud", "lon longitude"},
    Names{"lat latitude 纬度 latitud широта", "", "lat latitude"},
    Names{"from depthfrom fromdepth mfrom sampfrom start top geoltop 自 从 起 起点 起始深度 起深 "
          "desde de "
          "от",
          "inicio debut topo techo toit кровля", "from top start desde inicio debut от"},
    Names{"to depthto todepth mto sampto end bottom geolbase 至 到 止 终点 终止深度 止深 hasta ate "
          "до",
          "a base bot fin fim jusqua mur piso подошва",
          "to base bottom bot end hasta ate fin fim до"},
    Names{
        "at depth dept distance dist md measureddepth surveydepth 深度 孔深 测深 测点深度 测斜深度 "
        "profundidad profundidade profondeur prof глубина",
        "distancia", "depth md profundidad profundidade profondeur prof глубина"},
    Names{"az azi azm azim azmth azimuth collarazimuth azimuthcollar bearing brg 方位 方位角 "
          "azimut azimute "
          "acimut азимут",
          "rumbo direction direcao trend dipdirection dipdir",
          "az azi azm azim azimuth brg 磁方位 磁方位角 真方位角 bearing azimut azimute acimut "
          "азимут"},
    Names{"dip collardip dipcollar inclination incl inc plunge 倾角 inclinacion inclinacao "
          "inclinaison buzamiento manteo mergulho pendage plongee наклон уголнаклона уголпадения",
          "zenith 顶角 天顶角 угол зенит",
          "dip inclination incl inclinacion inclinacao inclinaison buzamiento mergulho pendage "
          "plongee наклона zenith зенитный"},
    Names{
        "maxdepth depthmax totaldepth finaldepth holedepth enddepth eoh eohdepth td holelength "
        "totallength locafdep 孔深 终孔深度 proffinal proftotal profundidadtotal profundidadetotal",
        "depth length profundidad profundidade profondeur prof longueur largo comprimento глубина",
        "maxdepth totaldepth finaldepth eoh"},
    Names{"lith litho lithology lith1 lithcode lithocode rock rockcode rocktype code geology "
          "geolleg 岩性 "
          "litologia lito lithologie roca rocha roche литология порода",
          "unit domain zone formation seam codigo код", "lith litho lithology rock code"},
    Names{"length len samplelength corelength intervallength 样长 largo comprimento longueur длина",
          "interval width thickness", ""}};

constexpr std::string_view kEastWords = "east easting eastings e este leste est восток 东 东坐标";
constexpr std::string_view kNorthWords = "north northing northings n norte nord север 北 北坐标";

/// from_m is a depth, but xm and atm are not.
bool isNamed(const std::string& header, std::string_view list) {
  const std::string name = plainName(header);
  if (isAmong(name, list)) return true;
  const bool hasBreak = header.find_first_of(" _-./") != std::string::npos;
  for (const std::string_view unit : {"m", "ft", "cm", "mm", "deg", "gon", "米", "м", "°"}) {
    if (!hasBreak && unit != "°") continue;
    if (name.ends_with(unit) && isAmong(name.substr(0, name.size() - unit.size()), list))
      return true;
  }
  return false;
}

bool isGrade(const std::string& header, Role role) {
  // A dip in per cent is still the dip, whose unit is then asked about.
  return role != Role::kDip && !gradeNameOf(header).unit.empty();
}

/// Surveyors of many countries call the northing X, and may say so, as in "X (North)".
std::optional<Role> axisInWords(const std::string& header) {
  const std::vector<std::string> words = wordsOf(header);
  const auto has = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](const std::string& word) { return isAmong(word, list); });
  };
  if (words.size() < 2 || words.size() > 3 || !has("x y х у x坐标 y坐标 坐标x 坐标y") ||
      has(kEastWords) == has(kNorthWords))
    return std::nullopt;
  return has(kEastWords) ? Role::kX : Role::kY;
}

}  // namespace

bool namesItsDirection(const std::string& header) {
  const std::string name = foldAccents(header);
  return std::ranges::any_of(
             split("east north este norte nord восток север 东 北", ' '),
             [&](const auto& part) { return name.find(part) != std::string::npos; }) ||
         axisInWords(header) || isAmong(plainName(header), "e n utme utmn");
}

std::string plainName(const std::string& header) {
  std::string name = foldAccents(header);
  const std::size_t bracket = name.find_first_of("([", 1);
  if (bracket != std::string::npos) name.resize(bracket);
  std::erase_if(name, [](char letter) {
    return std::string_view(" _-./#:,'\n").find(letter) != std::string_view::npos;
  });
  return name;
}

std::optional<double> metresNamedBy(const std::string& header) { return lengthUnitOf(header).size; }

bool hasRole(const std::string& header, Role role) {
  if (role == Role::kX || role == Role::kY) {
    if (const std::optional<Role> axis = axisInWords(header)) return role == *axis;
  }
  return isNamed(header, kNames[static_cast<std::size_t>(role)].usual) && !isGrade(header, role);
}

bool hasAnyRole(const std::string& header) {
  for (int role = 0; role <= static_cast<int>(Role::kDip); ++role) {
    if (hasRole(header, static_cast<Role>(role))) return true;
  }
  return false;
}

bool suggestsRole(const std::string& header, Role role) {
  // These make the column something else: a dip direction, or an error of the easting.
  constexpr std::string_view kOtherMeanings =
      "dir direction error err accuracy method source type date ore vein offset score text unit "
      "units zone ref reference";
  const Names& names = kNames[static_cast<std::size_t>(role)];
  if (isGrade(header, role) || axisInWords(header)) return false;
  if (isNamed(header, names.doubtful)) return true;
  const std::vector<std::string> words = wordsOf(header);
  const bool isDepth = role == Role::kFrom || role == Role::kTo || role == Role::kDepth;
  const auto misleads = [&](const std::string& word) {
    // Z_TOP is an elevation.
    return isAmong(word, kOtherMeanings) ||
           (isDepth && isAmong(word, "x y z rl elev elevation east easting north northing"));
  };
  if (std::ranges::any_of(words, misleads)) return false;
  for (std::size_t i = 0; i < words.size(); ++i) {
    // A datum or a zone may touch the name, as in MGA94Easting.
    const std::size_t digit = words[i].find_last_of("0123456789");
    if (isAmong(digit == std::string::npos ? words[i] : words[i].substr(digit + 1), names.inside) ||
        (i > 0 && isAmong(words[i - 1] + words[i], names.inside)))
      return true;
  }
  return false;
}

}  // namespace orestat
