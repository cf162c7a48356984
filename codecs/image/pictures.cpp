#include "codecs/image/pictures.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/channels.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/readers/hdr_readers.hpp"
#include "codecs/image/readers/readers.hpp"

namespace wavetex {
namespace {

bool is_png(ByteSpan file) { return text_of(file).starts_with("\x89PNG"); }

bool is_pnm(ByteSpan file) {
  return file.size() > 2 && file[0] == 'P' && file[1] >= '1' && file[1] <= '7' &&
         (file[2] <= ' ' || file[2] == '#');
}

PictureFile from_floats(HdrPicture hdr) {
  for (HdrImage& level : hdr.levels) {
    if (hdr.premultiplied) make_plain(level, {.alpha = Alpha::premultiplied});
  }
  return {.image = clipped(hdr.levels[0]),
          .warnings = std::move(hdr.warnings),
          .hdr_levels = std::move(hdr.levels),
          .was_premultiplied = hdr.premultiplied};
}

}  // namespace

Image read_picture(ByteSpan file) {
  const std::string_view text = text_of(file);
  const auto has_at = [text](std::size_t position, std::string_view mark) {
    return text.size() >= position && text.substr(position).starts_with(mark);
  };
  if (file.empty()) fail(ErrorKind::truncated, "the file is empty");
  if (std::optional<HdrPicture> hdr = read_hdr_picture(file)) return from_floats(std::move(*hdr)).image;
  if (is_png(file)) return read_png(file);
  if (has_at(0, "\xFF\xD8\xFF")) return read_jpeg(file);
  if (has_at(0, "RIFF") && has_at(8, "WEBP")) return read_webp(file);
  if (is_tiff(file)) return read_tiff(file);
  if (has_at(0, "GIF8")) return read_gif(file);
  if (has_at(0, "BM")) return read_bmp(file);
  if (is_pnm(file)) return read_pnm(file);

  if (has_at(0, "version https://git-lfs"))
    fail(ErrorKind::unsupported, "this is a Git LFS pointer, not an image; run `git lfs pull`");
  if (has_at(0, "sB"))
    fail(ErrorKind::unsupported,
         "Basis Universal's .basis files cannot be opened by wavetex; its .ktx2 files can");
  if (is_heif(file)) return read_heif(file).image;
  if (is_psd(file)) return read_psd(file).image;
  if (looks_like_tga(file)) return read_tga(file);
  fail(ErrorKind::unsupported,
       "unknown format: wavetex reads PNG, JPEG, TGA, BMP, GIF, PNM, WebP, TIFF, HEIC, AVIF, PSD, Radiance, "
       "OpenEXR, PFM, WTX, DDS, KTX, KTX 2, ASTC, PVR and PKM");
}

PictureFile read_whole_picture(ByteSpan file) {
  if (std::optional<HdrPicture> hdr = read_hdr_picture(file)) return from_floats(std::move(*hdr));
  if (is_heif(file)) return read_heif(file);
  if (is_psd(file)) return read_psd(file);
  PictureFile picture;
  int tiff_bits = 0;
  if (is_png(file)) picture.deep = read_deep_png(file);
  if (is_pnm(file)) picture.deep = read_deep_pnm(file);
  if (is_tiff(file)) picture.deep = read_deep_tiff(file, tiff_bits);
  picture.image = picture.deep ? narrowed(*picture.deep) : read_picture(file);
  picture.is_linear = is_png(file) && is_linear_png(file);
  if (const int kept = picture.deep ? 16 : 8; tiff_bits > kept)
    picture.warnings.push_back(fmt::format("its {} bits a channel are reduced to {}", tiff_bits, kept));
  return picture;
}

Texture read_picture_as_texture(ByteSpan file, std::vector<std::string>& warnings) {
  const PictureFile picture = read_whole_picture(file);
  warnings.insert(warnings.end(), picture.warnings.begin(), picture.warnings.end());
  if (!picture.hdr_levels.empty()) return uncompressed_hdr_texture(picture.hdr_levels);
  EncodeOptions options{.colour_space = picture.is_linear ? ColourSpace::linear : ColourSpace::srgb};
  if (picture.deep) options.deep_levels = {&*picture.deep, 1};
  Texture texture = encode(picture.image, picture.deep ? Spec("rgba16") : Spec(), options);
  // That was a guess, and the file has not said.
  texture.description = {};
  return texture;
}

std::optional<DeepImage> read_inks(ByteSpan file) {
  if (text_of(file).starts_with("\xFF\xD8\xFF")) return read_jpeg_inks(file);
  if (is_tiff(file)) return read_tiff_inks(file);
  return is_psd(file) ? read_psd_inks(file) : std::nullopt;
}

bool has_picture_extension(const std::filesystem::path& path) {
  constexpr std::array extensions{"png", "jpg",  "jpeg", "jpe", "jfif", "tga", "bmp",  "gif", "pnm",
                                  "ppm", "pgm",  "pbm",  "pam", "webp", "tif", "tiff", "hdr", "exr",
                                  "pfm", "heic", "heif", "hif", "avif", "psd", "psb"};
  return std::find(extensions.begin(), extensions.end(), extension_of(path)) != extensions.end();
}

std::vector<std::filesystem::path> list_pictures(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files = list_files(folder);
  std::erase_if(files, [](const std::filesystem::path& file) { return !has_picture_extension(file); });
  if (files.empty()) fail(ErrorKind::io, "{}: the folder holds no pictures", to_utf8(folder));
  return files;
}

}  // namespace wavetex
