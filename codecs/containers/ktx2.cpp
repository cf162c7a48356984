#include <zstd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <new>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "codecs/containers/format_numbers.hpp"
#include "codecs/containers/ktx2_basis.hpp"
#include "codecs/containers/ktx_values.hpp"
#include "codecs/containers/marks.hpp"
#include "codecs/containers/standard.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/formats/basis/basis.hpp"
#include "codecs/image/content.hpp"

namespace wavetex {
namespace {

constexpr std::string_view magic = "\xABKTX 20\xBB\r\n\x1A\n";

enum Field {
  format,
  type_size,
  width,
  height,
  depth,
  layers,
  faces,
  levels,
  scheme,
  descriptor_at,
  descriptor_bytes,
  values_at,
  value_bytes,
  // These two have 64 bits.
  global_at,
  global_bytes = global_at + 2,
  field_count = global_bytes + 2
};
enum Scheme : std::uint32_t { plain = 0, basis_lz = 1, zstd = 2 };
/// The schemes that follow those.
constexpr std::array<std::string_view, 3> other_schemes{"ZLIB", "Basis Universal's UASTC HDR 6x6",
                                                        "Basis Universal's XUASTC LDR"};

struct LevelPlace {
  std::uint64_t offset = 0;
  std::uint64_t bytes = 0;
  std::uint64_t plain_bytes = 0;
};

// The basic block of a descriptor, as the Khronos Data Format Specification has it.
enum Transfer : std::uint8_t { linear_transfer = 1, srgb_transfer = 2 };
constexpr std::uint8_t premultiplied_flag = 1;
/// After the descriptor's size, the block's vendor, type, version and size, and its colour model.
constexpr std::size_t primaries_at = 13;

/// Reads a level's zstd data piece by piece, so that memory grows only as the data proves to be there.
class Inflater {
 public:
  explicit Inflater(ByteSpan packed) : in_{packed.data(), packed.size(), 0} {}

  /// `count` bytes from `first` on, which must not lie before the end of those last taken.
  Bytes take(std::uint64_t first, std::size_t count) {
    while (position_ < first) next(first - position_);
    ByteWriter out;
    while (out.size() < count) out.append(next(count - out.size()));
    return out.finish();
  }

  /// Runs to the end of the frame, where its checksum is.
  void finish() {
    while (unfinished_ && in_.pos < in_.size) inflate(piece_.size());
  }

 private:
  std::size_t inflate(std::size_t most) {
    ZSTD_outBuffer out{piece_.data(), most, 0};
    const std::size_t status = ZSTD_decompressStream(context_.get(), &out, &in_);
    if (ZSTD_isError(status) != 0)
      fail(ErrorKind::corrupt, "the KTX 2 file is damaged: zstd says '{}'", ZSTD_getErrorName(status));
    unfinished_ = status != 0;
    position_ += out.pos;
    return out.pos;
  }

  ByteSpan next(std::uint64_t most) {
    const std::size_t count = inflate(std::min<std::uint64_t>(most, piece_.size()));
    if (count == 0 && in_.pos == in_.size)
      fail(ErrorKind::truncated, "the KTX 2 file is truncated: a level's zstd data ends early");
    return ByteSpan(piece_).first(count);
  }

