// The CPU decoder of docs/formats/gst-exact.md, with a patch in each SIMD lane. shaders/decode/gst_exact.comp
// takes the same steps with one in each invocation.

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "codecs/formats/gst/exact/stream.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codecs/formats/gst/exact/decode.cpp"
#include <hwy/foreach_target.h>

#include "codecs/formats/gst/exact/reader-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wavetex::gst::exact::HWY_NAMESPACE {
namespace {

/// One value for each block of each of a group's patches.
using PatchPlane = std::array<Group, patch_blocks>;
using Planes = std::array<PatchPlane, endpoint_planes>;

HWY_INLINE Int magnitude(Int value) { return hn::Abs(value.raw); }
HWY_INLINE Int one_if(Mask mask) { return select(mask, Int(1), Int(0)); }

HWY_INLINE Int coefficient_table(const Planes& planes, int p, int i, int v) {
  if (i == 0) return low_pass_tables + (p % 3 == 0 ? 0 : 1);
  const bool has_left = i % patch_side > 0 && i != 1;
  const bool has_above = i > patch_side;
  Int activity = has_left || has_above ? magnitude(planes[p][has_left ? i - 1 : i - patch_side][v]) +
                                             magnitude(planes[p][has_above ? i - patch_side : i - 1][v])
                                       : Int(unknown_activity);
  if (p > 0)
    activity = activity + (min(magnitude(planes[guide_planes[p]][i][v]), guide_limits[p]) >> guide_shifts[p]);
  // A float's exponent is the bit width, plus 126.
  const Int context = select(activity < Int(3), activity, (bits_of(to_float(activity)) >> 23) - 125);
  return min(context, activity_contexts - 1) + (coefficient_tables + p * activity_contexts);
}

void read_coefficients(InterleavedReader& in, Planes& planes) {
  for (int i = 0; i < patch_blocks; ++i) {
    for (int p = 0; p < endpoint_planes; ++p) {
      Group& values = planes[p][i];
      for (int v = 0; v < vectors; ++v) values[v] = in.symbol(v, coefficient_table(planes, p, i, v));
      for (int v = 0; v < vectors; ++v) {
        Int folded = values[v];
        if (!all(folded < Int(direct_values)))
          folded = gather(first_values.data(), folded) + in.extra(v, gather(extra_bits.data(), folded));
        values[v] = (folded >> 1) ^ (Int(0) - (folded & 1));
      }
    }
  }
}

HWY_INLINE void undo_lift(PatchPlane& plane, int start, int pitch, int stride) {
  for (int v = 0; v < vectors; ++v) {
    const auto place = [=](int i) { return start + i * pitch; };
    for (int i = 0; i < patch_side; i += 2 * stride) {
      Int& value = plane[place(i)][v];
      value =
          value - shift_signed(plane[place(std::abs(i - stride))][v] + plane[place(i + stride)][v] + 2, 2);
    }
    for (int i = stride; i < patch_side; i += 2 * stride) {
      Int& value = plane[place(i)][v];
      const int after = i + stride < patch_side ? i + stride : i - stride;
      value = value + shift_signed(plane[place(i - stride)][v] + plane[place(after)][v], 1);
    }
  }
}

void undo_wavelet(PatchPlane& plane) {
  for (int stride = patch_side / 2; stride > 0; stride /= 2) {
    for (int x = 0; x < patch_side; x += stride) undo_lift(plane, x, patch_side, stride);
    for (int y = 0; y < patch_side; y += stride) undo_lift(plane, y * patch_side, 1, stride);
  }
}

HWY_INLINE Int colour_of(Int luma, Int orange, Int greenness) {
  const Int blue = luma + luma_centre - shift_signed(greenness, 2) - shift_signed(orange, 1);
  const Int red = blue + orange;
  return ((red & 31) << 11) | (((greenness + red + blue) & 63) << 5) | (blue & 31);
}

HWY_INLINE Int luma_of(Int colour) { return (((colour >> 11) + ((colour >> 5) & 63)) << 1) + (colour & 31); }

/// What the blocks after it need of a block.
struct Shade {
  /// The luma of the darker endpoint, and how much more the other has.
  Int darkest;
  Int range;
  Int selectors;

