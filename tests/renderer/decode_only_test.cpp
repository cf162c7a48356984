// Other encoders' formats against the driver's own decoders, on random blocks.

#include <glad/gl.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "codecs/core/format.hpp"
#include "renderer/gl/etc_support.hpp"
#include "renderer/gl/objects.hpp"
#include "renderer/textures/upload.hpp"
#include "tests/renderer/gpu.hpp"
#include "tests/support/made_basis.hpp"

namespace wavetex::testing {
namespace {

class DecodeOnlySampling : public Gpu, public ::testing::WithParamInterface<std::string> {};

INSTANTIATE_TEST_SUITE_P(, DecodeOnlySampling, ::testing::ValuesIn(decode_only_variants()),
                         [](const auto& info) { return plain_name(info.param); });

TEST_P(DecodeOnlySampling, AgreesWithTheDecoder) {
  const Spec spec(GetParam());
  const Texture texture = random_texture(spec, {254, 131}, true);
  // The alpha of ETC1S is only close to its transcoding's.
  const Texture reference = format_of(spec).layout ? texture : unpack(texture);
  // ETC's colours are exact. ASTC's, and 11 bits, may be rounded to 8 either way.
  const bool is_exact = standard_form(sampled_spec(spec))->gpu.name.starts_with("ETC");
  for (const int level : {0, 3})
    EXPECT_LE(largest_difference(decode_on_gpu(device, texture, level), decode(reference, level)),
              is_exact ? 0 : 1);
}

using Eac = Gpu;

TEST_F(Eac, AgreesWithTheDriverToElevenBits) {
  for (const char* name : {"eac-r11", "eac-r11:signed=on", "eac-rg11", "eac-rg11:signed=on"}) {
    const Texture texture = random_texture(Spec(name), {256, 128});
    const GLenum format = standard_form(texture.spec)->gpu.opengl.linear;
    const gl::Texture blocks(format, texture.size, 1);
    glCompressedTextureSubImage2D(blocks.id(), 0, 0, 0, texture.size.width, texture.size.height, format,
                                  static_cast<GLsizei>(texture.levels[0].size()), texture.levels[0].data());
    std::vector<std::array<float, 2>> found(texture.size.area());
    glGetTextureImage(blocks.id(), 0, GL_RG, GL_FLOAT, static_cast<GLsizei>(found.size() * sizeof(found[0])),
                      found.data());
    const DeepImage expected = decode_deep(texture);
    const bool is_signed = texture.spec.given("signed");
    double largest = 0;
    for (std::size_t i = 0; i < found.size(); ++i) {
      for (int c = 0; c < (format_of(texture.spec).channels == Channels::rg ? 2 : 1); ++c) {
        const double unit = is_signed ? found[i][c] / 2 + 0.5 : found[i][c];
        largest = std::max(largest, std::abs(unit - expected.texels[i][c] / 65535.0));
      }
    }
    EXPECT_LT(largest * 2047, 0.25) << name;
  }
}

TEST(Drivers, AreKnownToUnpackEtcOnMostDesktops) {
  for (const char* name :
       {"llvmpipe (LLVM 15.0.6, 256 bits)", "NVIDIA GeForce RTX 3060/PCIe/SSE2",
        "AMD Radeon RX 6800 (navi21, LLVM 15.0.6)", "Mesa Intel(R) Arc(tm) A770 Graphics (DG2)"})
    EXPECT_FALSE(gl::has_etc_hardware(name)) << name;
  for (const char* name : {"Mesa Intel(R) UHD Graphics 620 (KBL GT2)",
                           "Mesa Intel(R) HD Graphics 5500 (BDW GT2)", "Apple M1 (G13G B1)"})
    EXPECT_TRUE(gl::has_etc_hardware(name)) << name;
}

}  // namespace
}  // namespace wavetex::testing
