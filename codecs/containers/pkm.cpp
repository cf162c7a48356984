// Ericsson's .pkm file: a 16-byte big-endian header and one level of ETC or EAC.

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "codecs/containers/marks.hpp"
#include "codecs/containers/set_builder.hpp"
#include "codecs/containers/standard.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex {
namespace {

constexpr std::string_view magic = "PKM ";

/// By the header's type: OpenGL's number for the format. Type 2 is a layout of RGBA that was given up.
constexpr std::array<std::uint32_t, 12> opengl_numbers{0x8D64, 0x9274, 0,      0x9278, 0x9276, 0x9270,
                                                       0x9272, 0x9271, 0x9273, 0x9275, 0x9279, 0x9277};

int read_number(ByteReader& in) {
  const int high = in.u8();
  return high << 8 | in.u8();
}

Contents read(ByteSpan file, const Pick& pick) {
  ByteReader in(file, "PKM file");
  in.skip(magic.size());
  in.skip(2);  // The version, which the type implies.
  const int type = read_number(in);
  if (type >= std::ssize(opengl_numbers) || opengl_numbers[type] == 0)
    fail(ErrorKind::unsupported, "the PKM format {} cannot be decoded by wavetex", type);
  const Extent padded{read_number(in), read_number(in)};
  const Extent size{read_number(in), read_number(in)};
  SetBuilder builder({pixel_format_named(Naming::opengl, opengl_numbers[type]),
                      static_cast<std::uint32_t>(size.width), static_cast<std::uint32_t>(size.height)},
                     pick);
  if (padded.width < size.width || padded.height < size.height)
    fail(ErrorKind::corrupt, "the PKM file is damaged: its blocks do not cover its picture");
  const std::size_t block_bytes = builder.row_bytes(0) / block_grid(size).width;
  builder.add_to_each(in.take(block_bytes * block_grid(padded).width * builder.rows(0)));
  return builder.finish();
}

/// The count of the types if there is none.
int type_of(const Spec& spec, ColourSpace colour_space) {
  const StandardForm* form = standard_form(spec);
  const auto number = form ? number_of(Naming::opengl, *form, colour_space) : std::nullopt;
  return static_cast<int>(std::ranges::find(opengl_numbers, number.value_or(UINT32_MAX)) -
                          opengl_numbers.begin());
}

Bytes write(const SetView& set, const SaveOptions& options) {
  const Texture& texture = set.first();
  const int type = type_of(texture.spec, texture.colour_space);
  warn_of_marks(marks_of(texture), Fate::lost, texture.spec, "PKM", options);
  if (texture.colour_space == ColourSpace::srgb && type == type_of(texture.spec, ColourSpace::linear) &&
      options.on_warning) {
    options.on_warning(fmt::format("PKM has no sRGB form of {}, so it opens as linear; .ktx2 keeps the mark",
                                   texture.spec.name()));
  }
  ByteWriter out;
  out.append(bytes_of(magic));
  out.append(bytes_of(std::string_view(type == 0 ? "10" : "20")));
  const auto [width, height] = texture.size;
  for (const int number : {type, round_up(width, 4), round_up(height, 4), width, height}) {
    out.u8(number >> 8);
    out.u8(number);
  }
  out.append(texture.levels[0]);
  return out.finish();
}

}  // namespace

Container pkm_container() {
  return {
      .extension = "pkm",
      .name = "PKM",
      .magic = magic,
      .holds =
          [](const Spec& spec) { return type_of(spec, ColourSpace::linear) < std::ssize(opengl_numbers); },
      .read = read,
      .write = write,
      .holds_mips = false,
      .holds_sets = false};
}

}  // namespace wavetex
