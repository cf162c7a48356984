// What graphics APIs and standard containers call ETC and EAC. DXGI has no numbers for them, so DDS files are
// only read, by the codes that Compressonator writes.

#include <cstdint>
#include <string_view>
#include <vector>

#include "codecs/core/text.hpp"
#include "codecs/formats/etc/etc.hpp"

namespace wavetex::etc {
namespace {

// Of a Khronos data format descriptor.
enum Model : std::uint8_t { etc1_model = 160, etc2_model = 161 };
enum Sample : std::uint8_t {
  red = 0,
  green = 1,
  colour = 2,
  alpha = 15,
  signed_red = 0x40,
  signed_green = 0x41
};

GpuFormat gpu_format(const char* name, GpuFormat::Numbers vulkan, GpuFormat::Numbers opengl,
                     int block_bytes) {
  return {.name = name, .vulkan = vulkan, .opengl = opengl, .block = {4, 4}, .block_bytes = block_bytes};
}

}  // namespace

std::vector<StandardForm> standard_forms(std::string_view name) {
  std::vector<StandardForm> forms{
      {.spec = "etc1",
       .gpu = gpu_format("ETC1_R8G8B8_UNORM_BLOCK", {}, {0x8D64}, 8),
       .colour_model = etc1_model,
       .sample_channels = {0},
       .pvr = 6,
       .four_ccs = {"ETC1", "ETC "}},
      {.spec = "etc2",
       .gpu = gpu_format("ETC2_R8G8B8_UNORM_BLOCK", {147, 148}, {0x9274, 0x9275}, 8),
       .colour_model = etc2_model,
       .sample_channels = {colour},
       .pvr = 22,
       .four_ccs = {"ETC2"}},
      {.spec = "etc2-rgba1",
       .gpu = gpu_format("ETC2_R8G8B8A1_UNORM_BLOCK", {149, 150}, {0x9276, 0x9277}, 8),
       .colour_model = etc2_model,
       .sample_channels = {colour, alpha},
       .pvr = 24,
       .four_ccs = {"ETCP"}},
      {.spec = "etc2-rgba8",
       .gpu = gpu_format("ETC2_R8G8B8A8_UNORM_BLOCK", {151, 152}, {0x9278, 0x9279}, 16),
       .colour_model = etc2_model,
       .sample_channels = {alpha, colour},
       .pvr = 23,
       .four_ccs = {"ETCA"}},
      {.spec = "eac-r11",
       .gpu = gpu_format("EAC_R11_UNORM_BLOCK", {153}, {0x9270}, 8),
       .colour_model = etc2_model,
       .sample_channels = {red},
       .pvr = 25},
      {.spec = "eac-r11:signed=on",
       .gpu = gpu_format("EAC_R11_SNORM_BLOCK", {154}, {0x9271}, 8),
       .colour_model = etc2_model,
       .sample_channels = {signed_red},
       .pvr = 25},
      {.spec = "eac-rg11",
       .gpu = gpu_format("EAC_R11G11_UNORM_BLOCK", {155}, {0x9272}, 16),
       .colour_model = etc2_model,
       .sample_channels = {red, green},
       .pvr = 26},
      {.spec = "eac-rg11:signed=on",
       .gpu = gpu_format("EAC_R11G11_SNORM_BLOCK", {156}, {0x9273}, 16),
       .colour_model = etc2_model,
       .sample_channels = {signed_red, signed_green},
       .pvr = 26}};
  std::erase_if(forms, [name](const StandardForm& form) { return split(form.spec, ':')[0] != name; });
  return forms;
}

}  // namespace wavetex::etc
