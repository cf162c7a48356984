#include "renderer/gl/objects.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <string_view>
#include <thread>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/sampling/planning.hpp"
#include "renderer/gl/context.hpp"
#include "renderer/gl/driver.hpp"

namespace wavetex::gl {
namespace {

/// In Mesa 25.0, Zink over the software Vulkan crashes when 8-byte blocks go from a buffer to a texture. All
/// its memory is the CPU's, so little is lost by passing them through the program.
bool crashes_on_blocks_from_buffers() {
  const std::string_view renderer = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  return renderer.starts_with("zink") && traits_of(renderer, "").software;
}

GLint limit(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

/// 0 for a compressed format.
GLenum channels_of(GLenum format) {
  return format == GL_RGBA8 || format == GL_SRGB8_ALPHA8 || format == GL_RGBA16 || format == GL_RGBA16F
             ? GL_RGBA
         : format == GL_RG8 || format == GL_RG8_SNORM ? GL_RG
         : format == GL_R8 || format == GL_R8_SNORM   ? GL_RED
                                                      : 0;
}

GLenum channel_type_of(GLenum format) {
  if (format == GL_R8_SNORM || format == GL_RG8_SNORM) return GL_BYTE;
  if (format == GL_RGBA16F) return GL_HALF_FLOAT;
  return format == GL_RGBA16 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE;
}

int block_height_of(GLenum format) {
  constexpr std::array astc_heights{4, 4, 5, 5, 6, 5, 6, 8, 5, 6, 8, 10, 10, 12};
  for (const GLenum first : {GL_COMPRESSED_RGBA_ASTC_4x4_KHR, GL_COMPRESSED_SRGB8_ALPHA8_ASTC_4x4_KHR}) {
    if (format - first < astc_heights.size()) return astc_heights[format - first];
  }
  return channels_of(format) == 0 ? 4 : 1;
}

/// Binds a cube map for as long as it lives. AMD's and Intel's Windows drivers are reported to break direct
/// state access to the faces, so those are read and written the older way.
class BoundCubeMap {
 public:
  explicit BoundCubeMap(GLuint texture) : previous_(limit(GL_TEXTURE_BINDING_CUBE_MAP)) {
    glBindTexture(GL_TEXTURE_CUBE_MAP, texture);
  }
  BoundCubeMap(const BoundCubeMap&) = delete;
  BoundCubeMap& operator=(const BoundCubeMap&) = delete;
  ~BoundCubeMap() { glBindTexture(GL_TEXTURE_CUBE_MAP, previous_); }

 private:
  GLint previous_;
};

GLenum face_target(int face) { return GL_TEXTURE_CUBE_MAP_POSITIVE_X + face; }

}  // namespace

Object::Object(ObjectKind kind, GLenum target) : kind_(kind) {
  switch (kind) {
    case ObjectKind::buffer: glCreateBuffers(1, &id_); break;
    case ObjectKind::texture: glCreateTextures(target, 1, &id_); break;
    case ObjectKind::framebuffer: glCreateFramebuffers(1, &id_); break;
    case ObjectKind::vertex_array: glCreateVertexArrays(1, &id_); break;
    case ObjectKind::program: id_ = glCreateProgram(); break;
    case ObjectKind::query: glCreateQueries(target, 1, &id_); break;
  }
}

Object::~Object() {
  if (id_ == 0) return;
  switch (kind_) {
    case ObjectKind::buffer: glDeleteBuffers(1, &id_); break;
    case ObjectKind::texture: glDeleteTextures(1, &id_); break;
    case ObjectKind::framebuffer: glDeleteFramebuffers(1, &id_); break;
    case ObjectKind::vertex_array: glDeleteVertexArrays(1, &id_); break;
    case ObjectKind::program: glDeleteProgram(id_); break;
    case ObjectKind::query: glDeleteQueries(1, &id_); break;
  }
}

ContextLost::ContextLost()
    : Error(ErrorKind::graphics, fmt::format("{} was reset, and lost the OpenGL context", driver_name())) {}

void check_errors(std::string_view doing) {
  const GLenum error = glGetError();
  if (error == GL_NO_ERROR) return;
  if (error == GL_CONTEXT_LOST || glGetGraphicsResetStatus() != GL_NO_ERROR) throw ContextLost();
  // A driver may hold one flag for each kind of error, and the others would be blamed on the next step.
  constexpr int kinds_of_error = 8;
  for (int i = 0; i < kinds_of_error && glGetError() != GL_NO_ERROR; ++i) {
  }
  if (error == GL_OUT_OF_MEMORY)
    fail(ErrorKind::too_large, "too large for {}, which ran out of memory while {}", driver_name(), doing);
  fail(ErrorKind::graphics, "{} gave OpenGL error {:#x} while {}", driver_name(), error, doing);
}

Buffer::Buffer(std::size_t size, const void* data, GLenum usage) : object_(ObjectKind::buffer), size_(size) {
  glNamedBufferData(id(), static_cast<GLsizeiptr>(size), data, usage);
  check_errors("making a buffer");
}

void Buffer::write(std::size_t offset, ByteSpan bytes) const {
  glNamedBufferSubData(id(), static_cast<GLintptr>(offset), std::ssize(bytes), bytes.data());
}

Bytes Buffer::read(std::size_t offset, std::size_t size) const {
  Bytes bytes(size);
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  glGetNamedBufferSubData(id(), static_cast<GLintptr>(offset), std::ssize(bytes), bytes.data());
  return bytes;
}

Fence::Fence() : sync_(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0)) {}

bool Fence::has_passed() const {
  // Without the flush, a fence that the driver has not sent yet would never pass.
  return glClientWaitSync(sync_.get(), GL_SYNC_FLUSH_COMMANDS_BIT, 0) != GL_TIMEOUT_EXPIRED;
}

Texture::Texture(GLenum format, Extent size, int levels, GLenum target)
    : object_(ObjectKind::texture, target), format_(format), target_(target), size_(size), levels_(levels) {
  const int most = limit(target == GL_TEXTURE_CUBE_MAP ? GL_MAX_CUBE_MAP_TEXTURE_SIZE : GL_MAX_TEXTURE_SIZE);
  check_errors("making a texture");  // A lost context has limits of 0.
  if (std::max(size.width, size.height) > most) {
    fail(ErrorKind::too_large, "{}x{} is too large for {}, whose limit is {} texels a side", size.width,
         size.height, driver_name(), most);
  }
  glTextureStorage2D(id(), levels, format, size.width, size.height);
  check_errors("making a texture");
  set_filtering(Filtering::trilinear);
}

Texture::Texture(ImageView image) : Texture(GL_RGBA8, image.size()) { write(0, bytes_of(image.texels())); }

Texture::Texture(GLenum format, const Buffer& buffer, std::size_t texels)
    : object_(ObjectKind::texture, GL_TEXTURE_BUFFER), format_(format), target_(GL_TEXTURE_BUFFER) {
  if (const int most = limit(GL_MAX_TEXTURE_BUFFER_SIZE); texels > static_cast<std::size_t>(most)) {
    fail(ErrorKind::too_large, "the texture is too large for {}, whose buffers hold at most {} elements",
         driver_name(), most);
  }
  glTextureBuffer(id(), format, buffer.id());
}

void Texture::write_from(int level, Region region, const void* data, std::size_t size, int face) const {
  const auto [left, top] = region.corner;
  const auto [width, height] = region.size;
  const auto bytes = static_cast<GLsizei>(size);
  const GLenum channels = channels_of(format_);
  const GLenum type = channel_type_of(format_);
  if (target_ == GL_TEXTURE_CUBE_MAP) {
    const BoundCubeMap bound(id());
    channels != 0
        ? glTexSubImage2D(face_target(face), level, left, top, width, height, channels, type, data)
        : glCompressedTexSubImage2D(face_target(face), level, left, top, width, height, format_, bytes, data);
  } else {
    channels != 0
        ? glTextureSubImage2D(id(), level, left, top, width, height, channels, type, data)
        : glCompressedTextureSubImage2D(id(), level, left, top, width, height, format_, bytes, data);
  }
}

void Texture::write(int level, ByteSpan bytes, int face) const {
  // In strips, because a driver may stop the other contexts that share the texture during each call.
  constexpr int texels_per_strip = 1 << 17;
  const int block_height = block_height_of(format_);
  const auto [width, height] = level_extent(size_, level);
  const std::size_t row_bytes = bytes.size() / ceil_div(height, block_height);
  const int strip = round_up(ceil_div(texels_per_strip, width), block_height);
  for (int top = 0; top < height; top += strip) {
    const int count = std::min(strip, height - top);
    write_from(level, {{0, top}, {width, count}}, &bytes[top / block_height * row_bytes],
               ceil_div(count, block_height) * row_bytes, face);
    check_errors("filling a texture");
    std::this_thread::yield();
  }
}

void Texture::write(int level, const Buffer& buffer, std::size_t offset, std::size_t size, int face) const {
  write(level, {{0, 0}, level_extent(size_, level)}, buffer, offset, size, face);
}

void Texture::write(int level, Region region, ByteSpan bytes) const {
  write_from(level, region, bytes.data(), bytes.size(), 0);
  check_errors("filling a texture");
}

void Texture::write(int level, Region region, const Buffer& buffer, std::size_t offset, std::size_t size,
                    int face) const {
  if (crashes_on_blocks_from_buffers()) {
    write_from(level, region, buffer.read(offset, size).data(), size, face);
    return check_errors("filling a texture");
  }
  glMemoryBarrier(GL_PIXEL_BUFFER_BARRIER_BIT);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer.id());
  write_from(level, region, std::bit_cast<const void*>(offset), size, face);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
  check_errors("filling a texture");
}

