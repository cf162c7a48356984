#include <tiffio.h>

#include <memory>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/readers/readers.hpp"

namespace wavetex {
namespace {

/// The first picture of a TIFF file in memory.
class Tiff {
 public:
  explicit Tiff(ByteSpan file) : file_(file) {
    const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                               TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), on_error, this);
    TIFFOpenOptionsSetWarningHandlerExtR(
        options.get(), [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
    handle_.reset(TIFFClientOpenExt(
        "", "rm", this, on_read, [](thandle_t, void*, tmsize_t) -> tmsize_t { return 0; }, on_seek,
        [](thandle_t) { return 0; },
        [](thandle_t self) -> toff_t { return static_cast<Tiff*>(self)->file_.size(); }, nullptr, nullptr,
        options.get()));
    // The library passes over a tag that it cannot read, and would take a picture without its palette for
    // grey.
    require(handle_ != nullptr && !ran_out_);
  }

  [[nodiscard]] TIFF* get() const { return handle_.get(); }
  template <class T>
  [[nodiscard]] T field(std::uint32_t tag, T fallback = 0) const {
    TIFFGetFieldDefaulted(get(), tag, &fallback);
    return fallback;
  }
  void require(bool success) const {
    if (!success && ran_out_) fail(ErrorKind::truncated, "the TIFF file is truncated");
    if (!success)
      fail(ErrorKind::corrupt, "the TIFF file is damaged, truncated or of a kind that cannot be read: {}",
           message_.data());
  }

 private:
  static int on_error(TIFF* /*tiff*/, void* self, const char* /*module*/, const char* format,
                      va_list values) {
    auto& message = static_cast<Tiff*>(self)->message_;
    if (message[0] == '\0') std::vsnprintf(message.data(), message.size(), format, values);
    return 1;
  }
  static tmsize_t on_read(thandle_t handle, void* to, tmsize_t wanted) {
    Tiff& self = *static_cast<Tiff*>(handle);
    const ByteSpan rest = self.file_.subspan(std::min<toff_t>(self.position_, self.file_.size()));
    const tmsize_t count = std::min(wanted, std::ssize(rest));
    std::copy_n(rest.begin(), count, static_cast<std::uint8_t*>(to));
    self.position_ += count;
    self.ran_out_ = self.ran_out_ || count < wanted;
    return count;
  }
  static toff_t on_seek(thandle_t handle, toff_t offset, int origin) {
    Tiff& self = *static_cast<Tiff*>(handle);
    return self.position_ = offset + (origin == SEEK_CUR   ? self.position_
                                      : origin == SEEK_END ? self.file_.size()
                                                           : 0);
  }

  ByteSpan file_;
  toff_t position_ = 0;
  bool ran_out_ = false;
  std::array<char, 200> message_{};
  std::unique_ptr<TIFF, void (*)(TIFF*)> handle_{nullptr, TIFFClose};
};

struct Samples {
  int bytes = 1;
  int count = 1;
  /// 1 for grey, or 3.
  int colours = 1;
  bool has_alpha = false;
};

/// Copies one decoded strip or tile, whose texels have `count` samples from `first` on.
void place_chunk(const Bytes& chunk, Extent corner, Extent chunk_size, int first, int count,
                 const Samples& samples, Image& image) {
  for (int y = 0; y < std::min(chunk_size.height, image.height() - corner.height); ++y) {
    for (int x = 0; x < std::min(chunk_size.width, image.width() - corner.width); ++x) {
      Rgba& texel = image.at(corner.width + x, corner.height + y);
      for (int s = first; s < std::min(first + count, samples.colours + (samples.has_alpha ? 1 : 0)); ++s) {
        const std::uint8_t* at =
            &chunk[((std::size_t{1} * y * chunk_size.width + x) * count + s - first) * samples.bytes];
        texel[s < samples.colours ? s : 3] =
            samples.bytes == 1 ? *at : to_byte((load<std::uint16_t>(at) + 128) / 257);
      }
      if (samples.colours == 1) texel.g = texel.b = texel.r;
    }
  }
}

/// Grey and RGB of 8 or 16 bits. The library's own RGBA reader would multiply these by their alpha.
Image read_samples(const Tiff& tiff, Extent size, const Samples& samples) {
  const bool tiled = TIFFIsTiled(tiff.get()) != 0;
  const Extent chunk_size =
      tiled ? checked_extent(tiff.field<std::uint32_t>(TIFFTAG_TILEWIDTH),
                             tiff.field<std::uint32_t>(TIFFTAG_TILELENGTH))
            : checked_extent(size.width, std::min<std::uint32_t>(
                                             size.height, tiff.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP)));
  tiff.require(chunk_size.area() <= 4 * size.area() + (1 << 22));
  const int together =
      tiff.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? 1 : samples.count;
  Bytes chunk(chunk_size.area() * together * samples.bytes);
  Image image(size);
  const Extent grid = block_grid(size, chunk_size);
  std::uint32_t index = 0;
  for (int first = 0; first < samples.count; first += together) {
    for (int i = 0; i < grid.width * grid.height; ++i, ++index) {
      tiff.require((tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff.get(), index, chunk.data(),
                                                                        std::ssize(chunk)) >= 0);
      place_chunk(chunk, {i % grid.width * chunk_size.width, i / grid.width * chunk_size.height}, chunk_size,
                  first, together, samples, image);
    }
  }
  return image;
}

}  // namespace

