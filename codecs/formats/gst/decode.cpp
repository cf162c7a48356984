// The CPU decoder of docs/formats/gst.md. shaders/decode/gst_*.comp do the same, and give the same bits.
//
// rANS is serial within a stream, so the parallelism is across streams: each SIMD lane decodes one.
//
//   read_entries     decodes the dictionary's streams into patterns of selectors.
//   read_blocks      decodes the tiles' streams, and undoes the wavelet. A tile does not know how many
//                    entries came before it, so its references are relative.
//   assemble_blocks  runs once a prefix sum has settled that. It looks up the selectors and rounds the
//                    endpoints.
//
// All lanes walk a whole 16x16 tile. Outside the level they read `silent_table`, which consumes no bits.

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <mutex>
#include <numeric>
#include <utility>
#include <vector>

#include "codecs/core/maths.hpp"
#include "codecs/formats/gst/gst.hpp"
#include "codecs/formats/pvrtc/pvrtc.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codecs/formats/gst/decode.cpp"
#include <hwy/foreach_target.h>

#include "codecs/formats/bcn/colour_block-inl.hpp"
#include "codecs/formats/gst/rans-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wavetex::gst::HWY_NAMESPACE {
namespace {

using Planes = std::array<Int, plane_count>;
using Rgb = std::array<Int, 3>;

struct Tiles {
  std::array<Planes, tile_blocks> values;
  Int width;
  Int height;
};

/// A decoded token: the entry, counted from the tile's first, times 4; plus 2 if inverted; plus 1 if flat.
using Picks = std::array<Int, tile_blocks>;

HWY_INLINE Int magnitude_of(Int value) { return max(value, 0 - value); }

/// From the float's exponent, for values from 1 to 2^24.
HWY_INLINE Int bit_width(Int value) { return (bits_of(to_float(value)) >> 23) - 126; }

HWY_INLINE Int coefficient_table(const Tiles& tiles, int x, int y, int plane) {
  const int apart = 2 * stride_at(x, y);
  const int here = y * tile_side + x;
  if (x < apart && y < apart) return coarse_tables + (apart > 4 ? 1 : 0);
  Int activity = magnitude_of(tiles.values[x >= apart ? here - apart : here - apart * tile_side][plane]) +
                 magnitude_of(tiles.values[y >= apart ? here - apart * tile_side : here - apart][plane]);
  if (plane > 0)
    activity = activity + (min(magnitude_of(tiles.values[here][guide_plane[plane]]), largest_guide) >>
                           (plane == 1 || plane == 3 ? 1 : 0));
  return min(select(activity < Int(3), activity, bit_width(activity) + 1), activity_contexts - 1) +
         plane_tables(plane);
}

HWY_INLINE Int read_coefficient(RansReader& in, Int table) {
  const Int symbol = min(in.symbol(table), largest_symbol);
  const Mask small = symbol < Int(direct_magnitudes);
  const Int extra = in.extra(select(small, min(symbol, 1), symbol - 4));
  const Int magnitude = select(small, symbol, (Int(1) << max(symbol - 5, 0)) | (extra >> 1));
  return select((extra & 1) == Int(1), 0 - magnitude, magnitude);
}

/// Gives the number of entries that each tile adds.
template <bool Counting>
Int read_tiles(RansReader in, Tiles& tiles, Picks& picks, std::array<double, 4>& bits) {
  double counted = Counting ? in.bits_used() : 0;
  Int added = 0;
  std::array<Int, tile_side> kinds;
  kinds.fill(0);
  for (int here = 0; here < tile_blocks; ++here) {
    const int x = here % tile_side;
    const int y = here / tile_side;
    const Mask inside = (Int(x) < tiles.width) & (Int(y) < tiles.height);
    for (int plane = 0; plane < plane_count; ++plane) {
      tiles.values[here][plane] =
          read_coefficient(in, select(inside, coefficient_table(tiles, x, y, plane), Int(silent_table)));
      if constexpr (Counting) bits[2 + plane / 3] += in.bits_used() - std::exchange(counted, in.bits_used());
    }
    const Int left = kinds[std::max(x - 1, 0)];
    const Int token =
        min(in.symbol(select(inside, left + (y == 0 ? left : kinds[x]) + token_tables, Int(silent_table))),
            largest_symbol);
    const Mask reused = Int(new_token) < token;
    const Int width = max(token - first_reuse_token, 0);
    const Int extra = in.extra(select(reused, max(width, 1), Int(0)));
    kinds[x] = select(reused, Int(1), token << 1);
    added = added + (kinds[x] >> 1);
    const Int distance = ((Int(1) << width) >> 1) | (extra >> 1);
    picks[here] =
        select(token == Int(flat_token), Int(1), ((added - 1 - distance) << 2) | ((extra & 1) << 1));
    if constexpr (Counting) bits[0] += in.bits_used() - std::exchange(counted, in.bits_used());
  }
  return added;
}

/// Undoes one level of the 5/3 wavelet along a line, mirrored at `length`.
HWY_INLINE void synthesise_line(Planes* line, std::ptrdiff_t pitch, Int length, int stride) {
  for (const int first : {0, stride}) {
    for (int i = first; i < tile_side; i += 2 * stride) {
      const Mask has_next = Int(i + stride) < length;
      for (int p = 0; p < plane_count; ++p) {
        const Int before = i > 0 ? line[pitch * (i - stride)][p] : Int(0);
        const Int after =
            i + stride < tile_side ? select(has_next, line[pitch * (i + stride)][p], before) : before;
        const Int sum = (i > 0 ? before : after) + after;
        line[pitch * i][p] = first == 0 ? line[pitch * i][p] - shift_signed(sum + 2, 2)
                                        : line[pitch * i][p] + shift_signed(sum, 1);
      }
    }
  }
}

void synthesise(const Stream& stream, Tiles& tiles) {
  for (int i = 0; i < tile_blocks; ++i) {
    for (int p = 0; p < plane_count; ++p)
      tiles.values[i][p] = tiles.values[i][p] * step_at(stream.steps, p, i % tile_side, i / tile_side);
  }
  for (int stride = tile_side / 2; stride > 0; stride /= 2) {
    for (int x = 0; x < tile_side; x += stride)
      synthesise_line(&tiles.values[x], tile_side, tiles.height, stride);
    for (std::ptrdiff_t y = 0; y < tile_side; y += stride)
      synthesise_line(&tiles.values[y * tile_side], 1, tiles.width, stride);
  }
}

HWY_INLINE Rgb from_ycocg(Int luma, Int orange, Int green) {
  const Int purple = luma - shift_signed(green, 1);
  const Int blue = purple - shift_signed(orange, 1);
  return {blue + orange, purple + green, blue};
}

/// The nearest code of so many bits to a value in quarter levels.
HWY_INLINE Int quantised(Int value, int bits) {
  return (min(max(value, 0), white) * (((1 << bits) - 1) * over_white) + (1 << (over_white_bits - 1))) >>
         over_white_bits;
}

HWY_INLINE std::array<Int, 2> bc1_block(const Rgb& mean, const Rgb& spread, Int pattern, Mask flat) {
  // The sum of the 16 selectors: in pairs, then by bytes, which the product adds into the top one.
  Int sum = (pattern & 0x33333333) + ((pattern >> 2) & 0x33333333);
  sum = (((sum + (sum >> 4)) & 0x0F0F0F0F) * 0x01010101) >> 24;
  Int first = 0;
  Int second = 0;
  for (int c = 0; c < 3; ++c) {
    const int bits = c == 1 ? 6 : 5;
    const Int span = select(flat, Int(0), spread[c]);
    // The first endpoint is placed so that the texels, with these selectors, average to the mean.
    const Int start = mean[c] + 1 - shift_signed(span * (sum * mean_weight_per_selector), mean_weight_bits);
    const Int code = quantised(start, bits);
    // The second endpoint makes up for the first one's rounding: wholly in a flat block, which is 2/3 of the
    // first and 1/3 of the second, and by half in any other.
    const Int missed = min(max(start, 0), white) - (((code << (8 - bits)) | (code >> (2 * bits - 8))) << 2);
    first = (first << bits) | code;
    second = (second << bits) |
             quantised(start + span + select(flat, missed + missed, shift_signed(missed, 1)), bits);
  }
  const Mask swap = first < second;
  const Int indices = bcn::HWY_NAMESPACE::steps_to_indices(select(swap, pattern ^ -1, pattern));
  return {max(first, second) | (min(first, second) << 16), select(first == second, Int(0), indices)};
}

HWY_INLINE std::array<Int, 2> pvrtc_block(const Rgb& mean, const Rgb& spread, Int pattern) {
  Int first = 1;
  Int second = 1;
  for (int c = 0; c < 3; ++c) {
    const Int start = mean[c] + 2 - shift_signed(spread[c], 1);
    first = (first << 5) | (quantised(start, c == 2 ? 4 : 5) << (c == 2 ? 1 : 0));
    second = (second << 5) | quantised(start + spread[c], 5);
  }
  return {pattern, first | (second << 16)};
}

Int stream_numbers(int first, int end) { return min(Int(hn::Iota(IntTag(), first)), end - 1); }

}  // namespace

