#pragma once

#include "processing/samples/table_input.h"

// Where the rows of a table lie, checked against their CRS.
namespace orestat {

/// The roles of the columns that place a row: easting and northing, or longitude and latitude.
std::pair<Role, Role> axisRolesOf(const Table& table, const Crs& crs);
/// Whether any column looks like one of those.
bool hasAxes(const Table& table);

struct TablePlaces {
  /// The columns of the easting and the northing, which reading may find to be the other way round.
  std::size_t x;
  std::size_t y;
  /// One for each row; kNoValue where it has none.
  std::vector<Point> points;
  Crs crs;
  /// The column of UTM zones, if rows were moved by it.
  std::optional<std::size_t> zones{};

  /// Gives degrees their CRS, swaps axes that the CRS shows to be swapped, and brings rows of other
  /// zones into the CRS's. Throws an Error where it could only guess.
  void check(Run& run, const Table& table);
  /// Whether `check` would swap the axes or join zones.
  [[nodiscard]] bool canBeMended(const Table& table) const;
  /// The median place.
  [[nodiscard]] Point middle() const;
  void moveTo(const Crs& target);

 private:
  void checkDegrees(Run& run, const Table& table);
  void checkAxes(Run& run, const Table& table);
  void joinZones(Run& run, const Table& table);
  void swapAxes();
};

}  // namespace orestat
