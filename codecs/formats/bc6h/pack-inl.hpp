// Writing blocks' bits, with a mode of its own in each lane.

#if defined(WAVETEX_BC6H_PACK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WAVETEX_BC6H_PACK_INL
#undef WAVETEX_BC6H_PACK_INL
#else
#define WAVETEX_BC6H_PACK_INL
#endif

#include <array>
#include <cstdint>

#include "codecs/formats/bc6h/block.hpp"
#include "codecs/formats/bc6h/lines-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wavetex::bc6h::HWY_NAMESPACE {

using Words = std::array<Int, 4>;

/// `value` must fit in `count` bits.
HWY_INLINE void put(Words& words, int position, int count, Int value) {
  const int word = position / 32;
  const int shift = position % 32;
  words[word] = words[word] | (value << shift);
  if (shift + count > 32) words[word + 1] = words[word + 1] | (value >> (32 - shift));
}

/// The mode's number and the endpoints.
template <std::size_t N>
Words pack_endpoints(Int lane_modes, const Lines<N>& codes) {
  std::array<std::array<Int, 3>, 2 * N> whole;
  std::array<std::array<Int, 3>, 2 * N> deltas;
  for (std::size_t end = 0; end < 2 * N; ++end) {
    for (std::size_t c = 0; c < 3; ++c) {
      whole[end][c] = to_int((end % 2 == 0 ? codes[end / 2].a : codes[end / 2].b)[c]);
      deltas[end][c] = end == 0 ? whole[0][c] : whole[end][c] - whole[0][c];
    }
  }
  Words packed{0, 0, 0, 0};
  for (int mode = 0; mode < reserved_mode; ++mode) {
    const Mask chosen = lane_modes == Int(mode);
    if (modes[mode].subsets != N || !any(chosen)) continue;
    const auto& stored = modes[mode].has_deltas() ? deltas : whole;
    Words words{modes[mode].number, 0, 0, 0};
    for (const Field& field : fields_of(mode))
      put(words, field.position, field.count,
          (stored[field.endpoint][field.channel] >> field.shift) & ((1 << field.count) - 1));
    packed = select(chosen, words, packed);
  }
  return packed;
}

/// Takes out a bit, which is 0, and moves those above it down.
HWY_INLINE Int without_bit(Int word, Int bit) {
  const Int below = word & ((Int(1) << bit) - 1);
  return below | ((word ^ below) >> 1);
}

HWY_INLINE void pack_indices(Words& words, const Shape<1>& /*shape*/, const Steps& indices) {
  put(words, 65, 31, without_bit(pack_steps(indices, 0, 8, 4), 3));
  words[3] = pack_steps(indices, 8, 8, 4);
}

HWY_INLINE void pack_indices(Words& words, const Shape<2>& shape, const Steps& indices) {
  put(words, partition_position, partition_bits, shape.partition);
  // Nine indices hold the anchor unless it is texel 15, whose top bit falls off the block's end.
  const Mask is_early = shape.anchor < Int(9);
  const Int low =
      without_bit(without_bit(pack_steps(indices, 0, 9, 3), select(is_early, shape.anchor * 3 + 2, 27)), 2);
  const Int high = pack_steps(indices, 9, 7, 3);
  put(words, 82, 26, low);
  words[3] = words[3] | select(is_early, high << (82 + 25 - 96), high << (82 + 26 - 96));
}

}  // namespace wavetex::bc6h::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
