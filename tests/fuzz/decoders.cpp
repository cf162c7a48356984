// Every decoder, behind the checksum. An input is a line with a spec, two bytes for the sides, and level 0.
// If WAVETEX_FUZZ_FORMAT names a format, inputs of any other are passed over.

#include <cstdint>

#include "codecs/core/bytes.hpp"
#include "codecs/core/format.hpp"
#include "codecs/core/platform.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wavetex;
  try {
    ByteReader in({data, size}, "input");
    Texture texture{Spec(text_of(in.take(text_of({data, size}).find('\n'))))};
    static const auto only = platform::environment("WAVETEX_FUZZ_FORMAT");
    if (only && *only != texture.spec.name()) return 0;
    in.skip(1);
    texture.size = {in.u8() + 1, in.u8() + 1};
    const ByteSpan level = in.take(in.remaining());
    texture.levels.emplace_back(level.begin(), level.end());
    if (texture.size.height % 2 == 1) texture.colour_space = ColourSpace::linear;
    // Any bytes of the right length are blocks, so those of a plain array are cut or padded to it.
    const Format& format = format_of(texture.spec);
    if (format.layout) texture.levels[0].resize(format.layout(texture.spec).level_bytes(texture.size));
    (void)decode(texture);
    (void)unpack(texture);
    if (format.decode_deep) (void)decode_deep(texture);
    if (format.warnings) (void)format.warnings(texture);
    if (format.inspect) (void)format.inspect(texture);
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
