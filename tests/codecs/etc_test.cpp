// ETC and EAC on blocks and files made by hand. tests/renderer/decode_only_test.cpp has the driver's word on
// random blocks.

#include <gmock/gmock.h>

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "codecs/containers/container.hpp"
#include "codecs/core/bytes.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/made_basis.hpp"
#include "tests/support/made_sets.hpp"

namespace wavetex::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

Texture block_of(const char* spec, std::initializer_list<std::uint64_t> words) {
  Bytes block;
  for (const std::uint64_t word : words) {
    for (int shift = 56; shift >= 0; shift -= 8) block.push_back(static_cast<std::uint8_t>(word >> shift));
  }
  return {Spec(spec), {4, 4}, ColourSpace::linear, {block}};
}

/// An EAC block whose texels all have one index.
std::uint64_t eac(std::uint64_t base, std::uint64_t multiplier, std::uint64_t table, std::uint64_t index) {
  return base << 56 | multiplier << 52 | table << 48 | index * 0x249249249249;
}

TEST(Etc, DecodesTheSpecificationsExamples) {
  // The plane through (12, 64, 62), (50, 5, 37) and (40, 112, 45). Bits 47 to 45 make blue overflow.
  const std::uint64_t high = 12 << 25 | 1 << 24 | 1 << 16 | 7 << 13 | 3 << 11 | 6 << 7 | 25 << 2 | 2;
  const std::uint64_t planar = high << 32 | 5 << 25 | 37 << 19 | 40 << 13 | 112 << 6 | 45;
  const Image plane = decode(block_of("etc2-rgba8", {eac(103, 2, 13, 3), planar}));
  EXPECT_EQ(plane.at(0, 0), (Rgba{48, 129, 251, 83}));
  EXPECT_EQ(plane.at(3, 0), (Rgba{164, 40, 175, 83}));
  EXPECT_EQ(plane.at(1, 2), (Rgba{144, 147, 191, 83}));

  // The base colours (231, 33, 24) and (198, 49, 24) side by side, each 2 lighter.
  const Image halves = decode(block_of("etc1", {0xE422180200000000}));
  EXPECT_EQ(halves.at(1, 3), (Rgba{233, 35, 26}));
  EXPECT_EQ(halves.at(2, 0), (Rgba{200, 51, 26}));
}

TEST(Etc, PunchesHolesOnlyInBlocksThatAreNotOpaque) {
  // The second texel of the first column has index 2.
  const Image holed = decode(block_of("etc2-rgba1", {0xE422180000020000}));
  EXPECT_EQ(holed.at(0, 1), (Rgba{0, 0, 0, 0}));
  EXPECT_EQ(holed.at(1, 0), (Rgba{231, 33, 24}));
  EXPECT_EQ(decode(block_of("etc2-rgba1", {0xE422180200020000})).at(0, 1), (Rgba{229, 31, 22}));
}

TEST(Eac, KeepsElevenBitsAndMapsSignedValuesToTheWholeRange) {
  const auto deep = [](const char* spec, std::uint64_t word) {
    return decode_deep(block_of(spec, {word})).texels[0][0];
  };
  EXPECT_EQ(deep("eac-r11", eac(103, 2, 13, 3)) >> 5, 668);
  EXPECT_EQ(deep("eac-r11", eac(103, 0, 13, 3)) >> 5, 818);
  EXPECT_EQ(deep("eac-r11", eac(255, 15, 0, 7)), 65535);
  EXPECT_EQ(deep("eac-r11:signed=on", eac(128, 15, 0, 3)), 0);
  EXPECT_EQ(deep("eac-r11:signed=on", eac(0, 1, 13, 4)), 32768);
  EXPECT_EQ(deep("eac-r11:signed=on", eac(127, 15, 0, 7)), 65535);
  EXPECT_EQ(deep("eac-r11:signed=on", eac(128, 1, 13, 4)), deep("eac-r11:signed=on", eac(129, 1, 13, 4)));
  EXPECT_EQ(decode(block_of("eac-r11", {eac(100, 1, 13, 4)})).at(0, 0), (Rgba{100, 100, 100}));
  const Texture pair = block_of("eac-rg11:signed=on", {eac(0, 1, 13, 4), eac(127, 15, 0, 7)});
  EXPECT_EQ(decode(pair).at(0, 0), (Rgba{128, 255, 0}));
  EXPECT_THAT(read_texture(write_texture(require_container("ktx"), pair)).warnings,
              ElementsAre(HasSubstr("signed")));
}

TEST(Etc, IsDescribedInKtx2AsTheSpecificationAsks) {
  const auto samples = [](const char* spec) {
    const Bytes file = write_texture(require_container("ktx2"), random_texture(Spec(spec), {4, 4}));
    return load<std::array<std::uint32_t, 8>>(&file[load<std::uint32_t>(&file[48]) + 28]);
  };
  EXPECT_THAT(samples("etc2-rgba1"), ElementsAre(0x023F0000, 0, 0, ~0U, 0x0F3F0000, 0, 0, ~0U));
  EXPECT_THAT(samples("etc2-rgba8"), ElementsAre(0x0F3F0000, 0, 0, ~0U, 0x023F0040, 0, 0, ~0U));
  EXPECT_THAT(samples("eac-rg11:signed=on"),
              ElementsAre(0x403F0000, 0, 0x80000000, 0x7FFFFFFF, 0x413F0040, 0, 0x80000000, 0x7FFFFFFF));
}

TEST(Etc, OpensFromPkmAndDds) {
  const Texture texture = random_texture(Spec("etc2-rgba8"), {7, 3});
  Bytes pkm{'P', 'K', 'M', ' ', '2', '0', 0, 10, 0, 8, 0, 4, 0, 7, 0, 3};
  pkm.insert(pkm.end(), texture.levels[0].begin(), texture.levels[0].end());
  const Texture read = read_texture(pkm).texture;
  EXPECT_EQ(read.colour_space, ColourSpace::srgb);
  EXPECT_TRUE(decode(read) == decode(texture));
  EXPECT_TRUE(write_texture(require_container("pkm"), read) == pkm);
  pkm[9] = 4;
  EXPECT_TRUE(is_refused([&] { (void)read_texture(pkm); }, "do not cover"));

  const Bytes dds = MadeDds{.width = 7, .height = 3, .code = "ETCA"}.with(texture.levels[0]);
  EXPECT_TRUE(decode(read_texture(dds).texture) == decode(texture));
}

}  // namespace
}  // namespace wavetex::testing
