#pragma once

#include <stdexcept>

#include "geostat/base/text.h"

namespace orestat {

/// A failure that the user can mend. Its text names the cause and the cure.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Not an Error, so that code which recovers from errors never swallows a cancel.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error(i18n("Cancelled. No output was written.")) {}
};

}  // namespace orestat
