// What every format with no encoder promises, and other encoders' real files.

#include <gmock/gmock.h>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <random>
#include <string>

#include "codecs/containers/container.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/registry.hpp"
#include "tests/support/data.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/made_basis.hpp"

namespace wavetex::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class DecodeOnly : public ::testing::TestWithParam<std::string> {
 protected:
  Spec spec{GetParam()};
  Texture texture = random_texture(spec, {21, 14}, true);
};

INSTANTIATE_TEST_SUITE_P(, DecodeOnly, ::testing::ValuesIn(decode_only_variants()),
                         [](const auto& info) { return plain_name(info.param); });

TEST(Formats, ThatAreOfferedAreJustThoseWithAnEncoder) {
  for (const Format& format : formats()) EXPECT_TRUE(format.encode) << format.name;
  for (const Format& format : decode_only_formats()) EXPECT_FALSE(format.encode) << format.name;
}

TEST_P(DecodeOnly, RefusesToBeEncoded) {
  EXPECT_TRUE(is_refused([&] { (void)encode(Image({4, 4}), spec); }, "cannot encode it"));
}

TEST_P(DecodeOnly, DecodesEveryLevelOfAnySize) {
  ASSERT_EQ(texture.spec, spec);
  for (int level = 0; level < full_level_count(texture.size); ++level)
    EXPECT_EQ(decode(texture, level).size(), level_extent(texture.size, level));
  // The same blocks, whole.
  Texture whole = some_levels(texture, 0, 1);
  whole.size = {24, 16};
  const Image expected = decode(whole);
  const Image found = decode(texture);
  for (int y = 0; y < found.height(); ++y)
    EXPECT_TRUE(std::equal(found.row(y), found.row(y) + found.width(), expected.row(y)));
}

TEST_P(DecodeOnly, MovesToEveryContainerAsItIsOrTranscodedWithAWarning) {
  for (const Container& container : containers()) {
    SCOPED_TRACE(container.name);
    const Texture written = container.holds_mips ? texture : some_levels(texture, 0, 1);
    if (!container.holds(spec) && !container.holds(sampled_spec(spec))) {
      EXPECT_TRUE(is_refused([&] { (void)write_texture(container, written); }, "cannot hold"));
      continue;
    }
    std::string warnings;
    const SaveOptions options{container.holds_zstd, [&](const std::string& message) { warnings += message; }};
    const Texture read = read_texture(write_texture(container, written, options)).texture;
    const Texture expected = container.holds(spec) ? written : unpack(written);
    EXPECT_EQ(read.spec, expected.spec);
    EXPECT_TRUE(read.levels == expected.levels);
    EXPECT_EQ(warnings.find("so it gets") == std::string::npos, container.holds(spec)) << warnings;
    if (container.holds_mips) EXPECT_TRUE(decode(read, 1) == decode(expected, 1));
  }
}

TEST_P(DecodeOnly, RefusesEveryTruncationOfEachLevelAndOfItsFile) {
  for (int level = 0; level < std::ssize(texture.levels); ++level) {
    Texture cut = texture;
    const Bytes& bytes = texture.levels[level];
    for (std::ptrdiff_t size = 0; size < std::ssize(bytes); ++size) {
      cut.levels[level] = Bytes(bytes.begin(), bytes.begin() + size);
      ASSERT_TRUE(is_refused([&] { (void)decode(cut, level); }, "truncated")) << level << " at " << size;
    }
  }
  const Bytes file = write_texture(require_container("ktx2"), texture);
  for (std::size_t size = 0; size < file.size(); ++size)
    ASSERT_TRUE(is_refused([&] { (void)read_texture(ByteSpan(file).first(size)); })) << size;
}

TEST_P(DecodeOnly, DecodesOrRefusesAnyDamageToItsFile) {
  const Bytes file = write_texture(require_container("ktx2"), texture);
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    Bytes damaged = file;
    damaged[random() % damaged.size()] ^= 1 << random() % 8;
    try {
      const Texture read = read_texture(damaged).texture;
      // What opens must decode.
      EXPECT_NO_THROW((void)decode(read));
      EXPECT_NO_THROW((void)unpack(read));
    } catch (const Error& error) {
      EXPECT_NE(error.kind(), ErrorKind::io) << error.what();
    }
  }
}

TEST(InvalidBlocks, OfBc7AndEtc1AreCounted) {
  Texture bc7 = encode(mixed_picture({8, 8}), Spec("bc7:quality=realtime"), {.mips = true});
  const auto warnings = [](const Texture& texture) { return format_of(texture.spec).warnings(texture); };
  EXPECT_THAT(warnings(bc7), ElementsAre());
  bc7.levels[1][0] = 0;
  EXPECT_THAT(warnings(bc7), ElementsAre(HasSubstr("1 of its 7 blocks have BC7's reserved mode")));

  // Red is 31 in both, and the second adds 1 to it.
  const Texture etc1{
      Spec("etc1"), {8, 4}, ColourSpace::linear, {{0xF8, 0, 0, 2, 0, 0, 0, 0, 0xF9, 0, 0, 2, 0, 0, 0, 0}}};
  EXPECT_THAT(warnings(etc1), ElementsAre(HasSubstr("1 of its 2 blocks are not valid in ETC1")));
}

TEST(OtherEncodersFiles, AllOpenWithNoErrorColour) {
  SKIP_WITHOUT_DATA();
  int count = 0;
  for (const char* folder : {"corpus/foreign", "corpus/gltf/AnisotropyBarnLamp-basisu"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(data_folder() / folder)) {
      if (!container_named(extension_of(entry.path()))) continue;
      SCOPED_TRACE(entry.path().filename().string());
      ++count;
      TextureSet set;
      EXPECT_NO_THROW(set = read_textures(read_file(entry.path())));
      for (const Texture& image : set.images) {
        if (const auto warnings = format_of(image.spec).warnings) EXPECT_THAT(warnings(image), ElementsAre());
        for (int level = 0; level < std::ssize(image.levels); ++level) {
          const Image decoded = decode(image, level);
          const auto magenta = std::ranges::count(decoded.texels(), Rgba{255, 0, 255, 255});
          if (decoded.width() >= 32) EXPECT_LT(magenta, std::ssize(decoded.texels()) / 10);
        }
      }
    }
  }
  EXPECT_GE(count, 30);
}

}  // namespace
}  // namespace wavetex::testing
