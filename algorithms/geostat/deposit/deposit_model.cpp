#include "geostat/deposit/deposit_model.h"

#include <algorithm>

namespace orestat {

void forEachBlock(const DepositModel& model, Monitor& monitor,
                  const std::function<void(std::size_t, std::span<const float>)>& visit,
                  std::size_t first, std::size_t end) {
  end = std::min(end, model.blocks.size());
  const std::size_t size = model.valuesInBlock();
  for (std::size_t piece = first; piece < end; piece += model.blocksInPiece()) {
    monitor.stopIfCancelled();
    monitor.progress(share(piece - first, end - first));
    const std::size_t blocks = std::min(model.blocksInPiece(), end - piece);
    const std::vector<float> values = model.store->read(piece, blocks);
    for (std::size_t i = 0; i < blocks; ++i)
      visit(piece + i, std::span(values).subspan(i * size, size));
  }
}

}  // namespace orestat
