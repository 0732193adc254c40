#include "processing/samples/ore_codes.h"

#include <cmath>
#include <map>

#include "geostat/base/names.h"

namespace orestat {
namespace {

/// Throws an Error if the table has none of the codes, and warns if it lacks some.
std::set<std::string> codesIn(const std::string& given, const Parameter& parameter, Run& run,
                              const Drilling& drilling) {
  const auto spellingsOf = [&](const std::string& code) {
    std::vector<std::string> found;
    for (const std::string& one : drilling.domains) {
      if (sameName(one, code)) found.push_back(one);
    }
    return found;
  };
  const auto exists = [&](const std::string& code) { return !spellingsOf(code).empty(); };
  std::set<std::string> codes;
  std::vector<std::string> unknown;
  for (const std::string& code :
       exists(given) ? std::vector{given} : splitNames(split(given, ';'), exists)) {
    const std::vector<std::string> spellings = spellingsOf(code);
    if (spellings.empty() && !code.empty()) unknown.push_back(code);
    codes.insert(spellings.begin(), spellings.end());
  }
  const std::string complaint =
      i18n("No interval has the code %1. Set %2 from the codes in '%3': %4.", join(unknown, ", "),
           parameter.name, drilling.domainColumn, listOf(drilling.domains));
  if (codes.empty()) throw Error(i18n("No hole has ore.") + " " + complaint);
  if (!unknown.empty()) run.warn(complaint);
  return codes;
}

/// Of text such as "a=1; b=2". An entry without = is its own name.
std::vector<std::pair<std::string, std::string>> entriesOf(const std::string& text) {
  std::vector<std::pair<std::string, std::string>> entries;
  for (const std::string& entry : split(text, ';')) {
    const std::size_t sign = entry.find('=');
    if (trimmed(entry).empty()) continue;
    entries.emplace_back(trimmed(std::string_view(entry).substr(0, sign)),
                         trimmed(std::string_view(entry).substr(sign + 1)));
  }
  return entries;
}

}  // namespace

std::string listOf(const std::set<std::string>& codes) {
  constexpr std::size_t kMostListed = 60;
  std::vector<std::string> listed(codes.begin(), codes.end());
  if (listed.size() > kMostListed) {
    listed.resize(kMostListed);
    listed.emplace_back("…");
  }
  return join(listed, ", ");
}

std::set<std::string> readOreCodes(Run& run, const Drilling& drilling) {
  if (!run.has(kDomainCode)) return {};
  return codesIn(run.text(kDomainCode), kDomainCode, run, drilling);
}

std::vector<OrebodyOptions::Body> readBodies(Run& run, const Drilling& drilling) {
  if (!run.has(kBodies)) return {};
  const auto misread = [] {
    return Error(
        i18n("BODIES needs a name and codes for each body, with ; between the bodies, such as "
             "limonite=FZ,LIM; saprolite=SA."));
  };
  std::vector<OrebodyOptions::Body> bodies;
  for (const auto& [name, codes] : entriesOf(run.text(kBodies))) {
    if (name.empty() || codes.empty() || codes.find('=') != std::string::npos) throw misread();
    OrebodyOptions::Body body{name, codesIn(codes, kBodies, run, drilling)};
    for (const OrebodyOptions::Body& earlier : bodies) {
      if (sameName(earlier.name, name))
        throw Error(
            i18n("BODIES names '%1' twice. List all its codes once, split by commas.", name));
      for (const std::string& code : body.codes) {
        if (!earlier.codes.contains(code)) continue;
        throw Error(
            i18n("BODIES gives the code %1 to both %2 and %3, which would count it twice. "
                 "Give it to one.",
                 code, earlier.name, name));
      }
    }
    bodies.push_back(std::move(body));
  }
  if (bodies.empty()) throw misread();
  return bodies;
}

std::vector<double> readBodyDensities(const Run& run,
                                      const std::vector<OrebodyOptions::Body>& bodies) {
  constexpr double kDensest = 25;
  if (!run.has(kBodyDensities)) return {};
  if (bodies.empty()) throw Error(i18n("BODY_DENSITIES needs BODIES. Set that too."));
  std::vector<std::string> names;
  for (const OrebodyOptions::Body& body : bodies) names.push_back(body.name);
  std::vector<double> densities(bodies.size(), kNoValue);
  for (const auto& [name, text] : entriesOf(run.text(kBodyDensities))) {
    const std::string& wanted = name;
    const auto body =
        std::ranges::find_if(names, [&](const std::string& own) { return sameName(own, wanted); });
    std::string number = text;
    std::ranges::replace(number, ',', '.');
    const double density = parseNumber(number).value_or(kNoValue);
    if (body == names.end() || !(density > 0 && density <= kDensest)) {
      throw Error(i18n(
          "BODY_DENSITIES needs a body and its density in t/m³, such as %1=2.7, with ; between "
          "the bodies. They are: %2.",
          names.front(), join(names, ", ")));
    }
    densities[body - names.begin()] = density;
  }
  for (std::size_t b = 0; b < bodies.size(); ++b) {
    if (std::isnan(densities[b]) && !run.has(kDensityField))
      throw Error(
          i18n("BODY_DENSITIES gives no density for %1. Give one for each body.", names[b]));
  }
  return densities;
}

void warnOfRichCodes(Run& run, const Drilling& drilling, const OrebodyOptions& options) {
  constexpr double kAsRich = 0.8;
  constexpr double kMuchMetal = 0.05;
  std::set<std::string> chosen = options.intercepts.domains;
  for (const OrebodyOptions::Body& body : options.bodies)
    chosen.insert(body.codes.begin(), body.codes.end());
  struct Core {
    double length = 0;
    double metal = 0;
  };
  Core ore;
  std::map<std::string, Core> others;
  for (const Hole& hole : drilling.database.holes) {
    for (const Interval& one : hole.intervals) {
      if (one.domain.empty() || std::isnan(one.grades[0])) continue;
      Core& core = chosen.contains(one.domain) ? ore : others[one.domain];
      core.length += one.length();
      core.metal += one.length() * one.grades[0];
    }
  }
  if (!(ore.metal > 0)) return;
  std::set<std::string> rich;
  double metal = 0;
  for (const auto& [code, core] : others) {
    if (!(core.metal * ore.length >= kAsRich * ore.metal * core.length)) continue;
    rich.insert(code);
    metal += core.metal;
  }
  if (metal < kMuchMetal * ore.metal) return;
  run.caution(
      {i18n("Core that is logged as %1 is about as rich as the ore or richer, but is not "
            "counted. It holds %2 as much %3. If it is ore, add it to DOMAIN_CODE or BODIES.",
            listOf(rich), percent(metal / ore.metal), drilling.grades.front().element),
       {},
       metal / ore.metal});
}

}  // namespace orestat