Image Texture::read(int level, int face) const {
  Image image(level_extent(size_, level));
  glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);
  if (target_ == GL_TEXTURE_CUBE_MAP) {
    const BoundCubeMap bound(id());
    glGetTexImage(face_target(face), level, GL_RGBA, GL_UNSIGNED_BYTE, image.row(0));
  } else {
    glGetTextureImage(id(), level, GL_RGBA, GL_UNSIGNED_BYTE,
                      static_cast<GLsizei>(image.texels().size_bytes()), image.row(0));
  }
  check_errors("reading a texture");
  return image;
}

Bytes Texture::read_blocks(int level, int face) const {
  GLint size = 0;
  Bytes blocks;
  if (target_ == GL_TEXTURE_CUBE_MAP) {
    const BoundCubeMap bound(id());
    glGetTexLevelParameteriv(face_target(face), level, GL_TEXTURE_COMPRESSED_IMAGE_SIZE, &size);
    blocks.resize(size);
    glGetCompressedTexImage(face_target(face), level, blocks.data());
  } else {
    glGetTextureLevelParameteriv(id(), level, GL_TEXTURE_COMPRESSED_IMAGE_SIZE, &size);
    blocks.resize(size);
    glGetCompressedTextureImage(id(), level, size, blocks.data());
  }
  check_errors("reading a texture's blocks");
  return blocks;
}