/// Decodes the rANS streams `first` to `end`, a vector's worth or fewer at a time. `entries` is padded to
/// whole streams.
void read_entries(const Stream& stream, const std::int32_t* slots, int first, int end,
                  std::int32_t* entries) {
  for (; first < end; first += lanes) {
    RansReader in(stream, slots, stream_numbers(first, end));
    for (int i = 0; i < std::min(entries_per_stream, stream.entry_count); ++i) {
      Int entry = 0;
      for (int texel = 0; texel < 16; texel += 2) {
        const Int near = texel == 0 ? Int(0) : (entry >> 2 * (texel % 4 == 0 ? texel - 4 : texel - 1)) & 3;
        const Int far = texel == 0 ? Int(3) : (entry >> 2 * (texel == 2 ? 1 : texel - 3)) & 3;
        entry = entry | (in.symbol((near << 2) + far + entry_tables) << 2 * texel);
      }
      std::array<std::int32_t, lanes> found{};
      store(entry, found.data());
      for (int rans = first; rans < std::min(first + lanes, end); ++rans)
        entries[(rans - stream.tile_count()) * entries_per_stream + i] = found[rans - first];
    }
  }
}

/// Leaves each block's planes as 16-bit pairs, and its pick, in `decoded`, and each tile's new entries in
/// `added`.
void read_blocks(const Stream& stream, const std::int32_t* slots, int first, int end, std::int32_t* decoded,
                 std::int32_t* added, std::array<double, 4>* bits) {
  const auto tiles = std::make_unique<Tiles>();
  const auto picks = std::make_unique<Picks>();
  for (int start = first; start < end; start += lanes) {
    std::array<std::array<std::int32_t, lanes>, 2> extents{};
    for (int tile = start; tile < std::min(start + lanes, end); ++tile) {
      extents[0][tile - start] = stream.tile_extent(tile).width;
      extents[1][tile - start] = stream.tile_extent(tile).height;
    }
    tiles->width = load(extents[0].data());
    tiles->height = load(extents[1].data());
    const RansReader in(stream, slots, stream_numbers(start, end));
    std::array<double, 4> unused{};
    store(bits ? read_tiles<true>(in, *tiles, *picks, *bits) : read_tiles<false>(in, *tiles, *picks, unused),
          added + (start - first));
    synthesise(stream, *tiles);
    for (int i = 0; i < tile_blocks; ++i) {
      std::int32_t* out = decoded + std::ptrdiff_t{4} * simd::max_lanes * i + (start - first);
      for (std::ptrdiff_t p = 0; p < 3; ++p)
        store((tiles->values[i][p] & 0xFFFF) | (tiles->values[i][p + 3] << 16), out + p * simd::max_lanes);
      store((*picks)[i], out + std::ptrdiff_t{3} * simd::max_lanes);
    }
  }
}

