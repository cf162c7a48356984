// Pictures and textures of floats, as other programs write them and as wavetex does.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <limits>
#include <string>
#include <vector>

#include "assets/subject.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/hdr_writers.hpp"
#include "codecs/image/pictures.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/hdr_pictures.hpp"
#include "tests/support/made_hdr_files.hpp"

namespace wavetex::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

bool has_openexr() {
  return !is_refused([] { (void)write_exr(blank_hdr_image({1, 1})); });
}
#define SKIP_WITHOUT_OPENEXR() \
  if (!has_openexr()) GTEST_SKIP() << "built without OpenEXR"

HdrImage opened(ByteSpan file) { return decode_hdr(read_texture(file).texture); }

std::vector<MadeHdrFile> made_files() {
  std::vector<MadeHdrFile> files = made_hdr_pictures();
  for (MadeHdrFile& file : made_float_textures()) files.push_back(std::move(file));
  if (!has_openexr())
    std::erase_if(files, [](const MadeHdrFile& made) { return made.name.ends_with("exr"); });
  return files;
}

TEST(HdrFiles, OfEveryKindOpenWithTheirValuesAndNameWhatIsLeftOut) {
  for (const MadeHdrFile& made : made_files()) {
    SCOPED_TRACE(made.name);
    const StoredTexture stored = read_texture(made.file);
    EXPECT_EQ(stored.texture.spec, Spec("rgba16f"));
    const HdrImage image = decode_hdr(stored.texture);
    EXPECT_EQ(std::ranges::count(image.texels, image.texels[0]), std::ssize(image.texels));
    EXPECT_THAT(floats_of(image.texels[0]),
                ::testing::Pointwise(::testing::FloatNear(made.tolerance), made.texel));
    if (made.warning.empty()) {
      EXPECT_THAT(stored.warnings, IsEmpty());
    } else {
      EXPECT_THAT(stored.warnings, ElementsAre(HasSubstr(made.warning)));
    }
  }
}

TEST(HdrFiles, AreRefusedAtEveryTruncation) {
  for (const MadeHdrFile& made : made_files()) {
    // A TIFF file ends with the offset of a next picture, which nobody needs.
    const std::size_t needed = made.file.size() - (made.name.ends_with("tif") ? 4 : 0);
    for (std::size_t size = 0; size < needed; size += 1 + needed / 200) {
      const Bytes cut(made.file.begin(), made.file.begin() + static_cast<std::ptrdiff_t>(size));
      ASSERT_TRUE(is_refused([&] { (void)read_texture(cut); })) << made.name << " at " << size;
    }
  }
}

TEST(HdrFiles, GetNoMemoryThatTheirLengthCannotJustify) {
  const auto refuses = [](const Bytes& file, std::string_view why) {
    return is_refused([&] { (void)read_texture(file); }, why);
  };
  EXPECT_TRUE(refuses(joined("#?RADIANCE\n\n-Y 16384 +X 16384\n", Bytes(64, 9)), "truncated"));
  EXPECT_TRUE(refuses(joined("#?RADIANCE\n\n-Y 1 +X 99999999999\n", Bytes(64, 9)), "too large"));
  EXPECT_TRUE(refuses(joined("PF\n16384 16384\n-1\n", Bytes(64)), "truncated"));
  EXPECT_TRUE(refuses(joined("PF\n1 20000\n-1\n", Bytes(64)), "too large"));
  SKIP_WITHOUT_OPENEXR();
  for (const auto& [side, why] : {std::pair{16383, "truncated"}, {1 << 30, "too large"}}) {
    Bytes file = MadeExr{{{{"Y", 1}}}}.file();
    const std::size_t window_at = text_of(file).find("box2i") + 10;
    store(&file[window_at], std::array{0, 0, side, side});
    EXPECT_TRUE(refuses(file, why));
  }
}

