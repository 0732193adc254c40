#pragma once

#include <string>
#include <vector>

#include "geostat/resources/resource_options.h"
#include "geostat/resources/resource_summary.h"
#include "ui/report/sample_section.h"

namespace orestat {

/// What a resource's report says beyond the estimate: where its inputs came from.
struct ResourceOrigin {
  /// An earlier algorithm that made or changed the samples.
  struct Step {
    std::string title;
    std::vector<std::string> rules;
    /// The share of the metal that it dropped; no value where none was at stake.
    double metalDropped;
    std::vector<std::string> warnings;
  };

  /// Such as "Zn, Pb, Ag".
  std::string subject;
  std::string date;
  std::string layer;
  std::string crs;
  std::string checksum;
  std::size_t samplesUsed = 0;
  std::size_t samplesSkipped = 0;
  HoleNames holes{};
  std::vector<Step> steps{};
};

// The sections that the reports of an estimate and of a statement share.
/// The statement's tables, and what they do and do not cover.
void addResource(Report& report, const DepositModel& model, const Count& count);
void addInputs(Report& report, const DepositModel& model, const ResourceOrigin& origin);

/// The whole page, in the order of an auditor's questions. It decides nothing.
Report resourceReport(const ResourceSummary& summary, const ResourceOptions& options,
                      const Selection& selection, const ResourceOrigin& origin);

}  // namespace orestat
