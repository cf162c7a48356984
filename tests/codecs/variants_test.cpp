// The rarer kinds of picture and container.

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "assets/generated/textures.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/mips.hpp"
#include "codecs/image/pictures.hpp"
#include "tests/support/errors.hpp"
#include "tests/support/made_pictures.hpp"
#include "tests/support/process.hpp"

namespace wavetex::testing {
namespace {

TEST(Pictures, OpenWithEveryBmpHeaderAndTgaLayout) {
  for (const MadePicture& made : made_pictures()) {
    SCOPED_TRACE(made.name);
    EXPECT_TRUE(std::ranges::equal(read_picture(made.file).texels(), made.texels));
    const std::size_t cut =
        made.name == "premultiplied.tga" ? 20 : std::max<std::size_t>(made.file.size() - 3, 18);
    EXPECT_TRUE(is_refused([&] { (void)read_picture(ByteSpan(made.file).first(cut)); }, "truncated"));
  }
  const Image image = mixed_picture({2, 2});
  EXPECT_TRUE(read_picture(made_bmp(40, 0, 5, {}, write_png(image))) == image);
  EXPECT_TRUE(is_refused(
      [] {
        (void)read_picture(made_tga(9, 8, 0, 15, {0, 0, 0, 0, 0x83, 9}));
      },
      "no colour 9"));
}

// ImageMagick writes these correctly, but misreads them.
TEST(Pictures, DeepTiffsGiveBackTheirSource) {
  const Scratch scratch;
  const Image image = mixed_picture({21, 9}, true);
  save_png(scratch / "a.png", image);
  for (const char* depth : {"10", "14", "24"}) {
    for (const char* order : {"tiff:endian=lsb", "tiff:endian=msb"}) {
      ASSERT_EQ(
          run({"convert", scratch / "a.png", "-depth", depth, "-define", order, scratch / "a.tif"}).status,
          0);
      EXPECT_EQ(largest_difference(load_image(scratch / "a.tif"), image), 0) << depth << order;
    }
  }
}

TEST(Pictures, APamOfUnknownTuplesIsRefusedByName) {
  const std::string file = "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 3\nMAXVAL 255\nTUPLTYPE YCbCr\nENDHDR\nabc";
  EXPECT_TRUE(is_refused([&] { (void)read_picture(bytes_of(file)); }, "YCbCr"));
}

TEST(Pictures, APngIsTurnedByExifDataAfterItsTexels) {
  const Image image = mixed_picture({6, 4});
  Bytes file = write_png(image);
  file.insert(file.end() - 12, {0,    0, 0, 26, 'e', 'X', 'I', 'f', 'M', 'M', 0, 42, 0, 0, 0, 8, 0, 1, 1,
                                0x12, 0, 3, 0,  0,   0,   1,   0,   6,   0,   0, 0,  0, 0, 0, 0, 0, 0, 0});
  const Image turned = read_picture(file);
  ASSERT_EQ(turned.size(), (Extent{4, 6}));
  EXPECT_EQ(turned.at(0, 0), image.at(0, 3));
}

TEST(NormalMaps, AreNotSeenInBluePictures) {
  for (const Rgba blue :
       {Rgba{123, 118, 238}, Rgba{128, 128, 248}, Rgba{100, 149, 237}, Rgba{160, 160, 255}}) {
    Image image({32, 32}, blue);
    EXPECT_EQ(decode(encode(image, Spec(), {.mips = true}), 2).at(0, 0), blue);
    for (int i = 0; i < 32 * 32; ++i) {
      for (int c = 0; c < 3; ++c) image.texels()[i][c] = static_cast<std::uint8_t>(blue[c] - i % 7);
    }
    EXPECT_FALSE(is_normal_map(image));
  }
}

TEST(NormalMaps, AreRecognisedAfterResizingAndJpeg) {
  std::vector<Image> maps{assets::masonry_normals(), Image({8, 8}, {128, 128, 255})};
  if (has_data()) maps.push_back(load_image(data_folder() / "corpus/normals/ldr-xy-normal1.png"));
  for (const Image& map : maps) {
    EXPECT_TRUE(is_normal_map(map));
    EXPECT_TRUE(is_normal_map(next_mip(map, Content::data))) << map.width();
    EXPECT_TRUE(is_normal_map(decode(encode(map, Spec("bc1"))))) << map.width();
  }
  EXPECT_TRUE(is_normal_map(read_picture(write_jpeg(maps[0], 90))));
}

/// A linear BC1 file of 8x8 with all four levels, laid out as its container's specification says.
class MadeContainer {
 public:
  MadeContainer(int faces, int layers) : faces_(faces), layers_(layers) {
    for (int i = 0; i < faces * layers; ++i)
      images_.push_back(encode(noise({8, 8}, false, i), Spec("bc1"), {.mips = true}));
  }
  [[nodiscard]] const Texture& at(int face, int layer) const { return images_[layer * faces_ + face]; }