/// Turns the output of `read_blocks` into blocks, in its place: each block's two words.
void assemble_blocks(const Stream& stream, const std::int32_t* entries, const std::int32_t* entries_before,
                     std::int32_t* decoded) {
  for (int lane = 0; lane < simd::max_lanes; lane += lanes) {
    for (int i = 0; i < tile_blocks; ++i) {
      std::int32_t* at = decoded + std::ptrdiff_t{4} * simd::max_lanes * i + lane;
      const std::array<Int, 4> words{load(at), load(at + simd::max_lanes),
                                     load(at + std::ptrdiff_t{2} * simd::max_lanes),
                                     load(at + std::ptrdiff_t{3} * simd::max_lanes)};
      const Rgb mean = from_ycocg(shift_signed(words[0] << 16, 16) + luma_offset,
                                  shift_signed(words[1] << 16, 16), shift_signed(words[2] << 16, 16));
      const Rgb spread =
          from_ycocg(shift_signed(words[0], 16), shift_signed(words[1], 16), shift_signed(words[2], 16));
      const Mask flat = (words[3] & 1) == Int(1);
      const Int entry =
          max(min(load(entries_before + lane) + shift_signed(words[3], 2), stream.entry_count - 1), 0);
      const Int pattern = select(flat, Int(static_cast<std::int32_t>(flat_pattern)),
                                 gather(entries, entry) ^ shift_signed(words[3] << 30, 31));
      const std::array<Int, 2> block = stream.target == Target::bc1 ? bc1_block(mean, spread, pattern, flat)
                                                                    : pvrtc_block(mean, spread, pattern);
      store(block[0], at);
      store(block[1], at + simd::max_lanes);
    }
  }
}

}  // namespace wavetex::gst::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wavetex::gst {

