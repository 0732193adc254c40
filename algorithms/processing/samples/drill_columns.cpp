#include "processing/samples/drill_columns.h"

namespace orestat {

std::vector<std::string> DrillColumns::holes() const {
  // The tables may each have their own name for the id.
  const std::string given = table.find(run_.text(kHoleColumn)) ? run_.text(kHoleColumn) : "";
  const bool named = !given.empty() || table.find(Role::kHole, {}, kHoleColumn.name);
  const std::optional<std::size_t> id = named ? std::nullopt : table.find("id");
  const std::size_t index = id ? *id : table.require(Role::kHole, given, kHoleColumn.name);
  std::vector<std::string> names(table.rows());
  std::ranges::transform(table.columns[index], names.begin(), textOf);
  return names;
}

std::vector<double> DrillColumns::lengths(Role role, const Parameter& parameter) const {
  const std::size_t index = column(role, parameter);
  const bool onMap = role == Role::kX || role == Role::kY;
  std::vector<double> values =
      onMap || role == Role::kZ ? table.coordinates(index, rules_, run_) : numbers(index);
  const std::string header =
      metresNamedBy(table.headers[index]) ? table.headers[index] : table.headerWithUnit(index);
  const std::optional<double> own = metresNamedBy(header);
  if (!own) return values;
  if (!unit_ && *own != 1) {
    run_.warn(
        i18n("'%1' is in feet, and so is taken to be every length that names no unit. If the "
             "collars are in metres, set CRS; if not, set LENGTH_UNIT when you count tonnes.",
             header));
  }
  unit_ = unit_.value_or(*own);
  const double factor = *own / *unit_;
  if (std::abs(factor - 1) < 1e-4) return values;
  if (onMap) {
    throw Error(
        i18n("'%1' names another unit than the collars' CRS has. Mend one or the other.", header));
  }
  run_.warn(
      i18n("'%1' was multiplied by %2, into the collars' unit. The lengths that you set, and "
           "those in the output, are in that unit too.",
           header, factor));
  for (double& value : values) value *= factor;
  return values;
}

}  // namespace orestat
