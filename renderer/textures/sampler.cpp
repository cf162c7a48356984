#include "renderer/textures/sampler.hpp"

#include <algorithm>
#include <utility>

#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"
#include "renderer/gl/driver.hpp"

namespace wavetex {
namespace {

void configure(const gl::Texture& texture, Filtering filtering, Wrap wrap) {
  texture.set_filtering(filtering);
  texture.set_wrap(wrap == Wrap::repeat ? GL_REPEAT : GL_CLAMP_TO_EDGE);
}

bool holds_floats(GLenum format) {
  return format == GL_RGBA16F || format == GL_R11F_G11F_B10F ||
         format == GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT || format == GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT;
}

}  // namespace

PlanOptions SamplerOptions::for_plan(gl::Capabilities capabilities) const {
  return {filtering,
          wrap,
          first_level,
          reconstruction,
          [capabilities](const GpuFormat& format) { return capabilities.samples(format); },
          linear_light};
}

GLenum driver_format(const Spec& spec, gl::Capabilities capabilities) {
  const StandardForm* form = format_of(spec).plan ? nullptr : standard_form(spec);
  return form && capabilities.samples(form->gpu) ? form->gpu.opengl.linear : 0;
}

Sampler::Sampler(SamplerPlan plan, SamplerOptions options, const Texels& texels)
    : plan_(std::move(plan)), options_(std::move(options)), texels_(texels) {
  finish();
  for (SamplerResource& resource : plan_.resources) {
    const std::vector<Bytes> levels = std::move(resource.levels);
    const GLenum format = resource.srgb ? resource.format.opengl.srgb : resource.format.opengl.linear;
    for (const Bytes& level : levels) gpu_bytes_ += level.size();
    if (resource.is_buffer()) {
      textures_.emplace_back(format, buffers_.emplace_back(levels[0]),
                             levels[0].size() / resource.format.block_bytes);
      continue;
    }
    const gl::Texture& texture =
        textures_.emplace_back(format, resource.size, static_cast<int>(levels.size()));
    for (int level = 0; level < texture.levels(); ++level) texture.write(level, levels[level]);
    configure(texture, resource.filtering, resource.wrap);
  }
}

Sampler::Sampler(gl::Texture texture, std::size_t bytes, SamplerOptions options,
                 const Description& description)
    : options_(std::move(options)),
      texels_{texture.size(), texture.levels(), description, holds_floats(texture.format())},
      gpu_bytes_(bytes) {
  plan_.glsl =
      described(hardware_glsl(uses_mips(options_.filtering) && texture.levels() > 1,
                              texture.format() == GL_COMPRESSED_RED_RGTC1 ? Channels::grey : Channels::rgba),
                description, texels_.is_hdr);
  plan_.linear_light = options_.linear_light;
  plan_.resources.push_back({"texture", {}, texture.size()});
  finish();
  configure(texture, options_.filtering, options_.wrap);
  textures_.push_back(std::move(texture));
}

Sampler::Sampler(SamplerPlan plan, SamplerOptions options, const Texels& texels, Borrowed borrowed)
    : plan_(std::move(plan)), options_(std::move(options)), texels_(texels), borrowed_(std::move(borrowed)) {
  finish();
}

void Sampler::finish() {
  const bool is_one_fetch = !plan_.decodes_in_shader || borrowed_.requests != 0;
  if (options_.filtering == Filtering::anisotropic && is_one_fetch && !gl::has_sound_anisotropy()) {
    plan_.glsl = fmt::format("#define TEX_MOST_PROBES {}.0\n", most_anisotropy) +
                 shader_source("samplers/anisotropic_probes.glsl") +
                 replace_all(std::move(plan_.glsl), "textureGrad(", "TEX_probed(");
  }
  for (const Constants where : {Constants::compiled_in, Constants::uniform_block})
    source_hashes_[static_cast<int>(where)] = std::hash<std::string>{}(source("", where));
  if (!plan_.constants.empty()) constants_ = gl::Buffer(bytes_of(plan_.constants));
}

std::string Sampler::source(std::string_view prefix, Constants where, int slot) const {
  std::string glsl = plan_.glsl;
  if (borrowed_.requests != 0) glsl = glsl_define("REQUESTS_BINDING", slot) + glsl;
  if (plan_.linear_light)
    glsl = followed_by(std::move(glsl), "light", shader_source("samplers/encode_srgb.glsl"));
  if (options_.alpha_test) {
    glsl = followed_by(std::move(glsl), "untested",
                       fmt::format("#define TEX_CUTOFF {:.6f}\n", *options_.alpha_test) +
                           shader_source("samplers/alpha_test.glsl"));
  }
  return SamplerPlan{std::move(glsl), plan_.constants, plan_.resources}.source(
      prefix, std::to_string(slot * units), where);
}

std::string Sampler::decoder_source(std::string_view prefix) const {
  SamplerPlan plan = plan_;
  if (plan.linear_light)
    plan.glsl = followed_by(plan.glsl, "light", shader_source("samplers/encode_srgb.glsl"));
  return plan.source(prefix, "0", Constants::uniform_block);
}

void Sampler::bind(int slot) const {
  const int first = slot * units;
  if (constants_.size() > 0) constants_.bind_uniforms(first + static_cast<int>(plan_.resources.size()));
  for (int i = 0; i < std::ssize(textures_); ++i) textures_[i].bind(first + i);
  for (int i = 0; i < std::ssize(borrowed_.textures); ++i)
    glBindTextureUnit(first + i, borrowed_.textures[i]);
  if (borrowed_.requests != 0)
    glBindImageTexture(slot, borrowed_.requests, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_R8UI);
}

std::string filtering_shortfall(const Samplers& samplers) {
  if (samplers[0]->options().filtering != Filtering::anisotropic) return "";

  const auto is_direct = [](const auto& sampler) {
    return sampler->driver_format() == 0 && sampler->options().decoding.when == Decode::sample;
  };
  return std::ranges::any_of(samplers, is_direct) ? std::string(trilinear_fallback) : "";
}

}  // namespace wavetex
