#include "renderer/live/compressor.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "codecs/core/maths.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/metrics.hpp"
#include "renderer/textures/hdr_texels.hpp"

namespace wavetex {
namespace {

void keep_latest(std::deque<double>& values, double value) {
  values.push_back(value);
  if (values.size() > 15) values.pop_front();
}

float peak_of(const HdrImage& image) {
  float peak = 0;
  for (const HdrTexel& texel : image.texels)
    peak = std::max({peak, to_float(texel[0]), to_float(texel[1]), to_float(texel[2])});
  return peak;
}

}  // namespace

bool is_uncompressed(const Spec& spec) { return spec == Spec() || spec == uncompressed_hdr_spec(); }

double DynamicFigures::bytes_per_frame() const {
  const auto blocks = static_cast<double>(bytes);
  return bytes == uncompressed_bytes
             ? blocks
             : blocks + (static_cast<double>(uncompressed_bytes) + blocks) / frames_per_update;
}

std::optional<double> DynamicFigures::break_even_frames() const {
  if (bytes >= uncompressed_bytes) return std::nullopt;
  return static_cast<double>(uncompressed_bytes + bytes) / static_cast<double>(uncompressed_bytes - bytes);
}

Compressor::Compressor(gl::Device& device, const Spec& spec, EncodeRoute route)
    : device_(device), spec_(spec) {
  if (!is_uncompressed(spec)) encoder_.emplace(device, spec, route);
  if (!is_hdr(spec)) figures_.psnr = psnr_from_mse(0);
}

gl::Texture Compressor::make_texture(Extent size, int levels, GLenum target) const {
  const GLenum plain = is_hdr(spec_) ? GL_RGBA16F : GL_RGBA8;
  gl::Texture texture(encoder_ ? encoder_->texture_format() : plain, size, levels, target);
  texture.set_wrap(GL_CLAMP_TO_EDGE);
  constexpr std::array<GLint, 4> grey{GL_RED, GL_RED, GL_RED, GL_ONE};
  if (texture.format() == GL_COMPRESSED_RED_RGTC1)
    glTextureParameteriv(texture.id(), GL_TEXTURE_SWIZZLE_RGBA, grey.data());
  return texture;
}

void Compressor::update(const gl::Texture& source, const gl::Texture& target, int face, int parts,
                        const gl::Texture* light) {
  ++updates_;
  if (target.levels() > 1) glGenerateTextureMipmap(source.id());
  for (int level = 0; !encoder_ && level < target.levels(); ++level) {
    const Extent size = level_extent(source.size(), level);
    glCopyImageSubData(source.id(), GL_TEXTURE_2D, level, 0, 0, 0, target.id(), target.target(), level, 0, 0,
                       face, size.width, size.height, 1);
  }
  if (encoder_) {
    const auto work = [&] { encoder_->compress(source, target, face); };
    keep_latest(seconds_, parts * (encoder_->route() == EncodeRoute::compute ? device_.time(work)
                                                                             : gl::time_to_finish(work)));
    figures_.encode_seconds = median({seconds_.begin(), seconds_.end()});
    figures_.encoded_texels = source.size().area() * parts;
  }

  // Reading back is slow, so after the first few updates the quality is only sampled.
  if (face == 0) is_measuring_ = measured_count_ < 12 || since_measured_.seconds() >= 0.5;
  if (!is_measuring_) return;
  if (light) measure_light(*light, target, face);
  if (encoder_ && !is_hdr(spec_)) {
    keep_latest(errors_, mean_squared_error(source.read(), target.read(0, face), format_of(spec_).channels));
    figures_.psnr = psnr_from_mse(std::accumulate(errors_.begin(), errors_.end(), 0.0) /
                                  static_cast<double>(errors_.size()));
  }
  ++measured_count_;
  since_measured_.lap();
}

void Compressor::measure_light(const gl::Texture& light, const gl::Texture& target, int face) {
  const HdrImage drawn = read_hdr(light);
  const HdrImage kept =
      !is_hdr(spec_) ? linear_halves(target.read(0, face), ColourSpace::srgb)
      : encoder_     ? decode_hdr({spec_, drawn.size, ColourSpace::linear, {target.read_blocks(0, face)}})
                     : drawn;
  light_by_face_.resize(std::max<std::size_t>(light_by_face_.size(), face + 1));
  light_by_face_[face] = {log_error(drawn, kept), peak_of(kept), peak_of(drawn)};
  LightFigures& all = figures_.light.emplace();
  double sum_of_squares = 0;
  for (const LightFigures& one : light_by_face_) {
    sum_of_squares += square(one.log_error);
    all.peak = std::max(all.peak, one.peak);
    all.drawn_peak = std::max(all.drawn_peak, one.drawn_peak);
  }
  all.log_error = std::sqrt(sum_of_squares / static_cast<double>(light_by_face_.size()));
}

void Compressor::count_frame(const gl::Texture& texture, int count) {
  const std::size_t texel_bytes = is_hdr(spec_) ? sizeof(HdrTexel) : sizeof(Rgba);
  figures_.bytes = figures_.uncompressed_bytes = 0;
  for (int level = 0; level < texture.levels(); ++level) {
    const Extent size = level_extent(texture.size(), level);
    figures_.bytes += format_of(spec_).layout(spec_).level_bytes(size) * count;
    figures_.uncompressed_bytes += size.area() * texel_bytes * count;
  }
  reads_ += count;
  figures_.frames_per_update = reads_ / std::max(updates_, 1.0);
}

}  // namespace wavetex
