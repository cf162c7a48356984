// Imagination's PVR container, version 3.

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "codecs/containers/format_numbers.hpp"
#include "codecs/containers/marks.hpp"
#include "codecs/containers/set_builder.hpp"
#include "codecs/containers/standard.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/image/content.hpp"

namespace wavetex {
namespace {

constexpr std::string_view magic = "PVR\x03";

/// An uncompressed format has its channels' letters in `format`, and their widths in `channel_bits`.
enum Field {
  flags,
  format,
  channel_bits,
  colour_space,
  channel_type,
  height,
  width,
  depth,
  layers,
  faces,
  levels,
  metadata_bytes,
  field_count
};
using Header = std::array<std::uint32_t, field_count>;

constexpr std::uint32_t premultiplied_flag = 2;
/// The odd types below the floats are signed.
enum ChannelType : std::uint32_t {
  unsigned_byte_norm = 0,
  signed_byte_norm = 1,
  unsigned_short_norm = 4,
  signed_float = 12,
  unsigned_float = 13
};
/// The keys of metadata that starts with `magic`.
enum Key : std::uint32_t { normal_map_key = 1, face_order_key = 2, orientation_key = 3 };
/// Starts our own metadata, whose key is 0 and whose value is `marks_text`.
constexpr std::string_view our_code = "WVTX";
constexpr std::string_view usual_face_order = "XxYyZz";

bool is_signed(const Header& header) {
  return header[channel_type] < signed_float && header[channel_type] % 2 == 1;
}

PixelFormat float_format(const std::string& letters, std::array<int, 4> bits) {
  using enum FloatTexels::Kind;
  if (letters == "bgr" && bits == std::array{10, 11, 11, 0}) return pixel_format_of(FloatTexels{r11g11b10});
  if ((bits[0] != 16 && bits[0] != 32) || std::ranges::count(bits, bits[0]) != std::ssize(letters))
    fail(ErrorKind::unsupported, "this PVR file's kind of float cannot be decoded by wavetex");
  return pixel_format_of(FloatTexels{bits[0] == 16 ? half : single, letters});
}

PixelFormat uncompressed_format(const Header& header) {
  std::string letters;
  std::array<int, 4> bits{};
  for (int i = 0; i < 4 && (header[format] >> 8 * i & 255) != 0; ++i) {
    letters += static_cast<char>(header[format] >> 8 * i);
    bits[i] = static_cast<int>(header[channel_bits] >> 8 * i & 255);
  }
  if (header[channel_type] >= signed_float) return float_format(letters, bits);
  // Channels that share a byte are listed from the top of their word.
  if (bits[0] % 8 != 0) {
    std::reverse(letters.begin(), letters.end());
    std::reverse(bits.begin(), bits.begin() + std::ssize(letters));
  }
  ChannelMasks channels = masks_of(letters, bits);
  channels.is_signed = is_signed(header);
  return pixel_format_of(channels);
}

PixelFormat compressed_format(const Header& header) {
  const std::uint32_t number = header[format];
  if (number == pvr::dxt2) return pixel_format_named(Naming::pvr, pvr::dxt3);
  if (number == pvr::dxt4) return pixel_format_named(Naming::pvr, pvr::dxt5);
  if (is_signed(header) && number == pvr::bc4) return pixel_format_named(Naming::dxgi, dxgi::bc4_snorm);
  if (is_signed(header) && number == pvr::bc5) return pixel_format_named(Naming::dxgi, dxgi::bc5_snorm);
  if (header[channel_type] == signed_float && number == pvr::bc6)
    return pixel_format_named(Naming::dxgi, dxgi::bc6h_sf16);
  PixelFormat named = pixel_format_named(Naming::pvr, number);
  // A signed form has the number of the unsigned one.
  for (const StandardForm& form : format_of(named.spec).forms) {
    if (is_signed(header) && has_signed_integers(form)) named.spec = Spec(form.spec);
  }
  return named;
}

/// Adds to `claims`, and gives the order of a cube map's faces.
std::string_view read_metadata(ByteReader metadata, Claims& claims) {
  std::string_view face_order = usual_face_order;
  while (metadata.remaining() >= 3 * sizeof(std::uint32_t)) {
    const std::string_view code = text_of(metadata.take(4));
    const std::uint32_t key = metadata.u32();
    const ByteSpan value = metadata.take(metadata.u32());
    if (code == our_code && key == 0)
      read_marks_text(text_of(value), claims.description, claims.format.colour_space, claims.warnings);
    if (code != magic) continue;
    if (key == normal_map_key) claims.description.role = Role::normal;
    if (key == face_order_key && std::ranges::is_permutation(text_of(value), usual_face_order))
      face_order = text_of(value);
    if (key == orientation_key && value.size() >= 3) {
      claims.right_to_left = value[0] != 0;
      claims.bottom_up = value[1] != 0;
    }
  }
  return face_order;
}

Contents read(ByteSpan file, const Pick& pick) {
  ByteReader in(file, "PVR file");
  in.skip(magic.size());
  const auto header = in.read<Header>();
  const bool compressed = header[channel_bits] == 0;
  Claims claims{.format = compressed ? compressed_format(header) : uncompressed_format(header),
                .width = header[width],
                .height = header[height],
                .depth = header[depth],
                .levels = header[levels],
                .faces = header[faces],
                .layers = header[layers]};
  claims.format.colour_space = colour_space_for(
      format_of(claims.format.spec), header[colour_space] == 1 ? ColourSpace::srgb : ColourSpace::linear);
  if ((header[flags] & premultiplied_flag) != 0 ||
      (compressed && (header[format] == pvr::dxt2 || header[format] == pvr::dxt4)))
    claims.description.alpha = Alpha::premultiplied;
  const std::string_view face_order =
      read_metadata({in.take(header[metadata_bytes]), "PVR file's metadata"}, claims);
  SetBuilder builder(std::move(claims), pick);
  for (int level = 0; level < builder.levels(); ++level) {
    const std::size_t bytes = builder.level_bytes(level);
    const ByteSpan all = in.take(bytes * builder.images());
    for (const std::size_t image : builder.picked()) {
      const std::size_t face = image % cube_faces;
      const std::size_t place =
          header[faces] == cube_faces ? image - face + face_order.find(usual_face_order[face]) : image;
      builder.add_level(image, all.subspan(place * bytes, bytes));
    }
  }
  return builder.finish();
}

Bytes write(const SetView& set, const SaveOptions& options) {
  const Texture& texture = set.first();
  const StandardForm& form = form_to_write(Naming::pvr, set);
  Description marks = marks_of(texture);
  Header header{};
  if (is_premultiplied(marks)) {
    header[flags] = premultiplied_flag;
    marks.alpha.reset();
  }
  if (uncovers_transparency(form, set) && marks.swizzle == no_swizzle) marks.swizzle = opaque_swizzle;
  warn_of_marks(marks, Fate::kept_in_our_key, texture.spec, "PVR", options);
  ByteWriter metadata;
  if (const std::string text = marks_text(marks); !text.empty()) {
    metadata.append(bytes_of(our_code));
    metadata.u32(0);
    // Padded with spaces, for loaders that read the texels in place as words.
    const std::string padded = text + std::string((4 - text.size() % 4) % 4, ' ');
    metadata.u32(padded.size());
    metadata.append(bytes_of(padded));
  }
  header[format] = number_of(Naming::pvr, form).value_or(load<std::uint32_t>(bytes_of("rgba").data()));
  if (has_signed_integers(form)) header[channel_type] = signed_byte_norm;
  if (is_uncompressed(form)) {
    header[channel_bits] = 0x08080808 * channel_bytes(form);
    header[channel_type] = channel_bytes(form) == 1 ? unsigned_byte_norm : unsigned_short_norm;
  }
  if (is_hdr(texture.spec)) header[channel_type] = has_signed_floats(form) ? signed_float : unsigned_float;
  header[colour_space] = texture.colour_space == ColourSpace::srgb ? 1 : 0;
  header[height] = texture.size.height;
  header[width] = texture.size.width;
  header[depth] = header[layers] = 1;
  header[set.shape.is_volume ? depth : layers] = set.shape.layers;
  header[faces] = set.shape.faces;
  header[levels] = static_cast<std::uint32_t>(texture.levels.size());
  header[metadata_bytes] = static_cast<std::uint32_t>(metadata.size());
  ByteWriter out;
  out.append(bytes_of(magic));
  out.write(header);
  out.append(metadata.view());
  for (std::size_t level = 0; level < texture.levels.size(); ++level) {
    for (const Texture& image : set.images) out.append(image.levels[level]);
  }
  return out.finish();
}

bool holds(const Spec& spec) {
  const StandardForm* form = standard_form(spec);
  return form && (is_uncompressed(*form) || is_named(Naming::pvr, spec));
}

}  // namespace

Container pvr_container() { return {"pvr", "PVR", magic, holds, read, write}; }

}  // namespace wavetex
