#include "renderer/textures/hdr_texels.hpp"

#include <algorithm>
#include <cstddef>

#include "codecs/core/bytes.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/hdr.hpp"

namespace wavetex {

gl::Texture hdr_texture(const HdrImage& image) {
  gl::Texture texture(GL_RGBA16F, image.size);
  texture.write(0, bytes_of(image.texels));
  return texture;
}

HdrImage read_hdr(const gl::Texture& texture, int level) {
  HdrImage image = blank_hdr_image(level_extent(texture.size(), level));
  glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);
  // In strips, since the size of a read is an int.
  constexpr int rows_at_once = 1024;
  const auto [width, height] = image.size;
  for (int top = 0; top < height; top += rows_at_once) {
    const int rows = std::min(rows_at_once, height - top);
    glGetTextureSubImage(texture.id(), level, 0, top, 0, width, rows, 1, GL_RGBA, GL_HALF_FLOAT,
                         static_cast<GLsizei>(sizeof(HdrTexel) * width * rows),
                         &image.texels[std::size_t{1} * top * width]);
  }
  gl::check_errors("reading a texture");
  return image;
}

}  // namespace wavetex