  /// The selector that a neighbour's texel would have here.
  [[nodiscard]] HWY_INLINE Int borrowed(const Shade& neighbour, int texel) const {
    const Int thirds =
        (neighbour.darkest - darkest) * 3 + ((neighbour.selectors >> 2 * texel) & 3) * neighbour.range;
    const Int sixths = thirds + thirds;
    return one_if(range < sixths) + one_if(range * 3 < sixths) + one_if(range * 5 < sixths);
  }
};
using Shades = std::array<std::array<Shade, vectors>, patch_blocks>;

/// Gives block `i` its selectors, in the lanes where they are coded.
void read_selectors(InterleavedReader& in, Shades& shades, int i, const Group& kinds) {
  const bool has_left = i % patch_side > 0;
  const bool has_above = i >= patch_side;
  // The block's selectors, with a border above and to the left of them.
  std::array<std::array<Group, 5>, 5> seen;
  std::array<Mask, vectors> is_coded;
  std::array<Mask, vectors> has_four;
  Group first_context;
  for (int v = 0; v < vectors; ++v) {
    const Shade& shade = shades[i][v];
    for (int n = 0; n < 4 && has_left; ++n) seen[n + 1][0][v] = shade.borrowed(shades[i - 1][v], 4 * n + 3);
    for (int n = 0; n < 4 && has_above; ++n)
      seen[0][n + 1][v] = shade.borrowed(shades[i - patch_side][v], 12 + n);
    if (has_left && has_above) seen[0][0][v] = shade.borrowed(shades[i - patch_side - 1][v], 15);
    has_four[v] = kinds[v] < Int(source_count);
    is_coded[v] = (kinds[v] == Int(coded_selectors)) | (kinds[v] == Int(source_count + coded_selectors));
    first_context[v] = select(has_four[v], select(shade.range < Int(wide_range), Int(0), Int(64)),
                              Int(three_colour_contexts));
  }
  for (int texel = 0; texel < 16; ++texel) {
    const int x = texel % 4;
    const int y = texel / 4;
    const bool sees_left = has_left || x > 0;
    const bool sees_above = has_above || y > 0;
    for (int v = 0; v < vectors; ++v) {
      const Int left = sees_left ? seen[y + 1][x][v] : sees_above ? seen[y][x + 1][v] : Int(0);
      const Int above = sees_above ? seen[y][x + 1][v] : left;
      const Int corner = select(has_four[v], sees_left && sees_above ? seen[y][x][v] : left, Int(0));
      const Int selector =
          in.selector(v, first_context[v] + (corner << 4) + (left << 2) + above, is_coded[v]);
      seen[y + 1][x + 1][v] = selector;
      shades[i][v].selectors = shades[i][v].selectors | select(is_coded[v], selector << 2 * texel, Int(0));
    }
  }
}

/// BC1 tells three colours from four by the order of the endpoints.
HWY_INLINE std::array<Int, 2> bc1_block(Int darker, Int brighter, Mask has_four, Int selectors) {
  constexpr int low_bits = 0x55555555;
  const Int first = select(has_four, max(darker, brighter), min(darker, brighter));
  const Int indices = ((selectors >> 1) & low_bits) | (((selectors ^ (selectors >> 1)) & low_bits) << 1);
  const Int swap = select(has_four, Int(low_bits), ((indices ^ -1) >> 1) & low_bits);
  return {first | ((darker ^ brighter ^ first) << 16), select(first == darker, indices, indices ^ swap)};
}

}  // namespace

/// `blocks` gets, for each place in a patch, the block of each lane.
void decode_group(const Stream& stream, int group, const std::int32_t* slots, std::uint8_t* blocks) {
  InterleavedReader in(stream, group, slots);
  Planes planes;
  read_coefficients(in, planes);
  for (PatchPlane& plane : planes) undo_wavelet(plane);

  Shades shades;
  Group kinds;
  kinds.fill(0);
  for (int i = 0; i < patch_blocks; ++i) {
    Group darker;
    Group brighter;
    for (int v = 0; v < vectors; ++v) {
      darker[v] = colour_of(planes[0][i][v], planes[1][i][v], planes[2][i][v]);
      brighter[v] = colour_of(planes[3][i][v], planes[4][i][v], planes[5][i][v]);
      kinds[v] = min(in.symbol(v, kinds[v] + kind_tables), kind_count - 1);
      const Int source = select(kinds[v] < Int(source_count), kinds[v], kinds[v] - source_count);
      const Int previous = i > 0 ? shades[i - 1][v].selectors : Int(0);
      const Int above = i >= patch_side ? shades[i - patch_side][v].selectors : Int(0);
      shades[i][v] = {
          luma_of(darker[v]), luma_of(brighter[v]) - luma_of(darker[v]),
          select(source == Int(previous_block), previous, select(source == Int(block_above), above, Int(0)))};
    }
    read_selectors(in, shades, i, kinds);
    for (int v = 0; v < vectors; ++v) {
      store_blocks(bc1_block(darker[v], brighter[v], kinds[v] < Int(source_count), shades[i][v].selectors),
                   blocks + std::ptrdiff_t{block_bytes} * (i * group_lanes + v * lanes));
    }
  }
}

}  // namespace wavetex::gst::exact::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wavetex::gst::exact {

HWY_EXPORT(decode_group);

Bytes decode_blocks(const Stream& stream) {
  if (stream.is_stored)
    return {stream.bytes.begin() + static_cast<std::ptrdiff_t>(stream.words_at), stream.bytes.end()};
  const std::vector<std::int32_t> slots = slot_table(stream.tables);
  Bytes blocks(block_bytes * stream.grid.area());
  parallel_for(stream.group_count(), [&](int group) {
    std::array<std::uint64_t, std::size_t{patch_blocks} * group_lanes> decoded{};
    HWY_DYNAMIC_DISPATCH(decode_group)
    (stream, group, slots.data(), reinterpret_cast<std::uint8_t*>(decoded.data()));
    for (int lane = 0; lane < stream.lanes_of(group); ++lane) {
      const int left = (group * group_lanes + lane) % stream.patches().width * patch_side;
      const int top = (group * group_lanes + lane) / stream.patches().width * patch_side;
      const int width = std::min(patch_side, stream.grid.width - left);
      for (int y = 0; y < std::min(patch_side, stream.grid.height - top); ++y) {
        std::uint8_t* row = &blocks[block_bytes * (std::size_t{1} * (top + y) * stream.grid.width + left)];
        for (int x = 0; x < width; ++x, row += block_bytes)
          store(row, decoded[(y * patch_side + x) * group_lanes + lane]);
      }
    }
  });
  return blocks;
}

}  // namespace wavetex::gst::exact
#endif
