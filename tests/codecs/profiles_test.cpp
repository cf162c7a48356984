// Colour profiles, and the pictures that most often have them: HEIC, AVIF and PSD.

#include <gmock/gmock.h>
#include <zlib.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "assets/subject.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/hdr.hpp"
#include "codecs/image/pictures.hpp"
#include "codecs/image/profiles/conversion.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/made_profiles.hpp"
#include "tests/support/process.hpp"

namespace wavetex::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using namespace std::string_view_literals;

/// A red of Display P3, and the same in sRGB by the matrix of CSS Color 4.
constexpr Rgba p3_red{201, 70, 60};
constexpr Rgba srgb_red{218, 56, 51};

MATCHER_P2(IsNear, wanted, levels, "") {
  *result_listener << "it is " << +arg[0] << "," << +arg[1] << "," << +arg[2] << "," << +arg[3];
  return std::ranges::all_of(std::array{0, 1, 2, 3},
                             [&](int c) { return std::abs(arg[c] - wanted[c]) <= levels; });
}

Bytes with_chunk(Bytes png, std::string_view name, ByteSpan data) {
  constexpr int after_header = 33;
  ByteWriter chunk;
  put_big(chunk, data.size(), 4);
  chunk.append(bytes_of(name));
  chunk.append(data);
  put_big(chunk, crc32(0, &chunk.view()[4], chunk.size() - 4), 4);
  png.insert(png.begin() + after_header, chunk.view().begin(), chunk.view().end());
  return png;
}

Bytes with_numbers(Bytes png, std::string_view name, const std::vector<int>& numbers) {
  ByteWriter data;
  for (const int number : numbers) put_big(data, number, 4);
  return with_chunk(std::move(png), name, data.view());
}

Bytes with_icc(Bytes png, const Bytes& icc) {
  uLongf size = compressBound(icc.size());
  Bytes data(3 + size);
  data[0] = 'p';
  compress(&data[3], &size, icc.data(), icc.size());
  return with_chunk(std::move(png), "iCCP", ByteSpan(data).first(3 + size));
}

/// 16 bits, since libpng's writer of 8 adds an sRGB chunk.
Bytes png_of(Rgba colour) { return write_png(widened(Image({8, 8}, colour))); }

class Profiles : public ::testing::Test {
 protected:
  SourceImage opened(const Bytes& file, const Overrides& overrides = {}, const std::string& name = "a") {
    warnings.clear();
    return read_source(name, file, {}, overrides, warnings);
  }
  Rgba converted(const Bytes& file) { return opened(file, {.to_srgb = true}).image.at(2, 0); }
  /// Through ImageMagick, which gives a profile to a picture that has none without converting it.
  Bytes tagged(const std::string& colour, const Bytes& icc, const std::string& name,
               const Words& flags = {}) {
    Words words{"convert", "-size", "16x16", "xc:" + colour, "-depth", "8"};
    words.insert(words.end(), flags.begin(), flags.end());
    words.insert(words.end(), {"-profile", scratch.write("a.icc", text_of(icc)), scratch / name});
    EXPECT_EQ(run(words).status, 0);
    return read_file(scratch / name);
  }

  Scratch scratch;
  std::vector<std::string> warnings;
  Bytes p3 = made_icc("Wide one", display_p3);
};

TEST_F(Profiles, AreNamedInEveryKindOfFileAndConvertedOnRequest) {
  for (const char* name : {"a.jpg", "a.png", "a.tif", "a.webp", "a.psd", "a.bmp", "a.heic", "a.avif"}) {
    SCOPED_TRACE(name);
    const Bytes file =
        name == "a.heic"sv ? MadeHeif{.codec = heif_compression_HEVC, .icc = p3}.file({201, 70, 60})
        : name == "a.avif"sv
            ? MadeHeif{.icc = p3}.file({201, 70, 60})
            : tagged("rgb(201,70,60)", p3, name, {"-type", "truecolor", "-define", "webp:lossless=true"});
    const SourceImage kept = opened(file);
    EXPECT_THAT(warnings, ElementsAre(AllOf(HasSubstr("Wide one"), HasSubstr("--to-srgb"))));
    EXPECT_THAT(kept.image.at(2, 0), IsNear(p3_red, 2));
    EXPECT_EQ(kept.description.primaries, 10);

    const SourceImage source = opened(file, {.to_srgb = true});
    EXPECT_THAT(warnings, IsEmpty());
    EXPECT_THAT(source.image.at(2, 0), IsNear(srgb_red, 3));
    EXPECT_EQ(source.description.primaries, 1);
    EXPECT_EQ(source.foreign_profile, "Wide one");
  }
}

