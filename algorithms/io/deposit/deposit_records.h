#pragma once

#include <QByteArray>
#include <QJsonObject>
#include <optional>

#include "io/deposit/deposit_file.h"

// A deposit model without its realisations, as the two records that its file holds.
namespace orestat {

struct DepositRecords {
  /// All that is small.
  QJsonObject header;
  /// The blocks, and then each part's samples, as little-endian doubles.
  QByteArray numbers;
};

DepositRecords recordsOf(const DepositModel& model, const DepositRecord& record);
/// With no store yet. Nothing if the records do not fit each other.
std::optional<SavedDeposit> depositOf(const DepositRecords& records);

}  // namespace orestat
