// What every HDR format promises, and the way between HDR and 8 bits.

#include <gmock/gmock.h>

#include <cmath>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/containers/container.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/simd/lanes.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/hdr_pictures.hpp"

namespace wavetex::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr float infinity = std::numeric_limits<float>::infinity();

class EveryHdrFormat : public ::testing::TestWithParam<std::string> {
 protected:
  Spec spec{GetParam()};
  std::vector<std::string> warnings;
  EncodeOptions watched{.mips = true,
                        .on_warning = [this](const std::string& text) { warnings.push_back(text); }};
};

INSTANTIATE_TEST_SUITE_P(, EveryHdrFormat, ::testing::ValuesIn(variants_by_range(true)),
                         [](const auto& info) { return plain_name(info.param); });

TEST_P(EveryHdrFormat, KeepsTheRangeAndDecodesToEightBitsClipped) {
  const HdrImage image = hdr_picture({128, 128});
  const Texture texture = encode(image, spec, watched);
  EXPECT_LT(log_error(image, decode_hdr(texture)), 0.35);
  EXPECT_TRUE(decode(texture) == clipped(decode_hdr(texture)));
  EXPECT_EQ(texture.colour_space, ColourSpace::linear);
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_P(EveryHdrFormat, GivesTheSameBytesOnEveryInstructionSetAndThreadCount) {
  const HdrImage image = hdr_picture({70, 45});
  const Texture expected = encode(image, spec, {.mips = true, .threads = 1});
  simd::for_each_instruction_set([&](std::string_view name) {
    EXPECT_TRUE(encode(image, spec, {.mips = true}).levels == expected.levels) << name;
  });
}

TEST_P(EveryHdrFormat, GivesTheSameTextureWithItsEightBitImageAndWithout) {
  HdrImage image = blank_hdr_image({13, 9});
  for (std::size_t i = 0; i < image.texels.size(); ++i)
    image.texels[i][i % 3] = to_half(0.1F * static_cast<float>(i));
  for (const float last_alpha : {1.0F, 0.5F}) {
    image.texels.back()[3] = to_half(last_alpha);
    const Texture alone = encode(image, Spec(GetParam()), {.mips = true});
    const Texture beside =
        encode(clipped(image), Spec(GetParam()),
               {.mips = true, .description = {.role = Role::colour}, .hdr_levels = {&image, 1}});
    EXPECT_EQ(alone.levels, beside.levels);
    EXPECT_EQ(alone.description, beside.description);
  }
}

TEST_P(EveryHdrFormat, ReplacesWhatItCannotHoldWithOneWarning) {
  const bool has_sign = range_of(spec) == Range::signed_hdr;
  const Texture texture =
      encode(flat_hdr_picture({8, 8}, hdr_texel(std::nanf(""), infinity, -2)), spec, watched);
  const Texture expected =
      encode(flat_hdr_picture({8, 8}, hdr_texel(0, largest_half, has_sign ? -2 : 0)), spec, {.mips = true});
  EXPECT_TRUE(texture.levels == expected.levels);
  ASSERT_THAT(warnings, ElementsAre(AllOf(HasSubstr("64 NaN values become 0"), HasSubstr("65504"))));
  EXPECT_EQ(warnings[0].find("negative") == std::string::npos, has_sign);
}

TEST_P(EveryHdrFormat, IsMarkedLinearInEveryContainerWithoutAWarning) {
  const Texture texture = encode(hdr_picture({24, 16}), spec);
  for (const Container& container : containers()) {
    if (!container.holds(spec)) continue;
    const StoredTexture read = read_texture(write_texture(container, texture, {false, watched.on_warning}));
    EXPECT_TRUE(decode_hdr(read.texture) == decode_hdr(texture)) << container.name;
    EXPECT_EQ(read.texture.colour_space, ColourSpace::linear) << container.name;
    EXPECT_THAT(read.warnings, IsEmpty()) << container.name;
  }
  EXPECT_THAT(warnings, IsEmpty());
}

TEST(Hdr, IsRefusedByEightBitFormatsWithThoseThatHoldIt) {
  for (const std::string& spec : variants_by_range(false)) {
    if (is_hdr(preferring_hdr(Spec(spec)))) continue;
    EXPECT_TRUE(is_refused([&] { (void)encode(hdr_picture({8, 8}), Spec(spec)); }, "rgba16f")) << spec;
  }
}

TEST(Hdr, MipsAverageLightAndLeaveOutWhatAlphaHides) {
  HdrImage image = flat_hdr_picture({2, 2}, hdr_texel(0, 1, 2));
  image.texels[0] = hdr_texel(4000, 1, 2);
  const auto mip = [&] { return decode_hdr(encode(image, Spec("rgba16f"), {.mips = true}), 1).texels.at(0); };
  EXPECT_THAT(floats_of(mip()), ElementsAre(1000, 1, 2, 1));
  image.texels[0] = hdr_texel(4000, 1, 2, 0);
  EXPECT_THAT(floats_of(mip()), ElementsAre(0, 1, 2, 0.75));
}

TEST(Hdr, EightBitColourBecomesLightAndDataStaysAsItIs) {
  const Image image({4, 4}, {128, 0, 255});
  for (const auto& [role, expected] : {std::pair{Role::colour, 0.2159}, {Role::data, 0.502}}) {
    const Texture texture = encode(image, Spec("rgba16f"), {.description = {.role = role}});
    const Texture read = read_texture(write_texture(require_container("wtx"), texture)).texture;
    EXPECT_NEAR(to_float(decode_hdr(read).texels[0][0]), expected, 0.0005);
    EXPECT_TRUE(decode(read) == image);
  }
}

TEST(Hdr, ALevelOfTheWrongLengthIsRefused) {
  EXPECT_TRUE(is_refused([] { (void)encode(HdrImage{{4, 4}, {}}, Spec("rgba16f")); }, "texels"));
}

}  // namespace
}  // namespace wavetex::testing
