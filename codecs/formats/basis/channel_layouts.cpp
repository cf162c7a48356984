// What the channels of a Basis Universal texture hold, as its Khronos data format descriptor says.

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/formats/basis/basis.hpp"

namespace wavetex::basis {
namespace {

struct Layout {
  std::uint8_t model;
  std::string_view name;
  std::string_view spec;
  /// The channel of each sample. ETC1S has a sample for each slice.
  std::vector<std::uint8_t> samples;
};

}  // namespace

void add_channel_layouts(Format& format, std::uint8_t model) {
  const std::vector<Layout> layouts{{etc1s_model, "rgb", "etc1s", {0}},
                                    {etc1s_model, "rgba", "etc1s:channels=rgba", {0, 15}},
                                    {etc1s_model, "rrr", "etc1s:channels=rrr", {3}},
                                    {etc1s_model, "rrra", "etc1s:channels=rrra", {3, 15}},
                                    {etc1s_model, "rrrg", "etc1s:channels=rrrg", {3, 4}},
                                    {uastc_model, "rgb", "uastc", {0}},
                                    {uastc_model, "rgba", "uastc:channels=rgba", {3}},
                                    {uastc_model, "rrr", "uastc:channels=rrr", {4}},
                                    {uastc_model, "rrrg", "uastc:channels=rrrg", {5}},
                                    {uastc_model, "rg", "uastc:channels=rg", {6}}};
  Parameter channels{.name = "channels", .fallback = "rgb", .help = "What the stored channels hold"};
  for (const Layout& layout : layouts) {
    if (layout.model != model) continue;
    channels.choices.push_back(layout.name);
    format.variants.push_back(layout.spec);
    const int block_bytes = model == etc1s_model && layout.samples.size() == 1 ? 8 : 16;
    format.forms.push_back({.spec = std::string(layout.spec),
                            .gpu = {.block = {4, 4}, .block_bytes = block_bytes},
                            .colour_model = model,
                            .sample_channels = layout.samples});
  }
  format.parameters.push_back(channels);
  format.form_index = [](const Spec& spec) -> std::size_t {
    const std::vector<std::string_view>& names = format_of(spec).parameter("channels").choices;
    return std::ranges::find(names, spec.value("channels")) - names.begin();
  };
}

Swizzle stored_swizzle(const Spec& spec, const Swizzle& named) {
  const std::string layout = spec.value("channels");
  if (layout != "rg" && layout != "rrrg") return named;
  const char green = layout == "rg" ? 'g' : 'a';
  if (named == no_swizzle) return {'r', green, '0', '1'};
  // A swizzle that asks for alpha can only mean the stored one, so that is left to it.
  Swizzle stored = named;
  std::ranges::replace(stored, 'g', green);
  std::ranges::replace(stored, 'b', '0');
  return stored;
}

Swizzle named_swizzle(const Spec& spec, Swizzle stored) {
  if (stored != no_swizzle && spec.value("channels") == "rrrg") std::ranges::replace(stored, 'a', 'g');
  return stored;
}

}  // namespace wavetex::basis
