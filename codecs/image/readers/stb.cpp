// BMP, GIF and TGA through stb_image, with what it leaves out: run lengths in BMP, TGA's mirroring and
// unused alpha, and noticing that a file ends early.

#include <stb_image.h>

#include <memory>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/readers/readers.hpp"

namespace wavetex {
namespace {

struct Input {
  ByteSpan rest;
  bool ran_out = false;

  static int read(void* user, char* to, int wanted) {
    // The library fills its buffer with this many bytes at a time, and needs only the first.
    constexpr int buffer_size = 128;
    Input& self = *static_cast<Input*>(user);
    const std::size_t count = std::min<std::size_t>(wanted, self.rest.size());
    self.ran_out =
        self.ran_out || (wanted == buffer_size ? count == 0 : count < static_cast<std::size_t>(wanted));
    std::copy_n(self.rest.begin(), count, to);
    self.rest = self.rest.subspan(count);
    return static_cast<int>(count);
  }
  static void skip(void* user, int count) {
    Input& self = *static_cast<Input*>(user);
    self.rest = self.rest.subspan(std::min<std::size_t>(count, self.rest.size()));
  }
  static int at_end(void* user) { return static_cast<Input*>(user)->rest.empty() ? 1 : 0; }
};

Image read_with_stb(ByteSpan file, std::string_view kind, Extent size, double texels_per_byte) {
  check_plausible(size, file, texels_per_byte);
  const stbi_io_callbacks callbacks{Input::read, Input::skip, Input::at_end};
  Input input{file};
  const std::unique_ptr<stbi_uc, void (*)(void*)> texels(
      stbi_load_from_callbacks(&callbacks, &input, &size.width, &size.height, nullptr, 4), stbi_image_free);
  if (input.ran_out) fail(ErrorKind::truncated, "the {} file is truncated", kind);
  if (!texels)
    fail(ErrorKind::corrupt, "the {} file is damaged or of a kind that cannot be read ({})", kind,
         stbi_failure_reason());
  return Image(ImageView({reinterpret_cast<const Rgba*>(texels.get()), size.area()}, size));
}

Extent size_at(ByteSpan file, std::size_t position, std::string_view what) {
  ByteReader in(file, what);
  in.seek(position);
  const int width = in.u16();
  return checked_extent(width, in.u16());
}

/// Texels that the runs skip have the palette's first colour.
Image read_bmp_runs(ByteReader in, Extent size, int bits, ByteSpan palette) {
  const auto colour = [palette](std::size_t index) {
    return 4 * index + 2 < palette.size()
               ? Rgba{palette[4 * index + 2], palette[4 * index + 1], palette[4 * index]}
               : Rgba{};
  };
  Image image(size, colour(0));
  for (int x = 0, y = 0; y < size.height;) {
    const int run = in.u8();
    const ByteSpan code = in.take(1);
    if (run == 0 && code[0] < 3) {
      if (code[0] == 1) break;
      x = code[0] == 0 ? 0 : std::min(x + in.u8(), size.width);
      y += code[0] == 0 ? 1 : in.u8();
      continue;
    }
    const int count = run > 0 ? run : code[0];
    const ByteSpan indices = run > 0 ? code : in.take(round_up(ceil_div(count * bits, 8), 2));
    for (int i = 0; i < count && x < size.width; ++i) {
      const std::uint8_t byte = indices[run > 0 ? 0 : i * bits / 8];
      image.at(x++, y) = colour(bits == 8 ? byte : i % 2 == 0 ? byte >> 4 : byte & 15);
    }
  }
  return image;
}

}  // namespace

Image read_bmp(ByteSpan file) {
  ByteReader in(file, "BMP file");
  in.seek(10);
  const std::uint32_t pixels_at = in.u32();
  const std::uint32_t header_bytes = in.u32();
  if (header_bytes == 12) return read_with_stb(file, "BMP", size_at(file, 18, "BMP file"), 8);
  const auto sides = in.read<std::array<std::int32_t, 2>>();
  const Extent size = checked_extent(sides[0], std::abs(std::int64_t{sides[1]}));
  in.skip(2);
  const int bits = in.u16();
  const std::uint32_t compression = in.u32();
  if (!(compression == 1 && bits == 8) && !(compression == 2 && bits == 4))
    return read_with_stb(file, "BMP", size, 8);

  check_plausible(size, file, 8192);
  in.seek(std::uint64_t{14} + header_bytes);
  const ByteSpan palette = in.take(pixels_at - std::min<std::uint64_t>(pixels_at, in.position()));
  return upright(read_bmp_runs(in, size, bits, palette), sides[1] > 0 ? 4 : 1);
}

Image read_gif(ByteSpan file) { return read_with_stb(file, "GIF", size_at(file, 6, "GIF file"), 4096); }

bool looks_like_tga(ByteSpan file) {
  if (file.size() < 18 || file[1] > 1 || (file[2] & ~11) != 0 || (file[2] & 3) == 0 ||
      (file[1] == 0 && (file[2] & 3) == 1))
    return false;
  return file[16] == 15 || (file[16] % 8 == 0 && file[16] > 0 && file[16] <= 32);
}

Image read_tga(ByteSpan file) {
  Image image = read_with_stb(file, "TGA", size_at(file, 12, "TGA file"), 64);
  const bool declares_alpha = (file[17] & 15) != 0;
  if (!declares_alpha && std::ranges::all_of(image.texels(), [](Rgba texel) { return texel.a == 0; })) {
    for (Rgba& texel : image.texels()) texel.a = 255;
  }
  return upright(std::move(image), (file[17] & 16) != 0 ? 2 : 1);
}

}  // namespace wavetex
