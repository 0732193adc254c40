#pragma once

#include "geostat/samples/distribution.h"
#include "processing/common/study.h"
#include "processing/resources/unit_input.h"
#include "ui/report/resource_section.h"

// What `gradetonnage` and `estimateresource` share.
namespace orestat {

inline constexpr auto kResourceCutoffs = kCutoffs.explained(
    Tr("Ore is above these grades, such as 0.5,1,2. Empty: round values across the grades."));
void checkGradeUnit(const Units& units, const std::string& field, double highestGrade,
                    Monitor& monitor);
/// A thickness or density is `number`, or each block's own from `column`, but not both.
void checkFactor(const Parameter& number, bool hasNumber, const Parameter& column, bool hasColumn,
                 Monitor& monitor);

/// CUTOFFS, or else round values across `grades`, which it logs.
std::vector<double> readCutoffs(Run& run, const std::function<const Distribution&()>& grades);
/// Close cutoffs across the grades and the listed cutoffs.
std::vector<double> curveCutoffs(const Distribution& grades, const std::vector<double>& cutoffs);

/// The table of resources, for each domain and in total.
class ResourceBook {
 public:
  ResourceBook(const std::vector<double>& cutoffs, std::size_t realisations);

  /// So that a domain without blocks still has its rows. An empty name is no domain.
  GradeTonnage* open(const std::string& domain);
  void add(const std::string& domain, double tonnes, std::span<const double> grades);

  /// The domains, then the total.
  [[nodiscard]] std::vector<NamedResources> parts() const;
  /// Also logs the total.
  void write(Run& run, const Parameter& output, const Units& units, const std::string& title) const;
  /// The opening sentences and the table.
  void addTo(Report& report, const Units& units) const;

 private:
  bool withSpread_;
  GradeTonnage empty_;
  GradeTonnage total_;
  std::map<std::string, GradeTonnage> domains_;
};

}  // namespace orestat
