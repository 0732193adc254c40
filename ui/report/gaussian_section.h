#pragma once

#include "geostat/gaussian/anamorphosis.h"
#include "geostat/gaussian/bivariate_check.h"
#include "geostat/gaussian/normal_scores.h"
#include "ui/report/report.h"

namespace orestat {

/// The series over the samples, and the share of their variance that each order reaches.
void addAnamorphosis(Report& report, const Anamorphosis& anamorphosis, const Distribution& grades,
                     const std::string& field);

void addScoreTable(Report& report, const ScoreTable& table, const std::string& field);

void addBivariateCheck(Report& report, const BivariateCheck& check, const std::string& field);

}  // namespace orestat
