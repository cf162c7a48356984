#include "codecs/formats/gst/exact/stream.hpp"

#include "codecs/core/fail.hpp"

namespace wavetex::gst::exact {
namespace {

enum Method { stored_method, coded_method };

void check_selector_table(SelectorTable table) {
  const auto start = [table](int selector) {
    return table >> probability_bits * (selector - 1) & ((1U << probability_bits) - 1);
  };
  if (start(1) > start(2) || start(2) > start(3) || table >> 3 * probability_bits != 0)
    fail(ErrorKind::corrupt, "the GST texture is damaged: a table's selectors are out of order");
}

}  // namespace

Stream read_stream(const Texture& texture, int level) {
  Stream stream{.grid = block_grid(level_extent(texture.size, level)), .bytes = texture.levels[level]};
  ByteReader in(stream.bytes, "GST texture");
  const int method = in.u16();
  if (method > coded_method) fail(ErrorKind::corrupt, "the GST texture is damaged: its method is {}", method);
  stream.is_stored = method == stored_method;
  if (stream.is_stored) {
    stream.words_at = in.position();
    in.skip(block_bytes * stream.grid.area());
    in.expect_end();
    return stream;
  }
  stream.tables_at = in.position();
  for (Frequencies& table : stream.tables) table = read_table(in);
  in.skip(in.position() % 2);
  stream.selector_tables_at = in.position();
  for (SelectorTable& table : stream.selector_tables) check_selector_table(table = in.u32());
  stream.starts_at = in.position();
  stream.group_starts = {0};
  for (int group = 0; group < stream.group_count(); ++group) {
    const std::uint32_t end = in.u32();
    // Each lane's state takes two words.
    if (end < std::uint64_t{2} * stream.lanes_of(group) + stream.group_starts.back())
      fail(ErrorKind::corrupt, "the GST texture is damaged: rANS stream {} is too short", group);
    stream.group_starts.push_back(end);
  }
  stream.words_at = in.position();
  in.skip(std::uint64_t{2} * stream.group_starts.back());
  in.expect_end();
  return stream;
}

Bytes write_stream(const Stream& stream, std::span<const std::vector<std::uint16_t>> groups,
                   ByteSpan blocks) {
  ByteWriter coded;
  coded.u16(coded_method);
  for (const Frequencies& table : stream.tables) write_table(table, coded);
  coded.align(2);
  coded.write(stream.selector_tables);
  std::size_t end = 0;
  for (const auto& words : groups) coded.u32(end += words.size());
  for (const auto& words : groups) coded.append(bytes_of(words));
  if (coded.size() < sizeof(std::uint16_t) + blocks.size()) return coded.finish();

  ByteWriter stored;
  stored.u16(stored_method);
  stored.append(blocks);
  return stored.finish();
}

}  // namespace wavetex::gst::exact
