#pragma once

#include "processing/estimation/estimation.h"

// How each estimator plans a domain. The workflows and comparisons call the same code; where a
// run does not declare a parameter, its default holds.
namespace orestat {

DomainPlan planOrdinaryKriging(DomainSetup& setup);
DomainPlan planSimpleKriging(DomainSetup& setup);
DomainPlan planUniversalKriging(DomainSetup& setup);
DomainPlan planLognormalKriging(DomainSetup& setup);
DomainPlan planIndicatorKriging(DomainSetup& setup);
DomainPlan planDisjunctiveKriging(DomainSetup& setup);
DomainPlan planCokriging(DomainSetup& setup);
/// What endless simulations would give at a point.
DomainPlan planMultiGaussian(DomainSetup& setup);
DomainPlan planIdw(DomainSetup& setup);
DomainPlan planWeightedMedian(DomainSetup& setup);
DomainPlan planNearestNeighbour(DomainSetup& setup);

/// The default for inverse distance and the weighted median.
inline constexpr std::size_t kFewNeighbours = 8;

inline constexpr auto kCalibrate = P{P::kFlag, "CALIBRATE", Tr("Calibrate the quantiles"),
                                     Tr("Widens or narrows the quantile bands until they hold "
                                        "their share of the left-out samples.")}
                                       .advanced();

}  // namespace orestat