Image read_tiff(ByteSpan file) {
  const Tiff tiff(file);
  const Extent size = checked_extent(tiff.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                                     tiff.field<std::uint32_t>(TIFFTAG_IMAGELENGTH));
  const int bits = tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  std::uint16_t photometric = PHOTOMETRIC_MINISBLACK;
  TIFFGetField(tiff.get(), TIFFTAG_PHOTOMETRIC, &photometric);
  if (tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP ||
      photometric == PHOTOMETRIC_LOGLUV)
    refuse_hdr("this TIFF file");
  Samples samples{bits / 8, tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL),
                  photometric == PHOTOMETRIC_RGB ? 3 : 1};
  const int compression = tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION);
  check_plausible(size, file,
                  8.0 *
                      (compression == COMPRESSION_NONE   ? 1
                       : compression == COMPRESSION_ZSTD ? 32768
                                                         : 4096) /
                      std::max(1, bits * samples.count));

  std::uint16_t extra_count = 0;
  std::uint16_t* extras = nullptr;
  TIFFGetField(tiff.get(), TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
  const int extra = extra_count > 0 ? extras[0] : EXTRASAMPLE_UNASSALPHA;
  samples.has_alpha = samples.count > samples.colours && extra != EXTRASAMPLE_UNSPECIFIED;
  const auto orientation = tiff.field<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);

  const bool plain = (bits == 8 || bits == 16) && photometric <= PHOTOMETRIC_RGB &&
                     samples.count >= samples.colours && samples.count <= 16;
  Image image = plain ? read_samples(tiff, size, samples) : Image(size);
  if (!plain)
    tiff.require(TIFFReadRGBAImageOriented(tiff.get(), size.width, size.height,
                                           reinterpret_cast<std::uint32_t*>(image.row(0)), orientation,
                                           1) != 0);
  for (Rgba& texel : image.texels()) {
    for (int c = 0; c < 3; ++c) {
      if (plain && photometric == PHOTOMETRIC_MINISWHITE) texel[c] = to_byte(255 - texel[c]);
      if ((extra == EXTRASAMPLE_ASSOCALPHA || !plain) && texel.a > 0 && texel.a < 255)
        texel[c] = to_byte((255 * texel[c] + texel.a / 2) / texel.a);
    }
  }
  return upright(std::move(image), orientation);
}

}  // namespace wavetex
