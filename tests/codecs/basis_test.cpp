// Basis Universal's ETC1S and UASTC in KTX 2.

#include <gmock/gmock.h>

#include <algorithm>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "codecs/containers/container.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/basis/etc1s_level.hpp"
#include "codecs/formats/basis/uastc_block.hpp"
#include "tests/support/data.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/made_basis.hpp"

namespace wavetex::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

MadeEtc1s made_etc1s(Extent size, std::vector<std::uint8_t> channels = {0}) {
  MadeEtc1s made;
  made.header.size = size;
  made.header.channels = std::move(channels);
  return made;
}

void expect_decodes(const TextureSet& set, const std::vector<std::vector<Image>>& expected) {
  ASSERT_EQ(set.images.size(), expected.size());
  for (std::size_t image = 0; image < expected.size(); ++image) {
    ASSERT_EQ(set.images[image].levels.size(), expected[image].size());
    for (int level = 0; level < std::ssize(expected[image]); ++level)
      EXPECT_TRUE(decode(set.images[image], level) == expected[image][level]) << image << ", level " << level;
  }
}

TEST(Basis, DecodesRealFilesAsItsOwnDecoderDoes) {
  SKIP_WITHOUT_DATA();
  for (const std::string name : {"FlightHelmet_baseColor_basis.ktx2", "color_grid_uastc_zstd.ktx2"}) {
    const auto folder = data_folder() / "corpus/foreign/basis";
    EXPECT_EQ(largest_difference(load_image(folder / name), load_image(folder / (name + ".ref.png"))), 0)
        << name;
  }
}

TEST(Etc1s, DecodesEveryKindOfCodebookAndHistory) {
  for (int seed = 0; seed < 8; ++seed) {
    MadeEtc1s made = made_etc1s({250 + seed, 90 - 3 * seed});
    made.grey_endpoints = seed % 2 == 1;
    made.raw_selectors = seed / 2 % 2 == 1;
    made.history_size = std::array{0, 1, 7, 64}[(seed + seed / 4) % 4];
    made.seed = seed;
    const MadeEtc1s::Result result = made.make();
    expect_decodes(read_textures(result.file), result.stored);
  }
}

TEST(Etc1s, KeepsAlphaMipsFacesAndLayersAndIsWrittenBack) {
  MadeEtc1s made = made_etc1s({20, 20}, {0, 15});
  made.levels = 5;
  made.header.faces = 6;
  made.header.layers = 2;
  made.header.colour_space = ColourSpace::srgb;
  const MadeEtc1s::Result result = made.make();
  TextureSet set = read_textures(result.file);
  expect_decodes(set, result.stored);
  EXPECT_TRUE(decode(read_texture(result.file, {.face = 2, .layer = 1}).texture, 1) == result.stored[8][1]);
  const Bytes written = write_textures(require_container("ktx2"), set);
  expect_decodes(read_textures(written), result.stored);
  EXPECT_EQ(read_texture(written).texture.colour_space, ColourSpace::srgb);
  EXPECT_LT(written.size(), result.file.size() + 100);

  made.seed = 1;
  set.images[3] = read_texture(made.make().file).texture;
  EXPECT_TRUE(
      is_refused([&] { (void)write_textures(require_container("ktx2"), set); }, "different codebooks"));
}

TEST(Etc1s, TranscodesColourExactlyAndAlphaClosely) {
  const Texture opaque = random_texture(Spec("etc1s"), {64, 64}, true);
  EXPECT_TRUE(decode(unpack(opaque), 1) == decode(opaque, 1));
  EXPECT_EQ(gpu_bytes(some_levels(opaque, 0, 1)), 64 * 64 / 2);
  for (int seed = 0; seed < 8; ++seed) {
    const Texture texture = random_texture(Spec("etc1s:channels=rgba"), {64, 64}, false, seed);
    EXPECT_EQ(gpu_bytes(texture), 64 * 64);
    const Image exact = decode(texture);
    Image transcoded = decode(unpack(texture));
    EXPECT_LE(largest_difference(exact, transcoded), 6);
    for (std::size_t i = 0; i < exact.texels().size(); ++i) {
      if (const std::uint8_t alpha = exact.texels()[i].a; alpha != 0 && alpha != 255)
        transcoded.texels()[i].a = alpha;
    }
    EXPECT_TRUE(transcoded == exact);
  }
}

