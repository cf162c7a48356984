// Reads one interleaved rANS stream, for as many of its lanes at a time as a vector has.

#if defined(WAVETEX_GST_EXACT_READER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WAVETEX_GST_EXACT_READER_INL
#undef WAVETEX_GST_EXACT_READER_INL
#else
#define WAVETEX_GST_EXACT_READER_INL
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <vector>

#include "codecs/formats/gst/exact/stream.hpp"
#include "codecs/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wavetex::gst::exact::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

/// A group's lanes, in this many vectors. Each step of the stream must be taken in all of them, in order.
inline constexpr int vectors = group_lanes / lanes;
using Group = std::array<Int, vectors>;

class InterleavedReader {
 public:
  /// `slots` has, by table and slot: the symbol, its frequency << 4, and the slot's offset in it << 16.
  InterleavedReader(const Stream& stream, int group, const std::int32_t* slots)
      : slots_(slots),
        selector_tables_(reinterpret_cast<const std::int32_t*>(stream.selector_tables.data())),
        end_(stream.group_starts[group + 1] - stream.group_starts[group]),
        position_(std::size_t{2} * stream.lanes_of(group)),
        words_(end_ + simd::max_lanes) {
    std::memcpy(words_.data(), &stream.bytes[stream.words_at + std::size_t{2} * stream.group_starts[group]],
                2 * end_);
    std::array<std::int32_t, group_lanes> states{};
    std::memcpy(states.data(), words_.data(), 2 * position_);
    for (int v = 0; v < vectors; ++v) {
      states_[v] = load(&states[std::size_t{lanes} * v]);
      reading_[v] = Int(hn::Iota(IntTag(), lanes * v)) < Int(stream.lanes_of(group));
    }
  }

  HWY_INLINE Int symbol(int v, Int table) {
    const Int slot = gather(slots_, (table << probability_bits) | (states_[v] & slot_mask));
    advance(v, ((slot >> 4) & 0xFFF) * (states_[v] >> probability_bits) + (slot >> 16));
    return slot & 15;
  }

  HWY_INLINE Int extra(int v, Int count) {
    const Int bits = states_[v] & ((Int(1) << count) - 1);
    advance(v, states_[v] >> count);
    return bits;
  }

  /// Lanes outside `wanted` read nothing.
  HWY_INLINE Int selector(int v, Int context, Mask wanted) {
    const Int table = gather(selector_tables_, context);
    const Int slot = states_[v] & slot_mask;
    const Int first = table & slot_mask;
    const Int second = (table >> probability_bits) & slot_mask;
    const Int third = table >> 2 * probability_bits;
    const Mask is_low = slot < second;
    const Int middle = select(is_low, first, third);
    const Mask is_even = slot < middle;
    const Int start = select(is_even, select(is_low, Int(0), second), middle);
    const Int end = select(is_even, middle, select(is_low, second, Int(1 << probability_bits)));
    advance(v, select(wanted, (end - start) * (states_[v] >> probability_bits) + slot - start, states_[v]));
    return select(is_low, Int(0), Int(2)) + select(is_even, Int(0), Int(1));
  }

 private:
  static constexpr int slot_mask = (1 << probability_bits) - 1;

  /// Each lane whose state is low takes the word after those of the low lanes before it. Past the end of a
  /// damaged stream, words are 0.
  HWY_INLINE void advance(int v, Int state) {
    const IntTag tag;
    const Mask low = ((state >> 16) == Int(0)) & reading_[v];
    std::array<std::uint8_t, 8> mask_bytes{};
    hn::StoreMaskBits(FloatTag(), low.raw, mask_bytes.data());
    const int low_lanes = lanes > 8 ? mask_bytes[0] | mask_bytes[1] << 8 : mask_bytes[0];
    const Int lanes_before = (Int(1) << Int(hn::Iota(tag, 0))) - 1;
    const auto rank =
        hn::BitCast(tag, hn::PopulationCount(hn::BitCast(WordTag(), (lanes_before & low_lanes).raw)));
    const auto next = hn::PromoteTo(tag, hn::LoadU(hn::Rebind<std::uint16_t, IntTag>(), &words_[position_]));
    states_[v] =
        select(low, (state << 16) | Int(hn::TableLookupLanes(next, hn::IndicesFromVec(tag, rank))), state);
    position_ = std::min(position_ + hwy::PopCount(low_lanes), end_);
  }

  Group states_{};
  /// The last group may have fewer patches than lanes.
  std::array<Mask, vectors> reading_{};
  const std::int32_t* slots_;
  const std::int32_t* selector_tables_;
  std::size_t end_;
  std::size_t position_;
  std::vector<std::uint16_t> words_;
};

}  // namespace wavetex::gst::exact::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
