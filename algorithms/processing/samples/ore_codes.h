#pragma once

#include "geostat/drillholes/orebody.h"
#include "processing/samples/drill_input.h"

// Which logged codes are ore, and of which body.
namespace orestat {

inline constexpr auto kDomainCode =
    P{P::kText, "DOMAIN_CODE", Tr("Domain code"),
      Tr("Ore has one of these values in the domain column, such as BF;GF, in any letter case.")}
        .optional();
inline constexpr auto kBodies =
    P{P::kText, "BODIES", Tr("Several bodies"),
      Tr("In place of the domain code: lenses, seams or layers by their codes, such as "
         "limonite=FZ,LIM; saprolite=SA. Later steps estimate each apart.")}
        .optional();
inline constexpr auto kBodyDensities =
    P{P::kText, "BODY_DENSITIES", Tr("Densities of the bodies"),
      Tr("Such as limonite=1.3; saprolite=1.6. It fills the column density wherever none was "
         "measured.")}
        .optional()
        .advanced();

/// With the list cut short if it is long.
std::string listOf(const std::set<std::string>& codes);

/// The codes of DOMAIN_CODE, as the table spells them.
std::set<std::string> readOreCodes(Run& run, const Drilling& drilling);
/// In the order of BODIES.
std::vector<OrebodyOptions::Body> readBodies(Run& run, const Drilling& drilling);
/// One for each body, or kNoValue; empty without BODY_DENSITIES.
std::vector<double> readBodyDensities(const Run& run,
                                      const std::vector<OrebodyOptions::Body>& bodies);

/// Names the codes that are left out though they are about as rich as the ore, and hold much metal.
void warnOfRichCodes(Run& run, const Drilling& drilling, const OrebodyOptions& options);

}  // namespace orestat
