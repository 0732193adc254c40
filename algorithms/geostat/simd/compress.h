// Included once for each instruction set, after highway.h, hence Highway's kind of guard.
#if defined(ORESTAT_SIMD_COMPRESS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ORESTAT_SIMD_COMPRESS_H
#undef ORESTAT_SIMD_COMPRESS_H
#else
#define ORESTAT_SIMD_COMPRESS_H
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace orestat::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Writes the 64-bit lanes that `kept` marks, in order, and then anything up to a whole register.
template <typename Tag>
HWY_INLINE void storeKept(Tag tag, hn::Vec<Tag> values, hn::Mask<Tag> kept, hn::TFromD<Tag>* to) {
#if HWY_TARGET == HWY_AVX2
  // Highway 1.0's Compress copies its table to the stack at each call, which triples a loop's time.
  static constexpr auto kHalvesByMask = [] {
    std::array<std::array<std::uint32_t, 8>, 16> table{};
    for (std::uint32_t mask = 0; mask < 16; ++mask) {
      for (std::uint32_t half = 0, next = 0; half < 8; ++half) {
        if ((mask >> (half / 2) & 1U) != 0) table[mask][next++] = half;
      }
    }
    return table;
  }();
  const hn::Repartition<std::uint32_t, Tag> halves;
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(tag, kept, bits.data());
  const auto order = hn::SetTableIndices(halves, kHalvesByMask[bits[0]].data());
  hn::StoreU(hn::BitCast(tag, hn::TableLookupLanes(hn::BitCast(halves, values), order)), tag, to);
#else
  hn::StoreU(hn::Compress(values, kept), tag, to);
#endif
}

}  // namespace orestat::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
