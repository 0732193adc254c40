#pragma once

#include <string>
#include <vector>

#include "geostat/resources/resource_options.h"
#include "geostat/resources/resource_summary.h"
#include "ui/report/earlier_step.h"
#include "ui/report/resource_section.h"
#include "ui/report/sample_section.h"

namespace orestat {

/// What a resource's report says beyond the estimate: where its inputs came from.
struct ResourceOrigin {
  /// Such as "Zn, Pb, Ag".
  std::string subject;
  std::string date;
  std::string layer;
  std::string crs;
  std::string checksum;
  std::size_t samplesUsed = 0;
  std::size_t samplesSkipped = 0;
  HoleNames holes{};
  std::vector<EarlierStep> steps{};
  /// The dip of the section that the samples lie on. No value in the world's own plan.
  double sectionDip = kNoValue;
  /// The warnings of the estimate, and then of the run that counts it.
  std::vector<Caveat> caveats{};
  /// The user's own words for the first page. Each may be empty.
  std::string title{};
  std::string author{};
  std::string effectiveDate{};
};

// The sections that the reports of an estimate and of a statement share.
/// The statement's tables, and what they do and do not cover.
void addResource(Report& report, const DepositModel& model, const Count& count);
/// Charts against the cutoff, under their own heading. The first curve is the count's own.
void addSensitivity(Report& report, const Count& count, const std::vector<NamedResources>& curves);
void addInputs(Report& report, const DepositModel& model, const ResourceOrigin& origin);

/// The whole page, in the order of an auditor's questions. It decides nothing.
Report resourceReport(const ResourceSummary& summary, const ResourceOptions& options,
                      const Selection& selection, const ResourceOrigin& origin);

}  // namespace orestat
