// Samplers in ESSL and HLSL, compiled by other programs and drawn by examples/draw_export.cpp.

#include <regex>
#include <string>

#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"
#include "tests/app/commands.hpp"

namespace wavetex::testing {
namespace {

class Languages : public ::testing::TestWithParam<const char*> {
 protected:
  Languages() {
    for (const char* name : {"a.wtx", "b.wtx"})
      save_texture(scratch / name, encode(mixed_picture({128, 64}, true), Spec(GetParam()), {.mips = true}));
  }

  /// Of two textures, which must be able to share a shader.
  [[nodiscard]] std::string exported(const std::string& language) const {
    std::string text;
    for (const std::string stem : {"a", "b"}) {
      succeed({"export", scratch / (stem + ".wtx"), "--language", language, "-o", scratch.path().string()});
      text += text_of(read_file(scratch / fmt::format("{}.{}", stem, language)));
    }
    return text;
  }

  static void expect_success(const Words& words) {
    const Finished result = run(words);
    ASSERT_EQ(result.status, 0) << result.out << result.err;
  }

  /// Between two mips, and magnified.
  void expect_drawn_as_render_does() const {
    for (const int height : {24, 100}) {
      const std::string width = std::to_string(2 * height);
      expect_success({(build_folder() / "examples/draw_export").string(), scratch / "a.json", width,
                      std::to_string(height), scratch / "a.pam"});
      succeed({"render", scratch / "a.wtx", "--scene", "flat", "--size", width + "x" + std::to_string(height),
               "-o", scratch / "a.png"});
      EXPECT_LE(largest_difference(load_image(scratch / "a.pam"), load_image(scratch / "a.png")), 2)
          << height;
    }
  }

  Scratch scratch;
};

INSTANTIATE_TEST_SUITE_P(, Languages,
                         ::testing::Values("wavelet", "wavelet:bands=hardware,bpp=7", "adaptive",
                                           "adaptive:edges=on", "pvrtc", "lossless"),
                         [](const auto& info) { return plain_name(info.param); });

TEST_P(Languages, EsslCompilesAndDraws) {
  expect_success(
      {"glslangValidator",
       scratch.write("both.frag", "#version 300 es\nprecision highp float;\nprecision highp int;\n" +
                                      exported("essl") +
                                      "in vec2 uv; out vec4 colour; void main() { colour = a_sample(uv, uv, "
                                      "uv) + b_sample(uv, uv, uv); }")});
  expect_drawn_as_render_does();
}

TEST_P(Languages, HlslCompilesAndDraws) {
  const auto compile = [&](const std::string& source, const std::string& colour) {
    expect_success(
        {"glslangValidator", "-V", "-D", "-e", "main", "-S", "frag", "--auto-map-bindings", "-o",
         scratch / "a.spv",
         scratch.write("whole.hlsl", source + "float4 main(float2 at : TEXCOORD0) : SV_Target { return " +
                                         colour + "; }")});
  };
  compile(exported("hlsl"), "a_sample(at, at, at) + b_sample(at, at, at)");
  compile(std::string(text_of(read_file(scratch / "a.hlsl"))), "a_sample(at, ddx(at), ddy(at))");

  // OpenGL draws what the HLSL compiled to, with its entry point as a function.
  std::string glsl = run({"spirv-cross", scratch / "a.spv", "--version", "450"}).out;
  glsl = std::regex_replace(glsl, std::regex(R"(#version 450|layout\(location = 0\) (in|out) )"), "");
  glsl = replace_all(glsl, "void main()", "void from_hlsl()") +
         "vec4 drawn(vec2 uv, vec2 across, vec2 down) { at = uv; from_hlsl(); return _entryPointOutput; }";
  auto description = nlohmann::json::parse(read_file(scratch / "a.json"));
  // Each texture has been combined with its sampler, or with a dummy, under a name made of the two.
  for (const auto& resource : description["resources"]) {
    const std::string name = resource["uniform"];
    glsl = std::regex_replace(glsl,
                              std::regex(fmt::format("SPIRV_Cross_Combined{}SPIRV_Cross_DummySampler", name)),
                              fmt::format("{}_unfiltered", name));
    glsl = replace_all(glsl, fmt::format("SPIRV_Cross_Combined{0}sampler{0}", name), name);
    glsl = std::regex_replace(glsl, std::regex(fmt::format(R"(uniform \w+ {}(_unfiltered)?;)", name)),
                              "layout(binding = " + resource["binding"].dump() + ") $&");
  }
  (void)scratch.write("a.glsl", glsl);
  description.update({{"glsl", "a.glsl"}, {"function", "drawn"}});
  (void)scratch.write("a.json", description.dump());
  expect_drawn_as_render_does();
}

TEST(ThreeJs, DrawsAnExportAsRenderDoes) {
  const Scratch scratch;
  save_texture(scratch / "a.wtx", encode(mixed_picture({128, 64}), Spec("adaptive"), {.mips = true}));
  succeed({"export", scratch / "a.wtx", "--language", "essl", "-o", scratch.path().string()});
  const Finished drawn = run({"node", (source_folder() / "tests/readers/draw_with_three.js").string(),
                              "/usr/bin/chromium", scratch.path().string(), "128", "64"});
  ASSERT_EQ(drawn.status, 0) << drawn.err;
  EXPECT_LE(largest_difference(load_image(scratch / "three.png"), load_image(scratch / "a.wtx")), 2);
}

}  // namespace
}  // namespace wavetex::testing
