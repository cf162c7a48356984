#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "codecs/core/stopwatch.hpp"
#include "renderer/encoders/block_encoder.hpp"

namespace wavetex {

/// Whether a scene's texture in this format is a plain copy of what it drew: `rgba8` or `rgba16f`.
[[nodiscard]] bool is_uncompressed(const Spec& spec);

/// What a texture kept of the linear light that was drawn. For an 8-bit format, clipping is part of the loss.
struct LightFigures {
  double log_error = 0;
  /// The brightest channel of any texel.
  float peak = 0;
  float drawn_peak = 0;
};

/// What compressing a scene's textures costs and saves, by the sums of the sketch's section 3.
struct DynamicFigures {
  /// For one update of the scene's texture, mips included. 0 when uncompressed.
  double encode_seconds = 0;
  std::size_t encoded_texels = 0;
  /// Of all the textures that a frame reads.
  std::size_t bytes = 0;
  std::size_t uncompressed_bytes = 0;
  /// Against the uncompressed texture. Absent for an HDR format.
  std::optional<double> psnr;
  /// Present if what was drawn is HDR.
  std::optional<LightFigures> light;
  /// How many frames have read a texture, on average, by the time that it is replaced.
  double frames_per_update = 1;

  /// Compression reads the original once and writes the blocks once; then each frame reads only the blocks.
  [[nodiscard]] double bytes_per_frame() const;
  /// The frames after which that has moved fewer bytes. Nothing when uncompressed.
  [[nodiscard]] std::optional<double> break_even_frames() const;
};

/// Fills a scene's textures from what it has drawn, compressed or not, and keeps the figures.
class Compressor {
 public:
  /// `spec` is uncompressed or a real-time format.
  Compressor(gl::Device& device, const Spec& spec, EncodeRoute route);

  [[nodiscard]] const Spec& spec() const { return spec_; }
  /// Null when uncompressed.
  [[nodiscard]] BlockEncoder* encoder() { return encoder_ ? &*encoder_ : nullptr; }
  [[nodiscard]] gl::Texture make_texture(Extent size, int levels, GLenum target = GL_TEXTURE_2D) const;

  /// `parts` is how many such calls make one update of the scene's texture, one for each face. `source` is
  /// RGBA16F for an HDR format. `light` is what was drawn, if that is HDR: `source` itself, or before
  /// clipping.
  void update(const gl::Texture& source, const gl::Texture& target, int face = 0, int parts = 1,
              const gl::Texture* light = nullptr);
  /// Counts a frame that reads `count` textures like this one.
  void count_frame(const gl::Texture& texture, int count);

  [[nodiscard]] const DynamicFigures& figures() const { return figures_; }

 private:
  void measure_light(const gl::Texture& light, const gl::Texture& target, int face);

  gl::Device& device_;
  Spec spec_;
  std::optional<BlockEncoder> encoder_;
  DynamicFigures figures_;
  std::deque<double> seconds_;
  std::deque<double> errors_;
  std::vector<LightFigures> light_by_face_;
  bool is_measuring_ = false;
  int measured_count_ = 0;
  Stopwatch since_measured_;
  double reads_ = 0;
  double updates_ = 0;
};

}  // namespace wavetex
