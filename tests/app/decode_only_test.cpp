// The command line on other encoders' formats.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include <string>

#include "codecs/core/file_io.hpp"
#include "tests/support/made_basis.hpp"
#include "tests/support/process.hpp"

namespace wavetex::testing {
namespace {

using nlohmann::json;
using ::testing::AllOf;
using ::testing::HasSubstr;

TEST(DecodeOnlyFormats, AreListedButCannotBeAskedFor) {
  const Scratch scratch;
  EXPECT_THAT(wavetex_run({"encode", "--help"}).out, AllOf(HasSubstr("but not encoded"), HasSubstr("uastc")));
  for (const Words& words :
       {Words{"encode", "-o", scratch / "a.ktx", "-f", "etc2"}, Words{"compare", "-f", "etc1s"}}) {
    const Finished result = wavetex_run(words);
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, AllOf(HasSubstr("cannot encode it"), HasSubstr("bc7")));
  }
}

class BasisFile : public ::testing::Test {
 protected:
  BasisFile() { write_file(path, made.file); }

  Scratch scratch;
  std::string path = scratch / "a.ktx2";
  MadeEtc1s::Result made =
      MadeEtc1s{.header = {.size = {64, 64}, .scheme = 1, .model = 163}, .levels = 3}.make();
};

TEST_F(BasisFile, IsComparedWithItsSourceAtItsRealSize) {
  Image source = made.stored[0][0];
  for (Rgba& texel : source.texels())
    texel = {static_cast<std::uint8_t>(texel.r ^ 1), static_cast<std::uint8_t>(texel.g ^ 1),
             static_cast<std::uint8_t>(texel.b ^ 1)};
  save_png(scratch / "source.png", source);
  const Finished result =
      wavetex_run({"compare", path, "--source", scratch / "source.png", "-f", "gst", "--json"});
  ASSERT_EQ(result.status, 0) << result.err;
  const json rows = json::parse(result.out)["rows"];
  ASSERT_EQ(rows.size(), 2);
  EXPECT_EQ(rows[0]["format"], "etc1s");
  EXPECT_EQ(rows[0]["file_bytes"], made.file.size());
  EXPECT_EQ(rows[0]["gpu_bytes"], (64 * 64 + 32 * 32 + 16 * 16) / 2);
  EXPECT_NEAR(rows[0]["psnr"].get<double>(), 48.13, 0.01);
}

TEST_F(BasisFile, GivesItsMipsAloneAsTheirBlocks) {
  const Finished result = wavetex_run({"decode", path, "--level", "1", "-o", scratch / "b.ktx2"});
  ASSERT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.err, HasSubstr("etc2 blocks"));
  EXPECT_TRUE(load_image(scratch / "b.ktx2") == made.stored[0][1]);
}

}  // namespace
}  // namespace wavetex::testing
