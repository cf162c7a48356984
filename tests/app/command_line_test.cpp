#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <filesystem>
#include <string>

#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/format.hpp"
#include "tests/app/commands.hpp"
#include "tests/support/channel_blocks.hpp"
#include "tests/support/process.hpp"

namespace wavetex::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
namespace fs = std::filesystem;

class CommandLine : public ::testing::Test {
 protected:
  CommandLine() { save_png(picture, mixed_picture({128, 64})); }

  Scratch scratch;
  std::string picture = scratch / "picture.png";
  std::string texture = scratch / "a.wtx";
  std::string output = scratch / "out.png";
};

TEST_F(CommandLine, EncodesDescribesDecodesAndRenders) {
  const auto row = json_of({"encode", picture, "-f", "adaptive:bpp=4", "-o", texture, "--mips"})["rows"][0];
  EXPECT_EQ(row["file_bytes"], fs::file_size(texture));
  EXPECT_GT(row["psnr"], 25);
  EXPECT_EQ(json_of({"info", texture})["rows"][0]["levels"], 8);
  succeed({"decode", texture, "-o", output, "--level", "1"});
  EXPECT_TRUE(load_image(output) == decode(load_texture(texture), 1));
  succeed({"render", texture, "--scene", "flat", "-o", output});
  EXPECT_LE(largest_difference(load_image(output), load_image(texture)), 1);
}

TEST_F(CommandLine, EncodesChannelBlocksOnTheGpuWithoutBias) {
  const Image image = grainy_ramps(12);
  save_png(picture, image);
  for (const char* name : {"bc3", "bc4", "bc5"}) {
    const Finished result = wavetex_run({"encode", picture, "-f", name, "--gpu", "-o", texture});
    ASSERT_EQ(result.status, 0) << result.err;
    EXPECT_THAT(result.err, Not(HasSubstr("CPU")));
    EXPECT_LE(largest_channel_bias(image, load_texture(texture)), 0.05) << name;
  }
}

TEST_F(CommandLine, WarnsOfADdsThatDirect3D11Refuses) {
  const std::string odd = scratch / "odd.png";
  const std::string dds = scratch / "a.dds";
  save_png(odd, mixed_picture({30, 16}));
  succeed({"encode", odd, "-f", "gst", "-o", texture});
  for (const Words& words :
       {Words{"encode", odd, "-f", "bc7", "-o", dds}, Words{"decode", texture, "-o", dds}}) {
    const Finished result = wavetex_run(words);
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("a.dds: Direct3D 11 refuses"));
    EXPECT_THAT(result.err, HasSubstr("32x16"));
  }
  // Neither small mips, nor plain texels, nor another container are a cause.
  EXPECT_EQ(wavetex_run({"encode", picture, "-f", "bc1", "--mips", "-o", dds}).err, "");
  EXPECT_EQ(wavetex_run({"encode", odd, "-f", "rgba8", "-o", dds}).err, "");
  EXPECT_EQ(wavetex_run({"encode", odd, "-f", "bc1", "-o", scratch / "a.ktx2"}).err, "");
}

TEST_F(CommandLine, NamesTheCauseOfEachFailureInOneLine) {
  expect_failure({"info", scratch / "absent.png"}, 1, "absent.png");
  expect_failure({"info", scratch.write("empty.png", "")}, 1, "empty");
  expect_failure({"encode", picture, "-f", "jpeg", "-o", texture}, 2, "unknown format");
  expect_failure({"encode", picture, "-f", "wavelet:bpp=99", "-o", texture}, 2, "bpp");
  expect_failure({"encode", picture, "-f", "gst", "-o", texture, "--gpu"}, 2, "bc7, astc");
  expect_failure({"encode", picture, "-f", "lossless", "-o", scratch / "a.dds"}, 1, "cannot hold lossless");
  expect_failure({"render", "--scene", "webpage", "-f", "adaptive", "-o", output}, 2, "real-time");
  expect_failure({"render", "-o", output, "--size", "0x4"}, 2, "--size");
  expect_failure({"render", "-o", output}, 3, "3.3", {"MESA_GL_VERSION_OVERRIDE=3.3"});
  expect_failure({"bench", "load", "-f", "bc7"}, 2, "not bc7");
  expect_failure({"view"}, 3, "display");
  expect_failure({"encdoe"}, 2, "neither a command nor a file");
}

