#pragma once

#include "geostat/estimate/domains.h"
#include "io/tables/number_column.h"
#include "processing/framework/run.h"
#include "processing/inputs/parameters.h"

namespace orestat {

inline constexpr auto kGroupField =
    P{P::kField, "GROUP_FIELD", Tr("Seam, lens or bench"),
      Tr("Each value of this field is estimated apart, from its own samples alone.")}
        .of("INPUT")
        .optional()
        .advanced();

struct SampleReading;

/// The samples and domains of a run, from whichever of the shared parameters it declares. Strays
/// are left out, unless they lie inside BOUNDARY. If FIELD is absent, THICKNESS_FIELD must be set;
/// it is then the first of `fields`, and every sample's value is 0. INPUT's history is passed on
/// to every output that the run opens afterwards.
class Study {
 public:
  /// Reading fills this share of the progress bar.
  static constexpr double kProgress = 0.05;

  explicit Study(Run& run);

  /// Appends the variables of SECONDARY_FIELDS, from `source`.
  void addSecondaries(const Layer& source);

  /// NEGATIVES applies only to grades, not to a measurement such as density.
  enum class Quantity { kGrade, kMeasurement };
  /// Reads a further field of INPUT, and logs it as the grade is logged. It gives one value for
  /// each of `samples`, and kNoValue where the field was not assayed. Where rows were averaged it
  /// is their mean by thickness; where the highest or lowest grade was kept, it is that row's.
  [[nodiscard]] std::vector<double> valuesOf(const std::string& field,
                                             Quantity quantity = Quantity::kGrade) const;

  /// What writeSamples adds to a point. `value` is its own, before any merging.
  using CellsOf = std::function<std::vector<Cell>(const Sample& merged, double value)>;
  /// Writes every input point with its attributes. Those that were skipped get empty cells.
  void writeSamples(const Parameter& output, const std::vector<Column>& columns, LayerStyle style,
                    const CellsOf& cellsOf) const;

  /// Names a sample's hole, by HOLE_FIELD or else by a column that is named as hole ids are. Null
  /// if there is neither. It may outlive the study.
  [[nodiscard]] std::function<std::string(const Sample&)> holeNames() const;
  /// What the block inspector needs of the study. The caller adds the plans.
  [[nodiscard]] std::shared_ptr<Inspection> inspection() const;
  /// The name of the unit of distance; empty if it is unknown.
  [[nodiscard]] std::string unit() const;

  Frame frame;
  /// The grade's name, then the secondary variables'.
  std::vector<std::string> fields;
  /// What titles call the grade: its element, where its column is only named "grade".
  std::string subject;
  /// Tidy, and with folds. Samples of different groups may share a location, so it is each
  /// group's samples that are tidy.
  Samples samples;
  /// The values of GROUP_FIELD, sorted as text; empty without it.
  std::vector<std::string> groups;
  /// For each sample of the grade, an index into `groups`; all 0 without GROUP_FIELD.
  std::vector<int> groupOf;
  /// For each sample of the grade whose thickness was filled in, what its hole did see; else
  /// kNoValue.
  std::vector<double> leastThicknesses;
  /// For each sample of the grade, its Z or kNoValue.
  std::vector<double> elevations;
  std::vector<std::string> holes;
  Domains domains;

 private:
  /// A point of INPUT as it was read, before any merging.
  struct InputPoint {
    /// An index into `samples`, or kNone if it was skipped.
    int sample = kNone;
    double value = kNoValue;
    double thickness = kNoValue;
  };

  /// Fills `samples`, `groupOf` and `points_`.
  void arrange(const SampleReading& reading);

  Run& run_;
  std::vector<InputPoint> points_;
  bool hasZ_ = false;
};

/// The polygons of BOUNDARY, repaired, and grouped by DOMAIN_FIELD.
/// `reprojection` is for a boundary that is itself the frame's input.
Domains readDomains(Run& run, const Frame& frame,
                    const std::optional<Reprojection>& reprojection = {});

/// SECONDARY_FIELDS or the like, where a comma also splits names that are not columns.
std::vector<std::string> splitNames(const std::vector<std::string>& names,
                                    const std::function<bool(const std::string&)>& isColumn);

/// Sorted, without repeats.
std::vector<double> distinctNumbers(const Inputs& inputs, const Parameter& parameter);

}  // namespace orestat
