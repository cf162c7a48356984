// Arm's .astc file: a 16-byte header and one level, with no mark of its colour space or of anything else.

#include <array>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "codecs/containers/marks.hpp"
#include "codecs/containers/set_builder.hpp"
#include "codecs/containers/standard.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"

namespace wavetex {
namespace {

constexpr std::string_view magic = "\x13\xAB\xA1\x5C";
constexpr std::string_view name = "The .astc container";
/// KHR_DF_MODEL_ASTC.
constexpr std::uint8_t astc_colour_model = 162;

Spec spec_of_block(ByteSpan block) {
  for (const Format& format : formats()) {
    for (const StandardForm& form : format.forms) {
      if (form.colour_model == astc_colour_model && form.gpu.block == Extent{block[0], block[1]} &&
          block[2] <= 1)
        return Spec(form.spec);
    }
  }
  fail(ErrorKind::unsupported, "ASTC blocks of {}x{}x{} cannot be decoded by wavetex", block[0], block[1],
       block[2]);
}

Contents read(ByteSpan file, const Pick& pick) {
  ByteReader in(file, ".astc file");
  in.skip(magic.size());
  const Spec spec = spec_of_block(in.take(3));
  std::array<std::uint32_t, 3> size{};
  for (std::uint32_t& side : size) std::memcpy(&side, in.take(3).data(), 3);
  SetBuilder builder({.format = {spec, ColourSpace::srgb},
                      .width = size[0],
                      .height = size[1],
                      .depth = size[2],
                      .guesses_colour_space = true},
                     pick);
  builder.add_to_each(in.take(builder.level_bytes(0) * builder.images()));
  return builder.finish();
}

Bytes write(const SetView& set, const SaveOptions& options) {
  const Texture& texture = set.first();
  warn_of_marks(marks_of(texture), Fate::lost, texture.spec, name, options);
  if (texture.colour_space == ColourSpace::linear && !is_hdr(texture.spec) && options.on_warning)
    options.on_warning(
        fmt::format("{} has no mark for linear values, and opens as sRGB; .ktx2 has one", name));
  const Extent block = standard_form(texture.spec)->gpu.block;
  ByteWriter out;
  out.append(bytes_of(magic));
  for (const int side : {block.width, block.height, 1}) out.u8(side);
  for (const int side : {texture.size.width, texture.size.height, 1}) {
    out.u16(side);
    out.u8(0);
  }
  out.append(texture.levels[0]);
  return out.finish();
}

bool holds(const Spec& spec) {
  const StandardForm* form = standard_form(spec);
  return form && form->colour_model == astc_colour_model;
}

}  // namespace

Container astc_container() {
  return {.extension = "astc",
          .name = name,
          .magic = magic,
          .holds = holds,
          .read = read,
          .write = write,
          .holds_mips = false,
          .holds_sets = false};
}

}  // namespace wavetex
