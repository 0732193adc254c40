#pragma once

#include "geostat/gaussian/anamorphosis.h"
#include "processing/estimation/domain_setup.h"
#include "ui/report/report.h"

// What `changeofsupport` and `uniformconditioning` share.
namespace orestat {

inline constexpr auto kGradeModel =
    kModel.explained(Tr("Of the grades. Only its shape counts: it is rescaled to the declustered "
                        "variance. Empty: fitted automatically."));
inline constexpr Result kSupportCoefficient{"R", Tr("Support coefficient r")};

/// The discrete Gaussian model of a study's grades on blocks of one size.
struct SupportChange {
  /// `height` may be absent; without `width` the blocks are half a drill spacing wide.
  SupportChange(Run& run, const Study& study, const Parameter& width, const Parameter& height);

  Distribution grades;
  Anamorphosis points{{0.0}};
  Point size;
  /// Of the blocks within the deposit, by the model as it is.
  double dispersionVariance = 0;
  /// The same, rescaled to the samples.
  double blockVariance = 0;
  double r = 1;
  /// The variogram's and the anamorphosis's charts.
  Report sections{""};
};

}  // namespace orestat