TEST_F(Profiles, AreJudgedByWhatTheyDoAndNotByTheirNames) {
  const Bytes png = png_of(p3_red);
  const std::vector<int> srgb_points{31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000};
  for (const Bytes& file :
       {png, with_icc(png, made_icc("c2", {})), with_icc(png, made_icc("Monitor", {}, 0, 2.1)),
        with_icc(png, made_icc("Simplified", {}, 2.2)),
        with_icc(png_of({9, 9, 9}), made_grey_icc("Grey", 2.2)),
        with_numbers(with_numbers(png, "gAMA", {45455}), "cHRM", srgb_points),
        with_numbers(png, "gAMA", {45000}), with_chunk(with_icc(png, p3), "cICP", Bytes{1, 13, 0, 1}),
        MadeHeif{.transfer = 1}.file({201, 70, 60}),
        MadeHeif{.primaries = 2, .transfer = 2}.file({201, 70, 60})}) {
    EXPECT_EQ(opened(file).foreign_profile, "");
    EXPECT_THAT(warnings, IsEmpty());
    EXPECT_EQ(converted(file), read_picture(file).at(2, 0));
  }
  EXPECT_EQ(opened(with_icc(png, made_icc("sRGB", display_p3))).foreign_profile, "sRGB");
  EXPECT_EQ(opened(with_icc(png, made_icc("sRGB", {}, 1.8))).foreign_profile, "sRGB");
}

TEST_F(Profiles, ComeAsNumbersToo) {
  const Bytes png = png_of(p3_red);
  const Texture texture =
      encode(Image({8, 8}, p3_red), Spec(), {.mips = true, .description = {.primaries = 10}});
  const Bytes ktx2 = write_texture(require_container("ktx2"), texture);
  for (const Bytes& file :
       {with_numbers(png, "cHRM", {31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000}),
        with_chunk(png, "cICP", Bytes{12, 13, 0, 1}), MadeHeif{.primaries = 12}.file({201, 70, 60}), ktx2}) {
    EXPECT_EQ(opened(file).foreign_profile, "Display P3");
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("Display P3")));
    EXPECT_THAT(converted(file), IsNear(srgb_red, 2));
  }
  const SourceImage source = opened(ktx2, {.to_srgb = true});
  EXPECT_THAT(source.own_mips.at(1).at(0, 0), IsNear(srgb_red, 1));
  EXPECT_FALSE(source.stored);

  // (128 / 255)^1.8 is 0.289, which sRGB stores as 146.
  EXPECT_THAT(converted(with_numbers(png_of({128, 128, 128}), "gAMA", {55556})),
              IsNear(Rgba{146, 146, 146}, 1));
}

TEST_F(Profiles, KeepSixteenBitsAndAlpha) {
  DeepImage ramp = blank_deep_image({256, 1});
  for (std::uint16_t x = 0; x < 256; ++x) {
    const auto level = static_cast<std::uint16_t>(30000 + 4 * x);
    ramp.texels[x] = {level, level, level, x};
  }
  // Greys are the same in Display P3 and sRGB.
  const DeepImage result = opened(with_icc(write_png(ramp), p3), {.to_srgb = true}).deep_levels.at(0);
  for (int x = 0; x < 256; ++x) {
    EXPECT_THAT(result.texels[x], IsNear(ramp.texels[x], 3));
    EXPECT_EQ(result.texels[x][3], x);
  }
}

TEST_F(Profiles, OfGreyAndOfInksConvert) {
  const Bytes grey = made_grey_icc("Old Mac", 1.8);
  EXPECT_THAT(converted(tagged("gray(128)", grey, "a.jpg")), IsNear(Rgba{146, 146, 146}, 1));
  EXPECT_EQ(converted(with_icc(png_of(p3_red), grey)), p3_red);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("is for grey")));

  const Bytes press = made_cmyk_icc("Grey press");
  for (const char* name : {"a.jpg", "a.tif", "a.psd"}) {
    SCOPED_TRACE(name);
    const Bytes file = tagged("cmyk(255,0,0,0)", press, name, {"-colorspace", "cmyk"});
    EXPECT_THAT(opened(file).image.at(0, 0), IsNear(Rgba{0, 255, 255}, 2));
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("Grey press")));
    // An L* of 50.
    EXPECT_THAT(converted(file), IsNear(Rgba{119, 119, 119}, 2));
  }
  EXPECT_EQ(converted(with_icc(png_of(p3_red), press)), p3_red);
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("is for CMYK")));
}

