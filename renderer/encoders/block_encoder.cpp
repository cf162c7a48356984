#include "renderer/encoders/block_encoder.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/metrics.hpp"
#include "codecs/image/mips.hpp"
#include "renderer/encoders/known_pictures.hpp"
#include "renderer/textures/hdr_texels.hpp"
#include "renderer/textures/sampler.hpp"

namespace wavetex {
namespace {

/// An uncompressed texture of one level or more, as it is.
gl::Texture uploaded(const Texture& plain) {
  gl::Texture texture(is_hdr(plain.spec) ? GL_RGBA16F : GL_RGBA8, plain.size,
                      static_cast<int>(plain.levels.size()));
  for (int level = 0; level < texture.levels(); ++level) texture.write(level, plain.levels[level]);
  return texture;
}

}  // namespace

void require_realtime(const Spec& spec) {
  if (format_of(spec).shader_encoder) return;
  fail(ErrorKind::usage, "{} has no real-time encoder; the formats that have one are {}", spec.name(),
       join(realtime_formats(), ", "));
}

ShaderEncoder encoder_source(const Spec& spec) {
  ShaderEncoder shader = format_of(spec).shader_encoder();
  shader.glsl = fmt::format("#define BLOCK_BYTES {}\n", format_of(spec).layout(spec).bytes) +
                shader_source("encode/fit.glsl") + shader.glsl;
  if (is_hdr(spec))
    shader.glsl.insert(0, fmt::format("#define SIGNED_HDR {:d}\n", range_of(spec) == Range::signed_hdr));
  return shader;
}

BlockEncoder::BlockEncoder(gl::Device& device, const Spec& spec, EncodeRoute route,
                           const std::string& prelude)
    : device_(device), route_(route), native_format_(driver_format(spec, device.capabilities())) {
  require_realtime(spec);
  if (route == EncodeRoute::fragment && !format_of(spec).has_fragment_encoder)
    fail(ErrorKind::usage, "the fragment route encodes bc1 only, not {}", spec.name());
  spec_ = spec.with("quality", "realtime");
  layout_ = format_of(spec).layout(spec);
  if (route == EncodeRoute::cpu) return;

  const ShaderEncoder shader = encoder_source(spec);
  table_data_ = gl::Buffer(bytes_of(shader.words));
  tables_ = gl::Texture(GL_R32UI, table_data_, shader.words.size());
  const std::string source = prelude + shader.glsl;
  std::string fault = "gives wrong blocks";
  try {
    program_ = route == EncodeRoute::compute
                   ? device.program({.compute = source + shader_source("encode/blocks.comp")})
                   : device.screen_program(source + shader_source("encode/blocks.frag"));
    if (matches_cpu() && fills_every_mip_and_face()) return;
  } catch (const gl::ContextLost&) {
    throw;
  } catch (const Error& error) {
    fault = fmt::format("failed ({})", error.what());
  }
  route_ = EncodeRoute::cpu;
  notice_ = fmt::format("the {} shader encoder {} on {}, so the CPU's encoder is used", spec.name(), fault,
                        device.name());
}

bool BlockEncoder::matches_cpu() {
  const Image picture = known_picture();
  if (is_hdr(spec_)) {
    const HdrImage light = lit_unevenly(picture);
    const Texture found{spec_, light.size, ColourSpace::linear, {blocks_of(hdr_texture(light), 0)}};
    return log_error(light, decode_hdr(found)) <
           1.1 * log_error(light, decode_hdr(wavetex::encode(light, spec_)));
  }
  const Channels channels = format_of(spec_).channels;
  const Fidelity expected = measure_fidelity(picture, decode(wavetex::encode(picture, spec_)), channels);
  const Fidelity found = measure_fidelity(
      picture, decode({spec_, picture.size(), ColourSpace::srgb, {blocks_of(gl::Texture(picture), 0)}}),
      channels);
  return found.psnr > expected.psnr - 1 &&
         found.alpha_psnr.value_or(0) > std::min(expected.alpha_psnr.value_or(0), 45.0) - 2;
}

bool BlockEncoder::fills_every_mip_and_face() {
  if (native_format_ == 0) return true;
  // Each face gets the picture turned by another number of texels, so that no two have the same blocks.
  constexpr int faces = 6;
  Image picture = known_picture();
  const int levels = full_level_count(picture.size());
  const gl::Texture cube(native_format_, picture.size(), levels, GL_TEXTURE_CUBE_MAP);
  std::vector<gl::Texture> sources;
  for (int face = 0; face < faces; ++face) {
    const auto texels = picture.texels();
    std::rotate(texels.begin(), texels.begin() + 5 * picture.width() + 1, texels.end());
    sources.push_back(
        uploaded(wavetex::encode(picture, is_hdr(spec_) ? uncompressed_hdr_spec() : Spec(), {.mips = true})));
  }
  // Nothing is read until all are written, since a read would wait, and hide a missing barrier.
  for (int face = 0; face < faces; ++face) compress(sources[face], cube, face);
  for (int i = 0; i < faces * levels; ++i) {
    if (cube.read_blocks(i % levels, i / levels) != blocks_of(sources[i / levels], i % levels)) return false;
  }
  return true;
}

void BlockEncoder::bind(const gl::Texture& source, int level) const {
  source.bind(0);
  tables_.bind(1);
  program_->set("level", level);
}

std::size_t BlockEncoder::dispatch(const gl::Texture& source, int level, int rows) {
  // A storage buffer binding may be as small as 128 MiB.
  constexpr int strip_rows = 1024;
  constexpr int most_blocks_at_once = 1 << 18;
  const Extent size = level_extent(source.size(), level);
  const Extent grid = layout_.grid({size.width, std::min(size.height, rows)});
  const std::size_t row_bytes = std::size_t{1} * grid.width * layout_.bytes;
  if (blocks_.size() < row_bytes * grid.height) blocks_ = gl::Buffer(row_bytes * grid.height);
  bind(source, level);
  // The last level's upload may still be reading the buffer (OpenGL 4.5, section 7.12.2).
  glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
  for (int row = 0; row < grid.height; row += strip_rows) {
    const Extent strip{grid.width, std::min(strip_rows, grid.height - row)};
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, blocks_.id(), static_cast<GLintptr>(row_bytes * row),
                      static_cast<GLsizeiptr>(row_bytes * strip.height));
    program_->set("strip", strip);
    program_->set("first_row", row);
    program_->dispatch(strip, most_blocks_at_once);
  }
  return row_bytes * grid.height;
}

