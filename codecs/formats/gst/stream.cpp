#include "codecs/formats/gst/stream.hpp"

#include <numeric>

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/pvrtc/pvrtc.hpp"

namespace wavetex::gst {
namespace {

constexpr int total_frequency = 1 << probability_bits;
/// A stream has at least its state. A tile's 1792 symbols, with their extra bits, fit well within the most.
constexpr int fewest_words = 2;
constexpr int most_words = 4096;

/// A code is a tiny float, with 5 bits of mantissa.
constexpr int frequency_of(int code) { return code < 64 ? code : (32 + code % 32) << (code / 32 - 1); }

/// Of the largest frequency that is not above this one.
int code_of(int frequency) {
  const int shift = std::max(0, static_cast<int>(std::bit_width(static_cast<unsigned>(frequency))) - 6);
  return 32 * shift + (frequency >> shift);
}

}  // namespace

Frequencies read_table(ByteReader& in) {
  Frequencies table{};
  const ByteSpan codes = in.take(in.u8_within(0, alphabet, "frequency table's length"));
  int left = total_frequency;
  for (std::size_t i = 0; i < codes.size(); ++i)
    left -= table[i] = codes[i] == remainder_code ? 0 : frequency_of(codes[i]);
  if (left <= 0 || (!codes.empty() && std::count(codes.begin(), codes.end(), remainder_code) != 1)) {
    fail(ErrorKind::corrupt, "the GST texture is damaged: a table's frequencies do not add up");
  }
  table[std::find(codes.begin(), codes.end(), remainder_code) - codes.begin()] = left;
  return table;
}

void write_table(const Frequencies& table, ByteWriter& out) {
  int count = table[0] == total_frequency ? 0 : alphabet;
  while (count > 0 && table[count - 1] == 0) --count;
  out.u8(count);
  const auto largest = std::max_element(table.begin(), table.end()) - table.begin();
  for (int i = 0; i < count; ++i) out.u8(i == largest ? remainder_code : code_of(table[i]));
}

std::vector<std::int32_t> slot_table(std::span<const Frequencies> tables) {
  std::vector<std::int32_t> slots((tables.size() + 1) << probability_bits);
  auto slot = slots.begin();
  const auto add = [&slot](const Frequencies& table) {
    for (int symbol = 0; symbol < alphabet; ++symbol) {
      for (int offset = 0; offset < table[symbol]; ++offset)
        *slot++ = symbol | table[symbol] << 4 | offset << 16;
    }
  };
  std::ranges::for_each(tables, add);
  add({total_frequency});
  return slots;
}

Target target_of(const Spec& spec) { return spec.value("target") == "pvrtc" ? Target::pvrtc : Target::bc1; }

Extent grid_of(Target target, Extent size) {
  return target == Target::pvrtc ? pvrtc::block_layout.grid(size) : block_grid(size);
}

Frequencies normalise(const std::array<std::int64_t, alphabet>& counts) {
  const std::int64_t total = std::accumulate(counts.begin(), counts.end(), std::int64_t{0});
  Frequencies table{};
  for (int i = 0; i < alphabet; ++i) {
    if (counts[i] > 0)
      table[i] = frequency_of(
          code_of(std::max(1, static_cast<int>(counts[i] * (total_frequency - alphabet) / total))));
  }
  *std::max_element(table.begin(), table.end()) +=
      total_frequency - std::accumulate(table.begin(), table.end(), 0);
  return table;
}

Stream read_stream(const Texture& texture, int level) {
  Stream stream{target_of(texture.spec)};
  stream.grid = grid_of(stream.target, level_extent(texture.size, level));
  stream.bytes = texture.levels[level];
  ByteReader in(stream.bytes, "GST texture");
  const std::uint32_t entries = in.u32();
  if (entries > stream.grid.area())
    fail(ErrorKind::corrupt, "the GST texture is damaged: it has more dictionary entries than blocks");
  stream.entry_count = static_cast<int>(entries);
  stream.steps = in.read<decltype(stream.steps)>();
  stream.tables_at = in.position();
  for (Frequencies& table : stream.tables) table = read_table(in);
  in.skip(in.position() % 2);
  stream.lengths_at = in.position();
  stream.rans_starts = {0};
  for (int rans = 0; rans < stream.rans_count(); ++rans) {
    const int words = in.u16();
    if (words < fewest_words || words > most_words)
      fail(ErrorKind::corrupt, "the GST texture is damaged: a rANS stream has {} words", words);
    stream.rans_starts.push_back(stream.rans_starts.back() + words);
  }
  stream.words_at = in.position();
  in.skip(std::uint64_t{2} * stream.rans_starts.back() + 2);
  in.expect_end();
  return stream;
}

Bytes write_stream(const Stream& stream, const std::vector<std::vector<std::uint16_t>>& streams) {
  ByteWriter out;
  out.u32(stream.entry_count);
  out.write(stream.steps);
  for (const Frequencies& table : stream.tables) write_table(table, out);
  out.align(2);
  for (const auto& rans : streams) out.u16(rans.size());
  for (const auto& rans : streams) out.append(bytes_of(rans));
  out.u16(0);  // So that a decoder may read two words at once.
  return out.finish();
}

}  // namespace wavetex::gst
