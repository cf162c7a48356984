// Every decoder, behind the checksum. An input is a line with a spec, two bytes for the sides, and level 0.
// If WAVETEX_FUZZ_FORMAT is set, inputs whose spec starts with none of its words are passed over.

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "codecs/core/bytes.hpp"
#include "codecs/core/format.hpp"
#include "codecs/core/platform.hpp"
#include "codecs/core/text.hpp"

namespace {

bool is_wanted(const wavetex::Spec& spec) {
  static const std::string wanted = wavetex::platform::environment("WAVETEX_FUZZ_FORMAT").value_or("");
  const std::string text = spec.text();
  return wanted.empty() || std::ranges::any_of(wavetex::split(wanted, ' '), [&](std::string_view start) {
           return text.starts_with(start);
         });
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace wavetex;
  try {
    ByteReader in({data, size}, "input");
    Texture texture{Spec(text_of(in.take(text_of({data, size}).find('\n'))))};
    if (!is_wanted(texture.spec)) return 0;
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