  std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  ZSTD_inBuffer in_;
  Bytes piece_ = Bytes(ZSTD_DStreamOutSize());
  std::uint64_t position_ = 0;
  bool unfinished_ = true;
};

void read_descriptor(ByteSpan descriptor, Claims& claims) {
  if (descriptor.size() < primaries_at + 3) return;
  const std::uint8_t primaries = descriptor[primaries_at];
  const std::uint8_t transfer = descriptor[primaries_at + 1];
  const std::uint8_t flags = descriptor[primaries_at + 2];
  // For both, 0 is unspecified.
  if (primaries != 0) claims.description.primaries = primaries;
  if (transfer > srgb_transfer)
    claims.warnings.push_back(fmt::format(
        "its transfer function, number {}, is neither linear nor sRGB, and is ignored", transfer));
  // Where Vulkan has an sRGB form, the format's number has decided.
  if (transfer == srgb_transfer && standard_form(claims.format.spec)->gpu.vulkan.srgb == 0)
    claims.format.colour_space = colour_space_for(format_of(claims.format.spec), ColourSpace::srgb);
  if ((flags & premultiplied_flag) != 0) claims.description.alpha = Alpha::premultiplied;
}

void check_scheme(std::uint32_t number) {
  if (number <= zstd) return;
  const std::uint32_t other = number - zstd - 1;
  fail(ErrorKind::unsupported,
       "KTX 2 supercompression scheme {}{} cannot be decoded by wavetex; zstd and BasisLZ can", number,
       other < other_schemes.size() ? fmt::format(" ({})", other_schemes[other]) : "");
}

Contents read(ByteSpan file, const Pick& pick) {
  ByteReader in(file, "KTX 2 file");
  in.skip(magic.size());
  const auto header = in.read<std::array<std::uint32_t, field_count>>();
  const auto part = [&](std::uint64_t offset, std::uint64_t bytes) {
    ByteReader data(file, "KTX 2 file");
    data.seek(offset);
    return data.take(bytes);
  };
  check_scheme(header[scheme]);
  const ByteSpan descriptor = part(header[descriptor_at], header[descriptor_bytes]);
  const bool has_number = header[format] != vulkan::undefined && header[scheme] != basis_lz;
  Claims claims{
      .format = has_number ? pixel_format_named(Naming::vulkan, header[format]) : basis_format(descriptor),
      .width = header[width],
      .height = std::max(header[height], 1U),
      .depth = header[depth],
      .levels = header[levels],
      .faces = header[faces],
      .layers = header[layers]};
  if (needs_basis_lz(claims.format.spec) != (header[scheme] == basis_lz))
    fail(ErrorKind::unsupported,
         "ETC1S without BasisLZ, or BasisLZ of another format, cannot be decoded by wavetex");
  read_descriptor(descriptor, claims);
  const ByteSpan values = part(header[values_at], header[value_bytes]);
  read_ktx_marks(values, claims);
  if (is_basis(claims.format.spec))
    claims.description.swizzle = basis::stored_swizzle(claims.format.spec, claims.description.swizzle);
  const std::string_view orientation = find_ktx_value(values, "KTXorientation");
  claims.right_to_left = orientation.starts_with('l');
  claims.bottom_up = orientation.size() > 1 && orientation[1] == 'u';

  SetBuilder builder(std::move(claims), pick);
  std::vector<ByteSpan> stored_levels;
  for (int level = 0; level < builder.levels(); ++level) {
    const auto place = in.read<LevelPlace>();
    stored_levels.push_back(part(place.offset, place.bytes));
  }
  if (header[scheme] == basis_lz) {
    const auto wide = [&](Field field) { return std::uint64_t{header[field + 1]} << 32 | header[field]; };
    read_basis_lz(part(wide(global_at), wide(global_bytes)), stored_levels, builder);
    return builder.finish();
  }
  for (int level = 0; level < builder.levels(); ++level) {
    const ByteSpan stored = stored_levels[level];
    const std::size_t bytes = builder.level_bytes(level);
    if (header[scheme] == zstd) {
      Inflater inflater(stored);
      for (const std::size_t image : builder.picked())
        builder.add_level(image, inflater.take(image * bytes, bytes));
      inflater.finish();
    } else {
      builder.add_to_each(ByteReader(stored, "KTX 2 level").take(bytes * builder.images()));
    }
  }
  return builder.finish();
}

Bytes format_descriptor(const Texture& texture, const StandardForm& form) {
  constexpr int alpha_channel = 15;
  constexpr int linear_sample = 0x10;
  constexpr int signed_sample = 0x40;
  constexpr int float_sample = 0x80;
  constexpr int version = 2;
  const std::vector<std::uint8_t>& samples = form.sample_channels;
  const std::size_t block_bytes = 24 + 16 * samples.size();
  const bool srgb = !is_hdr(texture.spec) &&
                    colour_space_for(format_of(texture.spec), texture.colour_space) == ColourSpace::srgb;
  ByteWriter out;
  out.u32(sizeof(std::uint32_t) + block_bytes);
  out.u32(0);
  out.u16(version);
  out.u16(block_bytes);
  out.u8(form.colour_model);
  out.u8(texture.description.primaries);
  out.u8(srgb ? srgb_transfer : linear_transfer);
  out.u8(is_premultiplied(texture.description) ? premultiplied_flag : 0);
  for (const int side : {form.gpu.block.width, form.gpu.block.height, 1, 1}) out.u8(side - 1);
  // The bytes of each plane. ETC1S has one for each slice.
  out.u64(needs_basis_lz(texture.spec) && samples.size() == 2 ? 0x0808 : form.gpu.block_bytes);
  const std::size_t block_bits = std::size_t{8} * form.gpu.block_bytes;
  // No block has a part of fewer than 64 bits: ETC2's colour and its punch-through alpha share theirs.
  const std::size_t bits = std::max<std::size_t>(block_bits / samples.size(), is_uncompressed(form) ? 0 : 64);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    out.u16(bits * i % block_bits);
    out.u8(bits - 1);
    if (is_hdr(texture.spec)) {
      // After the sample's position come the values that stand for the ends of the unit range.
      out.u8(samples[i] | float_sample | (has_signed_floats(form) ? signed_sample : 0));
      out.u32(0);
      out.write(std::array{has_signed_floats(form) ? -1.0F : 0.0F, 1.0F});
      continue;
    }
    out.u8(samples[i] | (samples[i] == alpha_channel && srgb ? linear_sample : 0));
    out.u32(0);
    if (has_signed_integers(form)) {
      out.write(std::array<std::int32_t, 2>{INT32_MIN, INT32_MAX});
    } else {
      out.write(std::array<std::uint32_t, 2>{0, is_uncompressed(form) ? (1U << bits) - 1 : UINT32_MAX});
    }
  }
  return out.finish();
}

/// In the order of their keys, as KTX 2 requires.
Bytes keys_and_values(const SetView& set) {
  Description marks = marks_of(set.first());
  if (is_basis(set.first().spec)) marks.swizzle = basis::named_swizzle(set.first().spec, marks.swizzle);
  ByteWriter values;
  write_ktx_value(values, "KTXorientation", set.shape.is_volume ? "rdi" : "rd");
  // KTXswizzle has no letter for a normal's Z, so only our key can say that.
  if (marks.swizzle != no_swizzle)
    write_ktx_value(values, "KTXswizzle", replace_all(std::string(text_of(marks.swizzle)), "z", "0"));
  write_ktx_value(values, "KTXwriter", "wavetex");
  if (marks.swizzle[2] != 'z') marks.swizzle = no_swizzle;
  if (is_premultiplied(marks)) marks.alpha.reset();
  marks.primaries = srgb_primaries;
  write_ktx_value(values, ktx_marks_key, marks_text(marks));
  return values.finish();
}

Bytes deflate(ByteSpan bytes) {
  Bytes packed(ZSTD_compressBound(bytes.size()));
  const std::size_t size = ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), 15);
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();
  packed.resize(size);
  return packed;
}