TEST(Radiance, OpensUprightFromAllEightOrientations) {
  // Upright, it is 1 2 3 over 4 5 6.
  for (const auto& [resolution, order] : {std::pair{"-Y 2 +X 3", "123456"},
                                          {"-Y 2 -X 3", "321654"},
                                          {"+Y 2 +X 3", "456123"},
                                          {"+Y 2 -X 3", "654321"},
                                          {"+X 3 -Y 2", "142536"},
                                          {"+X 3 +Y 2", "415263"},
                                          {"-X 3 -Y 2", "362514"},
                                          {"-X 3 +Y 2", "635241"}}) {
    ByteWriter texels;
    for (const char digit : std::string_view(order)) texels.append(Bytes{to_byte(digit - '0'), 0, 128, 136});
    const HdrImage image = opened(joined(std::string("#?RADIANCE\n\n") + resolution + "\n", texels.view()));
    ASSERT_EQ(image.size, (Extent{3, 2})) << resolution;
    for (int i = 0; i < 6; ++i) EXPECT_EQ(to_float(image.texels[i][0]), i + 1) << resolution;
  }
}

TEST(Radiance, IsWrittenToItsEightBitsAndThenWithoutLoss) {
  for (const Extent size : {Extent{300, 40}, {5, 3}}) {
    HdrImage image = hdr_picture(size);
    std::fill_n(image.texels.begin(), size.width, hdr_texel(1023, 3, 0));
    std::vector<std::string> warnings;
    const HdrImage read = opened(write_radiance(image, warnings));
    for (std::size_t i = 0; i < image.texels.size(); ++i) {
      const auto wanted = floats_of(image.texels[i]);
      const float half_step = std::max({wanted[0], wanted[1], wanted[2]}) / 255;
      ASSERT_THAT(floats_of(read.texels[i]), ::testing::Pointwise(::testing::FloatNear(half_step), wanted));
    }
    EXPECT_TRUE(opened(write_radiance(read, warnings)) == read);
    EXPECT_THAT(warnings, IsEmpty());
  }
}

TEST(Radiance, NamesWhatItCannotHold) {
  std::vector<std::string> warnings;
  const Bytes file =
      write_radiance(flat_hdr_picture({1, 1}, hdr_texel(std::nanf(""), -1, 2, 0.5F)), warnings);
  EXPECT_THAT(floats_of(opened(file).texels[0]), ElementsAre(0, 0, 2, 1));
  EXPECT_THAT(warnings, ElementsAre(AllOf(HasSubstr("NaN"), HasSubstr("negative")), HasSubstr("alpha")));
}

TEST(Pfm, HasItsBottomRowFirst) {
  EXPECT_EQ(to_float(opened(joined("Pf\n1 2\n-1\n", repeated<float>({1, 2}, 1))).texels[0][0]), 2);
}

TEST(OpenExr, KeepsEveryValueAndItsAlpha) {
  SKIP_WITHOUT_OPENEXR();
  HdrImage image = hdr_picture({37, 300});
  image.texels[1] = hdr_texel(std::nanf(""), std::numeric_limits<float>::infinity(), -3);
  EXPECT_TRUE(opened(write_exr(image)) == image);
  image.texels[2] = hdr_texel(8, 4, 1, 0.5F);
  EXPECT_TRUE(opened(write_exr(image)) == image);
  image.texels[3] = hdr_texel(0.7F, 0.3F, 0.9F, 0.001F);
  EXPECT_TRUE(opened(write_exr(image, true)) == image);
}

TEST(OpenExr, GivesItsOwnMipsToTheEncoder) {
  SKIP_WITHOUT_OPENEXR();
  const Scratch scratch;
  write_file(scratch / "sky.exr", MadeExr{.parts = {{{"Y", 3}}}, .mips = true}.file());
  for (const bool new_mips : {false, true}) {
    const SourceImage source = *load_subject(scratch / "sky.exr", {}, {.new_mips = new_mips}).images[0];
    const Texture texture = encode(source.image, Spec("rgba16f"), source.described({.mips = true}));
    EXPECT_EQ(to_float(decode_hdr(texture, 2).texels[0][0]), new_mips ? 3 : 12);
  }
}

