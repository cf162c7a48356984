// The samplers of the HDR formats against their CPU decoders.

#include <string>

#include "codecs/core/maths.hpp"
#include "renderer/textures/upload.hpp"
#include "tests/renderer/gpu.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/hdr_pictures.hpp"

namespace wavetex::testing {
namespace {

class HdrSampling : public Gpu, public ::testing::WithParamInterface<std::string> {
 protected:
  Spec spec{GetParam()};
};

INSTANTIATE_TEST_SUITE_P(, HdrSampling, ::testing::ValuesIn(variants_by_range(true)),
                         [](const auto& info) { return plain_name(info.param); });

TEST_P(HdrSampling, GivesTheDecodersLightAtEveryLevel) {
  const Texture texture = encode(hdr_picture({67, 35}), spec, {.mips = true});
  const auto sampler = upload(device, texture, {.linear_light = true});
  EXPECT_TRUE(sampler->texels().is_hdr);
  if (sampler->stand_in()) {
    EXPECT_EQ(sampler->driver_format(), GLenum{GL_RGBA16F});
    EXPECT_TRUE(is_refused([&] { (void)decode_hdr_on_gpu(device, texture, 0); }, "cannot sample"));
    return;
  }
  for (int level = 0; level < full_level_count(texture.size); ++level)
    EXPECT_LT(log_error(decode_hdr_on_gpu(device, texture, level), decode_hdr(texture, level)), 0.002)
        << level;
}

TEST_P(HdrSampling, KeepsItsRangeOnAGpuWithoutTheFormat) {
  const Texture texture = encode(hdr_picture({20, 12}), spec);
  const SamplerPlan plan =
      plan_sampler(texture, {.can_sample = [](const GpuFormat& format) { return format.block.area() == 1; }});
  const HdrImage decoded = decode_hdr(texture);
  EXPECT_EQ(plan.resources.at(0).format.name, "R16G16B16A16_SFLOAT");
  EXPECT_TRUE(std::ranges::equal(plan.resources[0].levels.at(0), bytes_of(decoded.texels)));
}

using HdrAlpha = Gpu;

TEST_F(HdrAlpha, IsDividedOutWithoutClipping) {
  Texture texture = encode(flat_hdr_picture({4, 4}, hdr_texel(8, 2, 0.25F, 0.5F)), Spec("rgba16f"));
  texture.description.alpha = Alpha::premultiplied;
  const HdrImage expected = flat_hdr_picture({4, 4}, hdr_texel(16, 4, 0.5F, 0.5F));
  EXPECT_TRUE(decode_hdr(texture) == expected);
  EXPECT_LT(log_error(decode_hdr_on_gpu(device, texture, 0), expected), 0.002);
}

}  // namespace
}  // namespace wavetex::testing
