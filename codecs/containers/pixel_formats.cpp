#include "codecs/containers/pixel_formats.hpp"

#include <algorithm>
#include <string>

#include "codecs/containers/foreign_formats.hpp"
#include "codecs/formats/registry.hpp"
#include "codecs/image/hdr_range.hpp"

namespace wavetex {

BlockLayout PixelFormat::layout() const {
  if (channels) return {{1, 1}, channels->bytes};
  if (floats) return {{1, 1}, floats->bytes()};
  const Spec sampled = sampled_spec(spec);
  return blocks ? blocks->layout : format_of(sampled).layout(sampled);
}

PixelFormat pixel_format_of(const ChannelMasks& channels, ColourSpace colour_space) {
  return {uncompressed_spec(channels), colour_space, channels};
}

PixelFormat pixel_format_of(const FloatTexels& floats) {
  return {.spec = uncompressed_hdr_spec(), .floats = floats};
}

PixelFormat pixel_format_named(Naming naming, std::uint32_t number) {
  for (const Format& format : all_formats()) {
    for (const StandardForm& form : format.forms) {
      const bool typeless = naming == Naming::dxgi && number != 0 && number == form.dxgi_typeless;
      if (typeless || number_of(naming, form) == number) return {Spec(form.spec), ColourSpace::linear};
      if (number_of(naming, form, ColourSpace::srgb) == number) return {Spec(form.spec), ColourSpace::srgb};
    }
  }
  return foreign_format(naming, number);
}

bool has_signed_integers(const StandardForm& form) {
  return form.gpu.name.find("_SNORM") != std::string::npos;
}

std::optional<std::uint32_t> number_of(Naming naming, const StandardForm& form, ColourSpace colour_space) {
  if (naming == Naming::pvr) return form.pvr < 0 ? std::nullopt : std::optional<std::uint32_t>(form.pvr);
  const GpuFormat::Numbers numbers = naming == Naming::dxgi     ? form.gpu.dxgi
                                     : naming == Naming::opengl ? form.gpu.opengl
                                                                : form.gpu.vulkan;
  if (numbers.linear == 0) return std::nullopt;
  return colour_space == ColourSpace::srgb && numbers.srgb != 0 ? numbers.srgb : numbers.linear;
}

bool is_named(Naming naming, const Spec& spec) {
  const StandardForm* form = standard_form(spec);
  return form && number_of(naming, form->opaque ? format_of(spec).forms[0] : *form);
}

bool uses_transparency(std::span<const Texture> images) {
  const Format& format = format_of(images.front().spec);
  return format.uses_transparency && std::ranges::any_of(images, format.uses_transparency);
}

const StandardForm& form_to_write(Naming naming, const SetView& set) {
  const std::vector<StandardForm>& forms = format_of(set.first().spec).forms;
  const auto opaque = std::ranges::find(forms, true, &StandardForm::opaque);
  if (opaque == forms.end()) return *standard_form(set.first().spec);
  // Where both forms open as one spec they decode alike, and a graphics API gains nothing from the opaque
  // one.
  const bool differs = naming == Naming::pvr || opaque->spec != forms[0].spec;
  return differs && number_of(naming, *opaque) && !uses_transparency(set.images) ? *opaque : forms[0];
}

bool uncovers_transparency(const StandardForm& form, const SetView& set) {
  if (form.opaque || !standard_form(set.first().spec)->opaque) return false;
  return std::ranges::any_of(set.images, [&](Texture image) {
    image.spec = Spec(form.spec);
    return uses_transparency({&image, 1});
  });
}

}  // namespace wavetex