TEST(FloatMaps, WithinTheUnitRangeAreDataForAnyFormat) {
  const Scratch scratch;
  const auto source_of = [&](const std::string& name, float value) {
    write_file(scratch / name, joined("Pf\n2 2\n-1\n", repeated<float>({value}, 4)));
    return *load_subject(scratch / name).images[0];
  };
  const SourceImage rough = source_of("wall_roughness.pfm", 0.25F);
  EXPECT_EQ(decode(encode(rough.image, Spec("bc4"), rough.described())).at(0, 0).r, 64);
  EXPECT_EQ(decode_deep(encode(rough.image, Spec("rgba16"), rough.described())).texels[0][0], 16384);
  const SourceImage height = source_of("wall_height.pfm", 30);
  EXPECT_TRUE(is_refused([&] { (void)encode(height.image, Spec("bc4"), height.described()); }, "HDR"));
}

TEST(AstcHdr, IsWhatAnHdrPictureGetsUnlessLdrIsAskedFor) {
  const HdrImage image = hdr_picture({16, 16});
  EXPECT_TRUE(is_hdr(encode(image, Spec("astcenc:preset=fastest")).spec));
  EXPECT_TRUE(is_refused([&] { (void)encode(image, Spec("astcenc:range=ldr")); }, "cannot hold HDR"));
  EXPECT_TRUE(is_refused([&] { (void)encode(image, Spec("astc")); }, "astcenc"));
}

TEST(AstcHdr, NoBlockDecodesToTheErrorColourWithoutAMessage) {
  const auto warnings_in = [](const char* extension, const Texture& texture) {
    return read_texture(write_texture(require_container(extension), texture)).warnings;
  };
  const Texture hdr = encode(hdr_picture({8, 8}), Spec("astcenc:block=4x4,preset=fastest"));
  for (Texture texture : {hdr, encode(mixed_picture({8, 8}), Spec("astc"))}) {
    std::fill_n(texture.levels[0].begin(), 16, 0);
    for (const char* extension : {"wtx", "ktx", "ktx2", "astc", "pvr"})
      EXPECT_THAT(warnings_in(extension, texture), ElementsAre(HasSubstr("illegal ASTC blocks, 1 of its 4")));
  }
  const Texture marked_srgb{Spec("astc"), hdr.size, ColourSpace::srgb, hdr.levels};
  EXPECT_THAT(warnings_in("ktx2", marked_srgb), ElementsAre(HasSubstr("HDR blocks, 4 of 4")));
}

TEST(AstcHdr, IsToldFromAConstantBlockAlone) {
  const Texture flat = encode(flat_hdr_picture({8, 8}, hdr_texel(8, 4, 1)), Spec("astcenc:preset=fastest"));
  EXPECT_THAT(floats_of(opened(write_texture(require_container("astc"), flat)).texels[0]),
              ElementsAre(8, 4, 1, 1));
}

TEST(HdrFiles, OfOtherProgramsAgreeWithEachOther) {
  SKIP_WITHOUT_DATA();
  const auto corpus = data_folder() / "corpus";
  EXPECT_LT(log_error(load_hdr_image(corpus / "foreign/hdr/ASTC6X6_HDR.astc"),
                      load_hdr_image(corpus / "foreign/hdr/ASTC6X6_HDRRGBA.ktx2")),
            0.5);
  SKIP_WITHOUT_OPENEXR();
  EXPECT_LT(log_error(load_hdr_image(corpus / "hdr/hdrihaven/hdr-rgb-arboretum.hdr"),
                      load_hdr_image(corpus / "hdr/hdrihaven/hdr-rgb-arboretum.exr")),
            0.05);
}

}  // namespace
}  // namespace wavetex::testing
