#include "renderer/textures/transcoding.hpp"

#include <algorithm>

#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"

namespace wavetex {

GLenum Transcoding::format() const {
  const GpuFormat::Numbers numbers = standard_form(spec)->gpu.opengl;
  return srgb ? numbers.srgb : numbers.linear;
}

Transcoding transcoding_for(const SamplerOptions& options, const Description& description) {
  Transcoding transcoding{options.decoding.transcode};
  if (const auto sibling_for = format_of(transcoding.spec).sibling_for) {
    const bool has_alpha = description.alpha != Alpha::none;
    const bool is_normal = description.role == Role::normal && !has_alpha;
    transcoding.spec = sibling_for(is_normal ? Channels::rg : has_alpha ? Channels::rgba : Channels::rgb);
    if (is_normal) transcoding.description.swizzle = {'r', 'g', 'z', '1'};
  }
  transcoding.srgb = options.linear_light && standard_form(transcoding.spec)->gpu.opengl.srgb != 0;
  return transcoding;
}

std::vector<std::string_view> transcoding_targets() {
  std::vector<std::string_view> names{format_of(Spec()).name};
  // Formats of one or two channels would drop the others. They are chosen for the maps that suit them.
  // What shaders decode is never HDR.
  for (const std::string_view name : realtime_formats()) {
    if (find_format(name).channels >= Channels::rgb && !is_hdr(Spec(name))) names.push_back(name);
  }
  return names;
}

Spec transcoding_target(std::string_view name) {
  const std::vector<std::string_view> names = transcoding_targets();
  if (std::ranges::find(names, name) == names.end())
    fail(ErrorKind::usage, "texels cannot be transcoded to '{}'; the formats are {}", name,
         join(names, ", "));
  return Spec(name);
}

void settle_alpha(const Texture& texture, Description& description) {
  if (description.alpha) return;
  const auto is_opaque = [](Rgba texel) { return texel.a == 255; };
  description.alpha = std::ranges::all_of(decode(texture).texels(), is_opaque) ? Alpha::none : Alpha::opacity;
}

std::shared_ptr<BlockEncoder> transcoder(gl::Device& device, const Spec& spec) {
  if (spec == Spec()) return nullptr;
  if (driver_format(spec, device.capabilities()) == 0)
    fail(ErrorKind::unsupported, "{} cannot sample {}, so nothing can be transcoded to it", device.name(),
         spec.name());
  return device.kept<BlockEncoder>(
      spec.name(), [&] { return std::make_shared<BlockEncoder>(device, spec, EncodeRoute::compute); });
}

}  // namespace wavetex
