#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "codecs/containers/ktx_values.hpp"
#include "codecs/containers/marks.hpp"
#include "codecs/containers/standard.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex {
namespace {

constexpr std::string_view magic = "\xABKTX 11\xBB\r\n\x1A\n";
constexpr std::uint32_t native_order = 0x04030201;

enum Field {
  order,
  type,
  type_size,
  format,
  internal_format,
  base_format,
  width,
  height,
  depth,
  layers,
  faces,
  levels,
  value_bytes,
  field_count
};
enum Gl : std::uint32_t {
  signed_byte = 0x1400,
  unsigned_byte = 0x1401,
  signed_short = 0x1402,
  unsigned_short = 0x1403,
  full_float = 0x1406,
  half_float = 0x140B,
  half_float_oes = 0x8D61,
  packed_4444 = 0x8033,
  packed_5551 = 0x8034,
  packed_565 = 0x8363,
  packed_11f_11f_10f = 0x8C3B,
  packed_shared_exponent = 0x8C3E,
  red = 0x1903,
  alpha = 0x1906,
  rgb = 0x1907,
  rgba = 0x1908,
  luminance = 0x1909,
  luminance_alpha = 0x190A,
  bgr = 0x80E0,
  bgra = 0x80E1,
  rg = 0x8227,
  // The uncompressed sRGB internal formats lie from the one to the other.
  srgb = 0x8C40,
  sluminance8 = 0x8C47
};
constexpr std::size_t row_alignment = 4;

using Header = std::array<std::uint32_t, field_count>;

/// Empty for a format that is not known.
std::string_view letters_of(const Header& header) {
  constexpr std::array<std::pair<std::uint32_t, std::string_view>, 9> layouts{{{red, "r"},
                                                                               {alpha, "a"},
                                                                               {rgb, "rgb"},
                                                                               {rgba, "rgba"},
                                                                               {luminance, "l"},
                                                                               {luminance_alpha, "la"},
                                                                               {rg, "rg"},
                                                                               {bgr, "bgr"},
                                                                               {bgra, "bgra"}}};
  const auto layout = std::find_if(layouts.begin(), layouts.end(),
                                   [&](const auto& known) { return known.first == header[format]; });
  return layout == layouts.end() ? std::string_view() : layout->second;
}

std::optional<FloatTexels::Kind> float_kind(std::uint32_t gl_type) {
  switch (gl_type) {
    case half_float:
    case half_float_oes: return FloatTexels::Kind::half;
    case full_float: return FloatTexels::Kind::single;
    case packed_11f_11f_10f: return FloatTexels::Kind::r11g11b10;
    case packed_shared_exponent: return FloatTexels::Kind::shared_exponent;
    default: return std::nullopt;
  }
}

ChannelMasks channels_of(const Header& header) {
  const std::string_view letters = letters_of(header);
  const std::uint32_t kind = header[type];
  if (kind == packed_565) return masks_of("bgr", {5, 6, 5});
  if (kind == packed_4444) return masks_of("abgr", {4, 4, 4, 4});
  if (kind == packed_5551) return masks_of("abgr", {1, 5, 5, 5});
  if (letters.empty() || kind < signed_byte || kind > unsigned_short) {
    fail(ErrorKind::unsupported, "the OpenGL format {:#x} of type {:#x} cannot be decoded by wavetex",
         header[format], kind);
  }
  const int bits = kind <= unsigned_byte ? 8 : 16;
  ChannelMasks channels = masks_of(letters, {bits, bits, bits, bits});
  channels.is_signed = kind == signed_byte || kind == signed_short;
  return channels;
}

PixelFormat uncompressed_format(const Header& header, bool big_endian) {
  if (const auto kind = float_kind(header[type]); kind && !letters_of(header).empty())
    return pixel_format_of(FloatTexels{*kind, std::string(letters_of(header)), big_endian});
  ChannelMasks channels = channels_of(header);
  channels.big_endian = big_endian && header[type] > unsigned_byte;
  const bool is_srgb = header[internal_format] >= srgb && header[internal_format] <= sluminance8;
  return pixel_format_of(channels, is_srgb ? ColourSpace::srgb : ColourSpace::linear);
}

Contents read(ByteSpan file, const Pick& pick) {
  ByteReader in(file, "KTX file");
  in.skip(magic.size());
  auto header = in.read<Header>();
  const bool big_endian = header[order] != native_order;
  for (std::uint32_t& field : header) field = in_order(field, big_endian);
  if (header[order] != native_order)
    fail(ErrorKind::corrupt, "the KTX file is damaged: it has no byte order");
  const ByteSpan values = in.take(header[value_bytes]);
  std::string_view orientation = find_ktx_value(values, "KTXorientation", big_endian);
  // Some writers spell the key with a capital.
  if (orientation.empty()) orientation = find_ktx_value(values, "KTXOrientation", big_endian);
  Claims claims{.format = header[type] == 0 ? pixel_format_named(Naming::opengl, header[internal_format])
                                            : uncompressed_format(header, big_endian),
                .width = header[width],
                .height = std::max(header[height], 1U),
                .depth = header[depth],
                .levels = header[levels],
                .faces = header[faces],
                .layers = header[layers],
                .right_to_left = orientation.find("S=l") != std::string_view::npos,
                .bottom_up = orientation.find("T=u") != std::string_view::npos};
  read_ktx_marks(values, claims, big_endian);
  SetBuilder builder(std::move(claims), pick);
  for (int level = 0; level < builder.levels(); ++level) {
    // The level's size, which writers disagree on for cube maps, and which follows from the header.
    in.skip(sizeof(std::uint32_t));
    builder.add_to_each(
        in.take(round_up(builder.row_bytes(level), row_alignment) * builder.rows(level) * builder.images()));
  }
  return builder.finish();
}

Bytes write(const SetView& set, const SaveOptions& options) {
  const Texture& texture = set.first();
  const StandardForm& form = form_to_write(Naming::opengl, set);
  const Description marks = marks_of(texture);
  warn_of_marks(marks, Fate::kept_in_our_key, texture.spec, "KTX", options);
  ByteWriter values;
  write_ktx_value(values, "KTXorientation", set.shape.is_volume ? "S=r,T=d,R=i" : "S=r,T=d");
  write_ktx_value(values, ktx_marks_key,
                  marks_text(marks, texture.colour_space == ColourSpace::srgb && form.gpu.opengl.srgb == 0));
  Header header{native_order, 0, 1};
  if (is_uncompressed(form)) {
    header[type] = is_hdr(texture.spec)       ? half_float
                   : channel_bytes(form) == 1 ? unsigned_byte
                                              : unsigned_short;
    header[type_size] = channel_bytes(form);
    header[format] = rgba;
  }
  header[internal_format] = number_of(Naming::opengl, form, texture.colour_space).value_or(0);
  header[base_format] =
      uses_transparency(set.images)
          ? rgba
          : std::array{red, rg, rgb, rgba}[static_cast<int>(format_of(texture.spec).channels)];
  header[width] = texture.size.width;
  header[height] = texture.size.height;
  if (set.shape.layers > 1) header[set.shape.is_volume ? depth : layers] = set.shape.layers;
  header[faces] = set.shape.faces;
  header[levels] = static_cast<std::uint32_t>(texture.levels.size());
  header[value_bytes] = static_cast<std::uint32_t>(values.size());
  ByteWriter out;
  out.append(bytes_of(magic));
  out.write(header);
  out.append(values.view());
  // A lone cube map states the size of one face, and anything else that of the whole level.
  const std::size_t images_in_size = set.shape.layers == 1 ? 1 : set.images.size();
  for (std::size_t level = 0; level < texture.levels.size(); ++level) {
    out.u32(texture.levels[level].size() * images_in_size);
    for (const Texture& image : set.images) out.append(image.levels[level]);
  }
  return out.finish();
}

}  // namespace

Container ktx_container() {
  return {"ktx", "KTX", magic, [](const Spec& spec) { return is_named(Naming::opengl, spec); }, read, write};
}

}  // namespace wavetex
