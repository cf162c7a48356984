// `gst:exact=on`. formats_test.cpp truncates and damages it, as it does every format.

#include <gtest/gtest.h>
#include <zstd.h>

#include "assets/generated/textures.hpp"
#include "codecs/core/format.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/made_bc1.hpp"

namespace wavetex::testing {
namespace {

double share_of_zstd(const Image& image) {
  const Texture texture = encode(image, Spec("gst:exact=on"));
  const Bytes blocks = unpack(texture).levels[0];
  Bytes packed(ZSTD_compressBound(blocks.size()));
  return static_cast<double>(texture.levels[0].size()) /
         static_cast<double>(ZSTD_compress(packed.data(), packed.size(), blocks.data(), blocks.size(), 19));
}

TEST(GstExact, GivesAnyBlocksBackBitForBitAndNeverGrowsThem) {
  for (const Texture& blocks : made_bc1_textures()) {
    const Texture texture = as_exact_gst(blocks);
    EXPECT_TRUE(unpack(texture).levels == blocks.levels) << blocks.size.width;
    EXPECT_TRUE(decode(texture) == decode(blocks));
    EXPECT_LE(texture.levels[0].size(), blocks.levels[0].size() + 2);
  }
}

TEST(GstExact, APictureGetsTheBlocksOfBc1) {
  const Image image = mixed_picture({200, 120});
  EXPECT_EQ(unpack(encode(image, Spec("gst:exact=on"), {.mips = true})).levels,
            encode(image, Spec("bc1"), {.mips = true}).levels);
}

TEST(GstExact, KeepsBlackOpaqueWhereTheFileSaysSo) {
  Texture blocks = made_bc1_textures().back();
  blocks.spec = Spec("bc1:black=opaque");
  EXPECT_TRUE(decode(as_exact_gst(blocks)) == decode(blocks));
}

TEST(GstExact, RefusesARateAndOtherBlocks) {
  EXPECT_TRUE(is_refused([] { Spec("gst:exact=on,threshold=4"); }, "takes no threshold"));
  EXPECT_TRUE(is_refused([] { Spec("gst:bpp=2,exact=on"); }, "takes no bpp"));
  EXPECT_TRUE(is_refused([] { Spec("gst:exact=on,target=pvrtc"); }, "BC1"));
  EXPECT_TRUE(is_refused(
      [] {
        (void)as_exact_gst(encode(mixed_picture({8, 8}), Spec("bc3")));
      },
      "these are bc3"));
}

TEST(GstExact, IsSmallerThanZstdOnAGeneratedPicture) {
  EXPECT_LT(share_of_zstd(assets::masonry({512, 512})), 0.95);
}

TEST(GstExact, BaselineAgainstZstd) {
  SKIP_WITHOUT_DATA();
  for (const Image& image : kodak(8)) EXPECT_LT(share_of_zstd(image), 0.9);
}

}  // namespace
}  // namespace wavetex::testing
