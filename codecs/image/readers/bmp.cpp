// BMP with every header of Windows and OS/2. stb_image knows few of them, and misreads OS/2's palettes.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/image/readers/readers.hpp"
#include "codecs/image/readers/texels.hpp"

namespace wavetex {
namespace {

/// OS/2 has other meanings for two of these: Huffman codes at 1 bit, and runs at 24 bits.
enum Compression : std::uint32_t { plain, runs_8, runs_4, colour_masks, jpeg, png, alpha_masks };

constexpr std::size_t header_at = 14;
constexpr std::size_t masks_at = header_at + 40;

struct Header {
  std::uint32_t texels_at = 0;
  std::uint32_t bytes = 0;
  Extent size;
  bool bottom_up = true;
  int bits = 0;
  std::uint32_t compression = plain;

  [[nodiscard]] bool is_os2_1() const { return bytes == 12; }
  [[nodiscard]] bool has_masks() const { return compression == colour_masks || compression == alpha_masks; }
  [[nodiscard]] bool has_runs() const {
    return (compression == runs_8 && bits == 8) || (compression == runs_4 && bits == 4) ||
           (compression == jpeg && bits == 24 && (bytes < 40 || bytes == 64));
  }
};

Header read_header(ByteReader in) {
  in.seek(10);
  Header header{.texels_at = in.u32(), .bytes = in.u32()};
  if (!header.is_os2_1() && (header.bytes < 16 || header.bytes > 124))
    fail(ErrorKind::corrupt, "the BMP file is damaged: no version has a header of {} bytes", header.bytes);
  const std::int64_t width = header.is_os2_1() ? in.u16() : in.read<std::int32_t>();
  const std::int64_t height = header.is_os2_1() ? in.u16() : in.read<std::int32_t>();
  header.size = checked_extent(width, std::abs(height));
  header.bottom_up = height > 0;
  in.skip(2);
  header.bits = in.u16();
  if (header.bytes >= 20) header.compression = in.u32();
  if (header.texels_at < header_at + header.bytes)
    fail(ErrorKind::corrupt, "the BMP file is damaged: its texels start inside its header");
  return header;
}

using Palette = std::array<Rgba, 256>;

/// Writers get the count of colours wrong, so all that lies before the texels is taken. The rest is black.
Palette read_palette(ByteReader in, const Header& header) {
  const std::size_t entry_bytes = header.is_os2_1() ? 3 : 4;
  in.seek(header_at + header.bytes);
  const std::size_t count = std::min<std::size_t>((header.texels_at - in.position()) / entry_bytes, 256);
  if (count == 0 && header.bits <= 8) fail(ErrorKind::corrupt, "the BMP file is damaged: it has no palette");
  Palette palette{};
  for (std::size_t i = 0; i < count; ++i) {
    const ByteSpan entry = in.take(entry_bytes);
    palette[i] = {entry[2], entry[1], entry[0]};
  }
  return palette;
}

std::array<std::uint64_t, 4> read_masks(ByteReader in, const Header& header) {
  if (!header.has_masks()) return {0x7C00, 0x3E0, 0x1F, 0};
  // They follow the oldest Windows header, and lie at the same place inside the later ones.
  in.seek(masks_at);
  return {in.u32(), in.u32(), in.u32(),
          header.compression == alpha_masks || header.bytes >= 56 ? in.u32() : 0};
}

/// Texel `index` of a row of palette indices, or of blue, green, red and perhaps alpha.
Rgba texel_in(ByteSpan row, std::size_t index, int bits, const Palette& palette) {
  if (bits <= 8) return palette[packed_value(row, index, bits)];
  const ByteSpan bytes = row.subspan(index * bits / 8);
  return {bytes[2], bytes[1], bytes[0], bits == 32 ? bytes[3] : std::uint8_t{255}};
}

/// Texels that the runs skip have the palette's first colour.
Image read_runs(ByteReader in, const Header& header, const Palette& palette) {
  enum Escape { end_of_row, end_of_picture, jump };
  const auto [width, height] = header.size;
  Image image(header.size, palette[0]);
  for (int x = 0, y = 0; y < height;) {
    const int run = in.u8();
    const int count = run > 0 ? run : in.u8();
    if (run == 0 && count <= jump) {
      if (count == end_of_picture) break;
      x = count == end_of_row ? 0 : std::min(x + in.u8(), width);
      y += count == end_of_row ? 1 : in.u8();
      continue;
    }
    // At 4 bits, a run alternates between the halves of its byte.
    const int period = run == 0 ? count : header.bits == 4 ? 2 : 1;
    const ByteSpan values = in.take(round_up(ceil_div(period * header.bits, 8), run == 0 ? 2 : 1));
    for (int i = 0; i < count && x < width; ++i)
      image.at(x++, y) = texel_in(values, i % period, header.bits, palette);
  }
  return image;
}

Image read_rows(ByteReader in, const Header& header, const Palette& palette) {
  const bool masked = header.has_masks() || header.bits == 16;
  const std::array<std::uint64_t, 4> masks = read_masks(in, header);
  const std::size_t texel_bytes = header.bits / 8;
  const int row_bytes = ceil_div(header.size.width * header.bits, 8);
  Image image(header.size);
  for (int y = 0; y < image.height(); ++y) {
    // Some writers leave out the last row's padding.
    const ByteSpan row = in.take(y + 1 < image.height() ? round_up(row_bytes, 4) : row_bytes);
    for (int x = 0; x < image.width(); ++x) {
      image.at(x, y) = masked ? texel_under(masks, little_endian(row.subspan(x * texel_bytes, texel_bytes)))
                              : texel_in(row, x, header.bits, palette);
    }
  }
  if (!header.has_masks()) drop_unused_alpha(image);
  return image;
}

void check_rows_are_readable(const Header& header) {
  constexpr std::array depths{1, 2, 4, 8, 16, 24, 32};
  if (header.bits == 64)
    fail(ErrorKind::unsupported, "a BMP file of 64 bits a pixel cannot be read; save it as OpenEXR");
  if (std::ranges::find(depths, header.bits) == depths.end() ||
      (header.has_masks() ? header.bits < 16 : header.compression != plain)) {
    fail(ErrorKind::unsupported, "BMP compression {} at {} bits a texel cannot be read; save it as a PNG",
         header.compression, header.bits);
  }
}

}  // namespace

Image read_bmp(ByteSpan file) {
  ByteReader in(file, "BMP file");
  const Header header = read_header(in);
  in.seek(header.texels_at);
  const bool runs = header.has_runs();
  if (!runs && header.compression == jpeg) return read_jpeg(in.take(in.remaining()));
  if (header.compression == png) return read_png(in.take(in.remaining()));
  if (!runs) check_rows_are_readable(header);
  check_plausible(header.size, file, runs ? 8192 : 8.0 / header.bits);
  const Palette palette = read_palette(in, header);
  return upright(runs ? read_runs(in, header, palette) : read_rows(in, header, palette),
                 header.bottom_up ? 4 : 1);
}

}  // namespace wavetex
