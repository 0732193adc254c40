#pragma once

#include <string>
#include <vector>

#include "geostat/counting/statement.h"
#include "ui/report/report.h"

namespace orestat {

/// Resources under the name of a method.
struct NamedResources {
  std::string name;
  std::vector<Resource> rows;
};

/// The statement's tables, with a note on how to read them. Every figure is rounded to what its own
/// P10 to P90 supports.
void addStatement(Report& report, const Statement& statement);
/// The base cutoff alone: each class with measured and indicated together, or else the total. It
/// has no unclassified ground, and no sum that takes in the inferred.
TextTable baseTable(const Statement& statement, const std::optional<std::string>& group = {});
/// The means of several estimates of one resource, cutoff by cutoff.
TextTable comparisonTable(const std::vector<NamedResources>& estimates, const Contents& contents);
/// Tonnes, and the first element's grade and metal, against the cutoff. The first curve carries its
/// P10-P90 band, and a dot at the `base` cutoff.
void addResourceCurves(Report& report, const std::vector<NamedResources>& curves,
                       const Contents& contents, double base = kNoValue);
/// Each class's tonnes and grade against the listed cutoffs. Nothing without classes.
void addClassCurves(Report& report, const Statement& statement);

/// Its tonnes and grades.
std::string describeOre(const Resource& resource, const Contents& contents);
/// One or two sentences on a row of the statement.
std::string describeResource(const Resource& resource, const Statement& statement);
/// The same for the total at its base cutoff, or for each of its classes if it has any.
std::string describeStatement(const Statement& statement);
/// The mean, times a factor, rounded as the statement rounds it.
std::string roundedMean(const Spread& spread, double factor = 1);
/// P10 to P90, rounded alike.
std::string rangeOf(const Spread& spread, double factor = 1);
/// With its unit, such as "2 % Zn equivalent".
std::string cutoffText(double cutoff, const Contents& contents);
/// The base cutoff, with the element that it applies to, such as "5 % Zn".
std::string baseCutoffText(const Statement& statement);
/// What a resource is of, such as "Zn, Pb, Ag".
std::string subjectOf(const std::vector<Element>& elements);
std::string titleOfClass(int resourceClass);

}  // namespace orestat
