#pragma once

#include "geostat/statistics/histogram.h"
#include "ui/report/report.h"

namespace orestat {

/// One sentence on the count, the mean and the spread.
std::string describeGrades(const Samples& samples, const std::string& field);

/// The moments, the histogram and a probability plot.
void addDistribution(Report& report, const Samples& samples, const Histogram& histogram,
                     const std::string& field);
void addDistribution(Report& report, const Samples& samples, const std::string& field);

/// Each grade before and after capping, and the largest cuts.
void addOutliers(Report& report, const Samples& before, const Samples& after,
                 const std::string& field);

void warnIfMixed(const Samples& samples, Monitor& monitor);

}  // namespace orestat
