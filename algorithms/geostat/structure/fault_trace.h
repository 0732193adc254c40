#pragma once

#include <vector>

#include "geostat/geometry/polyline.h"

namespace orestat {

/// One fault, with each end carried on to where the fault is taken to end.
class FaultTrace {
 public:
  /// `middle` is a point of the line as it was drawn. A place within `tolerance` is on the fault.
  FaultTrace(Polyline line, bool isThrough, Point middle, double tolerance);

  [[nodiscard]] const Polyline& line() const { return line_; }
  /// It has no tip among the holes, so it parts the ground in two.
  [[nodiscard]] bool isThrough() const { return isThrough_; }
  [[nodiscard]] Point middle() const { return middle_; }
  [[nodiscard]] double tolerance() const { return tolerance_; }

  /// A number that jumps by 1 across the fault, and is half way on it. For a fault that runs right
  /// through it is 0 or 1. For another it is the share of a full turn that the fault subtends,
  /// which is continuous around its tips.
  [[nodiscard]] double sideOf(Point place) const;

 private:
  [[nodiscard]] double turnsAt(Point place) const;
  [[nodiscard]] double sideOffTheLine(Point place) const;

  Polyline line_;
  bool isThrough_;
  Point middle_;
  double tolerance_;
  double turnsAtMiddle_;
};

/// Lines that meet end to end are one fault. A fault goes on beyond an end that lies at the edge of
/// the `holes` or outside them, and stops at another fault that it ends on. At any other end it
/// dies out.
std::vector<FaultTrace> traceFaults(const std::vector<Polyline>& lines,
                                    const std::vector<Point>& holes, double spacing);

}  // namespace orestat
