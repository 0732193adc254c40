#include "processing/common/sample_frame.h"

#include "processing/common/parameters.h"

namespace orestat {

Frame frameOfSamples(Run& run) {
  return run.frameFor(run.layer(kInput).placement(), run.crs(kTargetCrs));
}

}  // namespace orestat
