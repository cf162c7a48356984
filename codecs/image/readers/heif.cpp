// HEIC and AVIF, through libheif, which crops, turns and mirrors as the file says, and joins its tiles.

#ifdef WAVETEX_HEIF
#include <libheif/heif.h>
#endif

#include <algorithm>
#include <cstdint>
#include <memory>
#include <new>
#include <span>
#include <string>
#include <string_view>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/pictures.hpp"
#include "codecs/image/profiles/profile.hpp"
#include "codecs/image/readers/readers.hpp"
#include "codecs/image/readers/texels.hpp"

namespace wavetex {

bool is_heif(ByteSpan file) { return file.size() >= 12 && text_of(file).substr(4, 4) == "ftyp"; }

#ifdef WAVETEX_HEIF

namespace {

using Decoded = std::unique_ptr<heif_image, decltype(&heif_image_release)>;

/// The primary picture of a file.
class Heif {
 public:
  explicit Heif(ByteSpan file) : is_avif_(text_of(file).substr(0, 64).find("avi") != std::string_view::npos) {
    // This loads the decoders, where they are plugins. One that fails is missed only if it is needed.
    [[maybe_unused]] static const heif_error loaded = heif_init(nullptr);
    context_.reset(heif_context_alloc());
    if (!context_) throw std::bad_alloc();
    // The library holds tiles and alpha to this too. Some versions refuse the limit itself.
    heif_context_set_maximum_image_size_limit(context_.get(), max_side + 1);
    require(heif_context_read_from_memory_without_copy(context_.get(), file.data(), file.size(), nullptr));
    heif_image_handle* primary = nullptr;
    require(heif_context_get_primary_image_handle(context_.get(), &primary));
    handle_.reset(primary);
    checked_extent(heif_image_handle_get_width(primary), heif_image_handle_get_height(primary));
  }

  [[nodiscard]] const heif_image_handle* handle() const { return handle_.get(); }

  [[nodiscard]] Decoded decode(heif_chroma layout) const {
    heif_image* image = nullptr;
    const heif_error error = heif_decode_image(handle(), &image, heif_colorspace_RGB, layout, nullptr);
    Decoded owned(image, heif_image_release);
    require(error);
    return owned;
  }

  void require(const heif_error& error) const {
    if (error.code == heif_error_Ok) return;
    const std::string_view kind = is_avif_ ? "AVIF" : "HEIF";
    const std::string cause = printable(trim(error.message));
    if (error.subcode == heif_suberror_End_of_data)
      fail(ErrorKind::truncated, "the {} file is truncated", kind);
    if (error.subcode == heif_suberror_Security_limit_exceeded)
      fail(ErrorKind::too_large, "the {} file is too large, as a side may be {} at most: {}", kind, max_side,
           cause);
    if (error.subcode == heif_suberror_Unsupported_codec || error.code == heif_error_Plugin_loading_error) {
      fail(ErrorKind::unsupported, "libheif has no decoder for this {} file; install libheif-plugin-{}: {}",
           kind, is_avif_ ? "dav1d" : "libde265", cause);
    }
    fail(ErrorKind::corrupt, "the {} file is damaged, truncated or not a still picture: {}", kind, cause);
  }

 private:
  bool is_avif_;
  std::unique_ptr<heif_context, decltype(&heif_context_free)> context_{nullptr, heif_context_free};
  std::unique_ptr<heif_image_handle, decltype(&heif_image_handle_release)> handle_{nullptr,
                                                                                   heif_image_handle_release};
};

/// `image` has three or four interleaved channels, as wide as those of `Texel`.
template <class Texel>
void copy_texels(const heif_image* image, Extent size, int channels, bool premultiplied,
                 std::span<Texel> texels) {
  using Channel = ChannelOf<Texel>;
  int stride = 0;
  const std::uint8_t* plane = heif_image_get_plane_readonly(image, heif_channel_interleaved, &stride);
  const int bits = heif_image_get_bits_per_pixel_range(image, heif_channel_interleaved);
  if (!plane || bits < 1) fail(ErrorKind::corrupt, "libheif gave no texels");
  const std::uint64_t full = (std::uint64_t{1} << std::min<int>(bits, 8 * sizeof(Channel))) - 1;
  for (int y = 0; y < size.height; ++y) {
    const std::uint8_t* row = plane + std::ptrdiff_t{y} * stride;
    for (int x = 0; x < size.width; ++x) {
      const auto sample = [&](int c) { return load<Channel>(row + (x * channels + c) * sizeof(Channel)); };
      const std::uint64_t opacity = channels == 4 ? sample(3) : full;
      Texel& texel = texels[y * size.width + x];
      for (int c = 0; c < 3; ++c)
        texel[c] = to_level<Texel>(sample(c), premultiplied && opacity > 0 ? opacity : full);
      texel[3] = to_level<Texel>(opacity, full);
    }
  }
}

}  // namespace

PictureFile read_heif(ByteSpan file) {
  const Heif heif(file);
  const bool deep = heif_image_handle_get_luma_bits_per_pixel(heif.handle()) > 8;
  const bool alpha = heif_image_handle_has_alpha_channel(heif.handle()) != 0;
  const bool premultiplied = heif_image_handle_is_premultiplied_alpha(heif.handle()) != 0;
  const heif_chroma deep_layout =
      alpha ? heif_chroma_interleaved_RRGGBBAA_LE : heif_chroma_interleaved_RRGGBB_LE;
  const heif_chroma byte_layout = alpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB;
  const Decoded decoded = heif.decode(deep ? deep_layout : byte_layout);
  const Extent size = checked_extent(heif_image_get_width(decoded.get(), heif_channel_interleaved),
                                     heif_image_get_height(decoded.get(), heif_channel_interleaved));
  PictureFile picture;
  if (deep) {
    DeepImage& image = picture.deep.emplace(blank_deep_image(size));
    copy_texels(decoded.get(), size, alpha ? 4 : 3, premultiplied, texels_of(image));
    picture.image = narrowed(image);
  } else {
    picture.image = Image(size);
    copy_texels(decoded.get(), size, alpha ? 4 : 3, premultiplied, texels_of(picture.image));
  }
  return picture;
}

ColourProfile heif_profile(ByteSpan file) {
  const Heif heif(file);
  if (Bytes icc(heif_image_handle_get_raw_color_profile_size(heif.handle())); !icc.empty()) {
    heif.require(heif_image_handle_get_raw_color_profile(heif.handle(), icc.data()));
    return icc_profile(icc);
  }
  heif_color_profile_nclx* nclx = nullptr;
  const heif_error error = heif_image_handle_get_nclx_color_profile(heif.handle(), &nclx);
  if (error.code == heif_error_Color_profile_does_not_exist) return {};
  heif.require(error);
  const std::unique_ptr<heif_color_profile_nclx, decltype(&heif_nclx_color_profile_free)> owned(
      nclx, heif_nclx_color_profile_free);
  return cicp_profile(nclx->color_primaries, nclx->transfer_characteristics);
}

#else

PictureFile read_heif(ByteSpan /*file*/) {
  fail(ErrorKind::unsupported, "HEIC and AVIF need libheif, and wavetex was built without it");
}

ColourProfile heif_profile(ByteSpan /*file*/) { return {}; }

#endif

}  // namespace wavetex