/// Appends one level of all images.
LevelPlace append_level(ByteWriter& out, const SetView& set, std::size_t level, bool with_zstd) {
  const Bytes& first = set.first().levels[level];
  if (!with_zstd) out.align(standard_form(set.first().spec)->gpu.block_bytes);
  const std::size_t start = out.size();
  if (with_zstd && set.images.size() == 1) {
    out.append(deflate(first));
  } else {
    ByteWriter joined;
    for (const Texture& image : set.images) (with_zstd ? joined : out).append(image.levels[level]);
    if (with_zstd) out.append(deflate(joined.view()));
  }
  return {start, out.size() - start, first.size() * set.images.size()};
}

Bytes write(const SetView& set, const SaveOptions& options) {
  const Texture& texture = set.first();
  const StandardForm& form = form_to_write(Naming::vulkan, set);
  const Bytes descriptor = format_descriptor(texture, form);
  const Bytes values = keys_and_values(set);
  std::vector<LevelPlace> places(texture.levels.size());
  const std::size_t index_at = magic.size() + sizeof(std::uint32_t) * field_count;
  const auto index_end = static_cast<std::uint32_t>(index_at + sizeof(LevelPlace) * places.size());

  std::array<std::uint32_t, field_count> header{};
  header[format] = number_of(Naming::vulkan, form, texture.colour_space).value_or(0);
  header[type_size] = is_uncompressed(form) ? channel_bytes(form) : 1;
  header[width] = texture.size.width;
  header[height] = texture.size.height;
  if (set.shape.layers > 1) header[set.shape.is_volume ? depth : layers] = set.shape.layers;
  header[faces] = set.shape.faces;
  header[levels] = static_cast<std::uint32_t>(places.size());
  header[scheme] = needs_basis_lz(texture.spec) ? basis_lz : options.zstd ? zstd : plain;
  header[descriptor_at] = index_end;
  header[descriptor_bytes] = static_cast<std::uint32_t>(descriptor.size());
  header[values_at] = index_end + header[descriptor_bytes];
  header[value_bytes] = static_cast<std::uint32_t>(values.size());
  constexpr std::uint32_t global_alignment = 8;
  BasisLzData coded;
  if (header[scheme] == basis_lz) {
    if (options.zstd && options.on_warning)
      options.on_warning("it is supercompressed by BasisLZ, so zstd is not used");
    coded = write_basis_lz(set);
    header[global_at] = round_up(header[values_at] + header[value_bytes], global_alignment);
    header[global_bytes] = static_cast<std::uint32_t>(coded.global_data.size());
  }
  ByteWriter out;
  out.append(bytes_of(magic));
  out.write(header);
  out.append(bytes_of(places));
  out.append(descriptor);
  out.append(values);
  if (header[scheme] == basis_lz) out.align(global_alignment);
  out.append(coded.global_data);
  // The smallest level comes first, so that a reader can show something early.
  for (std::size_t level = places.size(); level-- > 0;) {
    if (header[scheme] == basis_lz) {
      places[level] = {out.size(), coded.levels[level].size()};
      out.append(coded.levels[level]);
    } else {
      places[level] = append_level(out, set, level, options.zstd);
    }
  }
  Bytes file = out.finish();
  std::ranges::copy(bytes_of(places), &file[index_at]);
  return file;
}

}  // namespace

Container ktx2_container() {
  return {.extension = "ktx2",
          .name = "KTX 2",
          .magic = magic,
          .holds = [](const Spec& spec) { return is_named(Naming::vulkan, spec) || is_basis(spec); },
          .read = read,
          .write = write,
          .holds_zstd = true};
}

}  // namespace wavetex
