#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/maths.hpp"
#include "tests/support/made_sets.hpp"

// Files of floats as other programs write them, byte by byte, for the tests and the fuzzers' seeds.

namespace wavetex::testing {

inline Bytes joined(std::string_view text, ByteSpan data) {
  ByteWriter out;
  out.append(bytes_of(text));
  out.append(data);
  return out.finish();
}

template <class Value>
Bytes repeated(const std::vector<Value>& texel, int count) {
  ByteWriter out;
  for (int i = 0; i < count; ++i) out.append(bytes_of(texel));
  return out.finish();
}

/// A KTX file of one texel.
inline Bytes float_ktx(std::uint32_t type, std::uint32_t format, std::vector<std::uint32_t> data,
                       bool big_endian = false) {
  std::vector<std::uint32_t> words{0x04030201, type, 4, format, 0, format, 1, 1, 0, 0, 1, 1, 0, 0};
  words.insert(words.end(), data.begin(), data.end());
  ByteWriter out;
  out.append(bytes_of(std::string_view("\xABKTX 11\xBB\r\n\x1A\n")));
  for (const std::uint32_t word : words) {
    for (int i = 0; i < 4; ++i) out.u8(word >> 8 * (big_endian ? 3 - i : i));
  }
  return out.finish();
}

/// A KTX 2 file of one texel, with no descriptor.
inline Bytes float_ktx2(std::uint32_t format, const Bytes& data) {
  ByteWriter out;
  out.append(bytes_of(std::string_view("\xABKTX 20\xBB\r\n\x1A\n")));
  out.write(std::array<std::uint32_t, 17>{format, 1, 1, 1, 0, 0, 1, 1});
  out.write(std::array<std::uint64_t, 3>{out.size() + 24, data.size(), data.size()});
  out.append(data);
  return out.finish();
}

/// An uncompressed TIFF file of one texel of floats. `extra` is the kind of its last sample, if that is no
/// colour.
inline Bytes float_tiff(int samples, int bits, const Bytes& data, int extra = -1) {
  std::vector<std::pair<int, int>> tags{{256, 1},
                                        {257, 1},
                                        {258, bits},
                                        {259, 1},
                                        {262, samples >= 3 ? 2 : 1},
                                        {273, 8},
                                        {277, samples},
                                        {278, 1},
                                        {279, static_cast<int>(data.size())}};
  if (extra >= 0) tags.emplace_back(338, extra);
  tags.emplace_back(339, 3);
  ByteWriter out;
  out.u32(0x002A4949);
  out.u32(8 + data.size() + data.size() % 2);
  out.append(data);
  out.align(2);
  out.u16(tags.size());
  for (const auto& [tag, value] : tags) {
    out.u16(tag);
    out.u16(3);
    out.u32(1);
    out.u32(value);
  }
  out.u32(0);
  return out.finish();
}

/// An uncompressed OpenEXR file of floats.
struct MadeExr {
  struct Channel {
    std::string name;
    float value = 0;
    /// Both ways.
    int sampling = 1;
  };
  /// Each in the order of its names, as the file must have them.
  std::vector<std::vector<Channel>> parts;
  /// Left, top, right and bottom.
  std::array<std::int32_t, 4> window{0, 0, 3, 1};
  /// Whether it is in tiles of one texel, with mips. Each level has twice the values of the last.
  bool mips = false;

  [[nodiscard]] Bytes file() const {
    const bool multi_part = parts.size() > 1;
    ByteWriter out;
    out.u32(20000630);
    out.u32(2 | (multi_part ? 0x1000 : mips ? 0x200 : 0));
    std::vector<Bytes> chunks;
    for (std::size_t part = 0; part < parts.size(); ++part) {
      const std::size_t before = chunks.size();
      add_chunks(part, chunks);
      write_header(out, part, chunks.size() - before);
    }
    if (multi_part) out.u8(0);
    std::size_t offset = out.size() + 8 * chunks.size();
    for (const Bytes& chunk : chunks) out.u64(std::exchange(offset, offset + chunk.size()));
    for (const Bytes& chunk : chunks) out.append(chunk);
    return out.finish();
  }

