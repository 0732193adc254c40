#include "processing/inputs/number_rules.h"

#include "processing/framework/inputs.h"

namespace orestat {

NumberRules numberRules(const Inputs& inputs) {
  return {inputs.numbers(kMissingValues), inputs.choice<DecimalMark>(kDecimalMark),
          inputs.choice<Negatives>(kNegatives)};
}

}  // namespace orestat
