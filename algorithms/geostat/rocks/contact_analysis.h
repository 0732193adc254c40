#pragma once

#include <array>
#include <vector>

#include "geostat/samples/samples.h"

namespace orestat {

/// How a variable behaves on both sides of the contact between two rocks.
struct Contact {
  enum Kind {
    /// It steps at the contact.
    kHard,
    /// The rocks differ, but most of the change is spread over the ground on either side.
    kGradual,
    /// The holes show no sure difference.
    kNoChange,
  };
  /// The samples in a class of distance.
  struct Band {
    /// Their mean distance from the contact; negative in the first rock.
    double distance;
    double mean;
    std::size_t samples;
  };

  std::array<int, 2> rocks;
  Kind kind;
  /// The pairs of neighbouring holes that lie one in each rock.
  std::size_t pairs;
  /// By rising distance.
  std::vector<Band> profile;
  /// In each rock: the mean of the samples beside the contact, and of all.
  std::array<double, 2> beside;
  std::array<double, 2> overall;
};

/// The contacts that enough holes show, those with the most first. Each sample has a value and a
/// rock.
std::vector<Contact> analyseContacts(const Samples& samples, const std::vector<int>& rocks,
                                     std::size_t rockCount, const Monitor& monitor);

}  // namespace orestat
