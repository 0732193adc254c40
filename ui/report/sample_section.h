#pragma once

#include "geostat/statistics/histogram.h"
#include "ui/report/report.h"

namespace orestat {

/// Gives the id of a sample's hole. Empty where holes are not known.
using HoleNames = std::function<std::string(const Sample&)>;

/// One sentence on the count, the mean and the spread.
std::string describeGrades(const Samples& samples, const std::string& field);

/// The moments, the histogram and a probability plot.
void addDistribution(Report& report, const Samples& samples, const Histogram& histogram,
                     const std::string& field);
void addDistribution(Report& report, const Samples& samples, const std::string& field);

/// Each grade before and after capping, and the largest cuts.
void addOutliers(Report& report, const Samples& before, const Samples& after,
                 const std::string& field);

/// The histogram and a log-probability plot.
void addDistributionCharts(Report& report, const Samples& samples, const std::string& field);
/// A table of the outliers that capping cuts most, named by their holes if there are any.
void addLargestCuts(Report& report, const Samples& before, const Samples& after,
                    const std::string& field, const HoleNames& holes);

}  // namespace orestat
