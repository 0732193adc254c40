#include "geostat/surface/fault_blocks.h"

namespace orestat {

FaultSide FaultBlocks::sideOf(Point place) const {
  FaultSide side;
  for (const FaultTrace& fault : faults_) {
    if (fault.isThrough()) {
      side.block.push_back(fault.sideOf(place) > 0.5);
    } else {
      side.turns.push_back(fault.sideOf(place));
    }
  }
  return side;
}

}  // namespace orestat