  [[nodiscard]] Bytes dds() const {
    ByteWriter out = start("DDS ", {124, 0x21007, 8, 8, 0, 0, 4});
    out.append(Bytes(44));
    for (const int field : {32, 4, 0x30315844, 0, 0, 0, 0, 0, 0x401008, faces_ > 1 ? 0xFE00 : 0, 0, 0, 0, 71,
                            3, faces_ > 1 ? 4 : 0, layers_, 0})
      out.u32(field);
    for (const Texture& image : images_) {
      for (const Bytes& level : image.levels) out.append(level);
    }
    return out.finish();
  }

  [[nodiscard]] Bytes ktx(const std::string& key = "KTXorientation",
                          const std::string& value = "S=r,T=d") const {
    const Bytes pair = key_and_value(key, value);
    ByteWriter out =
        start("\xABKTX 11\xBB\r\n\x1A\n", {0x04030201, 0, 1, 0, 0x83F1, 0x1908, 8, 8, 0, layers_, faces_, 4});
    out.u32(pair.size());
    out.append(pair);
    for (int i = 0; i < 4; ++i) {
      out.u32(level(i).size());
      out.append(level(i));
    }
    return out.finish();
  }

  [[nodiscard]] Bytes ktx2(const std::string& orientation = "rd") const {
    const Bytes pair = key_and_value("KTXorientation", orientation);
    ByteWriter out = start("\xABKTX 20\xBB\r\n\x1A\n", {133, 1, 8, 8, 0, layers_, faces_, 4, 0, 0, 0, 176,
                                                        static_cast<int>(pair.size()), 0, 0, 0, 0});
    for (int i = 0; i < 4; ++i) {
      out.u64(176 + pair.size() + (3 - i) * level(3).size());
      out.u64(level(i).size());
      out.u64(level(i).size());
    }
    out.append(pair);
    for (int i = 3; i >= 0; --i) out.append(level(i));
    return out.finish();
  }

  [[nodiscard]] Bytes pvr(bool leftwards = false, bool upwards = false) const {
    ByteWriter out = start("PVR\x03", {0, 7, 0, 0, 0, 8, 8, 1, layers_, faces_, 4, 15, 0x03525650, 3, 3});
    out.append(Bytes{leftwards, upwards, 0});
    for (int i = 0; i < 4; ++i) out.append(level(i));
    return out.finish();
  }

 private:
  static ByteWriter start(std::string_view magic, const std::vector<int>& fields) {
    ByteWriter out;
    out.append(bytes_of(magic));
    out.append(bytes_of(fields));
    return out;
  }
  static Bytes key_and_value(const std::string& key, const std::string& value) {
    ByteWriter out;
    out.u32(key.size() + value.size() + 2);
    out.append(bytes_of(key + '\0' + value + '\0'));
    out.align(8);
    return out.finish();
  }
  [[nodiscard]] Bytes level(int index) const {
    ByteWriter out;
    for (const Texture& image : images_) out.append(image.levels[index]);
    return out.finish();
  }

  int faces_;
  int layers_;
  std::vector<Texture> images_;
};

TEST(Containers, OfferEachLayerOfAnArrayAndOfAnArrayOfCubeMaps) {
  for (const int faces : {1, 6}) {
    const MadeContainer made(faces, 3);
    for (const Bytes& file : {made.dds(), made.ktx(), made.ktx2(), made.pvr()}) {
      SCOPED_TRACE(container_of(file)->name);
      for (int i = 0; i < 3 * faces; ++i) {
        const StoredTexture stored = read_texture(file, {.face = i % faces, .layer = i / faces});
        EXPECT_TRUE(stored.faces == faces && stored.layers == 3);
        EXPECT_TRUE(stored.texture.levels == made.at(i % faces, i / faces).levels) << i;
      }
      EXPECT_TRUE(is_refused([&] { (void)read_texture(file, {.layer = 3}); }, "no layer 3"));
      EXPECT_TRUE(
          is_refused([&] { (void)read_texture(ByteSpan(file).first(file.size() - 1)); }, "truncated"));
    }
  }
}

TEST(Containers, ThatAreStoredMirroredAreTurnedAtEveryLevel) {
  const MadeContainer made(1, 2);
  for (const int way : {1, 2, 3}) {
    const bool left = (way & 1) != 0;
    const bool up = (way & 2) != 0;
    const std::string axes = std::string(left ? "S=l" : "S=r") + (up ? ",T=u" : ",T=d");
    for (const Bytes& file : {made.ktx("KTXorientation", axes), made.ktx("KTXOrientation", axes),
                              made.ktx2({axes[2], axes[6]}), made.pvr(left, up)}) {
      const Texture texture = read_texture(file, {.layer = 1}).texture;
      for (int level = 0; level < 4; ++level) {
        const Image stored = decode(made.at(0, 1), level);
        const int last = stored.width() - 1;
        Image expected(stored.size());
        for (int y = 0; y <= last; ++y) {
          for (int x = 0; x <= last; ++x)
            expected.at(x, y) = stored.at(left ? last - x : x, up ? last - y : y);
        }
        EXPECT_TRUE(decode(texture, level) == expected) << container_of(file)->name << axes << level;
      }
    }
  }
}

}  // namespace
}  // namespace wavetex::testing
