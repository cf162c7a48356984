// Files as people bring them: pictures, containers and models.

#include <glm/geometric.hpp>

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include "assets/models/obj/obj.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/pictures.hpp"
#include "codecs/image/srgb.hpp"
#include "tests/frozen/frozen.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/process.hpp"

namespace wavetex::testing {
namespace {

TEST(Pictures, EveryExpectedRowHolds) {
  SKIP_WITHOUT_DATA();
  const auto folder = data_folder() / "inputs";
  for (const auto& row : read_table(folder / "expected.tsv")) {
    SCOPED_TRACE(row[0]);
    if (row[1] == "error:HDR") {
      // It opens, and is refused only where 8 bits are asked for.
      const HdrImage image = load_hdr_image(folder / row[0]);
      EXPECT_TRUE(is_refused([&] { (void)encode(image, Spec()); }, "HDR"));
    } else if (row[1].starts_with("error:")) {
      EXPECT_TRUE(is_refused([&] { (void)read_texture(read_file(folder / row[0])); }, row[1].substr(6)));
    } else {
      EXPECT_GE(rgba_psnr(load_image(folder / row[0]), load_image(folder / row[1])), std::stod(row[2]));
    }
  }
}

TEST(Pictures, PngSuiteOpensExceptForItsDamagedFiles) {
  SKIP_WITHOUT_DATA();
  for (const auto& file : list_pictures(data_folder() / "corpus/pngsuite")) {
    EXPECT_EQ(static_cast<bool>(is_refused([&] { (void)load_image(file); })),
              file.filename().string().starts_with('x'))
        << file;
  }
}

TEST(Pictures, AgreeWithImageMagickInEveryVariant) {
  const Scratch scratch;
  save_png(scratch / "opaque.png", mixed_picture({45, 34}));
  save_png(scratch / "alpha.png", mixed_picture({45, 34}, true));
  for (const std::string_view variant :
       {"alpha -define tiff:tile-geometry=16x16 a.tif",
        "alpha -depth 16 -define tiff:endian=msb -compress zip a.tif",
        "alpha -interlace plane a.tif",
        "alpha -colorspace gray -depth 16 a.tif",
        "opaque -type palette a.tif",
        "opaque -monochrome -compress group4 a.tif",
        "opaque -colorspace cmyk a.tif",
        "alpha -colorspace cmyk -depth 16 a.tif",
        "alpha -colorspace cmyk -interlace plane a.tif",
        "alpha -type palettealpha a.tif",
        "alpha -type palettealpha -define tiff:tile-geometry=16x16 a.tif",
        "opaque -depth 1 -type truecolor a.tif",
        "alpha -depth 2 -interlace plane a.tif",
        "alpha -colorspace gray -depth 4 a.tif",
        "opaque -colorspace gray -alpha off -depth 10 a.tif",
        "alpha -depth 12 -define tiff:endian=msb -define tiff:tile-geometry=16x16 a.tif",
        "opaque -depth 32 -define tiff:endian=msb a.tif",
        "opaque -orient right-top a.tif",
        "opaque -type palette -orient left-bottom a.tif",
        "opaque -compress none a.ppm",
        "opaque -depth 4 a.pgm",
        "opaque -depth 16 a.ppm",
        "opaque a.pbm",
        "opaque -compress none a.pbm",
        "alpha a.pam",
        "opaque -colorspace cmyk a.pam",
        "alpha -colorspace cmyk a.pam",
        "alpha a.bmp",
        "opaque -colors 16 -compress none a.bmp",
        "opaque -colors 200 -compress rle a.bmp",
        "opaque a.bmp2",
        "opaque -colors 16 a.bmp2",
        "opaque -colors 200 a.bmp2",
        "opaque -monochrome a.bmp2",
        "opaque -define bmp:subtype=RGB565 a.bmp",
        "opaque a.gif",
        "alpha -compress rle a.tga",
        "opaque -type palette a.tga",
        "opaque -colorspace gray -alpha off a.tga",
        "alpha -define webp:lossless=true a.webp",
        "opaque -sampling-factor 4x1 a.jpg",
        "opaque -sampling-factor 1x2 -interlace jpeg a.jpg"}) {
    SCOPED_TRACE(variant);
    const auto parts = split(variant, ' ');
    Words words(parts.begin(), parts.end());
    words.front() = scratch / (words.front() + ".png");
    const std::string file = words.back() = scratch / words.back();
    words.insert(words.begin(), "convert");
    ASSERT_EQ(run(words).status, 0);
    ASSERT_EQ(
        run({"convert", file, "-auto-orient", "-colorspace", "sRGB", "PNG32:" + scratch / "expected.png"})
            .status,
        0);
    EXPECT_GE(rgba_psnr(load_image(file), load_image(scratch / "expected.png")), 45);
    const Bytes bytes = read_file(file);
    EXPECT_TRUE(is_refused([&] { (void)read_picture(ByteSpan(bytes).first(bytes.size() * 2 / 3)); }));
  }
}

TEST(Pictures, AreShownUprightInAllEightExifOrientations) {
  const Scratch scratch;
  const Bytes jpeg = write_jpeg(mixed_picture({48, 32}), 95);
  for (std::uint8_t orientation = 1; orientation <= 8; ++orientation) {
    Bytes file{0xFF, 0xD8, 0xFF, 0xE1, 0,    34, 'E', 'x', 'i', 'f', 0, 0, 'M',         'M', 0, 42, 0, 0, 0,
               8,    0,    1,    1,    0x12, 0,  3,   0,   0,   0,   1, 0, orientation, 0,   0, 0,  0, 0, 0};
    file.insert(file.end(), jpeg.begin() + 2, jpeg.end());
    ASSERT_EQ(
        run({"convert", scratch.write("a.jpg", text_of(file)), "-auto-orient", scratch / "expected.png"})
            .status,
        0);
    EXPECT_GE(rgba_psnr(read_picture(file), load_image(scratch / "expected.png")), 45) << int{orientation};
  }
}

TEST(Containers, AreReadByOtherPeoplesReaders) {
  const Scratch scratch;
  const auto written = [&](const char* spec, const std::string& name) {
    const Texture texture = encode(mixed_picture({52, 36}), Spec(spec),
                                   {.mips = !name.ends_with("astc"), .colour_space = ColourSpace::linear});
    save_texture(scratch / name, texture);
    return decode(texture);
  };
  for (const char* spec : {"rgba8", "bc1", "bc3", "bc4", "bc5", "bc7"}) {
    const Image expected = written(spec, "a.dds");
    const Finished pillow =
        run({"/usr/bin/python3", "-c",
             "import sys; from PIL import Image; Image.open(sys.argv[1]).convert('RGBA').save(sys.argv[2])",
             scratch / "a.dds", scratch / "a.png"});
    ASSERT_EQ(pillow.status, 0) << pillow.err;
    // Pillow rounds a channel block's mixes down.
    const bool has_channel_blocks = std::string_view("bc3 bc4 bc5").find(spec) != std::string_view::npos;
    EXPECT_LE(largest_difference(load_image(scratch / "a.png"), expected), has_channel_blocks ? 1 : 0)
        << spec;
  }
  const Image blocks = written("bc3", "b.dds");
  ASSERT_EQ(run({"nvdecompress", scratch / "b.dds"}).status, 0);
  EXPECT_LE(largest_difference(load_image(scratch / "b.tga"), blocks), 1);
  for (const char* name : {"a.astc", "a.ktx"}) {
    const Image expected = written("astc", name);
    ASSERT_EQ(run({"astcenc", "-dl", scratch / name, scratch / "a.png"}).status, 0);
    EXPECT_LE(largest_difference(load_image(scratch / "a.png"), expected), 1) << name;
  }
}

TEST(Containers, RefuseByNameWhatTheyCannotHoldOrWeCannotDecode) {
  const Image image({8, 8});
  EXPECT_TRUE(
      is_refused([&] { (void)write_texture(require_container("dds"), encode(image, Spec("adaptive"))); },
                 "cannot hold adaptive"));
  Bytes dds = write_texture(require_container("dds"), encode(image, Spec("bc7")));
  dds[128] = 134;
  EXPECT_TRUE(is_refused([&] { (void)read_texture(dds); }, "ASTC in DDS"));
  Bytes ktx2 = write_texture(require_container("ktx2"), encode(image, Spec("bc7")));
  store(&ktx2[12], 1000054003);
  EXPECT_TRUE(is_refused([&] { (void)read_texture(ktx2); }, "PVRTC2"));
  Bytes wtx = write_texture(require_container("wtx"), encode(image, Spec()));
  wtx[8] = 3;
  EXPECT_TRUE(is_refused([&] { (void)read_texture(wtx); }, "newer format version 3"));
}

TEST(Containers, OfferEachFaceOfACubeMap) {
  SKIP_WITHOUT_DATA();
  const auto file = data_folder() / "corpus/containers/rgba8_cube_mips.ktx";
  EXPECT_FALSE(load_image(file, {.face = 3}) == load_image(file));
  EXPECT_TRUE(is_refused([&] { (void)load_image(file, {.face = 6}); }, "no face 6"));
}

TEST(FrozenFiles, StillDecodeToTheSamePixels) {
  const auto rows = read_table(frozen_folder() / "pixels.tsv");
  ASSERT_GE(rows.size(), format_variants().size());
  for (const auto& row : rows)
    EXPECT_EQ(pixel_hash(load_texture(frozen_folder() / row[0])), row[1]) << row[0];
}

glm::vec4 linear(glm::vec3 srgb) {
  return {srgb_to_linear(srgb.r), srgb_to_linear(srgb.g), srgb_to_linear(srgb.b), 1};
}

double area_of(const Model& model) {
  double area = 0;
  for (const Part& part : model.parts) {
    const auto point = [&](std::size_t i) { return model.positions[part.corners[i].x]; };
    for (std::size_t i = 0; i < part.corners.size(); i += 3)
      area += glm::length(glm::cross(point(i + 1) - point(i), point(i + 2) - point(i))) / 2;
  }
  return area;
}

TEST(Models, EveryExpectedRowHolds) {
  SKIP_WITHOUT_DATA();
  const auto folder = data_folder() / "inputs/obj";
  for (const auto& row : read_table(folder / "expected.tsv")) {
    SCOPED_TRACE(row[0]);
    if (row[1].starts_with("error:")) {
      EXPECT_TRUE(is_refused([&] { (void)read_model(folder / row[0]); }, row[1].substr(6)));
      continue;
    }
    const Asset loaded = read_model(folder / row[0]);
    EXPECT_EQ(std::to_string(loaded.model->triangles()), row[1]);
    EXPECT_EQ(!loaded.maps.empty(), row[2] == "yes");
    EXPECT_EQ(loaded.warnings.empty(), row[0] != "missing_mtl.obj");
    EXPECT_NEAR(area_of(*loaded.model),
                row[0] == "concave_polygon.obj" ? 10
                : row[0] == "concave_quad.obj"  ? 5
                                                : 24,
                1e-4);
  }
}

TEST(Models, OpenInOtherEncodingsCasesAndLineEnds) {
  const Scratch scratch;
  scratch.write("Maps/café.png", text_of(write_png(Image({2, 2}))));
  scratch.write("my lib.mtl",
                "NEWMTL Stone\rMAP_KD -s 2 2 -clamp on \"C:\\art\\maps\\CAF\xC9.PNG\"\rmap_Ks gone.png\r");
  std::string wide = "\xFF\xFE";
  for (const char letter : std::string("MtlLib My Lib.MTL\r\nV 0 0 0\r\nv 2 0 0\r\nv 2 2 0\r\nv 1 1 0\r\nv 0 "
                                       "2 0\r\nusemtl stone \r\nf 1 2 \\\r\n 3 4 5 # a notch\r\n"))
    wide += {letter, '\0'};
  const Asset loaded = read_model(scratch.write("a.obj", wide));
  EXPECT_NEAR(area_of(*loaded.model), 3, 1e-6);
  EXPECT_EQ(loaded.maps.size(), 1);
  EXPECT_EQ(loaded.materials[0][Input::base_colour].transform[1].y, 2);
  ASSERT_EQ(loaded.warnings.size(), 1);
  EXPECT_NE(loaded.warnings[0].find("gone.png"), std::string::npos);
}

/// One triangle, after `lines`.
Asset model_with(const Scratch& scratch, const std::string& library, const std::string& lines = "usemtl m") {
  scratch.write("a.mtl", library);
  return read_model(
      scratch.write("a.obj", "mtllib a.mtl # library\n" + lines + "\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"));
}

std::string texture_of(const Asset& loaded) {
  return loaded.maps.empty() ? "" : to_utf8(from_utf8(loaded.maps[0].name).filename());
}

TEST(Models, FindTexturesInAnyCaseAndEncodingOfAccentsButNoOtherLetter) {
  const Scratch scratch;
  for (const char* name : {"wärme.png", "wörme.png", "Текстура й.png", "Όψης.png", "ậłŠ.png", "돌が.png"})
    scratch.write(name, text_of(write_png(Image({2, 2}))));
  for (const auto& [written, file] : {std::pair<std::string, std::string>{"WÖRME.png", "wörme.png"},
                                      {"WA\u0308RME.png", "wärme.png"},
                                      {"würme.png", ""},
                                      {"тЕКСТУРА И\u0306.png", "Текстура й.png"},
                                      {"όΨΗΣ.png", "Όψης.png"},
                                      {"A\u0323\u0302Łš.png", "ậłŠ.png"},
                                      {"\u1103\u1169\u11AF\u304B\u3099.png", "돌が.png"}}) {
    // A file system that ignores case finds it under the name as it was written.
    const std::string found = texture_of(model_with(scratch, "newmtl Öl\nmap_Kd " + written, "usemtl öL"));
    EXPECT_TRUE(file.empty() ? found.empty() : std::filesystem::equivalent(scratch / found, scratch / file))
        << written;
  }
}

TEST(Models, TellCommentsFromNamesWithAHash) {
  const Scratch scratch;
  for (const char* name : {"t.png", "u.png", "t #1.png", "t#a.png"})
    scratch.write(name, text_of(write_png(Image({2, 2}))));
  for (const auto& [written, file] : {std::pair<std::string, std::string>{"t.png # was old/u.png", "t.png"},
                                      {"t.png #2", "t.png"},
                                      {"\"t #1.png\" # x", "t #1.png"},
                                      {"t#a.png", "t#a.png"}})
    EXPECT_EQ(texture_of(model_with(scratch, "newmtl m\nmap_Kd " + written)), file);
  const std::string library = "newmtl m # x\nmap_Kd t.png\nnewmtl m #25\nmap_Kd u.png\n";
  EXPECT_EQ(texture_of(model_with(scratch, library, "usemtl m # y")), "t.png");
  EXPECT_EQ(texture_of(model_with(scratch, library, "usemtl m #25 # y")), "u.png");
  EXPECT_EQ(model_with(scratch, library, "usemtl m #26").warnings.size(), 1);
}

TEST(Models, AreGreyWithNoColourOrASingleNumber) {
  const Scratch scratch;
  for (const char* line : {"Ns 10", "Kd spectral a.rfl"})
    EXPECT_EQ(model_with(scratch, std::string("newmtl m\n") + line).materials[0].base_colour,
              linear({0.75F, 0.75F, 0.75F}));
  EXPECT_EQ(model_with(scratch, "newmtl m\nKd 0.5 # grey").materials[0].base_colour, linear(glm::vec3(0.5F)));
  EXPECT_EQ(model_with(scratch, "newmtl m\nKd 0 0 0").materials[0].base_colour, linear(glm::vec3(0)));
}

TEST(Models, TakeDecimalCommas) {
  const Scratch scratch;
  const Asset asset =
      model_with(scratch, "newmtl m\nKd 0,5 1 0,25", "usemtl m\nv -0,5 1,5e1 2 # a,b,c\nvt 0,25 0,5");
  EXPECT_EQ(asset.model->positions[0], glm::vec3(-0.5F, 15, 2));
  EXPECT_EQ(asset.model->uvs[0], glm::vec2(0.25F, 0.5F));
  EXPECT_EQ(asset.materials[0].base_colour, linear({0.5F, 1, 0.25F}));
  EXPECT_EQ(model_with(scratch, "newmtl m\nmap_Kd -s 1,5 2,5 a.png")
                .materials[0][Input::base_colour]
                .transform[1]
                .y,
            2.5F);
  EXPECT_TRUE(is_refused([&] { (void)model_with(scratch, "", "v 1,2,3"); }, "commas"));
}

}  // namespace
}  // namespace wavetex::testing
