// What is particular to BC6H. hdr_test.cpp has what every HDR format promises, and the renderer's
// bc6h_test.cpp checks the decoder against the driver's.

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <random>
#include <set>
#include <string_view>
#include <tuple>
#include <utility>

#include "codecs/containers/container.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/format.hpp"
#include "codecs/formats/bc6h/block.hpp"
#include "codecs/simd/lanes.hpp"
#include "tests/support/hdr_pictures.hpp"
#include "wavetex/files.hpp"

namespace wavetex::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr std::array every_spec{"bc6h", "bc6h:quality=realtime", "bc6h:signed=on",
                                "bc6h:quality=realtime,signed=on"};

HdrImage round_trip(const HdrImage& image, const char* spec) { return decode_hdr(encode(image, Spec(spec))); }

HdrImage negated(HdrImage image) {
  for (HdrTexel& texel : image.texels) {
    for (int c = 0; c < 3; ++c) texel[c].bits ^= 0x8000;
  }
  return image;
}

/// Blocks of random halves, whose spread grows from 1 at the left to all that there are at the right.
HdrImage noise_of_every_strength(bool with_sign) {
  constexpr Extent size{256, 512};
  constexpr int largest = 0x7BFF;
  HdrImage image = blank_hdr_image(size);
  std::mt19937 random(1);
  for (int block = 0; block < 64 * 128; ++block) {
    for (int c = 0; c < 3; ++c) {
      const int spread = 1 << (block % 64 / 4 + static_cast<int>(random() % 2));
      const int start =
          static_cast<int>(random() % (with_sign ? 2 * largest : largest)) - (with_sign ? largest : 0);
      for (int i = 0; i < 16; ++i) {
        const int value = std::clamp(start + static_cast<int>(random() % spread) - spread / 2,
                                     with_sign ? -largest : 0, largest);
        image.texels[(block / 64 * 4 + i / 4) * size.width + block % 64 * 4 + i % 4][c] = {
            static_cast<std::uint16_t>(value < 0 ? 0x8000 - value : value)};
      }
    }
  }
  return image;
}

TEST(Bc6h, EachModesFieldsFillItsEndpointsOnce) {
  for (int index = 0; index < bc6h::reserved_mode; ++index) {
    const bc6h::Mode& mode = bc6h::modes[index];
    std::array<std::array<int, 3>, 4> sums{};
    int position = mode.number_bits();
    for (const bc6h::Field& field : bc6h::fields_of(index)) {
      EXPECT_EQ(std::exchange(position, position + field.count), field.position);
      sums[field.endpoint][field.channel] += ((1 << field.count) - 1) << field.shift;
    }
    EXPECT_EQ(position, mode.subsets == 2 ? bc6h::partition_position : 65) << mode.number;
    for (int i = 0; i < 6 * mode.subsets; ++i)
      EXPECT_EQ(sums[i / 3][i % 3] + 1, 1 << (i < 3 ? mode.endpoint_bits : mode.delta_bits[i % 3]))
          << mode.number;
  }
}

TEST(Bc6h, KeepsEverySolidColourExactly) {
  constexpr int finite_halves = 0x7C00;
  HdrImage image = blank_hdr_image({4 * 128, 4 * 83});
  for (int i = 0; i < std::ssize(image.texels); ++i) {
    const int block = i / image.size.width / 4 * 128 + i % image.size.width / 4;
    for (int c = 0; c < 3; ++c)
      image.texels[i][c] = {static_cast<std::uint16_t>((3 * block + c) % finite_halves)};
  }
  for (const char* spec : every_spec) EXPECT_TRUE(round_trip(image, spec) == image) << spec;
  const HdrImage back = negated(round_trip(negated(image), "bc6h:signed=on"));
  EXPECT_EQ(log_error(image, back), 0);
}

TEST(Bc6h, NegativeLightIsAsGoodAsPositive) {
  const HdrImage image = hdr_picture({96, 64});
  for (const char* spec : {"bc6h:signed=on", "bc6h:quality=realtime,signed=on"}) {
    const double positive = log_error(image, round_trip(image, spec));
    EXPECT_NEAR(log_error(image, negated(round_trip(negated(image), spec))), positive, 0.03 * positive)
        << spec;
  }
}

TEST(Bc6h, UsesEveryModeAndNeverWrapsAnEndpoint) {
  for (const char* name : every_spec) {
    const Spec spec(name);
    const HdrImage image = noise_of_every_strength(spec.value("signed") == "on");
    const Texture texture = encode(image, spec, {.threads = 1});
    std::set<int> used;
    for (std::size_t at = 0; at < texture.levels[0].size(); at += bc6h::block_bytes)
      used.insert(bc6h::mode_of(&texture.levels[0][at]));
    EXPECT_FALSE(used.contains(bc6h::reserved_mode)) << name;
    if (quality_of(spec) == Quality::best) {
      EXPECT_EQ(used.size(), bc6h::modes.size()) << name;
    }

    // A wrapped or misplaced endpoint would miss by far more than the block's own spread.
    const HdrImage decoded = decode_hdr(texture);
    const auto number = [](Half half) { return half.bits < 0x8000 ? int{half.bits} : 0x8000 - half.bits; };
    for (int i = 0; i < 3 * std::ssize(image.texels); ++i) {
      const int spread = 2 << (i / 3 % image.size.width / 16);
      ASSERT_LE(std::abs(number(decoded.texels[i / 3][i % 3]) - number(image.texels[i / 3][i % 3])),
                2 * spread + 16)
          << name << ", texel " << i / 3;
    }
    simd::for_each_instruction_set([&](std::string_view set) {
      EXPECT_TRUE(encode(image, spec).levels == texture.levels) << name << set;
    });
  }
}