TEST(Etc1s, OpensTheKeyFramesOfVideoAndRefusesTheOthers) {
  MadeEtc1s made;
  made.header.layers = 2;
  made.flags = 2;
  const MadeEtc1s::Result result = made.make();
  EXPECT_TRUE(decode(read_texture(result.file).texture) == result.stored[0][0]);
  EXPECT_TRUE(is_refused([&] { (void)read_texture(result.file, {.layer = 1}); }, "video"));
}

TEST(Etc1s, RefusesSlicesThatEndEarlyOrLeaveTheCodebooks) {
  const Texture whole = random_texture(Spec("etc1s"), {64, 64});
  const auto decode_altered = [&](auto alter) {
    basis::GlobalData global = basis::global_data_of(whole);
    basis::Slices slices = basis::slices_of(whole, 0);
    alter(global, slices[0]);
    (void)decode({whole.spec, whole.size, whole.colour_space, {basis::make_etc1s_level(&global, slices)}});
  };
  const auto halve = [](ByteSpan& bytes) { bytes = bytes.first(bytes.size() / 2); };
  EXPECT_TRUE(
      is_refused([&] { decode_altered([&](auto&, auto& slice) { halve(slice); }); }, "slice is truncated"));
  EXPECT_TRUE(is_refused([&] { decode_altered([&](auto& global, auto&) { halve(global.selectors); }); },
                         "codebook is truncated"));
  EXPECT_TRUE(is_refused([&] { decode_altered([](auto& global, auto&) { global.endpoint_count = 2; }); },
                         "not in the codebooks"));
  EXPECT_TRUE(
      is_refused([&] { decode_altered([](auto& global, auto&) { global.selector_count = 0; }); }, "damaged"));
}

TEST(Etc1s, IsRefusedBeforeItsCodebooksAreCopiedBeyondTheLimit) {
  constexpr std::uint32_t layers = 60000;
  constexpr std::uint32_t codebook_bytes = 100000;
  Bytes global(20 + 20 * layers + codebook_bytes);
  store(&global[4], codebook_bytes);
  const Bytes file =
      MadeKtx2{.size = {4, 4}, .layers = layers, .scheme = 1, .model = 163}.with({{0}}, global);
  EXPECT_TRUE(is_refused([&] { (void)read_textures(file); }, "too large"));
}

TEST(Uastc, AgreesWithLibastcencOnItsTranscodingInEveryModeAndPattern) {
  Texture texture = random_texture(Spec("uastc:channels=rgba"), {512, 512});
  std::set<int> modes;
  for (std::size_t at = 0; at < texture.levels[0].size(); at += 16)
    modes.insert(basis::uastc_mode_of(&texture.levels[0][at]));
  EXPECT_EQ(modes.size(), 20);
  for (const ColourSpace colour_space : {ColourSpace::srgb, ColourSpace::linear}) {
    texture.colour_space = colour_space;
    // libastcenc rounds where UASTC keeps the top 8 bits.
    EXPECT_LE(largest_difference(decode(texture), decode(unpack(texture))), 1);
  }
}

/// Fields of the given widths, from the lowest bit.
Bytes block_of(std::initializer_list<std::array<int, 2>> fields) {
  Bytes block(16);
  int at = 0;
  for (const auto [value, width] : fields) {
    for (int bit = 0; bit < width; ++bit, ++at) block[at / 8] |= (value >> bit & 1) << at % 8;
  }
  return block;
}

