#pragma once

#include <string>

namespace orestat {

struct InstallationCheck {
  bool passed = true;
  /// The verdict, and a line for each answer.
  std::string text;
};

/// Runs a few small jobs through QGIS, and compares them with answers that arithmetic gives.
InstallationCheck checkInstallation();

}  // namespace orestat
