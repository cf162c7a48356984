#include <png.h>

#include <algorithm>
#include <csetjmp>
#include <cstdint>
#include <new>
#include <string>
#include <string_view>
#include <utility>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/pictures.hpp"
#include "codecs/image/readers/readers.hpp"
#include "codecs/image/readers/texels.hpp"

namespace wavetex {
namespace {

/// libpng reports errors by longjmp, so the steps that `run` takes must own nothing.
class PngReader {
 public:
  explicit PngReader(ByteSpan file)
      : rest_(file),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error,
                                    [](png_structp, png_const_charp) {})),
        info_(png_create_info_struct(png_)) {
    if (!info_) throw std::bad_alloc();
    png_set_read_fn(png_, this, on_read);
    png_set_user_limits(png_, INT32_MAX, INT32_MAX);
  }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

  template <class Step>
  void run(Step step) {
    if (setjmp(png_jmpbuf(png_)) == 0) return step(png_, info_);
    if (truncated_) fail(ErrorKind::truncated, "the PNG file is truncated");
    fail(ErrorKind::corrupt, "the PNG file is damaged: {}", message_);
  }

 private:
  static void on_error(png_structp png, png_const_charp message) {
    static_cast<PngReader*>(png_get_error_ptr(png))->message_ = message;
    png_longjmp(png, 1);
  }
  static void on_read(png_structp png, png_bytep to, std::size_t count) {
    PngReader& self = *static_cast<PngReader*>(png_get_io_ptr(png));
    self.truncated_ = count > self.rest_.size();
    if (self.truncated_) png_error(png, "");
    std::copy_n(self.rest_.begin(), count, to);
    self.rest_ = self.rest_.subspan(count);
  }

  ByteSpan rest_;
  std::string message_;
  bool truncated_ = false;
  png_structp png_;
  png_infop info_;
};

int find_orientation(ByteSpan file) {
  return exif_orientation(find_png_chunk(file, "eXIf").value_or(ByteSpan()));
}

Extent read_size(png_structp png, png_infop info, ByteSpan file) {
  png_read_info(png, info);
  const Extent size = checked_extent(png_get_image_width(png, info), png_get_image_height(png, info));
  check_plausible(size, file, 1032.0 * 8 / (png_get_bit_depth(png, info) * png_get_channels(png, info)));
  return size;
}

template <class Texel>
void read_rows(png_structp png, png_infop info, Extent size, std::span<Texel> texels) {
  png_set_expand(png);
  png_set_gray_to_rgb(png);
  png_set_add_alpha(png, white_of<Texel>, PNG_FILLER_AFTER);
  const int passes = png_set_interlace_handling(png);
  png_read_update_info(png, info);
  for (int i = 0; i < passes * size.height; ++i)
    png_read_row(png, reinterpret_cast<png_bytep>(&texels[i % size.height * size.width]), nullptr);
}

/// Past this many texels, the search for the best filters takes longer than people will wait.
constexpr std::size_t most_texels_to_search = 1 << 22;

/// False if libpng failed. It does so by longjmp, so this owns nothing.
bool write_deep_rows(png_structp png, png_infop info, const DeepImage& image) {
  if (setjmp(png_jmpbuf(png)) != 0) return false;
  png_set_IHDR(png, info, image.size.width, image.size.height, 16, PNG_COLOR_TYPE_RGBA, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  if (image.size.area() > most_texels_to_search) {
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB);
    png_set_compression_level(png, 1);
  }
  png_write_info(png, info);
  png_set_swap(png);
  for (std::size_t i = 0; i < image.texels.size(); i += image.size.width)
    png_write_row(png, reinterpret_cast<png_const_bytep>(&image.texels[i]));
  png_write_end(png, nullptr);
  return true;
}

}  // namespace

// EXIF data may follow the texels. libpng would get there only by checking every chunk on the way, and
// damage past the texels is no reason to refuse the picture.
std::optional<ByteSpan> find_png_chunk(ByteSpan file, std::string_view wanted) {
  ByteReader in(file, "PNG file");
  in.skip(8);
  while (in.remaining() >= 12) {
    const std::uint64_t length = packed_value(in.take(4), 0, 32);
    const std::string_view name = text_of(in.take(4));
    if (name == "IEND" || length + 4 > in.remaining()) break;
    if (name == wanted) return in.take(length);
    in.skip(length + 4);
  }
  return std::nullopt;
}

Image read_png(ByteSpan file) {
  PngReader reader(file);
  Image image;
  reader.run([&](png_structp png, png_infop info) {
    image = Image(read_size(png, info, file));
    png_set_scale_16(png);
    read_rows(png, info, image.size(), texels_of(image));
  });
  return upright(std::move(image), find_orientation(file));
}

std::optional<DeepImage> read_deep_png(ByteSpan file) {
  constexpr std::size_t depth_at = 8;
  const ByteSpan header = find_png_chunk(file, "IHDR").value_or(ByteSpan());
  if (header.size() <= depth_at || header[depth_at] != 16) return std::nullopt;
  PngReader reader(file);
  DeepImage image;
  reader.run([&](png_structp png, png_infop info) {
    image = blank_deep_image(read_size(png, info, file));
    png_set_swap(png);
    read_rows(png, info, image.size, texels_of(image));
  });
  return upright(std::move(image), find_orientation(file));
}

bool is_linear_png(ByteSpan file) {
  const ByteSpan gamma = find_png_chunk(file, "gAMA").value_or(ByteSpan());
  return gamma.size() == 4 && packed_value(gamma, 0, 32) == PNG_GAMMA_LINEAR &&
         !find_png_chunk(file, "sRGB") && !find_png_chunk(file, "iCCP") && !find_png_chunk(file, "cICP");
}

// libpng's simple interface would take 16 bits for linear and premultiplied, and divide them by alpha.
Bytes write_png(const DeepImage& image) {
  checked_extent(image.size.width, image.size.height);
  if (image.texels.size() != image.size.area()) {
    fail(ErrorKind::usage, "{} texels do not make an image of {}x{}", image.texels.size(), image.size.width,
         image.size.height);
  }
  struct Writer {
    png_structp png = png_create_write_struct(
        PNG_LIBPNG_VER_STRING, nullptr, [](png_structp failed, png_const_charp) { png_longjmp(failed, 1); },
        [](png_structp, png_const_charp) {});
    png_infop info = png_create_info_struct(png);
    ~Writer() { png_destroy_write_struct(&png, &info); }
  } writer;
  if (!writer.info) throw std::bad_alloc();
  ByteWriter out;
  png_set_write_fn(
      writer.png, &out,
      [](png_structp png, png_bytep bytes, std::size_t count) {
        static_cast<ByteWriter*>(png_get_io_ptr(png))->append({bytes, count});
      },
      [](png_structp) {});
  if (!write_deep_rows(writer.png, writer.info, image)) fail(ErrorKind::io, "cannot make a 16-bit PNG");
  return out.finish();
}

Bytes write_png(ImageView image) {
  png_image header{.version = PNG_IMAGE_VERSION,
                   .width = static_cast<png_uint_32>(image.width()),
                   .height = static_cast<png_uint_32>(image.height()),
                   .format = PNG_FORMAT_RGBA};
  if (image.size().area() > most_texels_to_search) header.flags = PNG_IMAGE_FLAG_FAST;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
  Bytes file(size);
  if (png_image_write_to_memory(&header, file.data(), &size, 0, image.row(0), 0, nullptr) == 0)
    fail(ErrorKind::io, "cannot make a PNG: {}", header.message);
  file.resize(size);
  return file;
}

}  // namespace wavetex
