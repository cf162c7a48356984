#pragma once

#include <lcms2.h>
#include <libheif/heif.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/image/profiles/profile.hpp"

// ICC profiles, and HEIF and PSD files, for the tests and the fuzzers' seeds.

namespace wavetex::testing {

inline constexpr Primaries display_p3{{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}};

/// Closes the profile.
inline Bytes saved_profile(cmsHPROFILE profile, const char* name) {
  cmsMLU* text = cmsMLUalloc(nullptr, 1);
  cmsMLUsetASCII(text, "en", "US", name);
  cmsWriteTag(profile, cmsSigProfileDescriptionTag, text);
  cmsMLUfree(text);
  cmsUInt32Number size = 0;
  cmsSaveProfileToMem(profile, nullptr, &size);
  Bytes bytes(size);
  cmsSaveProfileToMem(profile, bytes.data(), &size);
  cmsCloseProfile(profile);
  return bytes;
}

/// A gamma of 0 stands for sRGB's curve. Version 2 stores that as a table.
inline Bytes made_icc(const char* name, const Primaries& primaries, double gamma = 0, double version = 4.3) {
  constexpr std::array srgb{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
  cmsToneCurve* curve =
      gamma > 0 ? cmsBuildGamma(nullptr, gamma) : cmsBuildParametricToneCurve(nullptr, 4, srgb.data());
  const auto& [red, green, blue, white] = primaries;
  const cmsCIExyY white_point{white.x, white.y, 1};
  const cmsCIExyYTRIPLE corners{{red.x, red.y, 1}, {green.x, green.y, 1}, {blue.x, blue.y, 1}};
  const std::array curves{curve, curve, curve};
  cmsHPROFILE profile = cmsCreateRGBProfile(&white_point, &corners, curves.data());
  cmsFreeToneCurve(curve);
  cmsSetProfileVersion(profile, version);
  return saved_profile(profile, name);
}

inline Bytes made_grey_icc(const char* name, double gamma) {
  cmsToneCurve* curve = cmsBuildGamma(nullptr, gamma);
  cmsHPROFILE profile = cmsCreateGrayProfile(cmsD50_xyY(), curve);
  cmsFreeToneCurve(curve);
  return saved_profile(profile, name);
}

/// A press whose inks are all grey: cyan takes half of L*, and black all of it.
inline Bytes made_cmyk_icc(const char* name) {
  cmsHPROFILE profile = cmsCreateProfilePlaceholder(nullptr);
  cmsSetProfileVersion(profile, 4.3);
  cmsSetDeviceClass(profile, cmsSigInputClass);
  cmsSetColorSpace(profile, cmsSigCmykData);
  cmsSetPCS(profile, cmsSigLabData);
  std::vector<std::uint16_t> corners;
  for (int inks = 0; inks < 16; ++inks) {
    const std::uint16_t lightness = (inks & 1) != 0 ? 0 : (inks & 8) != 0 ? 0x8000 : 0xFFFF;
    corners.insert(corners.end(), {lightness, 0x8080, 0x8080});
  }
  cmsPipeline* table = cmsPipelineAlloc(nullptr, 4, 3);
  cmsPipelineInsertStage(table, cmsAT_END, cmsStageAllocToneCurves(nullptr, 4, nullptr));
  cmsPipelineInsertStage(table, cmsAT_END, cmsStageAllocCLut16bit(nullptr, 2, 4, 3, corners.data()));
  cmsPipelineInsertStage(table, cmsAT_END, cmsStageAllocToneCurves(nullptr, 3, nullptr));
  cmsWriteTag(profile, cmsSigAToB0Tag, table);
  cmsPipelineFree(table);
  return saved_profile(profile, name);
}

inline void put_big(ByteWriter& out, std::uint64_t value, int bytes) {
  while (bytes-- > 0) out.u8(value >> 8 * bytes);
}

struct MadePsd {
  Extent size{2, 1};
  int mode = 3;
  int bits = 8;
  /// The bytes of each channel.
  std::vector<Bytes> channels;
  /// Only their count is written.
  int layers = 0;
  std::map<int, Bytes> resources;
  Bytes palette;
  int compression = 0;

  [[nodiscard]] Bytes file() const {
    ByteWriter out;
    const auto section = [](ByteWriter& to, ByteSpan bytes) {
      put_big(to, bytes.size(), 4);
      to.append(bytes);
    };
    out.append(bytes_of(std::string_view("8BPS")));
    put_big(out, std::uint64_t{1} << 48, 8);
    put_big(out, channels.size(), 2);
    for (const int side : {size.height, size.width}) put_big(out, side, 4);
    for (const int field : {bits, mode}) put_big(out, field, 2);
    section(out, palette);
    ByteWriter blocks;
    for (const auto& [id, data] : resources) {
      blocks.append(bytes_of(std::string_view("8BIM")));
      put_big(blocks, id << 16, 4);
      section(blocks, data);
      blocks.align(2);
    }
    section(out, blocks.view());
    ByteWriter list;
    if (bits == 16) {
      list.u64(0);
      list.append(bytes_of(std::string_view("8BIMLr16")));
    }
    put_big(list, 4, 4);
    put_big(list, static_cast<std::uint64_t>(layers) << 16, 4);
    section(out, list.view());
    put_big(out, compression, 2);
    for (const Bytes& channel : channels) out.append(channel);
    return out.finish();
  }
};

struct MadeHeif {
  heif_compression_format codec = heif_compression_AV1;
  int bits = 8;
  bool alpha = false;
  /// By H.273.
  int primaries = 1;
  int transfer = 13;
  Bytes icc;
  /// As EXIF numbers them.
  int orientation = 1;

  /// 64x32. Its top left quarter is `corner`, and the rest is opaque black.
  [[nodiscard]] Bytes file(std::array<int, 4> corner) const {
    const auto require = [](const heif_error& error) {
      if (error.code != heif_error_Ok) fail(ErrorKind::io, "libheif: {}", error.message);
    };
    [[maybe_unused]] static const heif_error loaded = heif_init(nullptr);
    constexpr Extent size{64, 32};
    heif_image* image = nullptr;
    require(heif_image_create(size.width, size.height, heif_colorspace_RGB, heif_chroma_444, &image));
    for (int c = 0; c < (alpha ? 4 : 3); ++c) {
      const auto channel = static_cast<heif_channel>(heif_channel_R + c);
      require(heif_image_add_plane(image, channel, size.width, size.height, bits));
      int stride = 0;
      std::uint8_t* plane = heif_image_get_plane(image, channel, &stride);
      const int bytes = bits > 8 ? 2 : 1;
      for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
          const int value = x < 32 && y < 16 ? corner[c] : c == 3 ? (1 << bits) - 1 : 0;
          for (int i = 0; i < bytes; ++i)
            plane[y * stride + x * bytes + i] = static_cast<std::uint8_t>(value >> 8 * i);
        }
      }
    }
    heif_color_profile_nclx* nclx = heif_nclx_color_profile_alloc();
    nclx->color_primaries = static_cast<heif_color_primaries>(primaries);
    nclx->transfer_characteristics = static_cast<heif_transfer_characteristics>(transfer);
    require(heif_image_set_nclx_color_profile(image, nclx));
    if (!icc.empty()) require(heif_image_set_raw_color_profile(image, "prof", icc.data(), icc.size()));

    heif_context* context = heif_context_alloc();
    heif_encoder* encoder = nullptr;
    require(heif_context_get_encoder_for_format(context, codec, &encoder));
    require(heif_encoder_set_lossy_quality(encoder, 95));
    // libheif 1.15 asks libaom for a profile that has 10 bits in no other layout.
    if (codec == heif_compression_AV1 && bits > 8)
      require(heif_encoder_set_parameter(encoder, "chroma", "422"));
    heif_encoding_options* options = heif_encoding_options_alloc();
    options->output_nclx_profile = nclx;
    options->macOS_compatibility_workaround_no_nclx_profile = 0;
    options->image_orientation = static_cast<heif_orientation>(orientation);
    require(heif_context_encode_image(context, image, encoder, options, nullptr));
    ByteWriter out;
    heif_writer writer{
        1, [](heif_context*, const void* data, std::size_t count, void* to) {
          static_cast<ByteWriter*>(to)->append({static_cast<const std::uint8_t*>(data), count});
          return heif_error{heif_error_Ok, heif_suberror_Unspecified, ""};
        }};
    require(heif_context_write(context, &writer, &out));
    heif_encoding_options_free(options);
    heif_encoder_release(encoder);
    heif_context_free(context);
    heif_nclx_color_profile_free(nclx);
    heif_image_release(image);
    return out.finish();
  }
};

}  // namespace wavetex::testing
