#pragma once

#include <optional>
#include <string_view>

#include "wavetex/texture.hpp"

// One reader for each kind of picture file. Stored values are kept: no gamma or profile is applied.

namespace wavetex {

struct ColourProfile;
struct PictureFile;

[[nodiscard]] Image read_png(ByteSpan file);
[[nodiscard]] Image read_jpeg(ByteSpan file);
[[nodiscard]] Image read_webp(ByteSpan file);
[[nodiscard]] bool is_tiff(ByteSpan file);
[[nodiscard]] Image read_tiff(ByteSpan file);
[[nodiscard]] Image read_pnm(ByteSpan file);
[[nodiscard]] Image read_bmp(ByteSpan file);
[[nodiscard]] Image read_gif(ByteSpan file);
/// TGA has no signature, so this goes by whether the header makes sense.
[[nodiscard]] bool looks_like_tga(ByteSpan file);
[[nodiscard]] Image read_tga(ByteSpan file);

/// These give nothing for a file of 8 bits or fewer.
[[nodiscard]] std::optional<DeepImage> read_deep_png(ByteSpan file);
[[nodiscard]] std::optional<DeepImage> read_deep_pnm(ByteSpan file);
/// `bits` is told how many the file has, which may be more than 16.
[[nodiscard]] std::optional<DeepImage> read_deep_tiff(ByteSpan file, int& bits);

/// Whether its gamma is 1, and no sRGB chunk or profile overrules that.
[[nodiscard]] bool is_linear_png(ByteSpan file);

/// The first chunk of that name, whatever is damaged after it.
[[nodiscard]] std::optional<ByteSpan> find_png_chunk(ByteSpan file, std::string_view wanted);

[[nodiscard]] bool is_heif(ByteSpan file);
[[nodiscard]] PictureFile read_heif(ByteSpan file);
[[nodiscard]] bool is_psd(ByteSpan file);
[[nodiscard]] PictureFile read_psd(ByteSpan file);

/// For `find_profile`.
[[nodiscard]] ColourProfile tiff_profile(ByteSpan file);
[[nodiscard]] ColourProfile heif_profile(ByteSpan file);
[[nodiscard]] ColourProfile psd_profile(ByteSpan file);
/// For `read_inks`.
[[nodiscard]] std::optional<DeepImage> read_jpeg_inks(ByteSpan file);
[[nodiscard]] std::optional<DeepImage> read_tiff_inks(ByteSpan file);
[[nodiscard]] std::optional<DeepImage> read_psd_inks(ByteSpan file);

/// The orientation tag, 1 to 8, of EXIF data; 1 if there is none.
[[nodiscard]] int exif_orientation(ByteSpan exif);
/// Turns a picture that is stored in that orientation the right way up.
[[nodiscard]] Image upright(Image image, int orientation);
[[nodiscard]] DeepImage upright(DeepImage image, int orientation);
[[nodiscard]] HdrImage upright(HdrImage image, int orientation);

/// Throws Error{truncated} if the file is too short for a picture of this size, at the most texels that
/// a byte of its format can hold. So no header gets memory that its file cannot justify.
void check_plausible(Extent size, ByteSpan file, double texels_per_byte);

}  // namespace wavetex
