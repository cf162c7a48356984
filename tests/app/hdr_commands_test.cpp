// HDR through the command line.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include <filesystem>
#include <string>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/hdr_writers.hpp"
#include "tests/app/commands.hpp"
#include "tests/support/hdr_pictures.hpp"
#include "tests/support/process.hpp"

namespace wavetex::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class HdrCommands : public ::testing::Test {
 protected:
  HdrCommands() {
    std::vector<std::string> warnings;
    write_file(picture, write_radiance(hdr_picture({48, 48}), warnings));
  }

  Scratch scratch;
  std::string picture = scratch / "sky.hdr";
  std::string texture = scratch / "sky.ktx2";
  std::string astc = "astcenc:block=4x4,preset=fastest";
};

TEST_F(HdrCommands, EncodeGivesTheLogErrorOfWhatDecodeWrites) {
  const auto row = json_of({"encode", picture, "-f", astc, "--mips", "-o", texture})["rows"][0];
  const double error = log_error(load_hdr_image(picture), load_hdr_image(texture));
  EXPECT_GT(error, 0);
  EXPECT_NEAR(row["log_error"].get<double>(), error, 1e-9);
  EXPECT_GT(row["mips_log_error"].get<double>(), error);
  EXPECT_FALSE(row.contains("psnr"));
  EXPECT_EQ(json_of({"info", texture})["rows"][0]["range"], "hdr");
  EXPECT_NEAR(json_of({"compare", texture, "--source", picture})["rows"][0]["log_error"].get<double>(), error,
              1e-9);

  ASSERT_EQ(wavetex_run({"decode", texture, "-o", scratch / "out.hdr"}).status, 0);
  EXPECT_LT(log_error(load_hdr_image(scratch / "out.hdr"), load_hdr_image(texture)), 0.05);
  const Finished exr = wavetex_run({"decode", texture, "--level", "1", "-o", scratch / "out.exr"});
  if (exr.err.find("built without") != std::string::npos) return;
  EXPECT_TRUE(load_hdr_image(scratch / "out.exr") == decode_hdr(load_texture(texture), 1));
}

TEST_F(HdrCommands, RefuseEightBitsWithWhatWouldDo) {
  const Finished encoded = wavetex_run({"encode", picture, "-f", "bc7", "-o", texture});
  EXPECT_EQ(encoded.status, 1);
  EXPECT_THAT(encoded.err, AllOf(HasSubstr(picture), HasSubstr("rgba16f"), HasSubstr("astcenc")));
  const Finished decoded = wavetex_run({"decode", picture, "-o", scratch / "out.png"});
  EXPECT_EQ(decoded.status, 1);
  EXPECT_THAT(decoded.err, AllOf(HasSubstr(".exr"), HasSubstr(".hdr")));
  EXPECT_FALSE(std::filesystem::exists(texture) || std::filesystem::exists(scratch / "out.png"));
}

TEST_F(HdrCommands, DecodeWritesAnEightBitTextureAsLight) {
  save_texture(texture, encode(Image({4, 4}, {128, 128, 128}), Spec()));
  ASSERT_EQ(wavetex_run({"decode", texture, "-o", scratch / "out.hdr"}).status, 0);
  EXPECT_NEAR(to_float(load_hdr_image(scratch / "out.hdr").texels[0][0]), 0.2159, 0.001);
}

TEST_F(HdrCommands, AnEightBitPictureIsExactInHalvesInEitherColourSpace) {
  save_png(scratch / "wall.png", mixed_picture({16, 16}));
  for (const char* space : {"--srgb", "--linear"}) {
    const auto row = json_of({"encode", scratch / "wall.png", "-f", "rgba16f", "--role", "colour", space,
                              "--mips", "-o", texture})["rows"][0];
    EXPECT_TRUE(row.at("psnr").is_null() && row.at("mips_psnr").is_null()) << row;
  }
}

TEST_F(HdrCommands, CompareTriesTheHdrFormatsAndMeetsABudgetOfLogError) {
  const std::string report = scratch / "report.html";
  const auto answer = json_of({"compare", picture, "--max-log-error", "0.3", "--report", report});
  for (const auto& row : answer["rows"]) EXPECT_TRUE(is_hdr(Spec(row["format"].get<std::string>()))) << row;
  EXPECT_GE(answer["rows"].size(), 2U);
  EXPECT_LE(answer["picks"][0]["log_error"].get<double>(), 0.3);
  EXPECT_LE(answer["picks"][0]["bpp"].get<double>(), 8);
  const Bytes page = read_file(report);
  EXPECT_THAT(std::string(text_of(page)), AllOf(HasSubstr("Log error, stops"), Not(HasSubstr("PSNR dB"))));

  const Finished by_psnr = wavetex_run({"compare", picture, "-f", "rgba16f", "--min-psnr", "40"});
  EXPECT_EQ(by_psnr.status, 2);
  EXPECT_THAT(by_psnr.err, HasSubstr("--max-log-error"));
}

TEST_F(HdrCommands, ExposureBringsBackWhatEightBitsWouldClip) {
  std::vector<std::string> warnings;
  write_file(picture, write_radiance(flat_hdr_picture({8, 8}, hdr_texel(16, 4, 64)), warnings));
  for (const char* format : {"rgba16f", "bc6h"}) {
    succeed({"render", picture, "-f", format, "--scene", "flat", "--exposure", "-6", "--tone-map", "clip",
             "-o", scratch / "out.png"});
    // A quarter, a sixteenth and all of white, in sRGB.
    EXPECT_LE(largest_difference(load_image(scratch / "out.png"), Image({8, 8}, {137, 71, 255, 255})), 1)
        << format;
  }
}

TEST_F(HdrCommands, OpenInTheViewerInFormatsThatHoldThem) {
  ViewerSession session({picture, "--set", "paused=on"});
  ASSERT_TRUE(session.settles_on("sky.hdr - bc6h")) << session.viewer().err();
  const Image before = session.screenshot();
  session.send({"mousemove", "300", "300", "key", "shift+minus", "shift+minus"});
  EXPECT_TRUE(eventually([&] {
    return rgba_psnr(centre_of(session.screenshot(), {64, 64}), centre_of(before, {64, 64})) < 35;
  }));
}

}  // namespace
}  // namespace wavetex::testing