TEST_F(CommandLine, AFailedWriteLeavesTheOldFileAndNoOther) {
  scratch.write("a.wtx", "old");
  const Finished result =
      run({"bash", "-c", "ulimit -f 4; exec \"$@\"", "-", (build_folder() / "wavetex").string(), "encode",
           picture, "-f", "rgba8", "-o", texture});
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(text_of(read_file(texture)), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(scratch.path()), {}), 2);
}

TEST_F(CommandLine, ABatchGoesOnPastABadFileButRefusesClashes) {
  scratch.write("bad.png", "text");
  const Finished result = wavetex_run(
      {"encode", scratch.path().string(), "-f", "bc1", "-o", scratch / "out", "--container", "ktx2"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("bad.png"));
  EXPECT_EQ(load_texture(scratch / "out/picture.ktx2").spec.name(), "bc1");
  expect_failure({"encode", picture, scratch.write("picture.jpg", ""), "-f", "bc1", "-o", scratch / "clash"},
                 2, "both");
  EXPECT_FALSE(fs::exists(scratch / "clash"));
  expect_failure({"encode", scratch / "out/picture.ktx2", "-f", "bc1", "-o", scratch / "out/picture.ktx2"}, 2,
                 "also an input");
}

TEST_F(CommandLine, MovesGstsBlocksWithNoSecondLoss) {
  succeed({"encode", picture, "-f", "gst", "-o", texture, "--mips"});
  succeed({"decode", texture, "-o", scratch / "cpu.dds"});
  succeed({"decode", texture, "-o", scratch / "gpu.dds", "--gpu"});
  EXPECT_TRUE(load_texture(scratch / "cpu.dds").levels == unpack(load_texture(texture)).levels);
  EXPECT_TRUE(read_file(scratch / "cpu.dds") == read_file(scratch / "gpu.dds"));
}

TEST_F(CommandLine, ComparesAFileWithItsSourceAndPicksWithinABudget) {
  const double psnr = json_of({"encode", picture, "-f", "bc1", "-o", scratch / "a.dds"})["rows"][0]["psnr"];
  EXPECT_EQ(json_of({"compare", scratch / "a.dds", "--source", picture})["rows"][0]["psnr"], psnr);
  const auto answer = json_of({"compare", picture, "-f", "lossless", "-f", "adaptive", "--max-memory", "5K"});
  EXPECT_TRUE(answer["rows"][0]["psnr"].is_null());
  EXPECT_THAT(answer["picks"][0]["format"].get<std::string>(), HasSubstr("adaptive:bpp=5"));
  EXPECT_GT(answer["picks"][0]["ratio_to_bc1"], 0);
}

TEST_F(CommandLine, PairsAFileOnlyWithAnEvidentSourceInAnyOrder) {
  const std::string other = scratch / "other.png";
  const std::string file = scratch / "picture.dds";
  save_png(other, noise({128, 64}, false));
  const double psnr = json_of({"encode", picture, "-f", "bc1", "-o", file})["rows"][0]["psnr"];
  const auto first = json_of({"compare", file, other, picture, "-f", "rgba8"})["rows"];
  const auto last = json_of({"compare", picture, other, file, "-f", "rgba8"})["rows"];
  ASSERT_TRUE(first.size() == 3 && last.size() == 3);
  for (const auto& row : {first[0], last[2]})
    EXPECT_TRUE(row["input"] == file && row["source"] == picture && row["psnr"] == psnr) << row;

  const auto given = json_of({"compare", file, "--source", picture, "-f", "rgba8"})["rows"];
  EXPECT_TRUE(given[0]["input"] == file && given[1]["input"] == picture) << given;
  EXPECT_THAT(wavetex_run({"compare", file, other, "-f", "rgba8"}).err,
              HasSubstr("measured against " + other));
  fs::rename(file, scratch / "third.dds");
  const Finished unpaired =
      wavetex_run({"compare", picture, other, scratch / "third.dds", "-f", "rgba8", "--json"});
  EXPECT_THAT(unpaired.err, HasSubstr("no input is evidently its source"));
  EXPECT_FALSE(nlohmann::json::parse(unpaired.out)["rows"][2].contains("source"));
}

TEST_F(CommandLine, TheBc1RowIsItsOwnBaseline) {
  EXPECT_EQ(json_of({"compare", picture, "-f", "rgba8", "-f", "bc1"})["rows"][1]["ratio_to_bc1"], 1);
}

TEST_F(CommandLine, NeverWritesOverAModelsTextureOrASource) {
  const Bytes before = read_file(picture);
  scratch.write("a.mtl", "newmtl m\nmap_Kd picture.png\n");
  const std::string model = scratch.write("a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  expect_failure({"render", model, "-o", picture}, 2, "also an input");
  expect_failure({"compare", model, model, "--report", picture}, 2, "also an input");
  expect_failure({"compare", texture, "--source", picture, "--report", picture}, 2, "also an input");
  expect_failure({"render", scratch.path().string(), "--scene", "gallery", "-o", picture}, 2,
                 "also an input");
  EXPECT_TRUE(read_file(picture) == before);
}

TEST_F(CommandLine, ExportsUnderTheInputsOwnName) {
  for (const std::string stem : {"石", "木", "Old wall"}) {
    succeed({"encode", picture, "-f", "lossless", "-o", scratch / (stem + ".wtx")});
    succeed({"export", scratch / (stem + ".wtx"), "-o", scratch / "engine"});
    const auto description = nlohmann::json::parse(read_file(scratch / ("engine/" + stem + ".json")));
    EXPECT_EQ(description["glsl"], stem + ".glsl");
    const std::string buffer = description["resources"][0]["file"];
    EXPECT_TRUE(buffer.starts_with(stem) && fs::exists(scratch / ("engine/" + buffer)));
  }
}

TEST_F(CommandLine, KeepsEveryFaceUnlessOneIsPicked) {
  const std::string cube = scratch / "cube.pvr";
  succeed({"encode", picture, "-f", "bc1", "-o", cube});
  std::string file(text_of(read_file(cube)));
  const std::string face = file.substr(52);
  file[40] = 6;
  for (int i = 1; i < 6; ++i) file += face;
  scratch.write("cube.pvr", file);
  succeed({"encode", cube, "-f", "bc1", "-o", texture});
  EXPECT_EQ(load_textures(texture).faces, 6);
  succeed({"decode", cube, "--face", "2", "-o", texture});
  EXPECT_EQ(load_textures(texture).faces, 1);
  succeed({"compare", cube, "--face", "2", "--source", picture});
}

TEST_F(CommandLine, EncodingATextureFileKeepsItsColourSpace) {
  succeed({"encode", picture, "-f", "rgba8", "--linear", "-o", scratch / "a.ktx2"});
  succeed({"encode", scratch / "a.ktx2", "-f", "bc1", "-o", texture});
  EXPECT_EQ(load_texture(texture).colour_space, ColourSpace::linear);
  succeed({"encode", scratch / "a.ktx2", "-f", "bc1", "--srgb", "-o", texture});
  EXPECT_EQ(load_texture(texture).colour_space, ColourSpace::srgb);
}

TEST_F(CommandLine, ReportsTheRateOfTheFileThatItWrote) {
  EXPECT_EQ(json_of({"encode", picture, "-f", "gst", "-o", scratch / "a.dds"})["rows"][0]["bpp"], 4);
}

TEST_F(CommandLine, EncodesTheEmbeddedTexturesWithNoInput) {
  EXPECT_EQ(json_of({"encode", "-f", "rgba8", "-o", texture})["rows"][0]["input"], "masonry");
  EXPECT_EQ(json_of({"encode", "-f", "rgba8", "-o", scratch / "all"})["rows"].size(), 3);
  EXPECT_TRUE(fs::exists(scratch / "all/signs.wtx"));
}

TEST_F(CommandLine, TakesFormatsByTheirUsualNamesAndSuggestsTheNearest) {
  for (const char* name : {"DXT1", "Bc1", "dxt1:Quality=Best"})
    EXPECT_EQ(
        Spec(json_of({"encode", picture, "-f", name, "-o", texture})["rows"][0]["format"].get<std::string>())
            .name(),
        "bc1");
  expect_failure({"encode", picture, "-f", "astc:block=6x6", "-o", texture}, 2,
                 "did you mean astcenc:block=6x6");
  expect_failure({"encode", picture, "-f", "adaptiv", "-o", texture}, 2, "did you mean adaptive");
  expect_failure({"encode", picture, "-f", "bc1", "-o", scratch / "plain"}, 2, "extension");
}

TEST_F(CommandLine, HelpIsACommandAndUsageIsInPlainWords) {
  EXPECT_EQ(wavetex_run({"help"}).out, wavetex_run({"--help"}).out);
  const Finished help = wavetex_run({"help", "decode"});
  EXPECT_EQ(help.status, 0);
  EXPECT_THAT(help.out, HasSubstr("--level"));
  EXPECT_THAT(help.out, Not(HasSubstr("(1x)")));
}

TEST_F(CommandLine, ExactGstGivesAnotherEncodersBlocksBack) {
  ASSERT_EQ(run({"nvcompress", "-silent", "-bc1", picture, scratch / "theirs.dds"}).status, 0);
  succeed({"encode", scratch / "theirs.dds", "-f", "gst:exact=on", "--mips", "-o", texture});
  succeed({"decode", texture, "-o", scratch / "back.dds"});
  EXPECT_EQ(load_texture(scratch / "back.dds").levels, load_texture(scratch / "theirs.dds").levels);

  expect_failure({"encode", picture, "-f", "gst:exact=on,bpp=2", "-o", texture}, 2, "takes no bpp");
  succeed({"encode", picture, "-f", "bc7", "-o", scratch / "seven.dds"});
  expect_failure({"encode", scratch / "seven.dds", "-f", "gst:exact=on", "-o", texture}, 1, "these are bc7");
}

TEST_F(CommandLine, InfoGoesOnPastABadFile) {
  const Finished result = wavetex_run({"info", scratch / "absent.png", picture});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("absent.png"));
  EXPECT_THAT(result.out, HasSubstr("picture.png"));
}

TEST_F(CommandLine, TheBenchmarksAndTheSimulatorGiveTheirRows) {
  const auto fill = json_of({"bench", "fillrate", "-f", "bc7", "-f", "rgba8", "--size", "128x128"});
  EXPECT_TRUE(fill["rows"][1]["format"] == "rgba8" && fill["rows"][1]["megapixels_per_second"] > 0 &&
              fill.contains("device"));
  const auto load = json_of({"bench", "load", picture})["rows"];
  EXPECT_TRUE(load.size() == 8 && load[2]["file_bytes"] == 128 * 64 * 4 && load[5]["format"] == "gst-gpu");
  EXPECT_EQ(json_of({"bench", "load", picture, "--threads", "1"})["rows"][7]["format"], "gst-exact-gpu");
  EXPECT_GT(json_of({"bench", "dynamic", picture, "-f", "bc1"})["rows"][0]["psnr"], 24);
  const auto caches =
      json_of({"simulate", picture, "--scene", "flat", "--size", "128x64", "--filter", "nearest"})["rows"];
  EXPECT_TRUE(caches[0]["bytes_fetched"] == 128 * 64 * 4 && caches[1]["bytes_fetched"] == 128 * 64 / 2)
      << caches;
}

TEST_F(CommandLine, AFilesNameStaysText) {
  const std::string name = "=1+1 <img src=x onerror=document.title='run'> %s \"$.png";
  fs::copy(picture, scratch / name);
  const Finished csv = run({"env", "-C", scratch.path().string(), (build_folder() / "wavetex").string(),
                            "compare", name, "-f", "bc1", "-f", "gst", "--csv", "--report", "report.html"});
  EXPECT_THAT(csv.out, HasSubstr("\n\"'=1+1 <img"));
  EXPECT_EQ(json_of({"info", scratch / name})["rows"][0]["input"], scratch / name);

  // The page is given a script that moves a wipe and counts its pictures, and is then loaded in a browser.
  const std::string probe =
      "<script>onload = () => { const wipe = document.querySelector('input'); wipe.value = 20; "
      "wipe.dispatchEvent(new Event('input', {bubbles: true}));"
      "document.body.dataset.loaded = [...document.images].filter(image => image.naturalWidth > 0).length; "
      "}</script>";
  const std::string page =
      scratch.write("probe.html", std::string(text_of(read_file(scratch / "report.html"))) + probe);
  const std::string dom = run({"chromium", "--headless", "--no-sandbox", "--disable-gpu",
                               "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
                               "--user-data-dir=" + scratch / "browser", "--dump-dom", "file://" + page})
                              .out;
  for (const char* part : {"&lt;img src=x", "data-loaded=\"8\"", "--at: 20%", "<polyline", "the best is"})
    EXPECT_THAT(dom, HasSubstr(part));
  EXPECT_THAT(dom, Not(HasSubstr("<title>run")));
}

class Export : public CommandLine, public ::testing::WithParamInterface<const char*> {};

INSTANTIATE_TEST_SUITE_P(, Export,
                         ::testing::Values("wavelet", "wavelet:bands=hardware,bpp=7", "adaptive", "pvrtc",
                                           "lossless"),
                         [](const auto& info) { return plain_name(info.param); });

TEST_P(Export, IsValidGlslThatAnotherProgramDrawsAsRenderDoes) {
  ASSERT_EQ(
      run({(build_folder() / "examples/round_trip").string(), picture, GetParam(), texture, output}).status,
      0);
  succeed({"export", texture, "-o", scratch / "engine"});
  const std::string shader =
      scratch.write("a.frag", "#version 450\n" + std::string(text_of(read_file(scratch / "engine/a.glsl"))) +
                                  "layout(location = 0) in vec2 uv; layout(location = 0) out vec4 colour; "
                                  "void main() { colour = a_sample(uv, dFdx(uv), dFdy(uv)); }");
  for (const char* target : {"-G", "-V"}) {
    const Finished checked = run({"glslangValidator", target, shader, "-o", scratch / "a.spv"});
    EXPECT_EQ(checked.status, 0) << checked.out;
  }
  for (const int height : {24, 100}) {
    const Finished drawn = run({(build_folder() / "examples/draw_export").string(), scratch / "engine/a.json",
                                std::to_string(2 * height), std::to_string(height), scratch / "a.pam"});
    ASSERT_EQ(drawn.status, 0) << drawn.err;
    succeed({"render", texture, "--scene", "flat", "--size",
             std::to_string(2 * height) + "x" + std::to_string(height), "-o", output});
    EXPECT_LE(largest_difference(load_image(scratch / "a.pam"), load_image(output)), 1);
  }
}

TEST_P(Export, WritesTheShadersThatAnotherProgramDecodesItWith) {
  succeed({"encode", picture, "-f", GetParam(), "--mips", "-o", texture});
  for (const Words& way : {Words{"--decode", "cache"},
                           {"--decode", "cache", "--transcode", "bc7", "--filter", "anisotropic"},
                           {"--decode", "load", "--transcode", "bc1"}}) {
    const auto with_way = [&](Words words) {
      words.insert(words.end(), way.begin(), way.end());
      return words;
    };
    succeed(with_way({"export", texture, "-o", scratch / "engine"}));
    // llvmpipe's anisotropic filter blurs even a square footprint, so the example must do without it. A
    // driver may also approximate the level that it finds from gradients, so that case is at a whole level.
    const int height = way.back() == "anisotropic" ? 64 : 48;
    const Finished drawn = run(
        {(build_folder() / "examples/draw_export").string(), scratch / "engine/a.json",
         std::to_string(2 * height), std::to_string(height), scratch / "a.pam"},
        {"MESA_EXTENSION_OVERRIDE=-GL_EXT_texture_filter_anisotropic -GL_ARB_texture_filter_anisotropic"});
    ASSERT_EQ(drawn.status, 0) << drawn.err;
    succeed(with_way({"render", texture, "--scene", "flat", "--size",
                      std::to_string(2 * height) + "x" + std::to_string(height), "-o", output}));
    EXPECT_LE(largest_difference(load_image(scratch / "a.pam"), load_image(output)), 2) << way.back();
  }
}

TEST_F(CommandLine, AFramesPsnrLeavesOutColourThatDoesNotShow) {
  // BC1 stores the solid white exactly, and turns the clear white black.
  Image cutout({32, 32});
  for (int y = 0; y < 32; ++y) {
    for (int x = 0; x < 32; ++x) cutout.at(x, y) = x < 16 ? Rgba{255, 255, 255, 255} : Rgba{255, 255, 255, 0};
  }
  cutout.at(0, 0).r = 250;
  save_png(picture, cutout);
  const auto result = json_of({"render", picture, "-f", "bc1", "--alpha", "cutout", "--scene", "flat",
                               "--size", "32x32", "--view", "flip-error", "-o", output});
  EXPECT_GT(result["rows"][0]["frame_psnr"].get<double>(), 50);
}

TEST_F(CommandLine, TheCorridorCountsItsCacheAndStandsBesideBc7) {
  fs::create_directory(scratch / "walls");
  for (const int i : {1, 2, 3})
    save_png(scratch / ("walls/" + std::to_string(i) + ".png"), noise({128, 128}, false, i));
  const Words corridor{"bench",    "fillrate", scratch / "walls", "--scene", "corridor", "-f",
                       "adaptive", "--size",   "128x72",          "--json",  "--decode"};
  const auto rows_for = [&](const char* decode) {
    Words words = corridor;
    words.emplace_back(decode);
    return nlohmann::json::parse(wavetex_run(words).out)["rows"];
  };
  const nlohmann::json cached = rows_for("cache");
  ASSERT_EQ(cached.size(), 2);
  EXPECT_EQ(cached[0]["gpu_bytes"].get<int>() - cached[0]["cache_bytes"].get<int>(),
            rows_for("sample")[0]["gpu_bytes"]);
  EXPECT_GT(cached[0]["cache_bytes"], 0);
  EXPECT_TRUE(cached[0]["tiles_per_frame"].is_number());
  EXPECT_EQ(cached[1]["format"], "bc7:quality=realtime");
  EXPECT_GT(cached[1]["frame_ms"], 0);
}

TEST_F(CommandLine, SaysWhatTheCacheOrTheFilterCannotGive) {
  const auto says = [&](const Words& flags) {
    Words words{"render", picture, "-f", "adaptive", "--size", "160x90", "-o", output};
    words.insert(words.end(), flags.begin(), flags.end());
    return wavetex_run(words).err;
  };
  using ::testing::HasSubstr;
  EXPECT_THAT(says({"--decode", "cache", "--cache-memory", "1K"}), HasSubstr("the tile cache is too small"));
  EXPECT_THAT(says({"--filter", "anisotropic"}), HasSubstr("falls back to trilinear"));
  EXPECT_THAT(says({"--transcode", "bc7"}), HasSubstr("--transcode needs --decode"));
  EXPECT_THAT(says({"--decode", "load", "--transcode", "bc4"}), HasSubstr("the formats are rgba8"));
  EXPECT_EQ(says({"--decode-on-load", "--transcode", "bc7"}), "");
}

TEST_F(CommandLine, TheInstalledProgramAndLibraryWorkWithoutTheCheckout) {
  for (const Words& step :
       {Words{"cmake", "--install", build_folder().string(), "--prefix", scratch / "prefix"},
        Words{"cmake", "-G", "Ninja", "-S", (source_folder() / "examples").string(), "-B", scratch / "build",
              "-DCMAKE_PREFIX_PATH=" + scratch / "prefix"},
        Words{"cmake", "--build", scratch / "build", "--target", "round_trip"},
        Words{scratch / "build/round_trip", picture, "lossless", texture, output},
        Words{"env", "-C", "/", scratch / "prefix/bin/wavetex", "render", texture, "--size", "64x48", "-o",
              scratch / "tunnel.png"}}) {
    const Finished result = run(step);
    ASSERT_EQ(result.status, 0) << result.out << result.err;
  }
  EXPECT_TRUE(load_image(output) == load_image(picture));
  EXPECT_EQ(load_image(scratch / "tunnel.png").size(), (Extent{64, 48}));
}

}  // namespace
}  // namespace wavetex::testing