TEST_F(Profiles, OfDataAndNormalsAreIgnored) {
  const Bytes file = with_icc(png_of(p3_red), p3);
  for (const bool to_srgb : {false, true}) {
    for (const char* name : {"wall_normal.png", "wall_roughness.png"}) {
      EXPECT_EQ(opened(file, {.to_srgb = to_srgb}, name).image.at(0, 0).r, p3_red.r);
      EXPECT_THAT(warnings, IsEmpty());
    }
    EXPECT_EQ(opened(file, {.role = Role::data, .to_srgb = to_srgb}).image.at(0, 0), p3_red);
    EXPECT_THAT(warnings, IsEmpty());
  }
}

TEST_F(Profiles, ThatAreDamagedAreAWarning) {
  const Bytes png = png_of(p3_red);
  for (const Bytes& file :
       {with_icc(png, Bytes(p3.begin(), p3.begin() + 300)), with_icc(png, Bytes(500, 7)),
        with_chunk(png, "iCCP", bytes_of("p\0\0not zlib"sv)), with_numbers(png, "gAMA", {0}),
        with_numbers(png, "cHRM", std::vector(8, 30000)), with_chunk(png, "cICP", Bytes{99, 13, 0, 1})}) {
    EXPECT_EQ(converted(file), p3_red);
    EXPECT_THAT(warnings, ElementsAre(AllOf(HasSubstr("its colour profile"), HasSubstr("values are kept"))));
  }
}

TEST_F(Profiles, OfJpegAreJoinedFromTheirParts) {
  p3.resize(150000);
  const Bytes file = tagged("rgb(201,70,60)", p3, "a.jpg");
  EXPECT_EQ(find_profile(file).icc, p3);
}

TEST_F(Profiles, NameTheCurvesOfHdr) {
  // The reference white is 58% of PQ's signal and 75% of HLG's. A fifth of it is 42% of PQ's.
  const Bytes pq = MadeHeif{.bits = 10, .primaries = 9, .transfer = 16}.file({594, 594, 594});
  EXPECT_EQ(opened(pq).foreign_profile, "BT.2020 with PQ");
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("HDR")));
  EXPECT_THAT(converted(pq), IsNear(Rgba{255, 255, 255}, 2));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("clipped")));
  EXPECT_THAT(converted(with_chunk(png_of({107, 107, 107}), "cICP", Bytes{9, 16, 0, 1})),
              IsNear(Rgba{124, 124, 124}, 2));
  const Bytes hlg = with_chunk(png_of({191, 191, 191}), "cICP", Bytes{1, 18, 0, 1});
  EXPECT_EQ(opened(hlg).foreign_profile, "BT.709 with HLG");
  EXPECT_THAT(converted(hlg), IsNear(Rgba{255, 255, 255}, 1));
}

TEST_F(Profiles, OfHdrConvertWithoutClipping) {
  const ColourProfile profile =
      find_profile(bytes_of("#?RADIANCE\nPRIMARIES= 0.708 0.292 0.170 0.797 0.131 0.046 0.3127 0.329\n\n"sv));
  EXPECT_EQ(as_foreign(profile, ColourSpace::linear).value().name, "BT.2020");
  HdrImage image{{1, 1}, {{to_half(100), to_half(50), to_half(20), half_one}}};
  SrgbConversion(profile, ColourSpace::linear).apply(image);
  // By the matrix of BT.2407.
  EXPECT_NEAR(to_float(image.texels[0][0]), 166.05 - 29.38 - 1.46, 0.2);
  EXPECT_NEAR(to_float(image.texels[0][1]), -12.46 + 56.65 - 0.17, 0.1);
  EXPECT_NEAR(to_float(image.texels[0][2]), -1.82 - 5.03 + 22.37, 0.1);
}

TEST(Heif, OpensUprightWithAlphaAndAllItsBits) {
  for (const heif_compression_format codec : {heif_compression_HEVC, heif_compression_AV1}) {
    const Bytes file = MadeHeif{.codec = codec, .alpha = true, .orientation = 6}.file({200, 100, 50, 128});
    const Image turned = read_picture(file);
    ASSERT_EQ(turned.size(), (Extent{32, 64}));
    EXPECT_THAT(turned.at(28, 4), IsNear(Rgba{200, 100, 50, 128}, 2));
    EXPECT_THAT(turned.at(4, 4), IsNear(Rgba{}, 2));
    for (const std::size_t size : {std::size_t{40}, file.size() / 2, file.size() - 9})
      EXPECT_TRUE(is_refused([&] { (void)read_picture(ByteSpan(file).first(size)); }, "truncated")) << size;

    // 515 of 1023 lies between two 8-bit levels.
    const PictureFile deep = read_whole_picture(MadeHeif{.codec = codec, .bits = 10}.file({515, 515, 515}));
    ASSERT_TRUE(deep.deep);
    EXPECT_THAT(deep.deep->texels[0], IsNear(DeepTexel{32992, 32992, 32992, 65535}, 70));
  }
}