TEST(Uastc, ReadsFieldsWhereTheSpecificationPutsThem) {
  const auto decoded = [](const Bytes& block) {
    return decode(read_texture(MadeKtx2{.size = {4, 4}, .channels = {3}}.with({block})).texture);
  };
  EXPECT_TRUE(decoded(block_of({{0x17, 5}, {10, 8}, {20, 8}, {30, 8}, {40, 8}})) ==
              Image({4, 4}, {10, 20, 30, 40}));

  // Mode 17 has luminance from bit 29, and from bit 61 weights for it and for alpha in turn.
  const Image planes =
      decoded(block_of({{0x25, 29}, {0, 8}, {255, 8}, {200, 8}, {100, 8}, {1, 1}, {0, 1}, {0, 2}, {3, 2}}));
  EXPECT_EQ(planes.at(0, 0), (Rgba{84, 84, 84, 200}));
  EXPECT_EQ(planes.at(1, 0), (Rgba{0, 0, 0, 100}));

  // Mode 7, in pattern 1: the third column is the second subset. A quint of 4 over the bits 2 stands for 58.
  const Image subsets = decoded(
      block_of({{0x07, 20}, {1, 5}, {4, 7}, {0, 7}, {0, 7}, {0, 7}, {2, 3}, {0, 15}, {0, 6}, {1, 3}}));
  EXPECT_EQ(subsets.at(3, 3), (Rgba{58, 0, 0}));
  EXPECT_EQ(subsets.at(2, 3), (Rgba{0, 255, 0}));
}

TEST(Uastc, CountsTheBlocksThatDecodeToMagenta) {
  Bytes blocks;
  // The reserved mode, pattern 30 of mode 2, and a valid block.
  for (const Bytes& block : {block_of({{0x45, 7}}), block_of({{0x1D, 20}, {30, 5}}), block_of({{0x17, 5}})})
    blocks.insert(blocks.end(), block.begin(), block.end());
  const StoredTexture stored = read_texture(MadeKtx2{.size = {12, 4}}.with({blocks}));
  EXPECT_THAT(stored.warnings, ElementsAre(HasSubstr("2 of its 3 blocks are not valid UASTC")));
  EXPECT_EQ(std::ranges::count(decode(stored.texture).texels(), Rgba{255, 0, 255, 255}), 32);
}

TEST(Basis, PutsEachLayoutsChannelsInTheirPlaces) {
  const Bytes solid = block_of({{0x17, 5}, {10, 8}, {20, 8}, {30, 8}, {40, 8}});
  const auto texel = [&](std::uint8_t channel, const char* swizzle) {
    const Texture read =
        read_texture(MadeKtx2{.size = {4, 4}, .channels = {channel}, .swizzle = swizzle}.with({solid}))
            .texture;
    EXPECT_TRUE(decode(read_texture(write_texture(require_container("ktx2"), read)).texture) == decode(read));
    return decode(read).at(0, 0);
  };
  EXPECT_EQ(texel(3, "bgra"), (Rgba{30, 20, 10, 40}));
  EXPECT_EQ(texel(5, ""), (Rgba{10, 40, 0, 255}));
  EXPECT_EQ(texel(5, "rrrg"), (Rgba{10, 10, 10, 40}));
  EXPECT_EQ(texel(6, ""), (Rgba{10, 20, 0, 255}));

  const MadeEtc1s::Result pair = made_etc1s({4, 4}, {3, 4}).make();
  const Rgba stored = pair.stored[0][0].at(1, 2);
  EXPECT_EQ(decode(read_texture(pair.file).texture).at(1, 2), (Rgba{stored.r, stored.a, 0, 255}));
}

TEST(Basis, RefusesItsOtherFormatsByName) {
  const auto refuses = [](const MadeKtx2& made, const char* name) {
    return is_refused([&] { (void)read_texture(made.with({Bytes(256)})); }, name);
  };
  EXPECT_TRUE(refuses({.model = 167}, "UASTC HDR 4x4"));
  EXPECT_TRUE(refuses({.scheme = 1, .model = 168}, "UASTC HDR 6x6"));
  EXPECT_TRUE(refuses({.scheme = 4, .model = 168}, "UASTC HDR 6x6"));
  EXPECT_TRUE(refuses({.scheme = 5, .model = 169}, "XUASTC"));
  EXPECT_TRUE(refuses({.scheme = 3}, "ZLIB"));
  EXPECT_TRUE(refuses({.model = 163}, "ETC1S without BasisLZ"));
  EXPECT_TRUE(refuses({.channels = {9}}, "no layout"));
  EXPECT_TRUE(is_refused([] { (void)read_texture(Bytes{'s', 'B', 0x13, 0, 0x4D, 0}); }, ".basis"));
}

}  // namespace
}  // namespace wavetex::testing
