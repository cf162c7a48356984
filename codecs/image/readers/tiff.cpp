#include <tiffio.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/profiles/profile.hpp"
#include "codecs/image/readers/hdr_readers.hpp"
#include "codecs/image/readers/readers.hpp"
#include "codecs/image/readers/texels.hpp"
#include "codecs/image/readers/tiff_floats.hpp"
#include "codecs/image/readers/tiff_samples.hpp"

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

std::vector<Rgba> read_palette(const Tiff& tiff, int bits) {
  std::array<std::uint16_t*, 3> maps{};
  tiff.require(bits <= 16 &&
               TIFFGetField(tiff.get(), TIFFTAG_COLORMAP, maps.data(), &maps[1], &maps[2]) != 0);
  std::vector<Rgba> palette(std::size_t{1} << bits);
  // Old writers store 8 bits where the specification asks for 16.
  const bool wide = std::ranges::any_of(
      maps, [&](const std::uint16_t* map) { return *std::max_element(map, map + palette.size()) > 255; });
  for (std::size_t i = 0; i < palette.size(); ++i) {
    for (int c = 0; c < 3; ++c) palette[i][c] = to_byte(wide ? (maps[c][i] + 128) / 257 : maps[c][i]);
  }
  return palette;
}

/// Nothing for the colour spaces that are left to the library, such as YCbCr and CIELAB.
std::optional<TiffSamples::Model> model_of(const Tiff& tiff, int photometric) {
  using enum TiffSamples::Model;
  if (photometric == PHOTOMETRIC_MINISBLACK || photometric == PHOTOMETRIC_LOGL) return grey;
  if (photometric == PHOTOMETRIC_MINISWHITE) return inverted_grey;
  if (photometric == PHOTOMETRIC_PALETTE) return palette;
  if (photometric == PHOTOMETRIC_RGB || photometric == PHOTOMETRIC_LOGLUV) return rgb;
  if (photometric == PHOTOMETRIC_SEPARATED && tiff.field<std::uint16_t>(TIFFTAG_INKSET) == INKSET_CMYK)
    return cmyk;
  return std::nullopt;
}

bool has_floats(const Tiff& tiff) {
  return tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP;
}

TiffSamples describe_samples(const Tiff& tiff, TiffSamples::Model model) {
  constexpr int most_texel_bits = 256;
  TiffSamples samples{.model = model,
                      .bits = tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE),
                      .is_signed = tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_INT,
                      .count = tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL),
                      .planar = tiff.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE};
  const bool has_known_depth =
      has_floats(tiff) ? samples.bits == 16 || samples.bits == 24 || samples.bits == 32 || samples.bits == 64
                       : samples.bits >= 1 && samples.bits <= 32;
  if (!has_known_depth || samples.count < samples.colours() ||
      samples.count * samples.bits > most_texel_bits) {
    fail(ErrorKind::unsupported, "TIFF texels of {} samples of {} bits cannot be read; save it as 16-bit RGB",
         samples.count, samples.bits);
  }
  if (model == TiffSamples::Model::palette) samples.palette = read_palette(tiff, samples.bits);

  std::uint16_t extra_count = 0;
  std::uint16_t* extras = nullptr;
  TIFFGetField(tiff.get(), TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
  for (int i = 0; !samples.alpha && samples.colours() + i < samples.count; ++i) {
    const int extra = i < extra_count ? extras[i] : EXTRASAMPLE_UNASSALPHA;
    if (extra != EXTRASAMPLE_UNSPECIFIED) samples.alpha = samples.colours() + i;
    samples.premultiplied = extra == EXTRASAMPLE_ASSOCALPHA;
  }
  return samples;
}

