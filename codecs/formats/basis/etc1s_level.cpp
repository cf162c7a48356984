#include "codecs/formats/basis/etc1s_level.hpp"

#include <array>
#include <cstdint>
#include <string_view>

namespace wavetex::basis {
namespace {

constexpr std::string_view what = "ETC1S level";

GlobalData read_global_data(ByteReader& in) {
  const auto counts = in.read<std::array<std::uint16_t, 2>>();
  const auto lengths = in.read<std::array<std::uint32_t, 3>>();
  return {counts[0], counts[1], in.take(lengths[0]), in.take(lengths[1]), in.take(lengths[2])};
}

template <std::size_t Count>
void write_streams(ByteWriter& out, const std::array<ByteSpan, Count>& streams) {
  for (const ByteSpan stream : streams) out.u32(stream.size());
  for (const ByteSpan stream : streams) out.append(stream);
}

}  // namespace

Bytes make_etc1s_level(const GlobalData* global, const Slices& slices) {
  ByteWriter out;
  if (global) {
    out.u16(global->endpoint_count);
    out.u16(global->selector_count);
    write_streams(out, std::array{global->endpoints, global->selectors, global->tables});
  }
  write_streams(out, slices);
  return out.finish();
}

GlobalData global_data_of(const Texture& texture) {
  ByteReader in(texture.levels[0], what);
  return read_global_data(in);
}

Slices slices_of(const Texture& texture, int level) {
  ByteReader in(texture.levels[level], what);
  if (level == 0) (void)read_global_data(in);
  const auto lengths = in.read<std::array<std::uint32_t, 2>>();
  const Slices slices{in.take(lengths[0]), in.take(lengths[1])};
  in.expect_end();
  return slices;
}

}  // namespace wavetex::basis
