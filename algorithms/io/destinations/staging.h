#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "geostat/base/error.h"
#include "system/files.h"

namespace orestat {

/// Outputs are written to hidden folders beside their destinations, and move into place together
/// once all are whole. Until then a failure leaves no partial file and harms no earlier one.
/// The folders of a run that was killed are removed by the next run that writes beside them.
class Staging {
 public:
  Staging();
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging();

  /// No output may replace this file or its companions.
  void protect(const std::string& input);
  /// Where to write instead. Throws an Error at once if the destination cannot be written.
  std::string stage(const std::string& destination);
  /// Moves all that was written, with its companions, and then calls `finish`. If that throws,
  /// the earlier files are put back. A file that another program wrote meanwhile is an Error.
  void commit(const std::function<void()>& finish);

 private:
  struct Output;
  void requireReplaceable(const std::filesystem::path& file) const;
  [[nodiscard]] bool isDestination(const std::filesystem::path& file) const;
  /// The files that are in the way of an output, or that describe the one before it.
  [[nodiscard]] std::vector<std::filesystem::path> displacedBy(const Output& output) const;

  std::vector<std::filesystem::path> inputs_;
  std::vector<std::unique_ptr<Output>> outputs_;
};

bool isFile(const std::string& path);
/// Its advice follows the cause: a full disk, a lock, or else the format.
Error writeFailure(const std::string& path, const std::string& reason);
Error inputWouldBeReplaced(const std::string& name);
Error changedDuringRun(const std::string& name);
void writeTextFile(const std::string& path, const std::string& text);

}  // namespace orestat
