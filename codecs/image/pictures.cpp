#include "codecs/image/pictures.hpp"

#include <stb_image.h>
#include <stb_image_write.h>

#include <memory>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex {

Image read_picture(ByteSpan file) {
  if (file.empty()) fail(ErrorKind::truncated, "the file is empty");
  int width = 0;
  int height = 0;
  const int length = static_cast<int>(std::min<std::size_t>(file.size(), INT32_MAX));
  if (stbi_info_from_memory(file.data(), length, &width, &height, nullptr) == 0) {
    fail(ErrorKind::unsupported, "not an image or texture in any known format");
  }
  const Extent size = checked_extent(width, height);
  const std::unique_ptr<stbi_uc, void (*)(void*)> texels(
      stbi_load_from_memory(file.data(), length, &width, &height, nullptr, 4), stbi_image_free);
  if (!texels) fail(ErrorKind::corrupt, "the image is damaged or truncated ({})", stbi_failure_reason());
  return Image(ImageView({reinterpret_cast<const Rgba*>(texels.get()), size.area()}, size));
}

bool has_picture_extension(const std::filesystem::path& path) {
  constexpr std::array extensions{"png", "jpg", "jpeg", "jpe", "jfif", "tga", "bmp",  "gif", "pnm",
                                  "ppm", "pgm", "pbm",  "pam", "webp", "tif", "tiff", "hdr", "exr"};
  return std::find(extensions.begin(), extensions.end(), extension_of(path)) != extensions.end();
}

std::vector<std::filesystem::path> list_pictures(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files = list_files(folder);
  std::erase_if(files, [](const std::filesystem::path& file) { return !has_picture_extension(file); });
  if (files.empty()) fail(ErrorKind::io, "{}: the folder holds no pictures", to_utf8(folder));
  return files;
}

Bytes write_png(ImageView image) {
  ByteWriter out;
  const auto sink = [](void* writer, void* data, int size) {
    static_cast<ByteWriter*>(writer)->append(
        {static_cast<const std::uint8_t*>(data), static_cast<std::size_t>(size)});
  };
  if (stbi_write_png_to_func(sink, &out, image.width(), image.height(), 4, image.row(0), 0) == 0)
    throw std::bad_alloc();
  return out.finish();
}

}  // namespace wavetex
