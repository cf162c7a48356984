#include "wavetex/files.hpp"

#include <filesystem>

#include "codecs/containers/container.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex {

Image load_image(const std::filesystem::path& path, const LoadOptions& options) {
  const Bytes file = read_file(path);
  return about(to_utf8(path), [&] {
    if (container_of(file)) return decode(read_texture(file, options).texture);
    check_choice(options, 1, 1);
    return read_picture(file);
  });
}

HdrImage load_hdr_image(const std::filesystem::path& path, const LoadOptions& options) {
  const Bytes file = read_file(path);
  return about(to_utf8(path), [&] { return decode_hdr(read_texture(file, options).texture); });
}

void save_png(const std::filesystem::path& path, ImageView image) { write_file(path, write_png(image)); }

Texture load_texture(const std::filesystem::path& path, const LoadOptions& options) {
  const Bytes file = read_file(path);
  return about(to_utf8(path), [&] {
    if (container_of(file)) return read_texture(file, options).texture;
    check_choice(options, 1, 1);
    const PictureFile picture = read_whole_picture(file);
    return picture.hdr_levels.empty() ? encode(picture.image, Spec())
                                      : uncompressed_hdr_texture(picture.hdr_levels);
  });
}

void save_texture(const std::filesystem::path& path, const Texture& texture, const SaveOptions& options) {
  write_file(path, about(to_utf8(path), [&] {
               return write_texture(require_container(extension_of(path)), texture, options);
             }));
}

TextureSet load_textures(const std::filesystem::path& path) {
  const Bytes file = read_file(path);
  return about(to_utf8(path), [&] { return read_textures(file); });
}

void save_textures(const std::filesystem::path& path, const TextureSet& set, const SaveOptions& options) {
  write_file(path, about(to_utf8(path), [&] {
               return write_textures(require_container(extension_of(path)), set, options);
             }));
}

}  // namespace wavetex
