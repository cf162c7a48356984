// `wavetex page`, in headless Chromium.

#include <filesystem>
#include <string>

#include "app/page/page.hpp"
#include "tests/app/commands.hpp"

namespace wavetex::testing {
namespace {

using ::testing::HasSubstr;

class Page : public ::testing::Test {
 protected:
  Page() { save_png(picture, mixed_picture(size)); }

  /// What tests/readers/drive_page.js saw.
  [[nodiscard]] nlohmann::json visit(const std::string& how) const {
    const Finished result = run({"node", (source_folder() / "tests/readers/drive_page.js").string(),
                                 "/usr/bin/chromium", page, scratch.path().string(), how});
    EXPECT_EQ(result.status, 0) << result.err;
    auto seen = nlohmann::json::parse(result.out);
    EXPECT_TRUE(seen["errors"].empty()) << seen["errors"];
    return seen;
  }

  static constexpr Extent size{128, 64};
  Scratch scratch;
  std::string name = "<img src=x onerror=alert(1)>$'&\"<!--<script>.png";
  std::string picture = scratch / name;
  std::string page = scratch / "page.html";
};

TEST_F(Page, DrawsEachSettingAsRenderDoesAndKeepsANameAsText) {
  succeed({"page", picture, "-o", page});
  const auto seen = visit("desktop");
  EXPECT_THAT(seen["text"].get<std::string>(), HasSubstr(name));
  // Two settings of each of the shaders' formats, and the original.
  ASSERT_GE(seen["shown"].size(), 5U);
  for (std::size_t i = 0; i < seen["shown"].size(); ++i) {
    const std::string figures = seen["shown"][i];
    succeed({"render", picture, "-f", figures.substr(0, figures.find(": ")), "--scene", "flat", "-o",
             scratch / "render.png"});
    const Image canvas = centre_of(load_image(scratch / (std::to_string(i) + ".png")), size);
    EXPECT_LE(largest_difference(canvas, load_image(scratch / "render.png")), 2) << figures;
  }
}

TEST_F(Page, WorksByTouchOnANarrowScreenAndMeasuresFillRates) {
  succeed({"page", picture, "-f", "adaptive", "-o", page});
  const auto seen = visit("phone");
  EXPECT_LE(seen["width"], 360);
  EXPECT_NEAR(seen["wipe"].get<double>(), 25, 3);
  EXPECT_THAT(seen["caption"].get<std::string>(), HasSubstr("SwiftShader"));
  ASSERT_EQ(seen["rates"].size(), 2U);
  for (const auto& rate : seen["rates"]) EXPECT_GT(rate, 0);
}

TEST_F(Page, SaysSoWithoutWebGl) {
  succeed({"page", picture, "-f", "bc1", "-o", page});
  EXPECT_THAT(visit("no-webgl")["text"].get<std::string>(), HasSubstr("has no WebGL 2"));
}

TEST_F(Page, WarnsOnceForAllRatesOfAFormat) {
  const std::string with_mips = scratch / "own-mips.ktx2";
  succeed({"encode", picture, "-f", "bc1", "--mips", "-o", with_mips});
  const std::string printed = wavetex_run({"page", with_mips, "-f", "wavelet", "-o", page}).err;
  ASSERT_THAT(printed, HasSubstr("own mips are replaced"));
  EXPECT_EQ(printed.find("own mips are replaced"), printed.rfind("own mips are replaced"));
}

TEST_F(Page, RefusesATextureThatIsTooLargeWithTheLimit) {
  save_png(picture, Image({app::largest_page_side + 1, 4}));
  expect_failure({"page", picture, "-o", page}, 1, "up to 2048");
  EXPECT_FALSE(std::filesystem::exists(page));
}

}  // namespace
}  // namespace wavetex::testing
