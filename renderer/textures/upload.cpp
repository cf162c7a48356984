#include "renderer/textures/upload.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/hdr.hpp"
#include "renderer/decoders/unpack_batch.hpp"
#include "renderer/textures/hdr_texels.hpp"
#include "renderer/textures/transcoding.hpp"

namespace wavetex {
namespace {

gl::Texture decode_to_texture(gl::Device& device, const Sampler& sampler, Extent size, int levels) {
  const bool hdr = sampler.texels().is_hdr;
  gl::Texture decoded(hdr ? GL_RGBA16F : GL_RGBA8, size, levels);
  constexpr int most_texels_at_once = 1 << 21;
  constexpr std::string_view file = "decode/texels.comp";
  const auto program =
      device.program({file, {sampler.source_hash(Constants::uniform_block), std::size_t{hdr}}}, [&] {
        return gl::ProgramSource{.compute = (hdr ? "#define DECODED_FORMAT rgba16f\n" : "") +
                                            sampler.decoder_source("source_") + shader_source(file)};
      });
  sampler.bind();
  program->set("first_size", size);
  for (int level = 0; level < levels; ++level) {
    program->set("level", level);
    glBindImageTexture(0, decoded.id(), level, GL_FALSE, 0, GL_WRITE_ONLY, decoded.format());
    program->dispatch(level_extent(size, level), most_texels_at_once);
  }
  glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
  gl::check_errors("decoding a texture");
  return decoded;
}

gl::Texture decoded_level(gl::Device& device, const Texture& texture, int level) {
  check_has_level(texture, level);
  const auto sampler =
      upload(device, texture, {.filtering = Filtering::nearest, .wrap = Wrap::clamp, .first_level = level});
  if (sampler->stand_in())
    fail(ErrorKind::unsupported, "{} cannot sample {}; decode it without --gpu", device.name(),
         is_hdr(texture.spec) ? texture.spec.text() : texture.spec.name());
  return decode_to_texture(device, *sampler, level_extent(texture.size, level), 1);
}

}  // namespace

std::shared_ptr<const Sampler> decoded_on_load(gl::Device& device, const Sampler& source) {
  const auto& [size, levels, description, hdr] = source.texels();
  const Transcoding transcoding = transcoding_for(source.options(), description);
  const std::shared_ptr<BlockEncoder> encoder = transcoder(device, transcoding.spec);
  gl::Texture texture = decode_to_texture(device, source, size, levels);
  if (texture.format() != transcoding.format()) {
    gl::Texture kept(transcoding.format(), size, levels);
    if (encoder) encoder->compress(texture, kept);
    // A compute shader cannot write an sRGB texture, but the same bytes can be copied into one.
    for (int level = 0; !encoder && level < levels; ++level) {
      const auto [width, height] = level_extent(size, level);
      glMemoryBarrier(GL_TEXTURE_UPDATE_BARRIER_BIT);
      glCopyImageSubData(texture.id(), GL_TEXTURE_2D, level, 0, 0, 0, kept.id(), GL_TEXTURE_2D, level, 0, 0,
                         0, width, height, 1);
    }
    texture = std::move(kept);
  }
  std::size_t bytes = 0;
  for (int level = 0; level < levels; ++level)
    bytes += format_of(transcoding.spec).layout(transcoding.spec).level_bytes(level_extent(size, level));
  SamplerOptions options = source.options();
  options.linear_light = transcoding.srgb;
  return std::make_shared<Sampler>(std::move(texture), bytes, options, transcoding.description);
}

PreparedTexture prepare(const Texture& texture, const SamplerOptions& options,
                        gl::Capabilities capabilities) {
  const int stored = static_cast<int>(texture.levels.size());
  const int first = std::clamp(options.first_level, 0, std::max(stored - 1, 0));
  PreparedTexture prepared{
      .options = options,
      .texels = {level_extent(texture.size, first), uses_mips(options.filtering) ? stored - first : 1,
                 texture.description, is_hdr(texture.spec)}};
  prepared.options.linear_light = options.linear_light && texture.colour_space == ColourSpace::srgb;
  if (!format_of(sampled_spec(texture.spec)).plan) prepared.options.decoding = {};
  // Every driver's storage buffers hold 128 MiB, which is the blocks of this many texels and their mips.
  constexpr std::size_t most_unpacked_texels = 1 << 27;
  if (format_of(texture.spec).plan_unpack && driver_format(sampled_spec(texture.spec), capabilities) != 0 &&
      stored > 0 && texture.size.area() <= most_unpacked_texels && !prepared.options.linear_light) {
    prepared.supercompressed = {resident_levels(texture, {options.filtering, options.wrap, first})};
    return prepared;
  }
  PlanOptions plan_options = prepared.options.for_plan(capabilities);
  // Texels that are kept stay sRGB, for the texture unit to decode.
  if (prepared.options.decoding.when != Decode::sample) plan_options.linear_light = false;
  prepared.plan = plan_sampler(texture, plan_options);
  if (!prepared.plan.decodes_in_shader && prepared.options.decoding.when != Decode::sample) {
    // Only mips that the texture unit reads are left.
    prepared.options.decoding = {};
    prepared.plan = plan_sampler(texture, prepared.options.for_plan(capabilities));
  }
  if (prepared.options.decoding.transcode != Spec()) settle_alpha(texture, prepared.texels.description);
  return prepared;
}

void send(PreparedTexture& prepared) {
  if (prepared.sent || !prepared.supercompressed.empty()) return;
  prepared.sent = std::make_shared<Sampler>(std::move(prepared.plan), prepared.options, prepared.texels);
}

std::shared_ptr<const Sampler> upload(gl::Device& device, PreparedTexture prepared) {
  if (!prepared.supercompressed.empty()) {
    UnpackBatch batch(device, prepared.supercompressed);
    batch.decode();
    return std::make_shared<Sampler>(batch.cast(0), gpu_bytes(prepared.supercompressed[0]), prepared.options,
                                     prepared.texels.description);
  }
  send(prepared);
  return prepared.options.decoding.when == Decode::load ? decoded_on_load(device, *prepared.sent)
                                                        : prepared.sent;
}

std::shared_ptr<const Sampler> upload(gl::Device& device, const Texture& texture,
                                      const SamplerOptions& options) {
  return upload(device, prepare(texture, options, device.capabilities()));
}

Texture unpack_on_gpu(gl::Device& device, const Texture& texture) {
  if (!format_of(texture.spec).plan_unpack) return texture;
  UnpackBatch batch(device, {&texture, 1});
  batch.decode();
  return batch.read(0);
}

Image decode_on_gpu(gl::Device& device, const Texture& texture, int level) {
  check_has_level(texture, level);
  // Unpacking ends in blocks. Drivers round their colours each in its own way, so the CPU's are given.
  if (format_of(texture.spec).plan_unpack) return decode(unpack_on_gpu(device, texture), level);
  if (is_hdr(texture.spec))
    return clipped(decode_hdr_on_gpu(device, texture, level), clipped_space(texture.description));
  return decoded_level(device, texture, level).read();
}

HdrImage decode_hdr_on_gpu(gl::Device& device, const Texture& texture, int level) {
  if (!is_hdr(texture.spec))
    return linear_halves(decode_on_gpu(device, texture, level), texture.colour_space);
  return read_hdr(decoded_level(device, texture, level));
}

}  // namespace wavetex