TEST(Heif, IsRefusedByItsHeaderIfTooLarge) {
  Bytes file = MadeHeif{}.file({});
  file[text_of(file).find("ispe") + 10] = 0x50;
  EXPECT_TRUE(is_refused([&] { (void)read_picture(file); }, "16384"));
}

TEST(Psd, AgreesWithWhatImageMagickWrote) {
  const Scratch scratch;
  save_png(scratch / "opaque.png", mixed_picture({45, 34}));
  save_png(scratch / "alpha.png", mixed_picture({45, 34}, true));
  for (const std::string_view variant :
       {"opaque -compress none a.psd", "alpha -compress rle a.psd", "alpha -depth 16 -compress rle a.psd",
        "opaque -colorspace gray -depth 16 a.psd", "alpha -colorspace gray a.psd",
        "alpha -compress rle a.psb", "opaque -alpha off -colors 100 -type palette a.psd"}) {
    SCOPED_TRACE(variant);
    const auto parts = split(variant, ' ');
    Words words(parts.begin(), parts.end());
    words.front() = scratch / (words.front() + ".png");
    const std::string file = words.back() = scratch / words.back();
    words.insert(words.begin(), "convert");
    ASSERT_EQ(run(words).status, 0);
    words.back() = "PNG32:" + scratch / "expected.png";
    ASSERT_EQ(run(words).status, 0);
    EXPECT_LE(largest_difference(load_image(file), load_image(scratch / "expected.png")), 1);
    const Bytes bytes = read_file(file);
    EXPECT_EQ(read_whole_picture(bytes).deep.has_value(), variant.find("16") != std::string_view::npos);
    EXPECT_TRUE(
        is_refused([&] { (void)read_picture(ByteSpan(bytes).first(bytes.size() - 9)); }, "truncated"));
  }
}

TEST(Psd, LosesItsWhiteMatteButNotAPaintedAlpha) {
  // 200, 100, 50 at an alpha of 102 over white, and then opaque.
  MadePsd psd{.channels = {{233, 200}, {193, 100}, {173, 50}, {102, 255}}, .layers = -1};
  EXPECT_THAT(read_picture(psd.file()).texels(), ElementsAre(Rgba{200, 100, 50, 102}, Rgba{200, 100, 50}));
  psd.layers = 1;
  EXPECT_EQ(read_picture(psd.file()).at(0, 0), (Rgba{233, 193, 173, 102}));
  psd.resources[1077] = Bytes(17, 2);
  EXPECT_EQ(read_picture(psd.file()).at(0, 0).a, 255) << "a spot colour";
  EXPECT_THAT(read_whole_picture(psd.file()).warnings, ElementsAre(HasSubstr("4 channels")));

  const MadePsd deep{.size = {1, 1}, .mode = 1, .bits = 16, .channels = {{0xA0, 0}, {0x80, 0}}, .layers = -1};
  EXPECT_THAT(read_whole_picture(deep.file()).deep->texels[0],
              IsNear(DeepTexel{0x4000, 0x4000, 0x4000, 0x8000}, 2));
  const MadePsd bits{.mode = 0, .bits = 1, .channels = {{0x80}}};
  EXPECT_THAT(read_picture(bits.file()).texels(), ElementsAre(Rgba{}, Rgba{255, 255, 255}));
}

TEST(Psd, SaysWhatItCannotRead) {
  const std::vector<Bytes> three(3, Bytes(8));
  const std::vector<std::pair<MadePsd, const char*>> cases{
      {{.channels = three, .layers = 2, .resources = {{1057, {0, 0, 0, 1, 0}}}}, "Maximize Compatibility"},
      {{.mode = 9, .channels = three}, "Lab"},
      {{.mode = 7, .channels = three}, "Multichannel"},
      {{.channels = three, .compression = 2}, "ZIP"},
      {{.channels = {Bytes(2)}}, "damaged"},
      {{.size = {30000, 1}, .channels = three}, "16384"},
      {{.size = {16384, 16384}, .channels = three}, "truncated"},
      {{.size = {16384, 4}, .channels = three, .compression = 1}, "too short"}};
  for (const auto& refused : cases)
    EXPECT_TRUE(is_refused([&] { (void)read_picture(refused.first.file()); }, refused.second))
        << refused.second;
}

}  // namespace
}  // namespace wavetex::testing
