#include "io/meshes/dxf.h"

#include <set>

namespace orestat {
namespace {

/// The oldest readers take only these letters, and at most 31.
std::string layerNameOf(std::string name, std::set<std::string>& taken) {
  constexpr std::size_t kLongest = 26;
  for (char& letter : name) {
    const bool isPlain = (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
                         (letter >= '0' && letter <= '9') || letter == '-';
    if (!isPlain) letter = '_';
  }
  name = name.empty() ? "orebody" : name.substr(0, kLongest);
  if (taken.contains(lowerCase(name))) name += compose("_%1", taken.size() + 1);
  taken.insert(lowerCase(name));
  return name;
}

}  // namespace

std::string dxfOf(const std::vector<std::pair<std::string, Solid>>& solids) {
  std::string text = "0\nSECTION\n2\nENTITIES\n";
  std::set<std::string> taken;
  for (const auto& [name, solid] : solids) {
    const std::string head = "0\n3DFACE\n8\n" + layerNameOf(name, taken) + "\n";
    for (const auto* faces : {&solid.roof, &solid.floor, &solid.rim}) {
      for (const Solid::Face& face : *faces) {
        text += head;
        // A face has four corners, and a triangle repeats its last.
        for (std::size_t k = 0; k < 4; ++k) {
          const Point3 corner = solid.corners[face[std::min<std::size_t>(k, 2)]];
          char axis = '1';
          for (const double number : {corner.x, corner.y, corner.z}) {
            text += {axis++, static_cast<char>('0' + k), '\n'};
            text += exactNumber(std::round(number * 1000) / 1000) + '\n';
          }
        }
      }
    }
  }
  return text + "0\nENDSEC\n0\nEOF\n";
}

}  // namespace orestat