TEST(Bc6h, KeepsASunAndItsSkyInOneBlock) {
  HdrImage image = flat_hdr_picture({4, 4}, hdr_texel(0.1F, 0.3F, 0.9F));
  for (const int i : {0, 1, 4}) image.texels[i] = hdr_texel(50000, 45000, 30000);
  for (const char* spec : every_spec) EXPECT_LT(log_error(image, round_trip(image, spec)), 0.04) << spec;
}

TEST(Bc6h, AReservedModeIsBlackAndIsReported) {
  Texture texture = encode(flat_hdr_picture({16, 4}, hdr_texel(2, 2, 2)), Spec("bc6h"));
  const Container& dds = require_container("dds");
  EXPECT_THAT(read_texture(write_texture(dds, texture)).warnings, ::testing::IsEmpty());
  for (std::size_t i = 0; i < 4; ++i) texture.levels[0][16 * i] = static_cast<std::uint8_t>(19 + 4 * i);
  EXPECT_TRUE(decode_hdr(texture) == flat_hdr_picture({16, 4}, hdr_texel(0, 0, 0)));
  EXPECT_THAT(read_texture(write_texture(dds, texture)).warnings,
              ElementsAre(HasSubstr("4 blocks have a reserved BC6H mode")));
  EXPECT_THAT(format_of(texture.spec).inspect(texture).pictures[0].legend.back().label,
              HasSubstr("reserved"));
}

TEST(Bc6h, HasItsNumbersInEachContainer) {
  for (const auto& [extension, offset, without_sign, with_sign] : {std::tuple{"dds", 128, 95U, 96U},
                                                                   {"ktx", 28, 0x8E8FU, 0x8E8EU},
                                                                   {"ktx2", 12, 143U, 144U},
                                                                   {"pvr", 20, 13U, 12U}}) {
    for (const auto& [spec, number] : {std::pair{"bc6h", without_sign}, {"bc6h:signed=on", with_sign}}) {
      const Bytes file = write_texture(require_container(extension), encode(hdr_picture({8, 8}), Spec(spec)));
      EXPECT_EQ(load<std::uint32_t>(&file[offset]), number) << extension;
      EXPECT_EQ(read_texture(file).texture.spec, Spec(spec)) << extension;
    }
  }
}

// Each log error may rise by 1%.

TEST(Bc6hBaseline, HoldsOnAGeneratedPicture) {
  const HdrImage image = hdr_picture({192, 192});
  for (const auto& [spec, reached] :
       {std::pair{"bc6h", 0.0448}, {"bc6h:quality=realtime", 0.0557}, {"bc6h:signed=on", 0.0504}})
    EXPECT_LT(log_error(image, round_trip(image, spec)), 1.01 * reached) << spec;
}

TEST(Bc6hBaseline, HoldsOnPhotographs) {
  const std::filesystem::path folder = data_folder() / "corpus/hdr";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "WAVETEX_TEST_DATA has no HDR pictures";
  for (const auto& [name, best, realtime] : {std::tuple{"hdrihaven/hdr-rgb-arboretum.hdr", 0.0596, 0.0655},
                                             {"polyhaven/leadenhall_market_1k.hdr", 0.0769, 0.0833},
                                             {"polyhaven/studio_small_05_1k.hdr", 0.0220, 0.0255}}) {
    const HdrImage image = load_hdr_image(folder / name);
    EXPECT_LT(log_error(image, round_trip(image, "bc6h")), 1.01 * best) << name;
    EXPECT_LT(log_error(image, round_trip(image, "bc6h:quality=realtime")), 1.01 * realtime) << name;
  }
}

TEST(Bc6h, AnotherEncodersSignedAndUnsignedFilesShowOnePicture) {
  const std::filesystem::path folder = data_folder() / "corpus/foreign/hdr";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "WAVETEX_TEST_DATA has no foreign textures";
  const Texture with_sign = load_texture(folder / "BC6S_HDRRGB_Modern.dds");
  EXPECT_EQ(with_sign.spec, Spec("bc6h:signed=on"));
  // Their source has negative values in its shadows, where the two must differ.
  EXPECT_GT(rgba_psnr(decode(with_sign), load_image(folder / "BC6U_HDRRGB_Modern.dds")), 35);
}

}  // namespace
}  // namespace wavetex::testing