/// Takes a strip or a tile at a time, with all its planes.
template <class Samples, class Texel>
void read_samples(const Tiff& tiff, Extent size, const Samples& samples, std::span<Texel> texels) {
  const bool tiled = TIFFIsTiled(tiff.get()) != 0;
  const Extent chunk =
      tiled ? checked_extent(tiff.field<std::uint32_t>(TIFFTAG_TILEWIDTH),
                             tiff.field<std::uint32_t>(TIFFTAG_TILELENGTH))
            : checked_extent(size.width, std::min<std::uint32_t>(
                                             size.height, tiff.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP)));
  tiff.require(chunk.area() <= 4 * size.area() + (1 << 22));
  const std::size_t row_bytes = samples.row_bytes(chunk.width);
  std::vector<Bytes> planes(samples.planes());
  for (Bytes& plane : planes) plane.resize(row_bytes * chunk.height);
  std::vector<ByteSpan> rows(planes.size());
  const Extent grid = block_grid(size, chunk);
  for (int i = 0; i < grid.width * grid.height; ++i) {
    for (std::size_t p = 0; p < planes.size(); ++p) {
      tiff.require((tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(
                       tiff.get(), static_cast<std::uint32_t>(p * grid.area() + i), planes[p].data(),
                       std::ssize(planes[p])) >= 0);
    }
    const int left = i % grid.width * chunk.width;
    const int top = i / grid.width * chunk.height;
    for (int y = 0; y < std::min(chunk.height, size.height - top); ++y) {
      for (std::size_t p = 0; p < planes.size(); ++p)
        rows[p] = ByteSpan(planes[p]).subspan(y * row_bytes, row_bytes);
      samples.convert_row(
          rows, texels.subspan((top + y) * size.width + left, std::min(chunk.width, size.width - left)));
    }
  }
}

/// Asks for the file's own orientation, since the library can mirror but not turn.
Image read_converted(const Tiff& tiff, Extent size, int orientation) {
  Image image(size);
  tiff.require(TIFFReadRGBAImageOriented(tiff.get(), size.width, size.height,
                                         reinterpret_cast<std::uint32_t*>(image.row(0)), orientation,
                                         1) != 0);
  std::ranges::transform(image.texels(), image.row(0), with_straight_alpha);
  return image;
}

struct TiffLayout {
  Extent size;
  int orientation = ORIENTATION_TOPLEFT;
  /// Absent where the library converts the texels.
  std::optional<TiffSamples> samples;
};

TiffLayout checked_layout(const Tiff& tiff, ByteSpan file) {
  const Extent size = checked_extent(tiff.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                                     tiff.field<std::uint32_t>(TIFFTAG_IMAGELENGTH));
  std::uint16_t photometric = PHOTOMETRIC_MINISBLACK;
  TIFFGetField(tiff.get(), TIFFTAG_PHOTOMETRIC, &photometric);
  const int sample_format = tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
  if (sample_format > SAMPLEFORMAT_VOID)
    fail(ErrorKind::unsupported, "a TIFF file of complex numbers cannot be read");
  const int compression = tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION);
  const double best_ratio = compression == COMPRESSION_NONE   ? 1
                            : compression == COMPRESSION_ZSTD ? 32768
                                                              : 4096;
  const double texel_bits = 1.0 * tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE) *
                            tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  check_plausible(size, file, 8 * best_ratio / std::max(1.0, texel_bits));

  const int orientation = tiff.field<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
  const std::optional<TiffSamples::Model> model = model_of(tiff, photometric);
  return {size, orientation, model ? std::optional(describe_samples(tiff, *model)) : std::nullopt};
}

}  // namespace