HWY_EXPORT(read_entries);
HWY_EXPORT(read_blocks);
HWY_EXPORT(assemble_blocks);

namespace {

constexpr int group = simd::max_lanes;
constexpr std::size_t group_words = std::size_t{4} * group * tile_blocks;

void place_tile(const Stream& stream, int tile, const std::int32_t* words, Bytes& blocks, Census* census) {
  const Extent extent = stream.tile_extent(tile);
  const int left = tile % stream.tiles().width * tile_side;
  const int top = tile / stream.tiles().width * tile_side;
  for (int y = 0, newest = -1; y < extent.height; ++y) {
    for (int x = 0; x < extent.width; ++x) {
      const std::int32_t* block = words + std::ptrdiff_t{4} * group * (y * tile_side + x);
      const std::size_t index = stream.target == Target::bc1
                                    ? std::size_t{1} * (top + y) * stream.grid.width + left + x
                                    : pvrtc::word_index(left + x, top + y, stream.grid);
      store(&blocks[8 * index], std::array{block[0], block[group]});
      if (!census) continue;
      const std::int32_t pick = block[std::ptrdiff_t{3} * group];
      census->tokens.at(left + x, top + y) = pick == 1            ? flat_token
                                             : pick >> 2 > newest ? new_token
                                                                  : first_reuse_token;
      if (pick != 1) newest = std::max(newest, pick >> 2);
    }
  }
}

}  // namespace

Bytes decode_blocks(const Stream& stream, Census* census) {
  const std::vector<std::int32_t> slots = slot_table(stream.tables);
  const int tiles = stream.tile_count();
  std::vector<std::int32_t> entries(round_up(stream.entry_count + 1, entries_per_stream));
  parallel_for(ceil_div(stream.rans_count() - tiles, group), [&](int i) {
    HWY_DYNAMIC_DISPATCH(read_entries)
    (stream, slots.data(), tiles + i * group, std::min(tiles + (i + 1) * group, stream.rans_count()),
     entries.data());
  });
  if (census)
    *census = {{0, 16.0 * (stream.rans_starts.back() - stream.rans_starts[tiles]), 0, 0},
               Grid<std::uint8_t>(stream.grid)};

  // A few groups of tiles at a time, so that their planes stay in the cache.
  constexpr int groups_at_once = 8;
  Bytes blocks(8 * stream.grid.area());
  std::vector<std::int32_t> decoded(group_words * std::min(groups_at_once, ceil_div(tiles, group)));
  std::vector<std::int32_t> entries_before(group * groups_at_once + 1);
  for (int first = 0; first < tiles; first += group * groups_at_once) {
    const int groups = std::min(groups_at_once, ceil_div(tiles - first, group));
    const auto end_of = [&](int i) { return std::min(first + (i + 1) * group, tiles); };
    entries_before[0] = entries_before.back();
    with_threads(census ? 1 : 0, [&] {
      parallel_for(groups, [&](int i) {
        HWY_DYNAMIC_DISPATCH(read_blocks)
        (stream, slots.data(), first + i * group, end_of(i), &decoded[group_words * i],
         &entries_before[1 + i * group], census ? &census->bits : nullptr);
      });
    });
    std::partial_sum(entries_before.begin(), entries_before.begin() + (end_of(groups - 1) - first + 1),
                     entries_before.begin());
    parallel_for(groups, [&](int i) {
      HWY_DYNAMIC_DISPATCH(assemble_blocks)
      (stream, entries.data(), &entries_before[std::size_t{1} * i * group], &decoded[group_words * i]);
      for (int tile = first + i * group; tile < end_of(i); ++tile)
        place_tile(stream, tile, &decoded[group_words * i + tile % group], blocks, census);
    });
  }
  return blocks;
}

}  // namespace wavetex::gst
#endif
