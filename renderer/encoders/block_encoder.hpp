#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "codecs/core/format.hpp"
#include "renderer/gl/device.hpp"

// Alexandersson, Gurell and Akenine-Möller, "Compressing Dynamically Generated Textures on the GPU".

namespace wavetex {

enum class EncodeRoute {
  /// A compute shader, whose blocks are cast to a texture without leaving the GPU.
  compute,
  /// The sketch's: a fragment shader and a read-back. BC1 only.
  fragment,
  /// A read-back and the SIMD encoder.
  cpu,
};
inline constexpr std::array<std::string_view, 3> route_names{"compute", "fragment", "cpu"};

/// Throws Error{usage}, with the list, unless the format has a real-time encoder.
void require_realtime(const Spec& spec);

/// A format's `shader_encoder`, with all that must go in front of shaders/encode/blocks.comp or blocks.frag.
[[nodiscard]] ShaderEncoder encoder_source(const Spec& spec);

/// Compresses textures that are on the GPU, at the `realtime` quality. An HDR format takes RGBA16F.
class BlockEncoder {
 public:
  /// Tries the shader on a known cube map first. If the driver has miscompiled it, the CPU takes over
  /// and `notice` says so. `prelude` goes in front of the shader; tests break it with that.
  BlockEncoder(gl::Device& device, const Spec& spec, EncodeRoute route, const std::string& prelude = "");

  [[nodiscard]] const Spec& spec() const { return spec_; }
  [[nodiscard]] EncodeRoute route() const { return route_; }
  [[nodiscard]] const std::string& notice() const { return notice_; }
  /// What `compress` fills: the format itself, or RGBA8 for its decoded picture if the driver lacks it.
  [[nodiscard]] GLenum texture_format() const { return native_format_ != 0 ? native_format_ : GL_RGBA8; }

  /// Encodes each of the target's levels from the same level of `source`.
  void compress(const gl::Texture& source, const gl::Texture& target, int face = 0);
  /// `column`'s level is squares, one under another. Encodes the first of them into the same level of an
  /// atlas that has the format itself, one at each of the corners.
  void compress_squares(const gl::Texture& column, int level, const gl::Texture& atlas,
                        std::span<const Extent> corners);
  /// One level's blocks, in memory.
  [[nodiscard]] Bytes blocks_of(const gl::Texture& source, int level);
  /// As `wavetex::encode`.
  [[nodiscard]] Texture encode(ImageView image, const EncodeOptions& options);

 private:
  void bind(const gl::Texture& source, int level) const;
  /// Leaves the blocks of the level's top `rows` of texels in `blocks_`, and gives their size.
  std::size_t dispatch(const gl::Texture& source, int level, int rows = max_side);
  [[nodiscard]] Bytes draw_and_read(const gl::Texture& source, int level);
  [[nodiscard]] bool matches_cpu();
  [[nodiscard]] bool fills_every_mip_and_face();

  gl::Device& device_;
  Spec spec_;
  EncodeRoute route_;
  BlockLayout layout_;
  GLenum native_format_;
  std::string notice_;
  std::shared_ptr<const gl::Program> program_;
  gl::Buffer table_data_;
  gl::Texture tables_;
  gl::Buffer blocks_;
  gl::RenderTarget pixels_;
};

}  // namespace wavetex
