#pragma once

#include <functional>
#include <string>

#include "geostat/counting/counted_block.h"
#include "processing/resources/deposit_input.h"

namespace orestat {

inline constexpr auto kShow =
    P{P::kText, "SHOW", Tr("Colour by"),
      Tr("An element, or a column of the model's blocks, such as thickness, class, q5 or prob_5. "
         "Empty: the main grade.")}
        .optional();

/// What colours a sheet's blocks.
struct ShownBand {
  /// Throws an Error, with the choices, if the model has no such band.
  static ShownBand of(Run& run, const OpenDeposit& deposit, bool isOneRealisation);

  /// The column of the model's layer.
  std::string name;
  /// With its unit, such as "Zn (%)".
  std::string title;
  std::function<double(const CountedBlock&)> ofBlock{};
  /// Takes a part and the index of one of its samples. No value where holes have none.
  std::function<double(const DepositPart&, std::size_t)> ofHole{};
};

}  // namespace orestat