 private:
  void add_chunks(std::size_t part, std::vector<Bytes>& chunks) const {
    const Extent size{window[2] - window[0] + 1, window[3] - window[1] + 1};
    for (int level = 0; level < (mips ? full_level_count(size) : 1); ++level) {
      const auto [width, height] = level_extent(size, level);
      for (int i = 0; i < (mips ? width * height : height); ++i) {
        ByteWriter chunk;
        if (parts.size() > 1) chunk.u32(part);
        mips ? chunk.write(std::array{i % width, i / width, level, level}) : chunk.write(window[1] + i);
        ByteWriter values;
        for (const Channel& channel : parts[part]) {
          const int count = mips ? 1 : i % channel.sampling == 0 ? width / channel.sampling : 0;
          values.append(repeated<float>({channel.value * static_cast<float>(1 << level)}, count));
        }
        chunk.u32(values.size());
        chunk.append(values.view());
        chunks.push_back(chunk.finish());
      }
    }
  }

  void write_header(ByteWriter& out, std::size_t part, std::size_t chunks) const {
    const auto attribute = [&](const std::string& name, const std::string& type, ByteSpan value) {
      out.append(bytes_of(name + '\0' + type + '\0'));
      out.u32(value.size());
      out.append(value);
    };
    ByteWriter channels;
    for (const Channel& channel : parts[part])
      channels.append(
          joined(channel.name + '\0', bytes_of(std::array{2, 0, channel.sampling, channel.sampling})));
    channels.u8(0);
    attribute("channels", "chlist", channels.view());
    attribute("compression", "compression", Bytes{0});
    attribute("dataWindow", "box2i", bytes_of(window));
    attribute("displayWindow", "box2i", bytes_of(std::array{0, 0, window[2], window[3]}));
    attribute("lineOrder", "lineOrder", Bytes{0});
    attribute("pixelAspectRatio", "float", bytes_of(std::array{1.0F}));
    attribute("screenWindowCenter", "v2f", Bytes(8));
    attribute("screenWindowWidth", "float", bytes_of(std::array{1.0F}));
    if (mips) attribute("tiles", "tiledesc", Bytes{1, 0, 0, 0, 1, 0, 0, 0, 1});
    if (parts.size() > 1) {
      attribute("name", "string", bytes_of("part" + std::to_string(part)));
      attribute("type", "string", bytes_of(std::string_view(mips ? "tiledimage" : "scanlineimage")));
      attribute("chunkCount", "int", bytes_of(std::array{static_cast<std::int32_t>(chunks)}));
    }
    out.u8(0);
  }
};

struct MadeHdrFile {
  std::string name;
  Bytes file;
  /// Every texel of level 0.
  std::array<float, 4> texel;
  /// A part of its one warning, if it has one.
  std::string warning{};
  /// Where the file cannot hold the texel exactly.
  float tolerance = 0;
};

inline std::vector<MadeHdrFile> made_hdr_pictures() {
  const std::string radiance = "#?RADIANCE\n# A comment\nFORMAT=32-bit_rle_rgbe\n";
  const Bytes rgbe{128, 64, 16, 132};
  const std::array<float, 4> light{8, 4, 1, 1};
  const std::array<float, 4> grey{8, 8, 8, 1};
  constexpr float luminance = 0.2126F * 8 + 0.7152F * 4 + 0.0722F;
  const std::vector<MadeExr::Channel> bgr{{"B", 1}, {"G", 4}, {"R", 8}};
  return {
      {"flat.hdr", joined(radiance + "\n-Y 2 +X 9\n", repeated(rgbe, 18)), light},
      {"texel_runs.hdr",
       joined("#?RGBE\r\n\r\n-Y 1 +X 260\r\n", Bytes{128, 64, 16, 132, 1, 1, 1, 3, 1, 1, 1, 1}), light},
      {"planar_runs.hdr",
       joined(radiance + "\n-Y 1 +X 8\n", Bytes{2, 2, 0, 8, 136, 128, 2, 64, 64, 134, 64, 136, 16, 136, 132}),
       light},
      {"exposed.hdr",
       joined(radiance + "EXPOSURE=2\nEXPOSURE= 2.0e+00\n\n-Y 1 +X 1\n", rgbe),
       {2, 1, 0.25F, 1},
       "exposure of 4"},
      {"white.xyze.hdr",
       joined("#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 1\n", Bytes{190, 200, 218, 136}),
       {200, 200, 200, 1},
       "",
       1},
      {"sun.hdr", joined(radiance + "\n-Y 1 +X 1\n", Bytes{128, 1, 0, 148}), {65504, 4096, 0, 1}, "524288"},
      {"colour.pfm", joined("PF\n2 1\n-1.0\n", repeated<float>({8, 4, 1}, 2)), light},
      {"grey.pfm", joined("Pf\n1 1\n1\n", Bytes{0x41, 0, 0, 0}), grey},
      {"single.tif", float_tiff(3, 32, repeated<float>({8, 4, -1}, 1)), {8, 4, -1, 1}},
      {"half.tif", float_tiff(1, 16, {0, 0x48}), grey},
      {"24_bits.tif", float_tiff(1, 24, {0, 0x80, 66}), {12, 12, 12, 1}},
      {"double.tif", float_tiff(3, 64, repeated<double>({8, 4, 1e100}, 1)), {8, 4, 65504, 1}, "1e+100"},
      {"premultiplied.tif", float_tiff(4, 32, repeated<float>({4, 2, 0.5F, 0.5F}, 1), 1), {8, 4, 1, 0.5F}},
      {"straight.tif", float_tiff(4, 32, repeated<float>({8, 4, 1, 0.5F}, 1), 2), {8, 4, 1, 0.5F}},
      {"plain.exr", MadeExr{{bgr}}.file(), light},
      {"mips.exr", MadeExr{.parts = {bgr}, .mips = true}.file(), light},
      {"window.exr", MadeExr{{bgr}, {-5, 7, 2, 300}}.file(), light, "8x294 at -5,7"},
      {"grey.exr", MadeExr{{{{"Y", 8}}}}.file(), grey},
      {"chroma.exr",
       MadeExr{{{{"BY", 1 / luminance - 1, 2}, {"RY", 8 / luminance - 1, 2}, {"Y", luminance}}}}.file(),
       light, "", 0.02F},
      {"depth.exr", MadeExr{{{{"Z", 1e9F}}}}.file(), {65504, 65504, 65504, 1}, "1e+09"},
      {"alpha.exr", MadeExr{{{{"A", 0.25F}, {"B", 0.25F}, {"G", 1}, {"R", 2}}}}.file(), {8, 4, 1, 0.25F}},
      {"glow.exr", MadeExr{{{{"A", 0}, {"B", 1}, {"G", 4}, {"R", 8}}}}.file(), {8, 4, 1, 0}},
      {"layers.exr",
       MadeExr{{{{"View.AO.R", 3},
                 {"View.Combined.B", 1},
                 {"View.Combined.G", 4},
                 {"View.Combined.R", 8},
                 {"Z", 9}}}}
           .file(),
       light, "not: Z, View.AO"},
      {"parts.exr", MadeExr{{{{"Z", 9}}, bgr}}.file(), light, "'part1' is read, and not: part0"}};
}

inline std::vector<MadeHdrFile> made_float_textures() {
  const auto dx10 = [](std::uint32_t format, const Bytes& texel) {
    return MadeDds{.dx10 = {format, 3, 0, 1, 0}}.with(repeated(texel, 16));
  };
  const auto legacy = [](std::string_view number, const Bytes& texel) {
    return MadeDds{.code = number}.with(repeated(texel, 16));
  };
  const auto singles = [](const std::vector<float>& values) { return repeated(values, 1); };
  const auto words = [](std::uint32_t word) { return repeated<std::uint32_t>({word}, 1); };
  using namespace std::string_view_literals;
  const Bytes half_rg{0, 0x48, 0, 0x44};
  const Bytes half_rgb{0, 0x48, 0, 0x44, 0, 0x3C};
  const Bytes half_rgba{0, 0x48, 0, 0x44, 0, 0x3C, 0, 0x38};
  // Both are 8, 4 and 1.
  constexpr std::uint32_t r11g11b10 = 18U << 6 | 17U << 17 | 15U << 27;
  constexpr std::uint32_t rgb9e5 = 256U | 128U << 9 | 32U << 18 | 19U << 27;
  const std::array<float, 4> r{8, 8, 8, 1};
  const std::array<float, 4> rg{8, 4, 0, 1};
  const std::array<float, 4> rgb{8, 4, 1, 1};
  const std::array<float, 4> rgba{8, 4, 1, 0.5F};
  return {{"r16.dds", dx10(54, {0, 0x48}), r},
          {"rg16.dds", dx10(34, half_rg), rg},
          {"rgba16.dds", dx10(10, half_rgba), rgba},
          {"r32.dds", dx10(41, singles({8})), r},
          {"rg32.dds", dx10(16, singles({8, 4})), rg},
          {"rgb32.dds", dx10(6, singles({8, -1e6F, 1})), {8, -65504, 1, 1}, "1e+06"},
          {"rgba32.dds", dx10(2, singles({8, 4, 1, 0.5F})), rgba},
          {"r11g11b10.dds", dx10(26, words(r11g11b10)), rgb},
          {"rgb9e5.dds", dx10(67, words(rgb9e5)), rgb},
          {"111.dds", legacy("o\0\0\0"sv, {0, 0x48}), r},
          {"112.dds", legacy("p\0\0\0"sv, half_rg), rg},
          {"113.dds", legacy("q\0\0\0"sv, half_rgba), rgba},
          {"114.dds", legacy("r\0\0\0"sv, singles({8})), r},
          {"115.dds", legacy("s\0\0\0"sv, singles({8, 4})), rg},
          {"116.dds", legacy("t\0\0\0"sv, singles({8, 4, 1, 0.5F})), rgba},
          {"rgb16.ktx", float_ktx(0x140B, 0x1907, {0x44004800, 0x3C00}), rgb},
          {"bgr32.ktx", float_ktx(0x1406, 0x80E0, {0x3F800000, 0x40800000, 0x41000000}, true), rgb},
          {"r11g11b10.ktx", float_ktx(0x8C3B, 0x1907, {r11g11b10}, true), rgb},
          {"rgb9e5.ktx", float_ktx(0x8C3E, 0x1907, {rgb9e5}), rgb},
          {"r16.ktx2", float_ktx2(76, {0, 0x48}), r},
          {"rg16.ktx2", float_ktx2(83, half_rg), rg},
          {"rgb16.ktx2", float_ktx2(90, half_rgb), rgb},
          {"r32.ktx2", float_ktx2(100, singles({8})), r},
          {"rg32.ktx2", float_ktx2(103, singles({8, 4})), rg},
          {"rgb32.ktx2", float_ktx2(106, singles({8, 4, 1})), rgb},
          {"rgba32.ktx2", float_ktx2(109, singles({8, 4, 1, 0.5F})), rgba},
          {"r11g11b10.ktx2", float_ktx2(122, words(r11g11b10)), rgb},
          {"rgb9e5.ktx2", float_ktx2(123, words(rgb9e5)), rgb},
          {"rgb32.pvr", made_pvr(0x0020202000626772, 12, 1, {}, repeated<float>({8, 4, 1}, 16)), rgb}};
}

}  // namespace wavetex::testing
