#include "geostat/base/share_out.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace orestat {

void shareOut(std::size_t count, std::size_t fewest, const Monitor& monitor,
              const std::function<void(std::size_t begin, std::size_t end)>& work) {
  const std::size_t threads = std::min<std::size_t>(count / fewest, monitor.threads());
  // Short runs let a thread that starts late take less.
  const std::size_t run = std::max<std::size_t>(threads > 1 ? count / (8 * threads) : count, 1);
  std::atomic<std::size_t> next = 0;
  const auto takeRuns = [&] {
    for (std::size_t begin = next.fetch_add(run); begin < count; begin = next.fetch_add(run))
      work(begin, std::min(begin + run, count));
  };
  std::vector<std::future<void>> helpers;
  while (helpers.size() + 1 < threads) helpers.push_back(std::async(std::launch::async, takeRuns));
  takeRuns();
  for (std::future<void>& helper : helpers) helper.get();
}

}  // namespace orestat
