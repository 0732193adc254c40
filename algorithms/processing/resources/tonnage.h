#pragma once

#include "geostat/samples/distribution.h"
#include "processing/common/study.h"
#include "processing/resources/unit_input.h"
#include "ui/report/resource_section.h"

// What `gradetonnage` and `estimateresource` share.
namespace orestat {

inline constexpr auto kResourceCutoffs = kCutoffs.explained(
    Tr("Ore is above these grades, such as 0.5,1,2. Empty: round values across the grades."));
/// Warns if a field's name suggests another unit than this one.
void warnOfUnlikelyUnit(const std::string& unit, const std::string& field, Monitor& monitor);
void checkGradeUnit(const Units& units, const std::string& field, double highestGrade,
                    Monitor& monitor);
/// A thickness or density is `number`, or each block's own from `column`, but not both.
void checkFactor(const Parameter& number, bool hasNumber, const Parameter& column, bool hasColumn,
                 Monitor& monitor);

/// CUTOFFS, or else round values across `grades`, which it logs.
std::vector<double> readCutoffs(Run& run, const std::function<const Distribution&()>& grades);
/// The table of resources of `gradetonnage`, for each domain and in total.
class ResourceBook {
 public:
  ResourceBook(const std::vector<double>& cutoffs, std::size_t realisations)
      : sums_(cutoffs, realisations, contentsOf({})) {}

  /// So that a domain without blocks still has its rows. An empty name is no domain.
  GradeTonnage& open(const std::string& domain) {
    return sums_[{.domain = domain.empty() ? std::nullopt : std::optional(domain)}];
  }
  void add(const std::string& domain, double tonnes, std::span<const double> grades) {
    open(domain).add(tonnes, grades);
  }
  void write(Run& run, const Parameter& output, const Units& units, const std::string& title) const;
  void addTo(Report& report, const Units& units) const;
  static Contents contentsOf(const Units& units) { return {{{i18n("the blocks"), units}}}; }

 private:
  StatementSums sums_;
};

inline void addResourceCurves(Report& report, const std::vector<NamedResources>& curves,
                              const Units& units) {
  addResourceCurves(report, curves, ResourceBook::contentsOf(units));
}

}  // namespace orestat
