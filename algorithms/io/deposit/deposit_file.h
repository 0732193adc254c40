#pragma once

#include <string>
#include <vector>

#include "geostat/counting/selection.h"
#include "geostat/deposit/deposit_model.h"

// A deposit model in a GeoPackage, beside an ordinary layer of its blocks. docs/deposit-file.md
// describes the format. Users keep these files, so whatever opens today must always open.
namespace orestat {

/// What a saved model knows of the run that made it.
struct DepositRecord {
  /// Such as "OreStat 1.2.0".
  std::string product{};
  std::string date{};
  /// Of the samples.
  std::string layer{};
  std::string checksum{};
  std::size_t samplesUsed = 0;
  std::size_t samplesSkipped = 0;
  /// The field that named the groups; empty without groups.
  std::string groupField{};
  std::size_t seed = 0;
  /// The cutoffs, equivalent, class rule and depletion of the run's own table.
  Selection selection{};
  bool cutoffsWereGiven = false;
  std::vector<std::string> warnings{};
};

struct SavedDeposit {
  DepositModel model;
  DepositRecord record;
};

/// Adds the model to a GeoPackage whose only layer is its blocks. `style` is that layer's QML.
/// `name` is what messages call the file.
void addDeposit(const std::string& path, const std::string& name, const DepositModel& model,
                const DepositRecord& record, const std::string& style, Monitor& monitor);

/// The realisations stay in the file, and each piece is checked as it is read. Throws an Error with
/// the reason if the file is no deposit model, is damaged or of a later format, or, where
/// `checksBlocks`, if its layer of blocks was edited.
SavedDeposit openDeposit(const std::string& path, const Monitor& monitor, bool checksBlocks = true);

/// Whether the file says that it holds one. It may still be damaged.
bool holdsDeposit(const std::string& path);

}  // namespace orestat
