#include "codecs/containers/foreign_formats.hpp"

#include <array>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "codecs/containers/format_numbers.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/formats/bcn/s3tc.hpp"
#include "codecs/formats/bcn/signed_blocks.hpp"

namespace wavetex {
namespace {

constexpr std::uint32_t none = UINT32_MAX;

struct Numbers {
  std::uint32_t linear = none;
  std::uint32_t srgb = none;
};

/// A foreign format, and what each system calls it.
struct Row {
  PixelFormat format;
  Numbers dxgi{};
  Numbers vulkan{};
  Numbers opengl{};
  Numbers pvr{};
};

PixelFormat unorm(std::string_view letters, std::array<int, 4> bits) {
  return pixel_format_of(masks_of(letters, bits));
}

PixelFormat snorm(std::string_view letters, int bits) {
  ChannelMasks channels = masks_of(letters, {bits, bits, bits, bits});
  channels.is_signed = true;
  return pixel_format_of(channels);
}

PixelFormat floats(FloatTexels::Kind kind, std::string letters = "rgb") {
  return pixel_format_of(FloatTexels{kind, std::move(letters)});
}

PixelFormat bc2() {
  static constexpr BlockLayout layout{{4, 4}, 16};
  return {.blocks = ForeignBlocks{layout, [](ByteSpan blocks, Extent size) {
                                    const Image image =
                                        decode_blocks(blocks, size, layout.bytes, bcn::decode_bc2_block);
                                    const ByteSpan texels = bytes_of(image.texels());
                                    return Bytes(texels.begin(), texels.end());
                                  }}};
}

PixelFormat signed_form_of(std::uint32_t dxgi_unsigned) {
  PixelFormat format = pixel_format_named(Naming::dxgi, dxgi_unsigned);
  format.blocks = {format.layout(), [](ByteSpan blocks, Extent) { return bcn::to_unsigned_blocks(blocks); },
                   true};
  return format;
}

const std::vector<Row>& converted_formats() {
  using enum FloatTexels::Kind;
  static const std::vector<Row> all{
      {bc2(),
       {dxgi::bc2_unorm, dxgi::bc2_unorm_srgb},
       {vulkan::bc2_unorm, vulkan::bc2_srgb},
       {opengl::rgba_s3tc_dxt3, opengl::srgb_alpha_s3tc_dxt3},
       {pvr::dxt3}},
      {bc2(), {dxgi::bc2_typeless}},
      {signed_form_of(dxgi::bc4_unorm), {dxgi::bc4_snorm}, {vulkan::bc4_snorm}, {opengl::signed_red_rgtc1}},
      {signed_form_of(dxgi::bc5_unorm), {dxgi::bc5_snorm}, {vulkan::bc5_snorm}, {opengl::signed_rg_rgtc2}},
      {unorm("bgra", {8, 8, 8, 8}),
       {dxgi::b8g8r8a8_unorm, dxgi::b8g8r8a8_unorm_srgb},
       {vulkan::b8g8r8a8_unorm, vulkan::b8g8r8a8_srgb}},
      {unorm("bgra", {8, 8, 8, 8}), {dxgi::b8g8r8a8_typeless}},
      {unorm("bgrx", {8, 8, 8, 8}), {dxgi::b8g8r8x8_unorm, dxgi::b8g8r8x8_unorm_srgb}},
      {unorm("bgrx", {8, 8, 8, 8}), {dxgi::b8g8r8x8_typeless}},
      {unorm("rgb", {8, 8, 8}), {}, {vulkan::r8g8b8_unorm, vulkan::r8g8b8_srgb}},
      {unorm("bgr", {8, 8, 8}), {}, {vulkan::b8g8r8_unorm, vulkan::b8g8r8_srgb}},
      {unorm("rg", {8, 8}), {dxgi::r8g8_unorm}, {vulkan::r8g8_unorm, vulkan::r8g8_srgb}},
      {unorm("r", {8}), {dxgi::r8_unorm}, {vulkan::r8_unorm, vulkan::r8_srgb}},
      {unorm("a", {8}), {dxgi::a8_unorm}},
      {unorm("r", {16}), {dxgi::r16_unorm}, {vulkan::r16_unorm}},
      {unorm("rg", {16, 16}), {dxgi::r16g16_unorm}, {vulkan::r16g16_unorm}},
      {unorm("rgb", {16, 16, 16}), {}, {vulkan::r16g16b16_unorm}},
      {unorm("rgba", {16, 16, 16, 16}), {dxgi::r16g16b16a16_unorm}, {vulkan::r16g16b16a16_unorm}},
      {unorm("rgba", {10, 10, 10, 2}), {dxgi::r10g10b10a2_unorm}, {vulkan::a2b10g10r10_unorm_pack32}},
      {unorm("bgr", {5, 6, 5}), {dxgi::b5g6r5_unorm}, {vulkan::r5g6b5_unorm_pack16}},
      {unorm("bgra", {5, 5, 5, 1}), {dxgi::b5g5r5a1_unorm}, {vulkan::a1r5g5b5_unorm_pack16}},
      {unorm("bgra", {4, 4, 4, 4}), {dxgi::b4g4r4a4_unorm}},
      {floats(half, "r"), {dxgi::r16_float}, {vulkan::r16_sfloat}},
      {floats(half, "rg"), {dxgi::r16g16_float}, {vulkan::r16g16_sfloat}},
      {floats(half, "rgb"), {}, {vulkan::r16g16b16_sfloat}},
      {floats(single, "r"), {dxgi::r32_float}, {vulkan::r32_sfloat}},
      {floats(single, "rg"), {dxgi::r32g32_float}, {vulkan::r32g32_sfloat}},
      {floats(single, "rgb"), {dxgi::r32g32b32_float}, {vulkan::r32g32b32_sfloat}},
      {floats(single, "rgba"), {dxgi::r32g32b32a32_float}, {vulkan::r32g32b32a32_sfloat}},
      {floats(r11g11b10), {dxgi::r11g11b10_float}, {vulkan::b10g11r11_ufloat_pack32}},
      {floats(shared_exponent),
       {dxgi::r9g9b9e5_sharedexp},
       {vulkan::e5b9g9r9_ufloat_pack32},
       {},
       {pvr::r9g9b9e5}},
      {snorm("r", 8), {dxgi::r8_snorm}, {vulkan::r8_snorm}},
      {snorm("rg", 8), {dxgi::r8g8_snorm}, {vulkan::r8g8_snorm}},
      {snorm("rgba", 8), {dxgi::r8g8b8a8_snorm}, {vulkan::r8g8b8a8_snorm}},
      {snorm("r", 16), {dxgi::r16_snorm}, {vulkan::r16_snorm}},
      {snorm("rg", 16), {dxgi::r16g16_snorm}, {vulkan::r16g16_snorm}},
      {snorm("rgba", 16), {dxgi::r16g16b16a16_snorm}, {vulkan::r16g16b16a16_snorm}}};
  return all;
}

std::string refused_name(Naming naming, std::uint32_t number) {
  struct Family {
    Naming naming;
    std::uint32_t first;
    std::uint32_t last;
    std::string_view name;
  };
  static const std::vector<Family> families{
      {Naming::dxgi, dxgi::astc_4x4_typeless, dxgi::astc_12x12_last, "ASTC in DDS"},
      {Naming::opengl, opengl::rgb_pvrtc_2bppv1, opengl::rgba_pvrtc_2bppv1, "PVRTC at 2 bpp"},
      {Naming::opengl, opengl::rgba_pvrtc_2bppv2, opengl::rgba_pvrtc_4bppv2, "PVRTC2"},
      {Naming::vulkan, vulkan::pvrtc1_2bpp_unorm, vulkan::pvrtc2_4bpp_srgb, "PVRTC2 or PVRTC at 2 bpp"},
      {Naming::pvr, pvr::basis_etc1s, pvr::basis_uastc, "Basis Universal in PVR"},
      {Naming::pvr, pvr::pvrtc_2bpp_rgb, pvr::pvrtc_2bpp_rgba, "PVRTC at 2 bpp"},
      {Naming::pvr, pvr::pvrtc2_2bpp, pvr::pvrtc2_4bpp, "PVRTC2"}};
  for (const Family& family : families) {
    if (family.naming == naming && number >= family.first && number <= family.last)
      return std::string(family.name);
  }
  return fmt::format("the {} format {}",
                     std::array{"DXGI", "OpenGL", "Vulkan", "PVR"}[static_cast<int>(naming)], number);
}

}  // namespace

PixelFormat foreign_format(Naming naming, std::uint32_t number) {
  for (const Row& row : converted_formats()) {
    const Numbers numbers = std::array{row.dxgi, row.opengl, row.vulkan, row.pvr}[static_cast<int>(naming)];
    if (number == none || (number != numbers.linear && number != numbers.srgb)) continue;
    PixelFormat format = row.format;
    format.colour_space = number == numbers.srgb ? ColourSpace::srgb : ColourSpace::linear;
    return format;
  }
  fail(ErrorKind::unsupported, "{} cannot be decoded by wavetex", refused_name(naming, number));
}

}  // namespace wavetex
