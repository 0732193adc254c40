#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "geostat/base/error.h"

class QTemporaryDir;

namespace orestat {

/// Outputs are written to hidden folders beside their destinations, and move into place together
/// once all are whole. Until then a failure leaves no partial file and harms no earlier one.
class Staging {
 public:
  Staging();
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging();

  /// No output may replace this file.
  void protect(const std::string& input);
  /// Where to write instead. Throws an Error at once if the destination cannot be written.
  std::string stage(const std::string& destination);
  /// Moves all that was written, with its side files.
  void commit();

 private:
  struct Output {
    std::filesystem::path destination;
    std::unique_ptr<QTemporaryDir> folder;
  };
  void requireReplaceable(const std::filesystem::path& file) const;

  std::vector<std::filesystem::path> inputs_;
  std::vector<Output> outputs_;
};

std::filesystem::path pathOf(const std::string& utf8);
std::string utf8Of(const std::filesystem::path& path);
bool isFile(const std::string& path);
Error writeFailure(const std::string& path, const std::string& reason);
void writeTextFile(const std::string& path, const std::string& text);

}  // namespace orestat
