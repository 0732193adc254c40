#pragma once

#include "geostat/variogram/experimental.h"
#include "processing/inputs/study.h"
#include "ui/report/report.h"

// What `variogram` and `fitvariogram` share.
namespace orestat {

inline constexpr auto kLag =
    P{P::kNumber, "LAG", Tr("Lag width"),
      Tr("The width of each distance class. Empty: chosen from the samples' spread.")}
        .positive()
        .optional();
inline constexpr auto kLags =
    P{P::kInteger, "LAGS", Tr("Number of lags"), Tr("How many distance classes there are.")}
        .byDefault(15)
        .atLeast(1)
        .atMost(1000);
inline constexpr auto kAzimuths =
    P{P::kNumbers, "AZIMUTHS", Tr("Directions"),
      Tr("Azimuths such as 0,45,90,135. Empty: all directions together.")}
        .atLeast(-360)
        .atMost(360)
        .optional();
inline constexpr auto kTolerance = P{P::kNumber, "TOLERANCE", Tr("Angular tolerance"),
                                     Tr("Degrees to either side of each direction.")}
                                       .byDefault(22.5)
                                       .positive()
                                       .atMost(90)
                                       .advanced();
inline constexpr auto kBandwidth =
    P{P::kNumber, "BANDWIDTH", Tr("Bandwidth"),
      Tr("The farthest that a pair may lie to either side of a direction's line. Empty: no limit.")}
        .positive()
        .optional()
        .advanced();
inline constexpr auto kMeasure =
    P{P::kChoice, "MEASURE", Tr("Measure"),
      Tr("The last three resist outliers and clustering in rich ground.")}
        .among(Tr("Classical|Cressie-Hawkins|Pairwise relative|Correlogram"))
        .advanced();
inline constexpr auto kMinGrade =
    P{P::kNumber, "MIN_GRADE", Tr("Lowest grade"),
      Tr("Leaves out samples below it. Barren samples stretch the range.")}
        .optional()
        .advanced();
inline constexpr auto kTransform =
    P{P::kChoice, "TRANSFORM", Tr("Transform"),
      Tr("Study the variable that the estimator will krige.")}
        .among(Tr("None|Logarithm|Normal score|Indicator|Residual from a linear trend"));
inline constexpr auto kThreshold =
    P{P::kNumber, "THRESHOLD", Tr("Indicator threshold"), Tr("Empty: the declustered median.")}
        .optional()
        .advanced();
inline constexpr auto kOutputMap =
    P{P::kRasterOut, "OUTPUT_MAP", Tr("Variogram map"),
      Tr("Gamma in every direction at once, which shows the axes of anisotropy.")}
        .onRequest();

Parameters variographyParameters();

class Variography {
 public:
  explicit Variography(Run& run);

  /// Writes OUTPUT_MAP and adds the map to the report, as they are wanted.
  void mapVariogram(Report& report, Monitor& monitor) const;
  /// The direct variogram where a is b.
  [[nodiscard]] ExperimentalVariogram measure(std::size_t a, std::size_t b, Monitor& monitor) const;
  [[nodiscard]] std::string nameOf(std::size_t a, std::size_t b) const;

  Study study;
  /// After MIN_GRADE and the transform.
  Samples samples;
  LagOptions lags;

 private:
  Run& run_;
};

}  // namespace orestat