ColourProfile tiff_profile(ByteSpan file) {
  const Tiff tiff(file);
  // The library has turned these into RGB.
  const int photometric = tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
  if (photometric >= PHOTOMETRIC_CIELAB && photometric <= PHOTOMETRIC_ITULAB) return {};
  std::uint32_t size = 0;
  std::uint8_t* icc = nullptr;
  if (TIFFGetField(tiff.get(), TIFFTAG_ICCPROFILE, &size, &icc) != 0) return icc_profile({icc, size});
  ColourProfile profile;
  float* xy = nullptr;
  if (TIFFGetField(tiff.get(), TIFFTAG_PRIMARYCHROMATICITIES, &xy) == 0 || xy[1] == 0) return profile;
  profile.primaries = {{xy[0], xy[1]}, {xy[2], xy[3]}, {xy[4], xy[5]}};
  if (TIFFGetField(tiff.get(), TIFFTAG_WHITEPOINT, &xy) != 0) profile.primaries.white = {xy[0], xy[1]};
  return profile;
}

std::optional<DeepImage> read_tiff_inks(ByteSpan file) {
  const Tiff tiff(file);
  TiffLayout layout = checked_layout(tiff, file);
  if (!layout.samples || layout.samples->model != TiffSamples::Model::cmyk) return std::nullopt;
  layout.samples->keeps_inks = true;
  DeepImage inks = blank_deep_image(layout.size);
  read_samples(tiff, layout.size, *layout.samples, texels_of(inks));
  return upright(std::move(inks), layout.orientation);
}

bool is_tiff(ByteSpan file) {
  using namespace std::string_view_literals;
  const std::string_view mark = text_of(file).substr(0, 4);
  return mark == "II*\0"sv || mark == "MM\0*"sv || mark == "II+\0"sv || mark == "MM\0+"sv;
}

Image read_tiff(ByteSpan file) {
  const Tiff tiff(file);
  const auto [size, orientation, samples] = checked_layout(tiff, file);
  if (!samples) return upright(read_converted(tiff, size, orientation), orientation);
  Image image(size);
  read_samples(tiff, size, *samples, texels_of(image));
  return upright(std::move(image), orientation);
}

std::optional<HdrPicture> read_float_tiff(ByteSpan file) {
  const Tiff tiff(file);
  std::uint16_t photometric = PHOTOMETRIC_MINISBLACK;
  TIFFGetField(tiff.get(), TIFFTAG_PHOTOMETRIC, &photometric);
  // Ward's logarithmic encodings, which the library turns into floats on request.
  if (photometric == PHOTOMETRIC_LOGL || photometric == PHOTOMETRIC_LOGLUV) {
    const int compression = tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION);
    tiff.require((compression == COMPRESSION_SGILOG || compression == COMPRESSION_SGILOG24) &&
                 TIFFSetField(tiff.get(), TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT) != 0);
  }
  if (!has_floats(tiff)) return std::nullopt;
  const auto [size, orientation, samples] = checked_layout(tiff, file);
  if (!samples || samples->model == TiffSamples::Model::palette || samples->model == TiffSamples::Model::cmyk)
    fail(ErrorKind::unsupported, "a TIFF file of floats can be read only if it is grey or RGB");
  HalfRounder rounder;
  HdrImage image = blank_hdr_image(size);
  read_samples(tiff, size, TiffFloats{*samples, photometric == PHOTOMETRIC_LOGLUV, &rounder},
               std::span(image.texels));
  HdrPicture picture{.premultiplied = samples->premultiplied};
  picture.levels.push_back(upright(std::move(image), orientation));
  if (const int unread = samples->count - samples->colours() - (samples->alpha ? 1 : 0); unread > 0)
    picture.warnings.push_back(
        fmt::format("its channels that are neither colour nor alpha, {} in all, are left out", unread));
  rounder.add_warning(picture.warnings);
  return picture;
}

std::optional<DeepImage> read_deep_tiff(ByteSpan file, int& bits) {
  const Tiff tiff(file);
  const auto [size, orientation, samples] = checked_layout(tiff, file);
  bits = tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  if (!samples || bits <= 8 || samples->model == TiffSamples::Model::palette) return std::nullopt;
  DeepImage image = blank_deep_image(size);
  read_samples(tiff, size, *samples, texels_of(image));
  return upright(std::move(image), orientation);
}

}  // namespace wavetex