void Texture::set_filtering(Filtering filtering) const {
  const GLint within_level = filtering == Filtering::nearest ? GL_NEAREST : GL_LINEAR;
  glTextureParameteri(id(), GL_TEXTURE_MAG_FILTER, within_level);
  glTextureParameteri(id(), GL_TEXTURE_MIN_FILTER,
                      uses_mips(filtering) && levels_ > 1 ? GL_LINEAR_MIPMAP_LINEAR : within_level);
  if (!has_sound_anisotropy()) return;
  glTextureParameteri(id(), GL_TEXTURE_MAX_ANISOTROPY_EXT,
                      filtering == Filtering::anisotropic ? most_anisotropy : 1);
}

void Texture::set_wrap(GLenum mode) const {
  for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTextureParameteri(id(), axis, static_cast<GLint>(mode));
}

RenderTarget::RenderTarget(Extent size, int levels, GLenum format)
    : colour_(format, size, levels),
      depth_(GL_DEPTH_COMPONENT24, size),
      framebuffer_(ObjectKind::framebuffer) {
  colour_.set_wrap(GL_CLAMP_TO_EDGE);
  glNamedFramebufferTexture(id(), GL_COLOR_ATTACHMENT0, colour_.id(), 0);
  glNamedFramebufferTexture(id(), GL_DEPTH_ATTACHMENT, depth_.id(), 0);
  if (glCheckNamedFramebufferStatus(id(), GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    check_errors("making a frame");
    fail(ErrorKind::too_large, "a frame of {}x{} is too large for {}", size.width, size.height,
         driver_name());
  }
}

void RenderTarget::bind() const {
  glBindFramebuffer(GL_FRAMEBUFFER, id());
  glViewport(0, 0, size().width, size().height);
}

void RenderTarget::begin(Rgba background) const {
  bind();
  glClearColor(background.r / 255.0F, background.g / 255.0F, background.b / 255.0F, background.a / 255.0F);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

}  // namespace wavetex::gl
