#pragma once

#include "geostat/drillholes/dip_convention.h"
#include "processing/samples/drill_collars.h"

// Which way the holes point: the surveys, and the angles in a table of collars.
namespace orestat {

inline constexpr auto kSurveys =
    P{P::kTable, "SURVEYS", Tr("Surveys"),
      Tr("Hole id, depth, azimuth and dip. Without it, holes follow the "
         "collars' azimuth and dip, or are vertical.")}
        .optional();
inline constexpr auto kDipSign =
    P{P::kChoice, "DIP_SIGN", Tr("Dip convention"), Tr("Detect takes most holes to point down.")}
        .among(Tr("Detect|Negative is down|Positive is down|From the vertical (0 is down)"))
        .advanced();
inline constexpr auto kDeclination = P{P::kNumber, "DECLINATION", Tr("Declination"),
                                       Tr("Degrees that are added to the azimuths, to bring them "
                                          "to grid north. It is positive where "
                                          "their north lies east of the grid's.")}
                                         .atLeast(-360)
                                         .atMost(360)
                                         .optional()
                                         .advanced();
inline constexpr auto kDepthField = columnNamed("DEPTH_FIELD", Tr("Survey depth column"));
inline constexpr auto kAzimuthField = columnNamed("AZIMUTH_FIELD", Tr("Azimuth column"));
inline constexpr auto kDipField = columnNamed("DIP_FIELD", Tr("Dip column"));

/// Reads azimuths, and turns them to the north of the site's grid. Dips keep the signs that they
/// were written with.
class Directions {
 public:
  /// Either table may be null.
  Directions(Run& run, const DrillColumns* collars, const DrillColumns* surveys, const Site& site);

  /// One for each row of the collars; nothing where it has no angles.
  [[nodiscard]] std::vector<std::optional<Station>> ofCollars() const;
  [[nodiscard]] std::vector<std::pair<std::string, Station>> ofSurveys() const;

 private:
  /// A table, with its angles' columns.
  struct Source {
    const DrillColumns* columns = nullptr;
    std::optional<std::size_t> azimuth{};
    std::optional<std::size_t> dip{};
  };

  [[nodiscard]] std::vector<double> azimuthsOf(const Source& source, const Source& other) const;

  Run& run_;
  const Site& site_;
  Source collars_;
  Source surveys_;
};

}  // namespace orestat
