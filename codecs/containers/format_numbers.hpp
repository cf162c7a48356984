#pragma once

#include <cstdint>

// The numbers of formats that wavetex converts or refuses, under each API's own names. Those of its own
// formats are in their StandardForms.

namespace wavetex {

namespace dxgi {
enum : std::uint32_t {
  r32g32b32a32_float = 2,
  r32g32b32_float = 6,
  r16g16b16a16_float = 10,
  r16g16b16a16_unorm = 11,
  r16g16b16a16_snorm = 13,
  r32g32_float = 16,
  r10g10b10a2_unorm = 24,
  r11g11b10_float = 26,
  r8g8b8a8_snorm = 31,
  r16g16_float = 34,
  r16g16_unorm = 35,
  r16g16_snorm = 37,
  r32_float = 41,
  r8g8_unorm = 49,
  r8g8_snorm = 51,
  r16_float = 54,
  r16_unorm = 56,
  r16_snorm = 58,
  r8_unorm = 61,
  r8_snorm = 63,
  a8_unorm = 65,
  r9g9b9e5_sharedexp = 67,
  bc2_typeless = 73,
  bc2_unorm = 74,
  bc2_unorm_srgb = 75,
  bc4_unorm = 80,
  bc4_snorm = 81,
  bc5_unorm = 83,
  bc5_snorm = 84,
  b5g6r5_unorm = 85,
  b5g5r5a1_unorm = 86,
  b8g8r8a8_unorm = 87,
  b8g8r8x8_unorm = 88,
  b8g8r8a8_typeless = 90,
  b8g8r8a8_unorm_srgb = 91,
  b8g8r8x8_typeless = 92,
  b8g8r8x8_unorm_srgb = 93,
  bc6h_sf16 = 96,
  b4g4r4a4_unorm = 115,
  astc_4x4_typeless = 133,
  astc_12x12_last = 188,
};
}  // namespace dxgi

namespace vulkan {
enum : std::uint32_t {
  undefined = 0,
  r5g6b5_unorm_pack16 = 4,
  a1r5g5b5_unorm_pack16 = 8,
  r8_unorm = 9,
  r8_snorm = 10,
  r8_srgb = 15,
  r8g8_unorm = 16,
  r8g8_snorm = 17,
  r8g8_srgb = 22,
  r8g8b8_unorm = 23,
  r8g8b8_srgb = 29,
  b8g8r8_unorm = 30,
  b8g8r8_srgb = 36,
  r8g8b8a8_snorm = 38,
  b8g8r8a8_unorm = 44,
  b8g8r8a8_srgb = 50,
  a2b10g10r10_unorm_pack32 = 64,
  r16_unorm = 70,
  r16_snorm = 71,
  r16_sfloat = 76,
  r16g16_unorm = 77,
  r16g16_snorm = 78,
  r16g16_sfloat = 83,
  r16g16b16_unorm = 84,
  r16g16b16_sfloat = 90,
  r16g16b16a16_unorm = 91,
  r16g16b16a16_snorm = 92,
  r32_sfloat = 100,
  r32g32_sfloat = 103,
  r32g32b32_sfloat = 106,
  r32g32b32a32_sfloat = 109,
  b10g11r11_ufloat_pack32 = 122,
  e5b9g9r9_ufloat_pack32 = 123,
  bc2_unorm = 135,
  bc2_srgb = 136,
  bc4_snorm = 140,
  bc5_snorm = 142,
  pvrtc1_2bpp_unorm = 1000054000,
  pvrtc2_4bpp_srgb = 1000054007,
};
}  // namespace vulkan

/// Compressed formats, without `GL_COMPRESSED_`.
namespace opengl {
enum : std::uint32_t {
  rgba_s3tc_dxt3 = 0x83F2,
  rgb_pvrtc_2bppv1 = 0x8C01,
  rgba_pvrtc_2bppv1 = 0x8C03,
  srgb_alpha_s3tc_dxt3 = 0x8C4E,
  signed_red_rgtc1 = 0x8DBC,
  signed_rg_rgtc2 = 0x8DBE,
  rgba_pvrtc_2bppv2 = 0x9137,
  rgba_pvrtc_4bppv2 = 0x9138,
};
}  // namespace opengl

namespace pvr {
enum : std::uint32_t {
  pvrtc_2bpp_rgb = 0,
  pvrtc_2bpp_rgba = 1,
  pvrtc2_2bpp = 4,
  pvrtc2_4bpp = 5,
  dxt2 = 8,
  dxt3 = 9,
  dxt4 = 10,
  dxt5 = 11,
  bc4 = 12,
  bc5 = 13,
  bc6 = 14,
  r9g9b9e5 = 19,
  basis_etc1s = 51,
  basis_uastc = 52,
};
}  // namespace pvr

}  // namespace wavetex
