// What graphics APIs and standard containers call ASTC. All number its block sizes in one order.

#include <cstdint>

#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"
#include "codecs/formats/astc/astc.hpp"

namespace wavetex::astc {

std::vector<StandardForm> standard_forms() {
  std::vector<StandardForm> forms;
  for (std::uint32_t i = 0; i < block_names.size(); ++i) {
    // The registry is being built, so no Spec can be asked.
    const auto side = [&](int axis) {
      return static_cast<int>(parse_number(split(block_names[i], 'x')[axis]).value_or(0));
    };
    forms.push_back({.spec = i == 0 ? "astc" : fmt::format("astcenc:block={}", block_names[i]),
                     .gpu = {.name = fmt::format("ASTC_{}_UNORM_BLOCK", block_names[i]),
                             .vulkan = {157 + 2 * i, 158 + 2 * i},
                             .opengl = {0x93B0 + i, 0x93D0 + i},
                             .block = {side(0), side(1)},
                             .block_bytes = 16},
                     .colour_model = 162,
                     .sample_channels = {0},
                     .pvr = static_cast<int>(27 + i)});
  }
  // Only Vulkan has other numbers for HDR.
  for (std::uint32_t i = 0; i < block_names.size(); ++i) {
    StandardForm form = forms[i];
    form.spec = fmt::format("astcenc:block={},range=hdr", block_names[i]);
    form.gpu.name = fmt::format("ASTC_{}_SFLOAT_BLOCK", block_names[i]);
    form.gpu.vulkan = {1000066000 + i, 0};
    form.gpu.opengl.srgb = 0;
    forms.push_back(form);
  }
  return forms;
}

}  // namespace wavetex::astc
