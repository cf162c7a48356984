// Where each kind of picture file keeps its profile. None of this decodes a texel.

#include <zlib.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/profiles/profile.hpp"
#include "codecs/image/readers/readers.hpp"
#include "codecs/image/readers/texels.hpp"

namespace wavetex {
namespace {

using namespace std::string_view_literals;

/// The largest printers' profiles have a few megabytes.
constexpr std::size_t most_profile_bytes = 16 << 20;

Bytes inflated(ByteSpan packed) {
  for (std::size_t room = 1 << 16; room <= most_profile_bytes; room *= 4) {
    Bytes plain(room);
    auto size = static_cast<uLongf>(room);
    const int status = uncompress(plain.data(), &size, packed.data(), static_cast<uLong>(packed.size()));
    plain.resize(size);
    if (status == Z_OK) return plain;
    if (status != Z_BUF_ERROR) break;
  }
  fail(ErrorKind::corrupt, "it cannot be inflated");
}

/// In the order of precedence that the third edition of PNG gives.
ColourProfile png_profile(ByteSpan file) {
  if (const auto chunk = find_png_chunk(file, "cICP")) {
    const ByteSpan numbers = ByteReader(*chunk, "cICP chunk").take(2);
    return cicp_profile(numbers[0], numbers[1]);
  }
  if (const auto chunk = find_png_chunk(file, "iCCP")) {
    ByteReader in(*chunk, "iCCP chunk");
    // Its name with a zero after it, and the method of compression.
    in.skip(std::min(text_of(*chunk).find('\0'), chunk->size()) + 2);
    return icc_profile(inflated(in.take(in.remaining())));
  }
  if (find_png_chunk(file, "sRGB")) return {};
  const auto fraction = [](ByteReader& in) { return packed_value(in.take(4), 0, 32) / 100000.0; };
  Primaries primaries;
  if (const auto chunk = find_png_chunk(file, "cHRM")) {
    ByteReader in(*chunk, "cHRM chunk");
    for (Chromaticity* point : {&primaries.white, &primaries.red, &primaries.green, &primaries.blue})
      *point = {fraction(in), fraction(in)};
  }
  const auto chunk = find_png_chunk(file, "gAMA");
  if (!chunk || is_linear_png(file)) return {.primaries = primaries};
  ByteReader in(*chunk, "gAMA chunk");
  const double encoding_power = fraction(in);
  return gamma_profile(primaries, encoding_power > 0 ? 1 / encoding_power : 0);
}

/// The profile is cut into numbered APP2 segments (ICC.1, annex B.4).
ColourProfile jpeg_profile(ByteSpan file) {
  constexpr int app2 = 0xE2;
  constexpr int start_of_scan = 0xDA;
  constexpr std::string_view mark = "ICC_PROFILE\0"sv;
  const auto has_length = [](int marker) {
    return marker >= 0xC0 && marker < 0xFF && (marker & 0xF8) != 0xD0;
  };
  std::map<int, ByteSpan> pieces;
  std::size_t count = 0;
  ByteReader in(file, "JPEG file");
  in.skip(2);
  for (int last = 0; in.remaining() > 2;) {
    const int marker = in.u8();
    if (std::exchange(last, marker) != 0xFF || !has_length(marker)) continue;
    if (marker == start_of_scan) break;
    const ByteSpan segment = in.take(std::max<std::uint32_t>(packed_value(in.take(2), 0, 16), 2) - 2);
    if (marker != app2 || !text_of(segment).starts_with(mark)) continue;
    ByteReader piece(segment.subspan(mark.size()), "profile");
    const int number = piece.u8();
    count = piece.u8();
    pieces[number] = piece.take(piece.remaining());
  }
  if (pieces.empty()) return {};
  if (pieces.size() < count) fail(ErrorKind::corrupt, "it has {} of its {} parts", pieces.size(), count);
  ByteWriter whole;
  for (const auto& piece : pieces) whole.append(piece.second);
  return icc_profile(whole.view());
}

/// The profile comes straight after the extended header.
ColourProfile webp_profile(ByteSpan file) {
  ByteReader in(file, "WebP file");
  in.skip(12);
  while (in.remaining() >= 8) {
    const std::string_view name = text_of(in.take(4));
    const std::uint64_t length = in.u32();
    if (name == "ICCP") return icc_profile(in.take(length));
    if (length + length % 2 > in.remaining()) break;
    in.skip(length + length % 2);
  }
  return {};
}

/// The fields are those of BITMAPV4HEADER and BITMAPV5HEADER.
ColourProfile bmp_profile(ByteSpan file) {
  constexpr std::size_t header_at = 14;
  constexpr std::size_t v4_bytes = 108;
  constexpr std::size_t colour_space_at = header_at + 56;
  constexpr std::size_t profile_place_at = header_at + 112;
  ByteReader in(file, "BMP file");
  in.seek(header_at);
  if (in.u32() < v4_bytes) return {};
  in.seek(colour_space_at);
  const std::string_view backwards = text_of(in.take(4));
  if (backwards == "KNIL") return {.fault = "lies in another file"};
  if (backwards == "DEBM") {
    in.seek(profile_place_at);
    const auto [offset, size] = in.read<std::array<std::uint32_t, 2>>();
    in.seek(header_at + std::uint64_t{offset});
    return icc_profile(in.take(size));
  }
  if (backwards != "\0\0\0\0"sv) return {};
  // "Calibrated", which is also what a writer gets by leaving all these fields zero.
  Primaries primaries;
  for (Chromaticity* point : {&primaries.red, &primaries.green, &primaries.blue}) {
    const auto [x, y, z] = in.read<std::array<std::uint32_t, 3>>();
    const double sum = 1.0 * x + y + z;
    if (y == 0) return {};
    *point = {x / sum, y / sum};
  }
  const double gamma = in.u32() / 65536.0;
  return gamma > 0 ? gamma_profile(primaries, gamma) : ColourProfile{.primaries = primaries};
}

template <class Number>
ColourProfile from_coordinates(const std::array<Number, 8>& xy) {
  return {.primaries = {{xy[0], xy[1]}, {xy[2], xy[3]}, {xy[4], xy[5]}, {xy[6], xy[7]}}};
}

/// The header is a list of attributes: a name, a type, a size and a value.
ColourProfile exr_profile(ByteSpan file) {
  ByteReader in(file, "OpenEXR file");
  const auto word = [&] {
    std::string text;
    while (const std::uint8_t letter = in.u8()) text += static_cast<char>(letter);
    return text;
  };
  in.skip(8);
  for (std::string name = word(); !name.empty(); name = word()) {
    const std::string type = word();
    ByteReader value(in.take(in.u32()), "attribute");
    if (name == "chromaticities" && type == name) return from_coordinates(value.read<std::array<float, 8>>());
  }
  return {};
}

/// Radiance's own primaries are the default by its specification, but every other writer means sRGB's.
ColourProfile radiance_profile(ByteSpan file) {
  constexpr std::string_view key = "\nPRIMARIES=";
  const std::string_view header =
      text_of(file).substr(0, std::min(text_of(file).find("\n\n"), text_of(file).find("\n\r\n")));
  const std::size_t at = header.rfind(key);
  if (at == std::string_view::npos || header.find("_rle_xyze") != std::string_view::npos) return {};
  const std::string_view rest = header.substr(at + key.size());
  const std::string line = replace_all(std::string(rest.substr(0, rest.find_first_of("\r\n"))), "\t", " ");
  std::vector<std::string_view> words = split(line, ' ');
  std::erase(words, ""sv);
  std::array<double, 8> xy{};
  for (std::size_t i = 0; i < xy.size(); ++i) {
    const std::optional<double> number = i < words.size() ? parse_number(words[i]) : std::nullopt;
    if (!number) fail(ErrorKind::corrupt, "PRIMARIES is not eight numbers");
    xy[i] = *number;
  }
  // Some writers give zeros for "unknown".
  return xy == std::array<double, 8>{} ? ColourProfile{} : from_coordinates(xy);
}

}  // namespace

ColourProfile find_profile(ByteSpan file) {
  const std::string_view text = text_of(file);
  try {
    if (text.starts_with("\x89PNG")) return png_profile(file);
    if (text.starts_with("\xFF\xD8\xFF")) return jpeg_profile(file);
    if (text.starts_with("RIFF")) return webp_profile(file);
    if (text.starts_with("BM")) return bmp_profile(file);
    if (text.starts_with("II") || text.starts_with("MM")) return tiff_profile(file);
    if (text.starts_with("v/1\x01")) return exr_profile(file);
    if (text.starts_with("#?")) return radiance_profile(file);
    if (is_psd(file)) return psd_profile(file);
    if (is_heif(file)) return heif_profile(file);
  } catch (const Error& error) {
    return {.fault = fmt::format("is damaged: {}", error.what())};
  }
  return {};
}

}  // namespace wavetex
