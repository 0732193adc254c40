#pragma once

#include <cpl_error.h>

#include <string>

#include "geostat/base/error.h"

namespace orestat {

/// While it lives, keeps this thread's first GDAL failure instead of printing it.
class GdalErrors {
 public:
  GdalErrors() { CPLPushErrorHandlerEx(keep, &first_); }
  GdalErrors(const GdalErrors&) = delete;
  GdalErrors& operator=(const GdalErrors&) = delete;
  ~GdalErrors() { CPLPopErrorHandler(); }

  [[nodiscard]] const std::string& first() const { return first_; }

 private:
  static void CPL_STDCALL keep(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    auto& first = *static_cast<std::string*>(CPLGetErrorHandlerUserData());
    if (level >= CE_Failure && first.empty()) first = message;
  }

  mutable std::string first_;
};

}  // namespace orestat
