// Each patch of blocks becomes a list of steps, of one length for all patches. The tables are counted from
// the whole level's steps. The patches of a group are then coded in step into one stream, as in Giesen,
// "Interleaved entropy coders" (2014).

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdlib>
#include <mutex>
#include <numeric>
#include <vector>

#include "codecs/formats/gst/exact/stream.hpp"

namespace wavetex::gst::exact {
namespace {

/// Tables are numbered on from the frequency tables through the selectors' contexts.
constexpr int all_tables = exact_table_count + selector_contexts;
/// In place of a table: the value is `bits` plain bits, which may be none.
constexpr int plain = all_tables;
static_assert(plain <= UINT8_MAX);

struct Step {
  std::uint8_t table = plain;
  std::uint8_t bits = 0;
  std::uint16_t value = 0;
};
using Steps = std::vector<Step>;
constexpr int steps_per_patch = patch_blocks * (2 * endpoint_planes + 1 + 16);

/// A BC1 block, with its endpoints in order of brightness, which is smoother over a picture than BC1's own.
struct Block {
  std::array<int, 2> endpoints{};
  bool has_three_colours = false;
  /// Two bits a texel, from 0 at the darker endpoint to 3 at the brighter. Of three colours, 1 is the middle
  /// one and 2 is transparent.
  std::uint32_t selectors = 0;
};
using Patch = std::array<Block, patch_blocks>;
using Coefficients = std::array<int, patch_blocks>;

int luma_of(int colour) { return 2 * (colour >> 11) + 2 * (colour >> 5 & 63) + (colour & 31); }

Block sorted_block(const std::uint8_t* bytes) {
  constexpr std::uint32_t low_bits = 0x55555555;
  const int first = load<std::uint16_t>(bytes);
  const int second = load<std::uint16_t>(bytes + 2);
  auto indices = load<std::uint32_t>(bytes + 4);
  Block block{{first, second}, first <= second};
  if (luma_of(first) > luma_of(second)) {
    block.endpoints = {second, first};
    // That swaps index 0 with 1, and of four colours also 2 with 3.
    indices ^= block.has_three_colours ? ~indices >> 1 & low_bits : low_bits;
  }
  // Indices 0, 2, 3 and 1 lie in that order along the line.
  block.selectors = (indices & low_bits) << 1 | ((indices ^ indices >> 1) & low_bits);
  return block;
}

/// Past the level's edge it repeats the last block, which costs next to nothing.
Patch patch_at(ByteSpan blocks, const Stream& shape, int number) {
  Patch patch;
  for (int i = 0; i < patch_blocks; ++i) {
    const int x = number % shape.patches().width * patch_side + i % patch_side;
    const int y = number / shape.patches().width * patch_side + i / patch_side;
    const std::size_t index = std::size_t{1} * std::min(y, shape.grid.height - 1) * shape.grid.width +
                              std::min(x, shape.grid.width - 1);
    patch[i] = sorted_block(&blocks[block_bytes * index]);
  }
  return patch;
}

/// Lossless YCoCg (Malvar et al., 2008) for 565 colours, whose green has twice the others' scale.
std::array<int, 3> ycocg_of(int colour) {
  const int red = colour >> 11;
  const int green = colour >> 5 & 63;
  const int blue = colour & 31;
  const int orange = red - blue;
  const int greenness = green - red - blue;
  return {blue + (orange >> 1) + (greenness >> 2) - luma_centre, orange, greenness};
}

/// One level of the 5/3 wavelet, in place, on every `stride`-th value of a row or a column.
void lift(Coefficients& plane, int start, int pitch, int stride) {
  const auto at = [&](int i) -> int& { return plane[start + i * pitch]; };
  for (int i = stride; i < patch_side; i += 2 * stride)
    at(i) -= (at(i - stride) + at(i + stride < patch_side ? i + stride : i - stride)) >> 1;
  for (int i = 0; i < patch_side; i += 2 * stride)
    at(i) += (at(std::abs(i - stride)) + at(i + stride) + 2) >> 2;
}

std::array<Coefficients, endpoint_planes> transformed_endpoints(const Patch& patch) {
  std::array<Coefficients, endpoint_planes> planes{};
  for (int i = 0; i < patch_blocks; ++i) {
    for (int p = 0; p < endpoint_planes; ++p) planes[p][i] = ycocg_of(patch[i].endpoints[p / 3])[p % 3];
  }
  for (Coefficients& plane : planes) {
    for (int stride = 1; stride < patch_side; stride *= 2) {
      for (int y = 0; y < patch_side; y += stride) lift(plane, y * patch_side, 1, stride);
      for (int x = 0; x < patch_side; x += stride) lift(plane, x, patch_side, stride);
    }
  }
  return planes;
}

int coefficient_table(const std::array<Coefficients, endpoint_planes>& planes, int p, int i) {
  if (i == 0) return low_pass_tables + (p % 3 == 0 ? 0 : 1);
  // The first coefficient is a mean, and says nothing of the details beside it.
  const bool has_left = i % patch_side > 0 && i != 1;
  const bool has_above = i > patch_side;
  const int left = has_left ? i - 1 : i - patch_side;
  const int above = has_above ? i - patch_side : i - 1;
  const int activity =
      (has_left || has_above ? std::abs(planes[p][left]) + std::abs(planes[p][above]) : unknown_activity) +
      (std::min(std::abs(planes[guide_planes[p]][i]), guide_limits[p]) >> guide_shifts[p]);
  const int context =
      activity < 3 ? activity : static_cast<int>(std::bit_width(static_cast<unsigned>(activity))) + 1;
  return coefficient_tables + p * activity_contexts + std::min(context, activity_contexts - 1);
}

Step symbol_step(int table, int value) { return {to_byte(table), 0, static_cast<std::uint16_t>(value)}; }

void put_endpoints(const Patch& patch, Steps& out) {
  const auto planes = transformed_endpoints(patch);
  for (int i = 0; i < patch_blocks; ++i) {
    for (int p = 0; p < endpoint_planes; ++p) {
      const int folded = planes[p][i] < 0 ? -2 * planes[p][i] - 1 : 2 * planes[p][i];
      const auto symbol =
          static_cast<int>(std::ranges::upper_bound(first_values, folded) - first_values.begin()) - 1;
      assert(folded - first_values[symbol] < 1 << extra_bits[symbol]);
      out.push_back(symbol_step(coefficient_table(planes, p, i), symbol));
      out.push_back(
          {plain, to_byte(extra_bits[symbol]), static_cast<std::uint16_t>(folded - first_values[symbol])});
    }
  }
}

int selector_of(const Block& block, int texel) { return static_cast<int>(block.selectors >> 2 * texel & 3); }
int range_of(const Block& block) { return luma_of(block.endpoints[1]) - luma_of(block.endpoints[0]); }

/// The selector that a neighbouring block's texel would have in this block, going by its luma.
int borrowed_selector(const Block& block, const Block& neighbour, int texel) {
  const int thirds = 3 * (luma_of(neighbour.endpoints[0]) - luma_of(block.endpoints[0])) +
                     selector_of(neighbour, texel) * range_of(neighbour);
  const int range = range_of(block);
  return (2 * thirds > range ? 1 : 0) + (2 * thirds > 3 * range ? 1 : 0) + (2 * thirds > 5 * range ? 1 : 0);
}

int selector_context(const Patch& patch, int i, int texel) {
  const Block& block = patch[i];
  // Texel coordinates in the patch.
  const int x = 4 * (i % patch_side) + texel % 4;
  const int y = 4 * (i / patch_side) + texel / 4;
  const auto seen = [&](int at_x, int at_y) {
    const Block& owner = patch[at_y / 4 * patch_side + at_x / 4];
    const int at = at_y % 4 * 4 + at_x % 4;
    return &owner == &block ? selector_of(block, at) : borrowed_selector(block, owner, at);
  };
  const int left = x > 0 ? seen(x - 1, y) : y > 0 ? seen(x, y - 1) : 0;
  const int above = y > 0 ? seen(x, y - 1) : left;
  if (block.has_three_colours) return three_colour_contexts + 4 * left + above;
  const int corner = x > 0 && y > 0 ? seen(x - 1, y - 1) : left;
  return (range_of(block) >= wide_range ? 64 : 0) + 16 * corner + 4 * left + above;
}

void put_selectors(const Patch& patch, Steps& out) {
  int last_kind = 0;
  for (int i = 0; i < patch_blocks; ++i) {
    const Block& block = patch[i];
    const Source source = i > 0 && block.selectors == patch[i - 1].selectors ? previous_block
                          : i >= patch_side && block.selectors == patch[i - patch_side].selectors
                              ? block_above
                              : coded_selectors;
    const int kind = source + (block.has_three_colours ? source_count : 0);
    out.push_back(symbol_step(kind_tables + std::exchange(last_kind, kind), kind));
    for (int texel = 0; texel < 16; ++texel) {
      out.push_back(
          source == coded_selectors
              ? symbol_step(exact_table_count + selector_context(patch, i, texel), selector_of(block, texel))
              : Step{});
    }
  }
}

/// Patch after patch.
Steps group_steps(ByteSpan blocks, const Stream& shape, int group) {
  Steps steps;
  steps.reserve(std::size_t{steps_per_patch} * group_lanes);
  for (int lane = 0; lane < shape.lanes_of(group); ++lane) {
    const Patch patch = patch_at(blocks, shape, group * group_lanes + lane);
    put_endpoints(patch, steps);
    put_selectors(patch, steps);
  }
  return steps;
}

using Counts = std::array<std::int64_t, alphabet>;

/// The last selector always keeps a slot, so that its first one fits `probability_bits`.
Frequencies selector_frequencies(const Counts& counts) {
  constexpr int slots = 1 << probability_bits;
  const std::int64_t total =
      std::max<std::int64_t>(1, std::accumulate(counts.begin(), counts.end(), std::int64_t{0}));
  Frequencies table{};
  for (int s = 0; s < 4; ++s) {
    if (counts[s] > 0 || s == 3)
      table[s] = std::max(1, static_cast<int>((counts[s] * slots + total / 2) / total));
  }
  *std::ranges::max_element(table) += slots - std::accumulate(table.begin(), table.end(), 0);
  return table;
}

struct Tables {
  std::array<Frequencies, all_tables> frequencies{};
  std::array<Frequencies, all_tables> starts{};
};

Tables count_tables(ByteSpan blocks, const Stream& shape, const Job& job) {
  std::vector<Counts> counts(all_tables);
  std::mutex mutex;
  job.for_each(shape.group_count(), [&](int group) {
    const Steps steps = group_steps(blocks, shape, group);
    const std::scoped_lock lock(mutex);
    for (const Step step : steps) {
      if (step.table != plain) ++counts[step.table][step.value];
    }
  });
  Tables tables;
  for (int i = 0; i < all_tables; ++i) {
    const Frequencies& table = tables.frequencies[i] =
        i < exact_table_count ? normalise(counts[i]) : selector_frequencies(counts[i]);
    std::exclusive_scan(table.begin(), table.end(), tables.starts[i].begin(), 0);
  }
  return tables;
}

/// The decoder takes each step in all lanes, and then those whose state fell below 2^16 read a word each, in
/// lane order. rANS is a stack, so this does all of that backward.
std::vector<std::uint16_t> interleaved_words(const Steps& steps, const Tables& tables) {
  const auto lanes = static_cast<int>(steps.size() / steps_per_patch);
  std::vector<std::uint32_t> states(lanes, 1 << 16);
  std::vector<std::uint16_t> words;
  for (int i = steps_per_patch - 1; i >= 0; --i) {
    for (int lane = lanes - 1; lane >= 0; --lane) {
      const Step step = steps[std::size_t{steps_per_patch} * lane + i];
      const bool is_plain = step.table == plain;
      const int bits = is_plain ? step.bits : probability_bits;
      const std::uint32_t frequency = is_plain ? 1 : tables.frequencies[step.table][step.value];
      const std::uint32_t start = is_plain ? step.value : tables.starts[step.table][step.value];
      assert(frequency > 0);  // The tables were counted from these steps.
      std::uint32_t& state = states[lane];
      if (state >= std::uint64_t{frequency} << (32 - bits)) {
        words.push_back(static_cast<std::uint16_t>(state));
        state >>= 16;
      }
      state = (state / frequency << bits) + state % frequency + start;
    }
  }
  for (auto state = states.rbegin(); state != states.rend(); ++state)
    words.insert(words.end(), {static_cast<std::uint16_t>(*state >> 16), static_cast<std::uint16_t>(*state)});
  std::ranges::reverse(words);
  return words;
}

}  // namespace

Bytes encode_blocks(ByteSpan blocks, Extent grid, const Job& job) {
  Stream stream{.grid = grid};
  // The steps take 15 times the memory of their blocks, so they are made twice and not kept.
  const Tables tables = count_tables(blocks, stream, job.part(0, 0.4));
  std::copy_n(tables.frequencies.begin(), exact_table_count, stream.tables.begin());
  for (int context = 0; context < selector_contexts; ++context) {
    const Frequencies& starts = tables.starts[exact_table_count + context];
    stream.selector_tables[context] =
        starts[1] | starts[2] << probability_bits | starts[3] << 2 * probability_bits;
  }
  std::vector<std::vector<std::uint16_t>> groups(stream.group_count());
  job.part(0.4, 1).for_each(stream.group_count(), [&](int group) {
    groups[group] = interleaved_words(group_steps(blocks, stream, group), tables);
  });
  return write_stream(stream, groups, blocks);
}

}  // namespace wavetex::gst::exact
