#pragma once

#include <optional>
#include <vector>

#include "geostat/samples/samples.h"

namespace orestat {

/// Poor ground with rich bodies in it, or the reverse, as the grades alone show them.
struct Populations {
  /// For each sample, 0 for the poorer and 1 for the richer.
  std::vector<int> members;
  /// The logarithm of how much likelier the grades are as two populations than as one.
  double evidence;
};

/// Two lognormal fields and a contact are held against one field under the best of several
/// transforms. Nothing, unless the likelihood clearly prefers the two. The samples are tidy, and
/// all have grades.
std::optional<Populations> findPopulations(const Samples& samples, const Monitor& monitor);

}  // namespace orestat