Bytes BlockEncoder::draw_and_read(const gl::Texture& source, int level) {
  const Extent first = layout_.grid(source.size());
  if (pixels_.size() != first) pixels_ = gl::RenderTarget(first, 1, GL_RG32UI);
  const Extent grid = layout_.grid(level_extent(source.size(), level));
  pixels_.bind();
  glViewport(0, 0, grid.width, grid.height);
  bind(source, level);
  device_.draw_screen(*program_);
  Bytes blocks(grid.area() * layout_.bytes);
  glReadPixels(0, 0, grid.width, grid.height, GL_RG_INTEGER, GL_UNSIGNED_INT, blocks.data());
  return blocks;
}

Bytes BlockEncoder::blocks_of(const gl::Texture& source, int level) {
  if (route_ == EncodeRoute::cpu) {
    Texture texture = is_hdr(spec_) ? wavetex::encode(read_hdr(source, level), spec_)
                                    : wavetex::encode(source.read(level), spec_);
    return std::move(texture.levels[0]);
  }
  if (route_ == EncodeRoute::fragment) return draw_and_read(source, level);
  const std::size_t size = dispatch(source, level);
  return blocks_.read(0, size);
}

void BlockEncoder::compress(const gl::Texture& source, const gl::Texture& target, int face) {
  for (int level = 0; level < target.levels(); ++level) {
    if (native_format_ == 0) {
      target.write(
          level,
          bytes_of(
              decode(
                  {spec_, level_extent(source.size(), level), ColourSpace::srgb, {blocks_of(source, level)}})
                  .texels()),
          face);
    } else if (route_ == EncodeRoute::compute) {
      const std::size_t size = dispatch(source, level);
      target.write(level, blocks_, 0, size, face);
    } else {
      target.write(level, blocks_of(source, level), face);
    }
  }
}

void BlockEncoder::compress_squares(const gl::Texture& column, int level, const gl::Texture& atlas,
                                    std::span<const Extent> corners) {
  const int side = level_extent(column.size(), level).width;
  const std::size_t size = layout_.level_bytes({side, side});
  const bool on_gpu = route_ == EncodeRoute::compute;
  const Bytes blocks = on_gpu ? Bytes() : blocks_of(column, level);
  if (on_gpu) dispatch(column, level, side * static_cast<int>(corners.size()));
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const gl::Texture::Region region{corners[i], {side, side}};
    on_gpu ? atlas.write(level, region, blocks_, i * size, size)
           : atlas.write(level, region, ByteSpan(blocks).subspan(i * size, size));
  }
}

Texture BlockEncoder::encode(ImageView image, const EncodeOptions& options) {
  return encode_levels(image, spec_, options, [this](ImageView level, const LevelRequest& request) {
    if (request.hdr) return blocks_of(hdr_texture(*request.hdr), 0);
    const Format& format = format_of(spec_);
    const bool has_holes = request.alpha && format.holds_cutout && request.description.alpha == Alpha::cutout;
    if (!has_holes && !request.deep) return blocks_of(gl::Texture(level), 0);
    request.job.warn(has_holes ? "the GPU's encoder cannot keep a cut-out, so the CPU's is used"
                               : "the GPU's encoder takes only 8 bits, so the CPU's is used");
    return format.encode(level, request);
  });
}

}  // namespace wavetex
